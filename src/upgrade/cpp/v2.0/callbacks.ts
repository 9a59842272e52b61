import { passedNames } from "../../../project/cpp/breaks.js";
import { assignmentToCall, type CppRewrite, type Edit, insert, replaceMatch, type Scene, wrap } from "../rewrite.js";
import { type DeclaredFunction, parametersIn } from "../syntax/declarations.js";
import { assignedTo, isStatement, part } from "../syntax/nodes.js";
import { adapt, type Callbacks, isBinding, signatureOf } from "./adapt.js";
import { onceMade } from "./once-made.js";

/** Whether a bind's body has a pattern, in which `BOUND` and `ARGUMENTS` stand for those parameters. */
function bodyHas({ source }: RegExp, { body, parameters }: Pick<DeclaredFunction, "body" | "parameters">): boolean {
  const [bound, args] = parameters.slice(parameters.findIndex(({ type }) => type.includes("Scalar")));
  const named = source.replaceAll("BOUND", bound?.name?.text ?? "@").replaceAll("ARGUMENTS", args?.name?.text ?? "@");
  return new RegExp(named).test(body?.text ?? "");
}

/** Anything but a cast in place, which is what the binder does next. */
const CHANGES_ARGUMENTS =
  /(?<![\w.])(?:BOUND(?:\.varargs)?\s*=(?!=)|ARGUMENTS(?:\[[^\]]*\])?\s*=(?!=|\s*(?:\w+::)+AddCastToType\())|(?<![\w.])(?:ARGUMENTS|BOUND\.(?:arguments|GetArguments\(\)))\.(?:push|emplace|pop|erase|insert|resize|clear)|EraseArgument/;
const MAY_SET_TYPES = /\bBOUND\.(?:arguments|GetArguments)\b|[(,]\s*BOUND\s*[,)]|AddCastToType/;

const SCALAR_BINDS: Callbacks = {
  kind: "Scalar",
  adapters: { "FunctionData ClientContext ScalarFunction vector<Expression>": "ScalarBind" },
  isSure: (each) => !bodyHas(CHANGES_ARGUMENTS, each),
  // DuckDB now casts the arguments first, which is too early for a bind that chooses their types.
  also(binds, address, scene) {
    if (!binds.some((each) => bodyHas(MAY_SET_TYPES, each))) return [];
    const helper = "BindBeforeCasts";
    const edits = onceMade(
      address.parent?.startIndex ?? 0,
      helper,
      (name) => `${name} = duckext::${helper}(${name});`,
      scene,
    );
    return edits.length > 0 ? edits : undefined;
  },
};

/** A lambda cannot be a template's argument, so it has an adapter of its own. */
function* lambdaBinds({ source }: Scene): Generator<Edit[]> {
  for (const node of source.nodes("lambda_expression")) {
    const parameters = parametersIn(part(part(node, "declarator"), "parameters"));
    const lambda = { body: part(node, "body"), parameters };
    const isBind = parameters.map(({ type }) => type).join(" ") === "ClientContext ScalarFunction vector<Expression>";
    if (!isBind || !parameters[1] || bodyHas(CHANGES_ARGUMENTS, lambda) || bodyHas(MAY_SET_TYPES, lambda)) continue;
    yield [
      ...wrap(node, "duckext::ScalarBindOf"),
      ...replaceMatch(parameters[1].node, /[\w:]+/, "duckext::BoundScalar"),
    ];
  }
}

export const scalarBind: CppRewrite = {
  mends: "scalar-bind",
  summary: "binds of scalar functions",
  before: `unique_ptr<FunctionData> Bind(ClientContext &, ScalarFunction &bound, vector<unique_ptr<Expression>> &) {
  bound.SetReturnType(LogicalType::DOUBLE);
  return nullptr;
}
void Use(ScalarFunction &function) { function.SetBindCallback(Bind); }
void Inline(ScalarFunction &function) {
  function.SetBindCallback([](ClientContext &, ScalarFunction &, vector<unique_ptr<Expression>> &) { return unique_ptr<FunctionData>(); });
}`,
  after: `unique_ptr<FunctionData> Bind(ClientContext &, duckext::BoundScalar &bound, vector<unique_ptr<Expression>> &) {
  bound.SetReturnType(LogicalType::DOUBLE);
  return nullptr;
}
void Use(ScalarFunction &function) { function.SetBindCallback(duckext::ScalarBind<Bind>); }
void Inline(ScalarFunction &function) {
  function.SetBindCallback(duckext::ScalarBindOf([](ClientContext &, duckext::BoundScalar &, vector<unique_ptr<Expression>> &) { return unique_ptr<FunctionData>(); }));
}`,
  find: (scene) => [...adapt(SCALAR_BINDS, scene), ...lambdaBinds(scene)],
};

export const serializers: CppRewrite = {
  mends: "serializers",
  summary: "functions that serialise bind data",
  before: `void Save(Serializer &, const optional_ptr<FunctionData>, const TableFunction &) {}
void Use(TableFunction &function) { function.serialize = Save; }`,
  after: `void Save(Serializer &, const optional_ptr<FunctionData>, const duckext::BoundTable &) {}
void Use(TableFunction &function) { function.serialize = Save; }`,
  *find({ source }) {
    for (const each of source.functions()) {
      const last = each.parameters.at(-1);
      const kind = /^(Scalar|Aggregate|Table)Function$/.exec(last?.type ?? "")?.[1];
      if (last && kind && /^(?:void Serializer FunctionData|FunctionData Deserializer) \w+$/.test(signatureOf(each)))
        yield replaceMatch(last.node, /[\w:]+Function\b/, `duckext::Bound${kind}`);
    }
  },
};

const aggregatesOf = ({ program }: Scene): Callbacks => ({
  kind: "Aggregate",
  adapters: {
    "idx_t AggregateFunction": "StateSize",
    "void AggregateFunction data_ptr_t": "StateInitialize",
    "void Vector AggregateInputData Vector idx_t idx_t": "StateFinalize",
    "FunctionData ClientContext AggregateFunction vector<Expression>": "AggregateBind",
  },
  // A plain helper may have the parameters of one of the smaller callbacks.
  isSure: (each) => isBinding(each) || passedNames(program.cpp).has(each.name),
});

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
    yield* adapt(aggregatesOf(scene), scene);
    const { source } = scene;
    for (const use of source
      .variables()
      .flatMap((each) => (each.type === "BoundAggregate" ? source.usesOf(each) : []))) {
      const value = isStatement(use.parent) && assignedTo(use);
      if (value) yield [insert(use.startIndex, "duckext::Replace("), ...assignmentToCall(use, value, ", ")];
    }
  },
};
