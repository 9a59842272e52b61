import { ifKnown, MAX_EXPANDED_LENGTH, MAX_VALUE_LENGTH, UNKNOWN } from "../unknown.js";
import type { CmakeArgument } from "./commands.js";

const REFERENCE = /\$\{(?<!\\..)([\w.-]+)\}/g;

interface Variable {
  value: string;
  /** It has this value if it is set at all. That will do for a name, but not for deciding a condition. */
  likely: boolean;
}

/** A list that may have grown or shrunk still has the items that it has either way. */
function eitherValue(old: string, next: string): string {
  if (next.startsWith(`${old};`)) return `${old};${UNKNOWN}`;
  const had = new Set(old.split(";"));
  const kept = next.split(";");
  return next !== "" && kept.every((item) => had.has(item)) ? `${next};${UNKNOWN}` : UNKNOWN;
}

/** The variables of a folder or a function. One that is not set here may be set by the caller, so it is `UNKNOWN`. */
export class Scope {
  private readonly own = new Map<string, Variable>();
  private readonly shared: { allowance: number };

  constructor(readonly parent?: Scope) {
    this.shared = parent?.shared ?? { allowance: MAX_EXPANDED_LENGTH };
  }

  private find(name: string): Variable | undefined {
    return this.own.get(name) ?? this.parent?.find(name);
  }

  get(name: string): string | undefined {
    return this.find(name)?.value;
  }

  /** Its value, if that is beyond doubt. */
  known(name: string): string | undefined {
    return this.find(name)?.likely ? undefined : ifKnown(this.get(name));
  }

  /** With `maybe`, the command may not run, so a variable that it would change no longer has one value. */
  set(name: string, value: string, maybe = false): void {
    const old = this.find(name);
    const mayDiffer = maybe && old !== undefined && old.value !== value;
    const next = mayDiffer ? eitherValue(old.value, value) : value;
    this.own.set(name, {
      value: next.length > MAX_VALUE_LENGTH ? UNKNOWN : next,
      likely: maybe && (old?.likely ?? true),
    });
  }

  /** Keeps the value that it has now, whatever the parent does later. */
  detach(name: string): void {
    this.own.set(name, this.find(name) ?? { value: UNKNOWN, likely: false });
  }

  isOnlyLikely(name: string): boolean {
    return this.find(name)?.likely ?? false;
  }

  /** Its value, counted against the allowance. */
  use(name: string): string {
    const value = this.get(name) ?? UNKNOWN;
    this.shared.allowance -= value.length;
    return this.shared.allowance < 0 ? UNKNOWN : value;
  }

  /** The arguments that a command receives for one that is written. */
  expand(argument: CmakeArgument): CmakeArgument[] {
    if (argument.form === "bracket" || !/[$;\\]/.test(argument.text)) return [argument];
    let guessed = false;
    const text = argument.text
      .replace(REFERENCE, (_, name: string) => {
        guessed ||= this.isOnlyLikely(name);
        return this.use(name);
      })
      .replace(/\$(?:ENV|CACHE)?\{|\$(?=<)|\\/g, UNKNOWN);
    if (argument.form === "quoted") return [{ ...argument, text, guessed }];
    // A `;` between square brackets does not split.
    const items = text.includes("[") ? [text] : text.split(";");
    // Whether an empty guess adds an argument cannot be told.
    return (guessed && text === "" ? [UNKNOWN] : items.filter(Boolean)).map((item) => ({
      ...argument,
      text: item,
      guessed,
    }));
  }
}
