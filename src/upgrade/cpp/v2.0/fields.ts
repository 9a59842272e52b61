import { once } from "../../../support/once.js";
import {
  assignmentToCall,
  type CppRewrite,
  type Edit,
  fieldToHelper,
  methodToHelper,
  openHelper,
  replace,
  type Scene,
} from "../rewrite.js";
import { mayBeWritten, takenByReference } from "../syntax/access.js";
import { asMember, assignedTo, callOf, enclosing, indexOf, isStatement, type Member } from "../syntax/nodes.js";
import { MOVED_METHODS, methodHelper, movedField, movedFields, type NamedField } from "./members.js";

/** `f.named_parameters[key] = type` has a helper of its own. */
function namedParameter(member: Member): Edit[] | undefined {
  const subscript = member.node.parent ?? undefined;
  const [key, value] = [indexOf(subscript), subscript && isStatement(subscript.parent) && assignedTo(subscript)];
  if (!subscript || !key || !value) return undefined;
  return [
    openHelper(member, "AddNamedParameter"),
    { start: member.object.endIndex, end: key.startIndex, text: ", " },
    { start: key.endIndex, end: subscript.endIndex, text: "" },
    ...assignmentToCall(subscript, value, ", "),
  ];
}

/** Uses that a field's helper would compile for, and get wrong. */
function isBeyondHelper({ node }: Member, { reader }: NamedField): boolean {
  // The name of a named argument was the child's alias, and is now kept beside the child.
  if (reader === "CallArguments") return /alias/i.test(enclosing(node, "function_definition")?.text ?? "");
  // The CTE no longer holds a whole statement.
  return (
    reader === "QueryOf" &&
    asMember(node.parent ?? undefined)?.name !== "node" &&
    !/condition|binary|unary/.test(node.parent?.type ?? "")
  );
}

function fieldEdits(member: Member, field: NamedField, { program }: Scene, willBeCompiled: boolean): Edit[] {
  const { node, object } = member;
  const { get, ref, set, reader, setter, isWritable } = field;
  const inBoth = field.inBoth && !program.keepsOlder;
  const value = isStatement(node.parent) && assignedTo(node);
  if (value && set && inBoth) return [replace(member.field, set), ...assignmentToCall(node, value, "(")];
  // A helper cannot tell the type of a list in braces.
  if (value && setter && value.type !== "initializer_list") {
    const dropped = { start: object.endIndex, end: node.endIndex, text: "" };
    return [openHelper(member, setter), dropped, ...assignmentToCall(node, value, ", ")];
  }
  const isWritten = mayBeWritten(node) || takenByReference(node, program) === "yes";
  if (!reader || isBeyondHelper(member, field)) return [];
  if (!isWritable && (value || (isWritten && !willBeCompiled && !reader.match(/^Re(?:turn|sult)|Value$/)))) return [];
  const method = inBoth && (ref ?? (isWritten ? undefined : get));
  return method ? [replace(member.field, method)] : fieldToHelper(member, reader);
}

/** The edits for a member that `owner` no longer has. With no compiler to judge them, they must be sure. */
export function memberEdits(member: Member, owner: string, scene: Scene, willBeCompiled = false): Edit[] {
  const helper = methodHelper(owner, member.name);
  // An explicit template argument, as in `GetValue<int>(0, 0)`, goes to the helper.
  if (helper && callOf(member.node)) return methodToHelper(member, helper + member.field.text.replace(/^[^<]*/, ""));
  const field = movedField(owner, member.name);
  if (!field) return [];
  const own = field.reader === "NamedParametersOf" && namedParameter(member);
  return own || fieldEdits(member, field, scene, willBeCompiled);
}

const memberNames = once(
  () => new RegExp(`^(?:${[...movedFields().keys(), ...MOVED_METHODS].map((key) => key.split(".")[1]).join("|")})$`),
);

/** Rewrites the members whose `Class.member` matches, where the syntax tree shows the class. */
export const movedMembers = (kind: RegExp) =>
  function* (scene: Scene): Generator<Edit[]> {
    for (const member of scene.source.members(memberNames())) {
      const owner = scene.types.ownerOf(member);
      if (kind.test(`${owner}.${member.name}`)) yield memberEdits(member, owner, scene);
    }
  };

export const namedParameters: CppRewrite = {
  mends: "named-parameters",
  summary: "named parameters",
  before: `void Extend(TableFunction &f) { f.named_parameters["start"] = LogicalType::BIGINT; }
void Reset(TableFunction &f) { f.named_parameters = {{"end", LogicalType::BIGINT}}; }`,
  after: `void Extend(TableFunction &f) { duckext::AddNamedParameter(f, "start", LogicalType::BIGINT); }
void Reset(TableFunction &f) { duckext::NamedParametersOf(f) = {{"end", LogicalType::BIGINT}}; }`,
  find: movedMembers(/^(?:Table|Pragma)Function\.named_parameters$/),
};

