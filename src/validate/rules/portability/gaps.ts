import { C_GAPS, type Gap, HEADER_GAPS, RUST_GAPS } from "../../../ecosystem/unportable.js";
import type { CodeFile } from "../../../formats/code/code-file.js";
import { once } from "../../../support/once.js";
import type { Place } from "../../../tree/source-file.js";

/** A place where the code names something that some platforms lack. */
export interface Use {
  code: CodeFile;
  at: Place;
  name: string;
  gap: Gap;
  instead: string | undefined;
}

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

export function headerUses(code: CodeFile): Use[] {
  const { file } = code;
  return Array.from(file.text.matchAll(/#[ \t]*include[ \t]*["<]([\w/+]+\.h)[">]/g)).flatMap(
    ({ 0: whole, 1: name = "", index }) => {
      const entry = headers(name.toLowerCase());
      const end = index + whole.length - 1;
      return entry && code.masked[index] === "#" ? { ...entry, code, at: file.at(end - name.length, end) } : [];
    },
  );
}

/** These pick what is worth looking up: a function only where it is called, as a variable may have its name. */
const C_NAME = /\b(?:regex\w*::\w+|[a-z_]\w{3,30}(?= ?\()|(?:__|ss)\w+)/g;
const RUST_NAME = /\b(?:(?:os|arch|libc|signal)::\{?\w+|is_\w+_detected)/g;

const MAX_USES_IN_FILE = 2_000;

export function nameUses(code: CodeFile): Use[] {
  const isRust = code.language === "rust";
  const pattern = isRust ? RUST_NAME : C_NAME;
  const entryOf = (name: string) => (isRust ? rustPaths(name.replace("{", "")) : cNames(name));
  if (![...new Set(code.file.text.match(pattern))].some(entryOf)) return [];
  const uses = Array.from(code.masked.matchAll(pattern)).flatMap(({ 0: name, index }) => {
    const entry = entryOf(name);
    return entry ? { ...entry, code, at: code.file.at(index, index + name.length) } : [];
  });
  return uses.slice(0, MAX_USES_IN_FILE);
}
