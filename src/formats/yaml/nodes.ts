/** Offsets into the file's text. */
export interface Range {
  start: number;
  end: number;
}

export type ScalarStyle = "plain" | "'" | '"' | "|" | ">";
export type ScalarType = "str" | "int" | "float" | "bool" | "null" | "timestamp" | "binary" | "merge" | "value";

export interface YamlScalar extends Range {
  kind: "scalar";
  style: ScalarStyle;
  type: ScalarType;
  /** The characters that the author wrote, after unquoting. */
  text: string;
  /** What Python prints for the value, which is what the registry's pipeline receives. */
  printed: string;
}

export interface YamlList extends Range {
  kind: "list";
  items: YamlNode[];
}

export interface YamlEntry {
  key: YamlScalar;
  value: YamlNode;
}

export interface YamlMap extends Range {
  kind: "map";
  /** By the key's text, after merges. Of two equal keys the last wins. */
  entries: Map<string, YamlEntry>;
}

export type YamlNode = YamlScalar | YamlList | YamlMap;

export class YamlError extends Error {
  constructor(
    message: string,
    readonly offset: number,
    /** The input is past one of our limits; PyYAML might read it. */
    readonly pastLimit = false,
  ) {
    super(message);
  }
}

export function entryOf(node: YamlNode | undefined, key: string): YamlEntry | undefined {
  return node?.kind === "map" ? node.entries.get(key) : undefined;
}

export const isNull = (node: YamlNode): boolean => node.kind === "scalar" && node.type === "null";

/** A scalar as it was written; `undefined` for a null and for a collection. */
export function textOf(node: YamlNode | undefined): string | undefined {
  return node?.kind === "scalar" && node.type !== "null" ? node.text : undefined;
}

const TYPE_WORDS: Partial<Record<ScalarType, string>> = {
  str: "text",
  int: "a number",
  float: "a number",
  bool: "a boolean",
  null: "empty",
  timestamp: "a date",
};

export function describeNode(node: YamlNode): string {
  if (node.kind === "scalar") return TYPE_WORDS[node.type] ?? "binary data";
  return node.kind === "list" ? "a list" : "a mapping";
}
