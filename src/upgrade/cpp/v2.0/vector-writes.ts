import { type CppRewrite, replaceMatch, type Scene } from "../rewrite.js";
import { mayBeWritten } from "../syntax/access.js";
import { asCall, asMember, type Call, type Node } from "../syntax/nodes.js";

/** An argument may be taken by reference, unless the call is one of those that are known to copy it. */
function isHandedOver(node: Node, { program }: Scene): boolean {
  const list = node.parent;
  if (list?.type !== "argument_list") return false;
  const call = asCall(list.parent ?? undefined);
  const at = call?.args.findIndex(({ id }) => id === node.id) ?? 0;
  const taken = call && !call.member ? program.resolve(call.callee).map(({ parameters }) => parameters[at]) : [];
  if (taken.length > 0) return taken.some((each) => each?.isIndirect && !each.isConst);
  return !/^(?:Value(?:::\w+)?|StringVector::AddString\w*|push_back|\w+_cast|to_string|min|max)$/.test(
    call?.name ?? "",
  );
}

/** `use` gives the data or the mask, and only an item of the one or a reading method of the other is taken. */
function onlyReads(use: Node, scene: Scene): boolean {
  const outer = use.parent;
  if (outer?.type === "subscript_expression") return !mayBeWritten(outer) && !isHandedOver(outer, scene);
  return asMember(outer ?? undefined) !== undefined && !mayBeWritten(use);
}

function isReadOnly({ node }: Call, scene: Scene): boolean {
  const { source } = scene;
  const variable = source.variables().find(({ value }) => value?.id === node.id);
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
