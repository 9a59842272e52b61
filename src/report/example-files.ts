import type { Example } from "../validate/check.js";

/** Puts `lines` in the place of `good`, or of the setting that `good` starts with, or else at the end. */
function putInto(text: string, good: string, lines: string): string {
  const literal = (part: string): string => part.replace(/[^\w\s]/g, "\\$&");
  const sameLines = new RegExp(`^([ \\t]*)${literal(good)}$`, "m");
  const sameSetting = new RegExp(`^([ \\t]*)${literal(/^[^:=]+[:=]/.exec(good)?.[0] ?? "\0")}.*(?:\\n\\1 .*)*`, "m");
  const place = [sameLines, sameSetting].find((pattern) => pattern.test(text));
  if (place) return text.replace(place, (_, indent: string) => lines.replace(/^/gm, indent));
  return good && text.includes(good) ? text.replace(good, () => lines) : `${text}${lines}\n`;
}

/** The files of a faultless project, with one side of a rule's example put in. */
export function withExample(
  faultless: Readonly<Record<string, string>>,
  example: Example,
  side: "bad" | "good",
): Record<string, string> {
  const { file = "description.yml", given = {}, good, [side]: lines } = example;
  const files = { ...faultless };
  for (const [path, text] of Object.entries(given)) files[path] = putInto(files[path] ?? "", text, text);
  if (lines === null) delete files[file];
  else files[file] = putInto(files[file] ?? "", good ?? "", lines);
  return files;
}
