import {
  type ScalarStyle,
  type ScalarType,
  type YamlEntry,
  YamlError,
  type YamlList,
  type YamlMap,
  type YamlNode,
  type YamlScalar,
} from "./nodes.js";
import { implicitType, printAs } from "./resolve.js";
import { type Token, tokenize } from "./tokens.js";

export const MAX_NODES = 100_000;

export interface YamlDocument {
  /** `undefined` for a file that holds only comments and white space. */
  root: YamlNode | undefined;
  /** Each key that a later one overrides, with that later one. */
  duplicates: { lost: YamlEntry; kept: YamlEntry }[];
  hasAliases: boolean;
}

const UNPRINTABLE = /[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]/;
const STANDARD_TAGS = "tag:yaml.org,2002:";
const SCALAR_TAGS: readonly string[] = ["str", "int", "float", "bool", "null", "timestamp", "binary", "merge", "value"];
const COLLECTION_TAGS = { list: ["seq", "omap", "pairs"], map: ["map", "set"] };
const SCALAR_STYLES: readonly string[] = ["plain", "'", '"', "|", ">"];

/** `value` is a block context that also takes a list at its key's own indentation. */
type Context = "flow" | "block" | "value";

class Parser {
  readonly duplicates: YamlDocument["duplicates"] = [];
  hasAliases = false;
  private index = 0;
  private previousEnd = 0;
  /** Counts each alias as the nodes it stands for, as the registry prints them all. */
  private nodeCount = 0;
  private readonly anchors = new Map<string, { node: YamlNode; size: number } | "open">();
  private readonly tagPrefixes = new Map([
    ["!", "!"],
    ["!!", STANDARD_TAGS],
  ]);

  constructor(private readonly tokens: Token[]) {}

  private get token(): Token {
    const token = this.tokens[this.index] as Token;
    if (token.type === "error") throw new YamlError(token.text, token.start);
    return token;
  }

  private at(...types: Token["type"][]): boolean {
    return types.includes(this.token.type);
  }

  private accept(type: Token["type"]): Token | undefined {
    const { token } = this;
    if (token.type !== type) return undefined;
    this.index++;
    if (token.end > token.start) this.previousEnd = token.end;
    return token;
  }

  private fail(message: string, offset = this.token.start): never {
    throw new YamlError(message, offset);
  }

  document(): YamlNode | undefined {
    if (this.at("end")) return undefined;
    const seen = new Set<string>();
    for (let directive = this.accept("directive"); directive; directive = this.accept("directive")) {
      const [name, handle = "", prefix = ""] = directive.text.split(/ +/);
      const identity = name === "%TAG" ? handle : name === "%YAML" ? name : `${directive.start}`;
      if (seen.has(identity)) this.fail("this directive is given twice", directive.start);
      if (name === "%TAG") this.tagPrefixes.set(handle, prefix);
      seen.add(identity);
    }
    const explicit = this.accept("---");
    if (!explicit && seen.size > 0) this.fail("`---` must follow a directive");
    const root = explicit && this.at("directive", "---", "...", "end") ? this.empty() : this.value(this.node("block"));
    while (this.accept("..."));
    if (this.at("---")) this.fail("a second document starts here");
    return this.at("end") ? root : this.fail("this line does not line up with those above it");
  }

  private empty(): YamlScalar {
    const at = this.previousEnd;
    return { kind: "scalar", style: "plain", type: "null", text: "", printed: "None", start: at, end: at };
  }

  private nodeUnless(context: Context, ...followers: Token["type"][]): YamlNode {
    return followers.includes(this.token.type) ? this.empty() : this.node(context);
  }

  /** `<<` and `=` mean something as keys only. */
  private value(node: YamlNode): YamlNode {
    if (node.kind !== "scalar" || (node.type !== "merge" && node.type !== "value")) return node;
    return this.fail(`a bare ${node.text} is not a value`, node.start);
  }

  private count(nodes: number, offset: number): void {
    this.nodeCount += nodes;
    if (this.nodeCount <= MAX_NODES) return;
    throw new YamlError(
      `it ${this.hasAliases ? "has aliases that expand to" : "holds"} more than ${MAX_NODES} values`,
      offset,
      true,
    );
  }

  private alias({ text, start }: Token): YamlNode {
    const anchored =
      this.anchors.get(text.slice(1)) ?? this.fail("a value that starts with * must name an earlier anchor", start);
    if (anchored === "open") throw new YamlError("it has an alias that contains itself", start, true);
    this.hasAliases = true;
    this.count(anchored.size, start);
    return anchored.node;
  }

  private node(context: Context): YamlNode {
    const { type, start } = this.token;
    if (type === "alias" || type === "anchor" || type === "tag") return this.markedNode(context);
    this.count(1, start);
    return this.printed(this.content(context) ?? this.fail("a value is missing here"));
  }

  private printed(node: YamlNode): YamlNode {
    if (node.kind === "scalar") {
      node.printed =
        printAs(node.type, node.text) ??
        this.fail(`this is read as a YAML ${node.type}, and is not a valid one`, node.start);
    }
    return node;
  }

  private markedNode(context: Context): YamlNode {
    const alias = this.accept("alias");
    if (alias) return this.alias(alias);
    const firstAnchor = this.accept("anchor");
    const tag = this.accept("tag");
    const anchor = firstAnchor ?? this.accept("anchor");
    const name = anchor?.text.slice(1) ?? "";
    if (anchor && this.anchors.has(name)) this.fail("this anchor is defined twice", anchor.start);
    if (anchor) this.anchors.set(name, "open");

    const countBefore = this.nodeCount;
    this.count(1, this.token.start);
    const content = this.content(context) ?? this.empty();
    const node = this.printed(tag ? this.tagged(content, tag) : content);
    if (anchor) this.anchors.set(name, { node, size: this.nodeCount - countBefore });
    return node;
  }

