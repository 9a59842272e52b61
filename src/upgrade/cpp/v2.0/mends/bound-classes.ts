import type { Mend } from "../../compiler/mend.js";
import { type Edit, insert, openHelper, replace } from "../../rewrite.js";
import { asCall, asMember, enclosing, type Node, part, templateArguments } from "../../syntax/nodes.js";

const KINDS: Record<string, string> = { BOUND_COMPARISON: "Comparison", BOUND_CAST: "Cast" };

/** `expr.GetExpressionClass() == ExpressionClass::BOUND_CAST`, as a call. */
function testEdits(test: Node | undefined, kind: string): Edit[] {
  const [left, operator] = [part(test, "left"), part(test, "operator")?.text];
  const member = asCall(left)?.member ?? asMember(left);
  if (
    !test ||
    !member ||
    !/^(?:GetExpressionClass|expression_class)$/.test(member.name) ||
    !/^[=!]=$/.test(operator ?? "")
  )
    return [];
  const opening = openHelper(member, `Is${kind}`);
  return [
    insert(opening.start, (operator === "!=" ? "!" : "") + opening.text),
    { start: member.object.endIndex, end: test.endIndex, text: ")" },
  ];
}

/** A bound comparison or cast is now a call of a function. A `case` for one is left to a person. */
export const boundClasses: Mend = {
  summary: "bound comparisons and casts",
  *find({ complaint, token }) {
    const tested = /'(BOUND_COMPARISON|BOUND_CAST)'/.exec(complaint.text)?.[1];
    if (tested) yield testEdits(enclosing(token, "binary_expression"), KINDS[tested] ?? "");
    const kind = /\bBound(Comparison|Cast)Expression\b/.exec(complaint.text)?.[1];
    const body = kind ? enclosing(token, "function_definition") : undefined;
    for (const call of body?.descendantsOfType("call_expression").flatMap((node) => asCall(node) ?? []) ?? []) {
      const { member, node, name } = call;
      if (!member || name !== "Cast" || !templateArguments(call)?.endsWith(`Bound${kind}Expression`)) continue;
      const type = part(
        node.parent?.type === "init_declarator" ? (node.parent.parent ?? undefined) : undefined,
        "type",
      );
      const retyped = type && type.text !== "auto" ? [replace(type, "auto")] : [];
      yield [
        ...retyped,
        openHelper(member, `As${kind}`),
        { start: member.object.endIndex, end: node.endIndex, text: ")" },
      ];
    }
  },
};