export const functionFields: CppRewrite = {
  mends: "function-fields",
  summary: "setters of functions",
  before: "void Loosen(ScalarFunction &f) { if (f.return_type.IsNested()) f.stability = FunctionStability::VOLATILE; }",
  after:
    "void Loosen(ScalarFunction &f) { if (f.GetReturnType().IsNested()) f.SetStability(FunctionStability::VOLATILE); }",
  find: movedMembers(/^(?:(?:Scalar|Aggregate)Function|Bound(?:Scalar|Aggregate))\.(?!arguments|varargs|[A-Z])/),
};

export const functionArguments: CppRewrite = {
  mends: "function-arguments",
  summary: "arguments of functions",
  before: `void Widen(ScalarFunction &f) { f.varargs = LogicalType::ANY; }
void Lengthen(TableFunction &f) { f.arguments.push_back(LogicalType::ANY); f.SetVarArgs(LogicalType::ANY); }`,
  after: `void Widen(ScalarFunction &f) { duckext::SetVarArgs(f, LogicalType::ANY); }
void Lengthen(TableFunction &f) { duckext::ArgumentsOf(f).push_back(LogicalType::ANY); duckext::SetVarArgs(f, LogicalType::ANY); }`,
  *find(scene) {
    yield* movedMembers(/^Bound(?:Scalar|Aggregate)\.arguments$/)(scene);
    // In a bind, the parameter is about to become a bound function, which has arguments of its own.
    const isBound = ({ start }: Edit): boolean =>
      /\bvector<\s*(?:duckdb::)?unique_ptr<(?:duckdb::)?Expression>>/.test(
        scene.source.nodeAt(start, "function_definition", "lambda_expression")?.childForFieldName("declarator")?.text ??
          "",
      );
    const kind = /^(?:Scalar|Aggregate|Table|Pragma)Function\.(?:arguments|varargs|[GS]etVarArgs|HasVarArgs)$/;
    for (const edits of movedMembers(kind)(scene)) if (!edits.some(isBound)) yield edits;
  },
};

const PARSED =
  "(?:Function|Constant|Cast|ColumnRef|Between|Subquery|Case|Window|Lambda|Collate)Expression|BaseTableRef";

export const expressionFields: CppRewrite = {
  mends: "expression-fields",
  summary: "getters of expressions",
  before: `bool IsPlain(ExpressionState &state) {
  auto &call = state.expr.Cast<BoundFunctionExpression>();
  return !call.bind_info && call.children[0]->return_type.IsIntegral() && call.alias.empty();
}`,
  after: `bool IsPlain(ExpressionState &state) {
  auto &call = state.expr.Cast<BoundFunctionExpression>();
  return !duckext::BindInfoOf(call) && duckext::ReturnType(*duckext::ChildrenOf(call)[0]).IsIntegral() && call.GetAlias().empty();
}`,
  find: movedMembers(new RegExp(`^(?!BoundComparison|BoundBetween|BoundCast|${PARSED})\\w*Expression\\.`)),
};

export const parsedFields: CppRewrite = {
  mends: "parsed-fields",
  summary: "getters of parsed expressions",
  before: `bool Counts(const FunctionExpression &call) { return call.function_name == "count" && call.children.empty(); }
void Aim(BaseTableRef &table, const string &name) { table.table_name = name; }`,
  after: `bool Counts(const FunctionExpression &call) { return duckext::FunctionNameOf(call) == "count" && duckext::CallArguments(call).empty(); }
void Aim(BaseTableRef &table, const string &name) { duckext::SetTableNameOfBaseTableRef(table, name); }`,
  find: movedMembers(new RegExp(`^(?:${PARSED})\\.`)),
};

export const catalogNames: CppRewrite = {
  mends: "catalog-names",
  summary: "names of catalog objects",
  before: 'void Place(CreateMacroInfo &info) { info.schema = "main"; info.name = "twice"; }',
  after:
    'void Place(CreateMacroInfo &info) { duckext::SetSchemaOfCreateInfo(info, "main"); duckext::SetNameOfCreateFunctionInfo(info, "twice"); }',
  find: movedMembers(/^(?:(?:Create\w*|Drop|Alter\w*)Info|QualifiedName)\./),
};

export const interruption: CppRewrite = {
  mends: "interrupted",
  summary: "interrupted queries",
  before: "bool Stops(ClientContext &context) { return context.interrupted || context.interrupted.load(); }",
  after:
    "bool Stops(ClientContext &context) { return duckext::Interrupted(context) || duckext::Interrupted(context).load(); }",
  find: movedMembers(/^ClientContext\.interrupted$/),
};
