import { passedNames } from "../../../project/cpp/breaks.js";
import { assignmentToCall, type CppRewrite, type Edit, insert, replaceMatch, type Scene } from "../rewrite.js";
import type { DeclaredFunction } from "../syntax/declarations.js";
import { assignedTo, callOf, enclosing, isPart, isStatement, type Node } from "../syntax/nodes.js";
import { agreed } from "../syntax/program.js";

/** From a callback's result and parameters to the helper that gives it the signature of either release. */
type Adapters = Record<string, string>;

const signatureOf = ({ result, parameters }: DeclaredFunction): string =>
  [result, ...parameters].map(({ type }) => type.replace(/^Bound(Scalar|Aggregate)$/, "$1Function")).join(" ");

const BINDS = /Function vector<Expression>/;

/** The whole name, with its qualifiers and template arguments, where it stands for the function's address. */
function asAddress(name: Node): Node | undefined {
  let whole = name;
  while (
    whole.parent &&
    isPart(whole, "name") &&
    /^(?:qualified_identifier|template_function)$/.test(whole.parent.type)
  )
    whole = whole.parent;
  const isValue =
    /^(?:argument_list|assignment_expression|init_declarator|initializer_list|return_statement|(?:pointer|conditional)_expression)$/;
  if (!isValue.test(whole.parent?.type ?? "") || isPart(whole, "declarator") || callOf(whole)) return undefined;
  return enclosing(whole, "template_argument_list") ? undefined : whole;
}

function* adapted(
  { source, program }: Scene,
  kind: "Scalar" | "Aggregate",
  adapters: Adapters,
  isSure: (each: DeclaredFunction) => boolean,
): Generator<Edit[]> {
  const isSameAs = (one: DeclaredFunction) => (other: DeclaredFunction) =>
    signatureOf(other) === signatureOf(one) && other.owner === one.owner;
  const allSure = (each: DeclaredFunction) => program.functions().get(each.name)?.filter(isSameAs(each)).every(isSure);
  const adapterOf = (each: DeclaredFunction) =>
    adapters[signatureOf(each)] && allSure(each) ? adapters[signatureOf(each)] : undefined;
  for (const each of source.functions()) {
    const bound = each.parameters.find(({ type, isIndirect }) => isIndirect && type === `${kind}Function`);
    // A bind often hands its function and arguments on to a helper.
    if (bound && (adapterOf(each) || (BINDS.test(signatureOf(each)) && allSure(each))))
      yield replaceMatch(bound.node, /[\w:]+Function\b/, `duckext::Bound${kind}`);
  }
  for (const [name, declarations] of program.functions()) {
    for (const use of declarations.some(adapterOf) ? source.named(name) : []) {
      const whole = source.variableOf(use) ? undefined : asAddress(use);
      const adapter = whole && agreed(program.resolve(whole).map(adapterOf));
      if (whole && adapter) yield [insert(whole.startIndex, `duckext::${adapter}<`), insert(whole.endIndex, ">")];
    }
  }
}

/** DuckDB now casts the arguments before the bind runs, so one that changes them or their types needs a person. */
function keepsArguments({ body, parameters }: DeclaredFunction): boolean {
  const [bound, args] = parameters.slice(parameters.findIndex(({ type }) => type.includes("Scalar")));
  const [types, list] = [`${bound?.name?.text}\\.(?:arguments|varargs|GetArguments\\(\\))`, args?.name?.text];
  const change = `(?:\\[[^\\]]*\\]|\\.back\\(\\))?\\s*(?:=(?!=)|\\.(?:push|emplace|pop|erase|insert|resize|clear))`;
  return !new RegExp(`\\b(?:${types}|${list}|${bound?.name?.text})${change}|EraseArgument`).test(body?.text ?? "");
}

export const scalarBind: CppRewrite = {
  mends: "scalar-bind",
  summary: "binds of scalar functions",
  before: `unique_ptr<FunctionData> Bind(ClientContext &, ScalarFunction &bound, vector<unique_ptr<Expression>> &) {
  bound.SetReturnType(LogicalType::DOUBLE);
  return nullptr;
}
void Use(ScalarFunction &function) { function.SetBindCallback(Bind); }`,
  after: `unique_ptr<FunctionData> Bind(ClientContext &, duckext::BoundScalar &bound, vector<unique_ptr<Expression>> &) {
  bound.SetReturnType(LogicalType::DOUBLE);
  return nullptr;
}
void Use(ScalarFunction &function) { function.SetBindCallback(duckext::ScalarBind<Bind>); }`,
  find: (scene) =>
    adapted(
      scene,
      "Scalar",
      { "FunctionData ClientContext ScalarFunction vector<Expression>": "ScalarBind" },
      keepsArguments,
    ),
};

const AGGREGATE_ADAPTERS: Adapters = {
  "idx_t AggregateFunction": "StateSize",
  "void AggregateFunction data_ptr_t": "StateInitialize",
  "void Vector AggregateInputData Vector idx_t idx_t": "StateFinalize",
  "FunctionData ClientContext AggregateFunction vector<Expression>": "AggregateBind",
};

export const aggregateCallbacks: CppRewrite = {
  mends: "aggregate-callbacks",
  summary: "callbacks of aggregates",
  before: `idx_t Size(const AggregateFunction &) { return 1; }
void Start(const AggregateFunction &, data_ptr_t state) { *state = 0; }
void Finish(Vector &, AggregateInputData &, Vector &, idx_t, idx_t) {}
AggregateFunction Make() { return AggregateFunction({}, LogicalType::ANY, Size, Start, nullptr, nullptr, Finish, nullptr); }
unique_ptr<FunctionData> Choose(ClientContext &, AggregateFunction &bound, vector<unique_ptr<Expression>> &) {
  bound = Make();
  return nullptr;
}
void Use(AggregateFunction &function) { function.SetBindCallback(Choose); }`,
  after: `idx_t Size(const duckext::BoundAggregate &) { return 1; }
void Start(const duckext::BoundAggregate &, data_ptr_t state) { *state = 0; }
void Finish(Vector &, AggregateInputData &, Vector &, idx_t, idx_t) {}
AggregateFunction Make() { return AggregateFunction({}, LogicalType::ANY, duckext::StateSize<Size>, duckext::StateInitialize<Start>, nullptr, nullptr, duckext::StateFinalize<Finish>, nullptr); }
unique_ptr<FunctionData> Choose(ClientContext &, duckext::BoundAggregate &bound, vector<unique_ptr<Expression>> &) {
  duckext::Replace(bound, Make());
  return nullptr;
}
void Use(AggregateFunction &function) { function.SetBindCallback(duckext::AggregateBind<Choose>); }`,
  *find(scene) {
    // A plain helper may have the parameters of one of the smaller callbacks.
    const isCallback = (each: DeclaredFunction): boolean =>
      BINDS.test(signatureOf(each)) || passedNames(scene.program.cpp).has(each.name);
    yield* adapted(scene, "Aggregate", AGGREGATE_ADAPTERS, isCallback);
    const { source } = scene;
    for (const use of source
      .variables()
      .flatMap((each) => (each.type === "BoundAggregate" ? source.usesOf(each) : []))) {
      const value = isStatement(use.parent) && assignedTo(use);
      if (value) yield [insert(use.startIndex, "duckext::Replace("), ...assignmentToCall(use, value, ", ")];
    }
  },
};