  private tagged(node: YamlNode, { text, start }: Token): YamlNode {
    if (text === "!") return node.kind === "scalar" ? { ...node, type: implicitType(node.text) } : node;
    const handle = /^![\w-]*!/.exec(text)?.[0] ?? "!";
    const full = text.startsWith("!<")
      ? text.slice(2, -1)
      : `${this.tagPrefixes.get(handle)}${text.slice(handle.length)}`;
    const name = full.startsWith(STANDARD_TAGS) ? full.slice(STANDARD_TAGS.length) : "";
    if (node.kind === "scalar" && SCALAR_TAGS.includes(name)) return { ...node, type: name as ScalarType };
    if (node.kind !== "scalar" && COLLECTION_TAGS[node.kind].includes(name)) return node;
    return this.fail("a value that starts with ! is a tag, and this one is unknown", start);
  }

  private content(context: Context): YamlNode | undefined {
    const { type, text, start, end } = this.token;
    if (SCALAR_STYLES.includes(type)) {
      this.accept(type);
      const scalarType = type === "plain" ? implicitType(text) : "str";
      return { kind: "scalar", style: type as ScalarStyle, type: scalarType, text, printed: text, start, end };
    }
    if (this.accept("[")) return this.flowList(start);
    if (this.accept("{"))
      return this.map(
        start,
        this.flowItems("}", () => this.flowPair("}")),
      );
    if (context === "flow") return undefined;
    if (this.accept("open-map")) return this.blockMap(start);
    if (this.accept("open-list")) return this.closed(this.blockList(start, "close"));
    return context === "value" && type === "-" ? this.blockList(start, "close", "?", ":") : undefined;
  }

  private closed<Node>(node: Node): Node {
    return this.accept("close")
      ? node
      : this.fail("this does not line up with the lines above it, or follows a complete value");
  }

  private blockList(start: number, ...followers: Token["type"][]): YamlList {
    const items: YamlNode[] = [];
    while (this.accept("-")) items.push(this.value(this.nodeUnless("block", "-", ...followers)));
    return { kind: "list", items, start, end: this.previousEnd };
  }

  private blockMap(start: number): YamlMap {
    const pairs: [YamlNode, YamlNode][] = [];
    const side = (): YamlNode => this.nodeUnless("value", "?", ":", "close");
    while (this.accept("?")) pairs.push([side(), this.accept(":") ? side() : this.empty()]);
    return this.map(start, this.closed(pairs));
  }

  private flowItems<Item>(closer: "]" | "}", item: () => Item): Item[] {
    const opened = this.previousEnd - 1;
    const items: Item[] = [];
    while (!this.accept(closer)) {
      if (items.length > 0 && !this.accept(",")) this.fail(`this bracket is not closed by ${closer}`, opened);
      if (!this.at(closer)) items.push(item());
    }
    return items;
  }

  private flowPair(closer: "]" | "}"): [YamlNode, YamlNode] {
    if (!this.accept("?")) return [this.node("flow"), this.empty()];
    return [
      this.nodeUnless("flow", ":", ",", closer),
      this.accept(":") ? this.nodeUnless("flow", ",", closer) : this.empty(),
    ];
  }

  private flowList(start: number): YamlList {
    const item = (): YamlNode =>
      this.at("?") ? this.map(this.token.start, [this.flowPair("]")]) : this.value(this.node("flow"));
    return { kind: "list", items: this.flowItems("]", item), start, end: this.previousEnd };
  }

  private map(start: number, pairs: [YamlNode, YamlNode][]): YamlMap {
    const entries = new Map<string, YamlEntry>();
    const merged: YamlNode[] = [];
    for (const { 0: key, 1: value } of pairs) {
      if (key.kind !== "scalar") this.fail("a list or mapping cannot be a key", key.start);
      if (key.type === "merge") {
        merged.unshift(...(value.kind === "list" ? value.items : [value]));
        continue;
      }
      const kept = { key, value: this.value(value) };
      const lost = entries.get(key.text);
      if (lost) this.duplicates.push({ lost, kept });
      entries.set(key.text, kept);
    }
    for (const source of merged) {
      if (source.kind !== "map") this.fail("<< takes a mapping, or a list of mappings", source.start);
      for (const [name, entry] of source.entries) if (!entries.has(name)) entries.set(name, entry);
    }
    return { kind: "map", entries, start, end: this.previousEnd };
  }
}

/**
 * Reads YAML as PyYAML's `safe_load` does, and throws `YamlError` where that raises. No JavaScript library
 * does: each accepts files that the registry refuses, and refuses some that it accepts.
 */
export function parseYaml(text: string): YamlDocument {
  const unprintable = UNPRINTABLE.exec(text);
  if (unprintable) {
    const code = unprintable[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    throw new YamlError(`the control character U+${code} stands here`, unprintable.index);
  }
  const parser = new Parser(tokenize(text));
  return { root: parser.document(), duplicates: parser.duplicates, hasAliases: parser.hasAliases };
}

/** For callers that report the fault, or pass over the file. */
export function tryParseYaml(text: string): YamlDocument | YamlError {
  try {
    return parseYaml(text);
  } catch (error) {
    if (error instanceof YamlError) return error;
    throw error;
  }
}
