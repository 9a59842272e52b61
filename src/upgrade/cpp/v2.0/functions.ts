import { MACRO_WITH_PARAMETERS } from "../../../ecosystem/breaks/v2.0/functions.js";
import type { CodeFile } from "../../../formats/code/code-file.js";
import { unmarkedScalars } from "../../../project/cpp/scalars.js";
import {
  type CppRewrite,
  insert,
  methodToHelper,
  replace,
  replaceMatch,
  type Scene,
  toHelperType,
} from "../rewrite.js";
import { callOf, childrenOf, isStatement, type Node, part, plainName } from "../syntax/nodes.js";
import { onceMade } from "./once-made.js";

const MAKES_OPTIONS = /named_parameter_map_t\s+\w+\s*[;={]/;

export const namedArguments: CppRewrite = {
  mends: "named-arguments",
  summary: "named arguments of binds",
  before: `bool IsEmpty(const named_parameter_map_t &options) { return options.empty(); }
bool Starts(TableFunctionBindInput &input) { return !IsEmpty(input.named_parameters) && input.named_parameters.count("start"); }`,
  after: `bool IsEmpty(const duckext::NamedArguments &options) { return options.empty(); }
bool Starts(TableFunctionBindInput &input) { return !IsEmpty(input.named_parameters) && duckext::CountOf(input.named_parameters, "start"); }`,
  *find({ source, types, program }) {
    // Unless the project makes such a map itself, a reference can only be to a bind's.
    for (const { node, isIndirect } of source.variables()) {
      const type = part(node, "type");
      if (type && isIndirect && plainName(type) === "named_parameter_map_t" && !program.has(MAKES_OPTIONS))
        yield [replace(type, "duckext::NamedArguments")];
    }
    for (const member of source.members(/^count$/)) {
      const isOptions =
        /named_parameters$/.test(member.object.text) ||
        source.variableOf(member.object)?.node.text.match(/NamedArguments|named_parameters/);
      if (isOptions && callOf(member.node) && types.of(member.object) === "map<Identifier,Value>")
        yield methodToHelper(member, "CountOf");
    }
  },
};

/** After the bind, 1.5 has a callback that is always left out, then statistics, local state and variable arguments. */
function isOldConstructor(args: readonly Node[], { types, program }: Scene): boolean {
  const isNamed = args[0]?.type !== "initializer_list" && !types.of(args[0])?.startsWith("vector");
  const [extended, statistics, state] = args.slice(isNamed ? 5 : 4);
  if (extended?.text !== "nullptr" || !statistics) return false;
  if (state) return state.text === "nullptr" || program.resolve(state).length > 0;
  return program.resolve(statistics).some(({ result }) => result.type === "BaseStatistics");
}

export const scalarConstructor: CppRewrite = {
  mends: "scalar-constructor",
  summary: "constructors of scalar functions",
  before: `void Nothing(DataChunk &, ExpressionState &, Vector &) {}
ScalarFunction Make() { return ScalarFunction("f", {}, LogicalType::ANY, Nothing, nullptr, nullptr, nullptr, nullptr, LogicalType::ANY); }`,
  after: `void Nothing(DataChunk &, ExpressionState &, Vector &) {}
ScalarFunction Make() { return duckext::MakeScalar("f", {}, LogicalType::ANY, Nothing, nullptr, nullptr, nullptr, nullptr, LogicalType::ANY); }`,
  *find(scene) {
    for (const { callee, args } of scene.source.calls(/^ScalarFunction$/))
      if (isOldConstructor(args, scene)) yield [replace(callee, "duckext::MakeScalar")];
    for (const { type, value } of scene.source.variables())
      if (type === "ScalarFunction" && value?.type === "argument_list" && isOldConstructor(childrenOf(value), scene))
        yield [insert(value.startIndex, " = duckext::MakeScalar")];
  },
};

const marking = (name: string, { program }: Scene): string =>
  program.keepsOlder ? `${name} = duckext::Fallible(${name})` : `${name}.SetFallible()`;

export const returnsError: CppRewrite = {
  mends: "returns-error",
  summary: "SetFallible",
  before: "void Mark(ScalarFunction &f) { BaseScalarFunction::SetReturnsError(f); }",
  after: "void Mark(ScalarFunction &f) { f.SetFallible(); }",
  *find(scene) {
    for (const { node, args } of scene.source.calls(/^(?:Base)?ScalarFunction::SetReturnsError$/))
      if (isStatement(node) && args[0]?.type === "identifier") yield [replace(node, marking(args[0].text, scene))];
  },
};

export const fallible: CppRewrite = {
  mends: "not-fallible",
  summary: "SetFallible",
  before: `void Refuse(DataChunk &, ExpressionState &, Vector &) { throw InvalidInputException("no"); }
void Add(ScalarFunctionSet &set) {
  ScalarFunction first({}, LogicalType::ANY, Refuse);
  set.AddFunction(first);
  set.AddFunction(ScalarFunction({LogicalType::ANY}, LogicalType::ANY, Refuse));
}`,
  after: `void Refuse(DataChunk &, ExpressionState &, Vector &) { throw InvalidInputException("no"); }
void Add(ScalarFunctionSet &set) {
  ScalarFunction first({}, LogicalType::ANY, Refuse);
  first.SetFallible();
  set.AddFunction(first);
  set.AddFunction(duckext::Fallible(ScalarFunction({LogicalType::ANY}, LogicalType::ANY, Refuse)));
}`,
  find: (scene) =>
    unmarkedScalars(scene.program.cpp)
      .filter(({ code, mayThrow }) => code === scene.source.code && mayThrow())
      .map(({ at }) => onceMade(at.start, "Fallible", (name) => `${marking(name, scene)};`, scene)),
};

export const defaultMacro: CppRewrite = {
  mends: "default-macro",
  summary: "SQL macros",
  before: `const DefaultMacro TWICE = {DEFAULT_SCHEMA, "twice", {"x", nullptr}, {{nullptr, nullptr}}, "2 * x"};
void Add(ExtensionLoader &loader) { loader.RegisterFunction(*DefaultFunctionGenerator::CreateInternalMacroInfo(TWICE)); }`,
  after: `const duckext::DefaultMacro TWICE = {DEFAULT_SCHEMA, "twice", {"x", nullptr}, {{nullptr, nullptr}}, "2 * x"};
void Add(ExtensionLoader &loader) { loader.RegisterFunction(*duckext::CreateInternalMacroInfo(TWICE)); }`,
  *find({ source, program }) {
    const { files, preprocess } = program.cpp;
    const hasOld = (code: CodeFile): boolean => {
      const at = code.masked.search(MACRO_WITH_PARAMETERS);
      return at >= 0 && preprocess(code).inForceAt(at) === "yes";
    };
    if (!source.code.masked.includes("Macro") || program.declares("DefaultMacro") || !files.some(hasOld)) return;
    yield* toHelperType("DefaultMacro", source);
    for (const { callee } of source.calls(/^DefaultFunctionGenerator::CreateInternalMacroInfo$/))
      yield replaceMatch(callee, /^.*Generator/, "duckext");
  },
};
