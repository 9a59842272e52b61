import type { YamlEntry, YamlList, YamlScalar } from "../formats/yaml/nodes.js";
import { implicitType } from "../formats/yaml/resolve.js";
import type { Descriptor } from "../project/descriptor.js";
import type { Edit } from "./check.js";

const SAFE_PLAIN = /^\w[\w .;/()+-]*(?<! )$/;

/** Single quotes where the text has characters that double quotes would need escaped. */
export function quoted(text: string): string {
  return /["\\]/.test(text) ? `'${text.replaceAll("'", "''")}'` : `"${text}"`;
}

/** Gives a scalar a new one-line value, in the quotes that it has. */
export function rewriteScalar(descriptor: Descriptor, node: YamlScalar, text: string): Edit | undefined {
  const at = descriptor.at(node);
  const header = descriptor.file.text.slice(node.start, node.end).split(/[\r\n]/, 1)[0] ?? "";
  // An alias would carry the change to another key.
  if (descriptor.document?.hasAliases || (/^[|>]/.test(header) && header.includes("#"))) return undefined;
  if (node.style === "'") return { at, text: `'${text.replaceAll("'", "''")}'` };
  const staysPlain = node.style === "plain" && SAFE_PLAIN.test(text) && implicitType(text) === "str";
  return { at, text: staysPlain ? text : quoted(text) };
}

/** Writes a list as one string. Comments between its items move below that string. */
export function listToString(
  descriptor: Descriptor,
  { key }: YamlEntry,
  list: YamlList,
  text: string,
): Edit | undefined {
  const { file } = descriptor;
  if (descriptor.document?.hasAliases) return undefined;
  const start = file.text.indexOf(":", key.end) + 1;
  const gaps = [...list.items, { start: list.end }].map((next, at) =>
    file.text.slice(list.items[at - 1]?.end ?? start, next.start),
  );
  const lineEnd = /\r\n|\n|\r/.exec(file.text)?.[0] ?? "\n";
  const indent = " ".repeat(file.position(key.start).column - 1);
  const comments = gaps.flatMap((gap) => gap.match(/#[^\r\n]*/g) ?? []).map((comment) => lineEnd + indent + comment);
  return { at: file.at(start, list.end), text: ` ${quoted(text)}${comments.join("")}` };
}
