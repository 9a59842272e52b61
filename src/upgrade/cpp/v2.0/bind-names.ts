import {
  type CppRewrite,
  type Edit,
  indentOf,
  replace,
  replaceMatch,
  type Scene,
  statementsAfter,
  wrap,
} from "../rewrite.js";
import { type Declared, parametersIn, scopeOf } from "../syntax/declarations.js";
import {
  asCall,
  asMember,
  assignedTo,
  callOf,
  childrenOf,
  enclosing,
  isText,
  lastName,
  type Node,
  part,
  plainName,
} from "../syntax/nodes.js";

const BINDS = [
  "ClientContext TableFunctionBindInput vector<LogicalType> vector<string>",
  "ClientContext CopyFunctionBindInput vector<string> vector<LogicalType>",
  "ClientContext CopyFromFunctionBindInput vector<string> vector<LogicalType>",
];

const isBind = (parameters: readonly Declared[]): boolean =>
  BINDS.includes(parameters.map(({ type }) => type.replace("Identifier", "string")).join(" "));

/** The edits that let one use of the names serve both releases, or `undefined` if it needs strings. */
function editsFor(use: Node, { program, types }: Scene): Edit[] | undefined {
  const member = asMember(use.parent ?? undefined);
  const [added, more] = (member && callOf(member.node)?.args) ?? [];
  if (member && /^(?:size|empty|reserve|clear|pop_back)$/.test(member.name)) return [];
  if (member && added && !more && /^(?:push|emplace)_back$/.test(member.name)) {
    if (added.type === "initializer_list" || types.of(added) === "string_t") return undefined;
    return isText(added) ? [] : [replace(member.field, "emplace_back")];
  }
  const value = assignedTo(use);
  if (value)
    return value.type === "initializer_list" && childrenOf(value).every(isText) ? [] : wrap(value, "duckext::ToNames");
  const call = asCall(use.parent?.parent ?? undefined);
  const callees = call ? program.resolve(call.callee) : [];
  return callees.length > 0 && callees.every(({ parameters }) => isBind(parameters)) ? [] : undefined;
}

/** Leaves the body as it is, with strings under the parameter's old name. */
function asStrings({ isConst }: Declared, name: Node, body: Node, { source }: Scene): Edit[] {
  const [old, renamed] = [name.text, `bound_${name.text}`];
  const statements = isConst
    ? [`const auto ${old} = duckext::ToStrings(${renamed});`]
    : [`duckext::NamesAsStrings ${old}_as_strings(${renamed});`, `auto &${old} = ${old}_as_strings.strings;`];
  const indent = indentOf(childrenOf(body)[0] ?? body, source);
  return [replace(name, renamed), statementsAfter(body.startIndex + 1, statements, indent, source)];
}

/** A bind that is a template's argument is left to the project's own adapter, which wants the strings. */
function isAdapted(list: Node, { program }: Scene): boolean {
  const name = lastName(plainName(part(list.parent ?? undefined, "declarator")));
  return !!enclosing(list, "template_parameter_list") || program.templateArguments().has(name);
}

export const bindNames: CppRewrite = {
  mends: "bind-names",
  summary: "column names of binds",
  before: `unique_ptr<FunctionData> Bind(ClientContext &, TableFunctionBindInput &input, vector<LogicalType> &, vector<string> &names) {
  names.push_back(input.inputs[0].ToString());
  return nullptr;
}
unique_ptr<FunctionData> Sorted(ClientContext &, TableFunctionBindInput &, vector<LogicalType> &, vector<string> &names) {
  std::sort(names.begin(), names.end());
  return nullptr;
}
TableFunction Make() { return TableFunction("one", {}, nullptr, Bind); }`,
  after: `unique_ptr<FunctionData> Bind(ClientContext &, TableFunctionBindInput &input, vector<LogicalType> &, vector<duckext::Name> &names) {
  names.emplace_back(input.inputs[0].ToString());
  return nullptr;
}
unique_ptr<FunctionData> Sorted(ClientContext &, TableFunctionBindInput &, vector<LogicalType> &, vector<duckext::Name> &bound_names) {
  duckext::NamesAsStrings names_as_strings(bound_names);
  auto &names = names_as_strings.strings;
  std::sort(names.begin(), names.end());
  return nullptr;
}
TableFunction Make() { return TableFunction("one", {}, nullptr, Bind); }`,
  *find(scene) {
    const { source } = scene;
    for (const list of source.nodes("parameter_list")) {
      const parameters = list.text.includes("BindInput") ? parametersIn(list) : [];
      const names = isBind(parameters) ? parameters.find(({ type }) => type === "vector<string>") : undefined;
      if (!names || isAdapted(list, scene)) continue;
      const retyped = replaceMatch(names.node, /(?:\w+::)?string\b/, "duckext::Name");
      const body = part(scopeOf(names.node), "body");
      const uses = body ? source.usesOf(names).map((use) => editsFor(use, scene)) : [];
      const needsStrings = uses.includes(undefined) || source.isNamedInMacro(names);
      const inBody =
        needsStrings && names.name && body
          ? asStrings(names, names.name, body, scene)
          : uses.flatMap((edits) => edits ?? []);
      yield [...retyped, ...inBody];
    }
  },
};
