import { type CppRewrite, methodToHelper } from "../rewrite.js";
import { declared } from "../syntax/declarations.js";
import { enclosing, isPart, type Node } from "../syntax/nodes.js";

/** Nothing but the truth of the result is used. Code that takes the value from it is written for 2.0. */
function isTakenAsTruth(node: Node): boolean {
  const { parent } = node;
  switch (parent?.type) {
    case "parenthesized_expression":
      return isTakenAsTruth(parent);
    case "conditional_expression":
      return isPart(node, "condition");
    case "init_declarator":
      return declared(enclosing(parent, "declaration") ?? parent, parent).type === "bool";
    default:
      return /^(?:expression_statement|condition_clause|unary_expression|binary_expression)$/.test(parent?.type ?? "");
  }
}

export const tryCast: CppRewrite = {
  mends: "try-cast-in-place",
  summary: "casts of values in place",
  before: `Value Narrow(ClientContext &context, Value value) {
  if (!value.DefaultTryCastAs(LogicalType::INTEGER)) value.TryCastAs(context, LogicalType::DOUBLE);
  return value;
}`,
  after: `Value Narrow(ClientContext &context, Value value) {
  if (!duckext::DefaultTryCastAs(value, LogicalType::INTEGER)) duckext::TryCastAs(value, context, LogicalType::DOUBLE);
  return value;
}`,
  *find({ source, program }) {
    for (const { node, name, member, args } of source.calls(/^(?:Default)?TryCastAs$/)) {
      const [, second] = name === "TryCastAs" ? args.slice(1) : args;
      const isInPlace = !second || (second === args.at(-1) && /^(?:true|false|\w*strict\w*)$/.test(second.text));
      if (member && isInPlace && !program.declares(name) && isTakenAsTruth(node)) yield methodToHelper(member, name);
    }
  },
};
