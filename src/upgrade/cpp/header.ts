import { readFileSync } from "node:fs";
import { join } from "node:path";
import { COMPAT_HEADER } from "../../ecosystem/cpp-build.js";
import { once } from "../../support/once.js";
import { packageRoot } from "../../support/package-info.js";
import { movedFields } from "./v2.0/members.js";

/** Lines that are kept if one of `names` is used. With no names they are always kept. */
interface Section {
  names: string[];
  text: string;
  /** Only an earlier duckext wrote it. It is there to tell that release's header from one that a person changed. */
  isPast?: boolean;
}

function fieldSections(): Section[] {
  const all = [...movedFields().values()].flatMap(({ sections }) => sections);
  return [...new Map(all.map((section) => [section.names[0], section])).values()];
}

/** In the template, a line `//? Name ...` opens a section. `//? (fields)` stands for those that are generated. */
const allSections = once((): Section[] => {
  const template = readFileSync(join(packageRoot(), "templates", "compat", COMPAT_HEADER), "utf8");
  return `\n${template.replaceAll("\r\n", "\n")}`.split(/^\/\/\?/m).flatMap((section) => {
    const end = section.indexOf("\n");
    const [head, text] = [section.slice(0, end).trim(), section.slice(end + 1)];
    if (head === "(fields)") return fieldSections();
    return { names: head.match(/\w+/g) ?? [], text, isPast: head.startsWith("(version") };
  });
});

const sections = once(() => allSections().filter(({ isPast }) => !isPast));

export const helperNames = once((): string[] => [...new Set(sections().flatMap(({ names }) => names))]);

/** The helpers that a text of the header names, but not as DuckDB's own: `a.GetValue` or `FlatVector::GetData`. */
const namedIn = (text: string): string[] => text.replace(/\/\/.*/g, "").match(/(?<![.:\w])\w+/g) ?? [];

function withNeeds(wanted: Iterable<string>): Set<string> {
  const needed = new Set(wanted);
  for (const name of needed)
    for (const { names, text } of sections())
      if (names.includes(name)) for (const need of namedIn(text)) needed.add(need);
  return needed;
}

/** Sources test for this macro when they name it here. */
export const RELEASE_MACRO = "DUCKEXT_DUCKDB_2";

function render(needed: ReadonlySet<string>): string {
  const text = sections()
    .filter(({ names }) => names.length === 0 || names.some((name) => needed.has(name)))
    .map((section) => section.text)
    .join("")
    // Where the releases do not differ, the header need not choose.
    .replace(/\n#ifdef \w+\n\n#else.*\n\n#endif\n/, "");
  return needed.has(RELEASE_MACRO) ? text : text.replace(/\n\/\/.*\n#if .*\n#define .*\n#endif\n(?![\s\S]*#ifdef)/, "");
}

const squeezed = (text: string): string => text.replace(/\s+/g, "");

/** It is made of nothing but the sections of this or an earlier template, in their order, however it is formatted. */
function isAsWritten(header: string): boolean {
  const whole = squeezed(header);
  const pieces = allSections().flatMap(({ names, text }) => (names.length > 0 ? text : text.split("\n")));
  const reached = new Set([0]);
  for (const piece of pieces.map(squeezed))
    for (const at of [...reached]) if (whole.startsWith(piece, at)) reached.add(at + piece.length);
  return reached.has(whole.length);
}

/** The header's text with at least these helpers. What a person has changed in `present` is kept. */
export function headerWith(wanted: Iterable<string>, present = ""): string {
  const [words, kept] = [new Set(namedIn(present)), squeezed(present)];
  const isHeld = (name: string): boolean =>
    words.has(name) || sections().every(({ names, text }) => !names.includes(name) || kept.includes(squeezed(text)));
  const held = helperNames().filter(isHeld);
  if (isAsWritten(present)) {
    const fresh = render(withNeeds([...held, ...wanted]));
    return squeezed(fresh) === kept ? present : fresh;
  }
  const needed = withNeeds([...wanted].filter((name) => !held.includes(name)));
  const missing = [...helperNames(), RELEASE_MACRO].filter(
    (name) => needed.has(name) && !held.includes(name) && !words.has(name),
  );
  if (missing.length === 0) return present;
  const added = render(new Set(missing));
  return `${present}\n${added.slice(added.indexOf("#include"))}`;
}
