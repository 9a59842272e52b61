import { C_GAPS, type Gap, HEADER_GAPS, RUST_GAPS } from "../../../ecosystem/unportable.js";
import type { CodeFile } from "../../../formats/code/code-file.js";
import { once, oncePer } from "../../../support/once.js";
import type { Place } from "../../../tree/source-file.js";

/** A place where the text names something that some platforms lack. It may be in a comment: see `isInCode`. */
export interface Use {
  code: CodeFile;
  /** Of the name, or of the `#` that includes it. */
  start: number;
  at: Place;
  name: string;
  gap: Gap;
  instead: string | undefined;
}

export const isInCode = ({ code, start }: Use): boolean => code.masked[start] !== " ";

type Entry = Pick<Use, "name" | "gap" | "instead">;

const entriesOf = (gaps: readonly Gap[]): Entry[] =>
  gaps.flatMap((gap) =>
    gap.names.split(/\s+/).map((item) => {
      const [name = "", instead] = item.split("=");
      return { name, instead, gap };
    }),
  );

/** Looking a word up in the text of a table is quicker than taking the table apart, which most runs never need. */
function table(gaps: readonly Gap[]) {
  const entries = once(() => new Map(entriesOf(gaps).map((entry) => [entry.name, entry])));
  return (name: string): Entry | undefined =>
    gaps.some(({ names }) => names.includes(name)) ? entries().get(name) : undefined;
}

const headers = table(HEADER_GAPS);
const cNames = table(C_GAPS);
const rustPaths = table(RUST_GAPS);

export const headerUses = oncePer((code: CodeFile): Use[] => {
  const { file } = code;
  return Array.from(file.text.matchAll(/#[ \t]*include[ \t]*["<]([\w/+]+\.h)[">]/g)).flatMap(
    ({ 0: whole, 1: name = "", index }) => {
      const entry = headers(name.toLowerCase());
      const end = index + whole.length - 1;
      return entry ? { ...entry, code, start: index, at: file.at(end - name.length, end) } : [];
    },
  );
});

/** A function counts only where it is called, as a variable may have its name. */
const cName = once(() => {
  const names = entriesOf(C_GAPS).map(({ name }) => name);
  const isFunction = (name: string): boolean => !/^__|^ssize_t|::/.test(name);
  const either = (list: string[]): string => list.sort().join("|");
  const others = names.filter((name) => !isFunction(name));
  return new RegExp(String.raw`\b(?:(?:${either(names.filter(isFunction))})(?= ?\()|(?:${either(others)})\b)`, "g");
});
const RUST_NAME = /\b(?:(?:os|arch|libc|signal)::\{?\w+|is_\w+_detected)/g;

const MAX_USES_IN_FILE = 2_000;

export const nameUses = oncePer((code: CodeFile): Use[] => {
  const isRust = code.language === "rust";
  const pattern = isRust ? RUST_NAME : cName();
  const entryOf = (name: string) => (isRust ? rustPaths(name.replace("{", "")) : cNames(name));
  const uses = Array.from(code.file.text.matchAll(pattern)).flatMap(({ 0: name, index }) => {
    const entry = entryOf(name);
    return entry ? { ...entry, code, start: index, at: code.file.at(index, index + name.length) } : [];
  });
  return uses.slice(0, MAX_USES_IN_FILE);
});
