import type { Registration } from "./templates/definition.js";

/** The source with the line added in its own style of line ends, or `undefined` if the marker is gone. */
export function insertRegistration(source: string, { marker, line, sorted }: Registration): string | undefined {
  const lines = source.split(/(?<=\n)/);
  let at = lines.findIndex((candidate) => candidate.includes(marker));
  if (at < 0) return undefined;
  if (lines.some((candidate) => candidate.trim() === line)) return source;
  const indent = /^[ \t]*/.exec(lines[at] ?? "")?.[0] ?? "";
  const [keyword] = line.split(" ");
  const name = (text: string): string => text.trim().replace(/;$/, "");
  const belongsAfter = (other = ""): boolean => other.trim().startsWith(`${keyword} `) && name(other) > name(line);
  while (sorted && belongsAfter(lines[at - 1])) at--;
  lines.splice(at, 0, indent + line + lineEndOf(source));
  return lines.join("");
}

export function appendLine(source: string, line: string): string {
  const end = lineEndOf(source);
  return source + (source === "" || source.endsWith("\n") ? "" : end) + line + end;
}

const lineEndOf = (source: string): string => (source.includes("\r\n") ? "\r\n" : "\n");
