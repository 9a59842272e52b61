import { assignmentToCall, type CppRewrite, type Edit, insert, replaceMatch, type Scene } from "../rewrite.js";
import type { DeclaredFunction } from "../syntax/declarations.js";
import { assignedTo, callOf, enclosing, isPart, isStatement, type Node } from "../syntax/nodes.js";

/** From a callback's result and parameters to the helper that gives it the signature of either release. */
type Adapters = Record<string, string>;

const signatureOf = ({ result, parameters }: DeclaredFunction): string =>
  [result, ...parameters].map(({ type }) => type.replace(/^Bound(Scalar|Aggregate)$/, "$1Function")).join(" ");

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
  adapters: Adapters,
  isSure = (_: DeclaredFunction) => true,
): Generator<Edit[]> {
  const adapterOf = (each: DeclaredFunction): string | undefined => {
    const namesakes = program
      .functions()
      .get(each.name)
      ?.filter((other) => signatureOf(other) === signatureOf(each) && other.owner === each.owner);
    return namesakes?.every(isSure) ? adapters[signatureOf(each)] : undefined;
  };
  for (const each of source.functions()) {
    const bound = adapterOf(each) && each.parameters.find(({ type }) => /^(?:Scalar|Aggregate)Function$/.test(type));
    if (bound)
      yield replaceMatch(bound.node, /[\w:]+Function\b/, `duckext::Bound${bound.type.replace("Function", "")}`);
  }
  for (const [name, declarations] of program.functions()) {
    for (const use of declarations.some((each) => adapters[signatureOf(each)]) ? source.named(name) : []) {
      const whole = source.variableOf(use) ? undefined : asAddress(use);
      const [adapter, ...others] = new Set(whole ? program.resolve(whole).map(adapterOf) : []);
      if (whole && adapter && others.length === 0)
        yield [insert(whole.startIndex, `duckext::${adapter}<`), insert(whole.endIndex, ">")];
    }
  }
}

/** DuckDB now casts the arguments before the bind runs, so one that changes them or their types needs a person. */
function keepsArguments({ body, parameters: [, bound, args] }: DeclaredFunction): boolean {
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
    adapted(scene, { "FunctionData ClientContext ScalarFunction vector<Expression>": "ScalarBind" }, keepsArguments),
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
    yield* adapted(scene, {
      "idx_t AggregateFunction": "StateSize",
      "void AggregateFunction data_ptr_t": "StateInitialize",
      "void Vector AggregateInputData Vector idx_t idx_t": "StateFinalize",
      "FunctionData ClientContext AggregateFunction vector<Expression>": "AggregateBind",
    });
    const { source } = scene;
    for (const use of source
      .variables()
      .flatMap((each) => (each.type === "BoundAggregate" ? source.usesOf(each) : []))) {
      const value = isStatement(use.parent) && assignedTo(use);
      if (value) yield [insert(use.startIndex, "duckext::Replace("), ...assignmentToCall(use, value, ", ")];
    }
  },
};
