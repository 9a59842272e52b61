/** `maybe` is what only running the build would tell. */
export type Truth = "yes" | "no" | "maybe";

export const truthOf = (holds: boolean): Truth => (holds ? "yes" : "no");

export const not = (truth: Truth): Truth => (truth === "maybe" ? truth : truthOf(truth === "no"));

export const all = (...truths: Truth[]): Truth =>
  truths.includes("no") ? "no" : truths.includes("maybe") ? "maybe" : "yes";

export const any = (...truths: Truth[]): Truth => not(all(...truths.map(not)));

/** Follows nested if, else and end through a file. */
export class Branches {
  private readonly open: { noneTaken: Truth; inForce: Truth }[] = [];

  constructor(private readonly outside: Truth) {}

  /** Whether the current line takes effect. */
  get inForce(): Truth {
    return this.open.at(-1)?.inForce ?? this.outside;
  }

  get depth(): number {
    return this.open.length;
  }

  begin(condition: Truth, noneEarlier: Truth = "yes"): void {
    this.open.push({ noneTaken: all(noneEarlier, not(condition)), inForce: all(this.inForce, noneEarlier, condition) });
  }

  otherwise(condition: Truth): void {
    this.begin(condition, this.open.pop()?.noneTaken);
  }

  end(): void {
    this.open.pop();
  }
}
