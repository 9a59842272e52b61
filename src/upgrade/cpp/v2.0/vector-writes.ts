import { type CppRewrite, replaceMatch, type Scene } from "../rewrite.js";
import { mayBeWritten, takenByReference } from "../syntax/access.js";
import { asCall, asMember, type Call, type Node } from "../syntax/nodes.js";

/** `use` gives the data or the mask, and only an item of the one or a reading method of the other is taken. */
function onlyReads(use: Node, scene: Scene): boolean {
  const outer = use.parent;
  if (outer?.type === "subscript_expression")
    return !mayBeWritten(outer) && takenByReference(outer, scene.program) === "no";
  if (asCall(outer?.parent ?? undefined)?.name === "const_cast") return true;
  return asMember(outer ?? undefined)?.arrow === false && !mayBeWritten(use);
}

function isReadOnly({ node }: Call, scene: Scene): boolean {
  const { source } = scene;
  const variable = source.holderOf(node);
  if (!variable) return onlyReads(node, scene);
  // `const auto` makes the pointer constant, and not what it points to.
  if (variable.isIndirect && variable.isConst) return true;
  if (variable.type !== "auto") return false;
  const uses = source.usesOf(variable);
  return uses.length > 0 && !source.isNamedInMacro(variable) && uses.every((use) => onlyReads(use, scene));
}

export const vectorWrites: CppRewrite = {
  mends: "vector-writes",
  summary: "writable vectors",
  before: `void Double(Vector &input, Vector &result) {
  auto from = FlatVector::GetData<int32_t>(input);
  auto to = FlatVector::GetData<int32_t>(result);
  to[0] = 2 * from[0];
  if (!FlatVector::Validity(input).RowIsValid(0)) FlatVector::Validity(result).SetInvalid(0);
}`,
  after: `void Double(Vector &input, Vector &result) {
  auto from = FlatVector::GetData<int32_t>(input);
  auto to = duckext::GetData<int32_t>(result);
  to[0] = 2 * from[0];
  if (!FlatVector::Validity(input).RowIsValid(0)) duckext::Validity(result).SetInvalid(0);
}`,
  *find(scene) {
    for (const call of scene.source.calls(/^FlatVector::(?:GetData|Validity)$/))
      if (!isReadOnly(call, scene)) yield replaceMatch(call.callee, /^[\w:]*FlatVector/, "duckext");
  },
};
