import type { Macro } from "./expression.js";

const MAX_HEADERS = 1_000;

/** What a macro is after a definition that may or may not be read. */
const either = (old: Macro | undefined, next: Macro): Macro => ({
  defined: old?.defined === next.defined ? next.defined : "maybe",
});

/** What one file defines. Its headers are asked for a name when that is needed, as copying theirs would be slow. */
export class Macros {
  private readonly known = new Map<string, { macro: Macro | undefined; headersAsked: number }>();
  private readonly headers: { macros: Macros; sure: boolean }[] = [];

  constructor(private readonly outside: (name: string) => Macro | undefined) {}

  /** `undefined` if neither the file nor its headers say anything of it. */
  get(name: string): Macro | undefined {
    let { macro, headersAsked = 0 } = this.known.get(name) ?? {};
    if (headersAsked === this.headers.length) return macro;
    for (const { macros, sure } of this.headers.slice(headersAsked)) {
      const next = macros.get(name);
      if (next) macro = sure ? next : either(macro ?? this.outside(name), next);
    }
    this.known.set(name, { macro, headersAsked: this.headers.length });
    return macro;
  }

  define(name: string, next: Macro, sure: boolean): void {
    const macro = sure ? next : either(this.get(name) ?? this.outside(name), next);
    this.known.set(name, { macro, headersAsked: this.headers.length });
  }

  /** The header must have been read to its end, so that no circle forms. */
  include(macros: Macros, sure: boolean): void {
    if (this.headers.length < MAX_HEADERS) this.headers.push({ macros, sure });
  }
}
