import { childrenOf, enclosing, lastName, type Node, part, plainName } from "./nodes.js";
import { typeName } from "./type-names.js";

/** A variable, parameter or field, or what a function returns. */
export interface Declared {
  /** The whole declaration. */
  node: Node;
  name: Node | undefined;
  /** `auto` where it is to be worked out. */
  type: string;
  isConst: boolean;
  /** It is a reference, a pointer or an array. */
  isIndirect: boolean;
  /** What follows its `=`, or the `:` of its loop. */
  value: Node | undefined;
}

export interface DeclaredFunction {
  name: string;
  /** The class that it belongs to, or the namespace that its definition names. */
  owner: string | undefined;
  result: Declared;
  parameters: Declared[];
  body: Node | undefined;
}

const NAMES = /identifier$|^(?:destructor|operator)_name$|^template_function$/;

/** From a declarator down to the name that it declares. */
function layersOf(declarator: Node | undefined): Node[] {
  if (!declarator) return [];
  if (NAMES.test(declarator.type)) return [declarator];
  const holdsName = /^(?:reference|parenthesized)_declarator$/.test(declarator.type);
  return [declarator, ...layersOf(holdsName ? childrenOf(declarator)[0] : part(declarator, "declarator"))];
}

export function declared(node: Node, declarator = part(node, "declarator")): Declared {
  const layers = layersOf(declarator);
  return {
    node,
    name: layers.find(({ type }) => NAMES.test(type)),
    type: typeName(part(node, "type")?.text ?? ""),
    isConst: childrenOf(node).some(({ type, text }) => type === "type_qualifier" && text.startsWith("const")),
    isIndirect: layers.some(({ type }) => /reference|pointer|array/.test(type)),
    value: part(declarator, "value") ?? (node.type === "for_range_loop" ? part(node, "right") : undefined),
  };
}

export const declaredIn = (node: Node): Declared[] =>
  node.childrenForFieldName("declarator").map((declarator) => declared(node, declarator));

export const parametersIn = (list: Node | undefined): Declared[] => childrenOf(list).map((each) => declared(each));

/** The class whose members can be named without a qualifier at this place. */
export function classAround(node: Node): string | undefined {
  const outer = enclosing(node, "class_specifier", "struct_specifier", "function_definition");
  if (outer?.type !== "function_definition") return outer && plainName(part(outer, "name"));
  return plainName(declared(outer).name).split("::").at(-2) ?? classAround(outer);
}

export function asFunction(node: Node): DeclaredFunction | undefined {
  const list = part(
    layersOf(part(node, "declarator")).find(({ type }) => type === "function_declarator"),
    "parameters",
  );
  if (!list) return undefined;
  const result = declared(node);
  const written = plainName(result.name);
  const owner = written.split("::").at(-2) ?? classAround(node);
  return { name: lastName(written), owner, result, parameters: parametersIn(list), body: part(node, "body") };
}

/** The stretch of code in which a declaration's name can be used. */
export function scopeOf(node: Node): Node | undefined {
  if (node.type === "for_range_loop") return part(node, "body");
  if (node.type !== "declaration") {
    const holder = enclosing(
      node,
      "function_definition",
      "lambda_expression",
      "catch_clause",
      "declaration",
      "field_declaration",
    );
    return part(holder, "body") && holder;
  }
  return enclosing(node, "compound_statement", "for_statement", "if_statement", "while_statement", "translation_unit");
}
