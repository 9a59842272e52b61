import type { Node } from "web-tree-sitter";

export type { Node };

export const part = (node: Node | undefined, field: string): Node | undefined =>
  node?.childForFieldName(field) ?? undefined;

export const childrenOf = (node: Node | undefined): Node[] =>
  node?.namedChildren.filter((child) => child.type !== "comment") ?? [];

export const isPart = (node: Node, field: string): boolean => part(node.parent ?? undefined, field)?.id === node.id;

export function enclosing(node: Node, ...types: string[]): Node | undefined {
  let outer = node.parent;
  while (outer && !types.includes(outer.type)) outer = outer.parent;
  return outer ?? undefined;
}

/** A name as written, without `duckdb::`, `std::`, template arguments and spaces. */
export const plainName = (node: Node | undefined): string =>
  node?.text.replace(/<.*>|\btemplate\b|\s+|(?:^::)?\b(?:duckdb|std)::/gs, "") ?? "";

export const lastName = (name: string): string => name.slice(name.lastIndexOf(":") + 1);

/** `a.b` or `a->b`. */
export interface Member {
  node: Node;
  object: Node;
  name: string;
  /** The name, with any template arguments. */
  field: Node;
  arrow: boolean;
}

export function asMember(node: Node | undefined): Member | undefined {
  const [object, field] = [part(node, "argument"), part(node, "field")];
  if (node?.type !== "field_expression" || !object || !field) return undefined;
  return { node, object, field, name: plainName(field), arrow: part(node, "operator")?.text === "->" };
}

export interface Call {
  node: Node;
  callee: Node;
  /** Of a method, its own name alone. */
  name: string;
  member: Member | undefined;
  /** The parentheses and what they hold. */
  list: Node;
  args: Node[];
}

export function asCall(node: Node | undefined): Call | undefined {
  const [callee, list] = [part(node, "function"), part(node, "arguments")];
  if (node?.type !== "call_expression" || !callee || !list) return undefined;
  const member = asMember(callee);
  return { node, callee, member, list, name: member?.name ?? plainName(callee), args: childrenOf(list) };
}

/** The call that a node is the callee of. */
export const callOf = (node: Node): Call | undefined =>
  isPart(node, "function") ? asCall(node.parent ?? undefined) : undefined;

/** What stands between the angle brackets of `f<...>`. */
export const templateArguments = ({ callee, member }: Call): string | undefined =>
  /<(.*)>$/s.exec((member?.field ?? callee).text)?.[1];

/** The right side of `node = ...`. */
export function assignedTo(node: Node): Node | undefined {
  const parent = node.parent ?? undefined;
  const isPlain = parent?.type === "assignment_expression" && part(parent, "operator")?.text === "=";
  return isPlain && isPart(node, "left") ? part(parent, "right") : undefined;
}

/** Nothing uses the expression's value. */
export const isStatement = (node: Node | null): boolean => node?.parent?.type === "expression_statement";

export const indexOf = (subscript: Node | undefined): Node | undefined => childrenOf(part(subscript, "indices"))[0];

export const isText = (node: Node): boolean => /^(?:(?:raw_)?string_literal|concatenated_string)$/.test(node.type);
