import { readFileSync } from "node:fs";
import { join } from "node:path";
import { COMPAT_HEADER } from "../../ecosystem/cpp-build.js";
import { once } from "../../support/once.js";
import { packageRoot } from "../../support/package-info.js";

/** Lines that are kept if one of `names` is used. With no names they are always kept. */
interface Section {
  names: string[];
  text: string;
}

/** In the template, a line `//? Name ...` opens a section. */
const sections = once((): Section[] => {
  const template = readFileSync(join(packageRoot(), "templates", "compat", COMPAT_HEADER), "utf8");
  return `\n${template.replaceAll("\r\n", "\n")}`.split(/^\/\/\?/m).map((section) => {
    const end = section.indexOf("\n");
    return { names: section.slice(0, end).match(/\w+/g) ?? [], text: section.slice(end + 1) };
  });
});

export const helperNames = (): string[] => [...new Set(sections().flatMap(({ names }) => names))];

/** The helpers that a text of the header names, but not as DuckDB's own: `a.GetValue` or `FlatVector::GetData`. */
const namedIn = (text: string): string[] => text.replace(/\/\/.*/g, "").match(/(?<![.:\w])\w+/g) ?? [];

function withNeeds(wanted: Iterable<string>): Set<string> {
  const needed = new Set(wanted);
  for (const name of needed)
    for (const { names, text } of sections())
      if (names.includes(name)) for (const need of namedIn(text)) needed.add(need);
  return needed;
}

const render = (needed: ReadonlySet<string>): string =>
  sections()
    .filter(({ names }) => names.length === 0 || names.some((name) => needed.has(name)))
    .map(({ text }) => text)
    .join("")
    // Where the releases do not differ, the header need not choose.
    .replace(/\n#ifdef \w+\n\n#else.*\n\n#endif\n/, "")
    .replace(/\n\/\/.*\n#if .*\n#define .*\n#endif\n(?![\s\S]*#ifdef)/, "");

const squeezed = (text: string): string => text.replace(/\s+/g, "");

/** The header's text with at least these helpers. What a person has changed in `present` is kept. */
export function headerWith(wanted: Iterable<string>, present = ""): string {
  const [words, kept] = [new Set(namedIn(present)), squeezed(present)];
  const isHeld = (name: string): boolean =>
    words.has(name) || sections().every(({ names, text }) => !names.includes(name) || kept.includes(squeezed(text)));
  const held = helperNames().filter(isHeld);
  const missing = helperNames().filter((name) => withNeeds(wanted).has(name) && !held.includes(name));
  if (present && missing.length === 0) return present;
  if (!present || kept === squeezed(render(new Set(held)))) return render(new Set([...held, ...missing]));
  const added = render(new Set(missing));
  return `${present}\n${added.slice(added.indexOf("#include"))}`;
}
