import { declared } from "./declarations.js";
import { asMember, callOf, enclosing, isPart, type Node } from "./nodes.js";

const READING_METHOD =
  /^(?:Get\w*|ToString|(?:RowIs|All|CheckAll|Count)Valid|(?:Cannot|Can)HaveNull|Is\w+|Has\w+|size|empty|length|c_str|find|substr|id|InternalType)$/;

/** Whether an expression may be written through, or have a name or pointer bound to it that allows that. */
export function mayBeWritten(node: Node): boolean {
  const parent = node.parent;
  if (!parent) return true;
  const member = asMember(parent);
  if (member) return callOf(parent) ? !READING_METHOD.test(member.name) : mayBeWritten(parent);
  switch (parent.type) {
    case "subscript_expression":
    case "parenthesized_expression":
    case "conditional_expression":
      return mayBeWritten(parent);
    case "assignment_expression":
      return isPart(node, "left");
    case "init_declarator": {
      const { isIndirect, isConst } = declared(enclosing(parent, "declaration") ?? parent, parent);
      return isIndirect && !isConst;
    }
    case "return_statement": {
      const outer = enclosing(parent, "function_definition", "lambda_expression");
      const result = outer?.type === "function_definition" ? declared(outer) : undefined;
      return result?.isIndirect === true && !result.isConst;
    }
    case "pointer_expression":
    case "update_expression":
      return true;
    default:
      return false;
  }
}
