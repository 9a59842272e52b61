import { type Truth, truthOf } from "../../../formats/branches.js";
import { declared } from "./declarations.js";
import { asCall, asMember, callOf, enclosing, isPart, type Node } from "./nodes.js";
import type { Program } from "./program.js";

const READING_METHOD =
  /^(?:Get\w*|ToString|(?:RowIs|All|CheckAll|Count)Valid|(?:Cannot|Can)HaveNull|Is\w+|Has\w+|size|empty|length|c_str|find|substr|id|InternalType)$/;

/** Whether an expression may be written through, or have a name or pointer bound to it that allows that. */
export function mayBeWritten(node: Node): boolean {
  const parent = node.parent;
  if (!parent) return true;
  const member = asMember(parent);
  // What a pointer leads to can change while the pointer is only read.
  if (member?.arrow) return false;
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
      return parent.text.startsWith("&");
    case "update_expression":
      return true;
    default:
      return false;
  }
}

const COPIES = /^(?:Value(?:::\w+)?|StringVector::AddString\w*|push_back|\w+_cast|to_string|min|max)$/;
const CHANGES = /^(?:swap|StringUtil::[LR]?Trim)$/;

/** Whether an expression is an argument that the callee can change. */
export function takenByReference(node: Node, program: Program): Truth {
  if (!/^(?:argument|initializer)_list$/.test(node.parent?.type ?? "")) return "no";
  const call = asCall(node.parent?.parent ?? undefined);
  if (!call) return "maybe";
  const at = call.args.findIndex(({ id }) => id === node.id);
  const own = call.member ? program.functions().get(call.name) : program.resolve(call.callee);
  if (own?.length) return truthOf(own.some(({ parameters }) => parameters[at]?.isIndirect && !parameters[at].isConst));
  return COPIES.test(call.name) ? "no" : CHANGES.test(call.name) ? "yes" : "maybe";
}
