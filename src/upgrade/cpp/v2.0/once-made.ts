import { type Edit, indentOf, insert, type Scene, statementsAfter, wrap } from "../rewrite.js";
import { declaredIn } from "../syntax/declarations.js";
import { part } from "../syntax/nodes.js";

/** Does more to the `ScalarFunction` that is made at an offset: by a statement if it is a variable, else by a helper. */
export function onceMade(
  offset: number,
  helper: string,
  statementFor: (name: string) => string,
  { source }: Scene,
): Edit[] {
  const node = source.nodeAt(offset, "call_expression", "compound_literal_expression", "new_expression", "declaration");
  if (!node || !/^(?:const |static |\w+::)*(?:ScalarFunction|MakeScalar)\b/.test(node.text)) return [];
  const holder = node.parent?.type === "init_declarator" ? node.parent.parent : node;
  const [variable, another] = holder?.type === "declaration" ? declaredIn(holder) : [];
  const canBeMarked = variable && !another && !variable.isConst && !variable.isIndirect;
  if (canBeMarked && holder?.parent?.type === "compound_statement") {
    const statement = statementFor(variable.name?.text ?? "");
    return [statementsAfter(holder.endIndex, [statement], indentOf(holder, source), source)];
  }
  if (node.type !== "declaration") return wrap(node, `duckext::${helper}`);
  const list = variable?.value;
  const opening = ` = duckext::${helper}(${part(node, "type")?.text}`;
  return list && source.isArgumentList(list) ? [insert(list.startIndex, opening), insert(list.endIndex, ")")] : [];
}
