import {
  assignmentToCall,
  type CppRewrite,
  type Edit,
  fieldToHelper,
  openHelper,
  replace,
  type Scene,
} from "../rewrite.js";
import { mayBeWritten, takenByReference } from "../syntax/access.js";
import { assignedTo, isStatement, type Member } from "../syntax/nodes.js";
import type { Program } from "../syntax/program.js";

/**
 * What takes a field's place where it is read, and where it is assigned to. A name that ends in `()` is a method that
 * both releases have, and any other is a helper. With `&` in front, it can be written through.
 */
type Accessors = [get?: string, set?: string];
type Fields = readonly [classes: RegExp, fields: Record<string, Accessors>][];

function editsFor(member: Member, [get, set]: Accessors, program: Program): Edit[] {
  const { node, object, field } = member;
  const value = isStatement(node.parent) && assignedTo(node);
  if (value && set?.endsWith("()")) return [replace(field, set.slice(0, -2)), ...assignmentToCall(node, value, "(")];
  if (value && set)
    return [
      openHelper(member, set),
      { start: object.endIndex, end: node.endIndex, text: "" },
      ...assignmentToCall(node, value, ", "),
    ];
  const isReadOnly = get?.endsWith("()") && !get.startsWith("&");
  if (!get || (isReadOnly && (mayBeWritten(node) || takenByReference(node, program) === "yes"))) return [];
  return get.endsWith("()") ? [replace(field, get.replace("&", ""))] : fieldToHelper(member, get);
}

const throughAccessors = (table: Fields) =>
  function* ({ source, types, program }: Scene): Generator<Edit[]> {
    for (const [classes, fields] of table) {
      for (const member of source.members(new RegExp(`^(?:${Object.keys(fields).join("|")})$`)))
        if (classes.test(types.ownerOf(member))) yield editsFor(member, fields[member.name] ?? [], program);
    }
  };

const accessors = (names: Record<string, string>): Record<string, Accessors> =>
  Object.fromEntries(Object.entries(names).map(([field, name]) => [field, [`Get${name}()`, `Set${name}()`]]));

const setters = (names: Record<string, string>): Record<string, Accessors> =>
  Object.fromEntries(Object.entries(names).map(([field, name]) => [field, [undefined, `Set${name}()`]]));

export const functionFields: CppRewrite = {
  mends: "function-fields",
  summary: "setters of functions",
  before: "void Loosen(ScalarFunction &f) { if (f.return_type.IsNested()) f.stability = FunctionStability::VOLATILE; }",
  after:
    "void Loosen(ScalarFunction &f) { if (f.GetReturnType().IsNested()) f.SetStability(FunctionStability::VOLATILE); }",
  find: throughAccessors([
    [
      /^(?:Scalar|Aggregate)Function$|^Bound(?:Scalar|Aggregate)$/,
      {
        ...accessors({
          stability: "Stability",
          null_handling: "NullHandling",
          errors: "ErrorMode",
          collation_handling: "CollationHandling",
          return_type: "ReturnType",
          function: "FunctionCallback",
          bind: "BindCallback",
          init_local_state: "InitStateCallback",
          statistics: "StatisticsCallback",
          bind_lambda: "BindLambdaCallback",
          bind_expression: "BindExpressionCallback",
          serialize: "SerializeCallback",
          deserialize: "DeserializeCallback",
          state_size: "StateSizeCallback",
          initialize: "StateInitCallback",
          update: "StateUpdateCallback",
          combine: "StateCombineCallback",
          finalize: "StateFinalizeCallback",
          destructor: "StateDestructorCallback",
          order_dependent: "OrderDependent",
          distinct_dependent: "DistinctDependent",
        }),
        ...setters({ function_info: "ExtraFunctionInfo" }),
      },
    ],
    [/^Bound(?:Scalar|Aggregate)$/, accessors({ name: "Name" })],
  ]),
};

export const functionArguments: CppRewrite = {
  mends: "function-arguments",
  summary: "variable arguments",
  before: "void Widen(ScalarFunction &f) { f.varargs = LogicalType::ANY; }",
  after: "void Widen(ScalarFunction &f) { duckext::SetVarArgs(f, LogicalType::ANY); }",
  find: throughAccessors([
    [/^(?:Scalar|Aggregate|Table|Pragma)Function$/, { varargs: [undefined, "SetVarArgs"] }],
    [/^Bound(?:Scalar|Aggregate)$/, { arguments: ["&GetArguments()"] }],
  ]),
};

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
  find: throughAccessors([
    [
      /^(?!BoundComparison|BoundBetween|BoundCast)\w*Expression$/,
      {
        return_type: ["ReturnType", "SetReturnType"],
        alias: ["GetAlias()", "SetAlias()"],
        type: ["GetExpressionType()"],
        expression_class: ["GetExpressionClass()"],
      },
    ],
    [/^Bound(?:Function|Aggregate)Expression$/, { bind_info: ["BindInfoOf"], function: ["FunctionOf"] }],
    [/^(?:Bound(?:Function|Aggregate)|(?:Bound)?(?:Conjunction|Operator))Expression$/, { children: ["ChildrenOf"] }],
    [/^BoundColumnRefExpression$/, { binding: ["BindingOf"] }],
    [/^BoundReferenceExpression$/, { index: ["IndexOf"] }],
    [/^BoundConstantExpression$/, { value: ["ConstantValue"] }],
    [/^StarExpression$/, { exclude_list: ["ExcludeListOf"] }],
    [/^ComparisonExpression$/, { left: ["LeftOf"], right: ["RightOf"] }],
  ]),
};

export const catalogNames: CppRewrite = {
  mends: "catalog-names",
  summary: "setters of catalog objects",
  before: 'void Place(CreateMacroInfo &info) { info.schema = "main"; info.name = "twice"; }',
  after: 'void Place(CreateMacroInfo &info) { info.SetSchema("main"); info.SetName("twice"); }',
  find: throughAccessors([
    [/^Create\w*(?:Macro|Function|Table|View|Type)Info$/, setters({ catalog: "Catalog", schema: "Schema" })],
    [/^Create\w*(?:Macro|Function)Info$/, setters({ name: "Name" })],
  ]),
};
