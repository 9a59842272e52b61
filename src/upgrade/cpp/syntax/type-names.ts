import { TYPE_ALIASES } from "../../../ecosystem/breaks/v2.0/types.js";

const POINTER = /\b(?:unique_ptr|shared_ptr|optional_ptr|reference)<((?:[^<>]|<[^<>]*>)*)>/g;

/** A type without its qualifiers, pointers and namespaces: `const vector<unique_ptr<A>> &` is `vector<A>`. */
export function typeName(written: string): string {
  const bare = written.replace(/\b(?:const|typename|struct|class)\b|\b(?:duckdb|std)::|[&*\s]|^::/g, "");
  const aliased = TYPE_ALIASES.reduce((text, [alias, type]) => text.replace(alias, type), bare);
  return aliased.replace(POINTER, "$1").replace(/\bduckext::/g, "");
}

/** `map<A,vector<B>>` gives `map`, `A` and `vector<B>`. */
export function partsOf(type = ""): string[] {
  const [, template, inner = ""] = /^(\w+)<(.*)>$/.exec(type) ?? [];
  const parts = [""];
  let depth = 0;
  for (const character of inner) {
    depth += Number(character === "<") - Number(character === ">");
    parts.push(character === "," && depth === 0 ? "" : `${parts.pop()}${character}`);
  }
  return template ? [template, ...parts] : [];
}

/** What a loop over the type, or one of its iterators, gives. */
export function itemOf(type: string | undefined): string | undefined {
  const [template, first, second] = partsOf(type);
  if (template === "map") return `pair<${first},${second}>`;
  return template === "vector" || template === "set" ? first : undefined;
}
