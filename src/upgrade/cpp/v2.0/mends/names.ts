import { NAME_PARAMETERS } from "../../../../ecosystem/breaks/v2.0/compared.js";
import { type CppCode, cppCodeOf } from "../../../../project/cpp/for-release.js";
import { oncePer } from "../../../../support/once.js";
import { previousRelease } from "../../../steps/pins.js";
import { WATCHED } from "../../compiler/complaints.js";
import { FORMATTED_NAME } from "../../compiler/formats.js";
import type { Mend, Site } from "../../compiler/mend.js";
import { type Edit, replaceMatch, wrap } from "../../rewrite.js";
import { asFunction } from "../../syntax/declarations.js";
import { enclosing, isText, type Node, part } from "../../syntax/nodes.js";
import { lostMemberIn, memberAt, outwards } from "./members.js";

const [NAME, TEXTS] = ["const Identifier &", ["const std::string &", "const char *"]];
const COMPARED = [
  ["left right", NAME, NAME],
  ...TEXTS.flatMap((text) => [
    ["left", NAME, text],
    ["right", text, NAME],
  ]),
];

/** Has the compiler point at each comparison of an `Identifier`, which compiles as before and now ignores case. */
export const PRELUDE_2_0 = `#include <string>
namespace duckdb {
class Identifier;
${["==", "!="].flatMap((operator) => COMPARED.map(([sides, a, b]) => `[[deprecated("${WATCHED} ${sides}")]] bool operator${operator}(${a}, ${b});`)).join("\n")}
}
`;

const asText = (node: Node | undefined): Edit[] =>
  node && !isText(node) && !node.text.startsWith("duckext::ToString(") ? wrap(node, "duckext::ToString") : [];

/** DuckDB itself matches these without case, and 1.5 handed most of them over in lower case. */
const OPTION = /named_parameters|NamedArguments|named_argument_map_t|[.>]options\b|CreateSecretInput/;

/** Whether a name is that of an option, by the declarations that it comes from. */
function isOption(node: Node, site: Site, depth = 0): boolean {
  const roots = [node, ...node.descendantsOfType("identifier")];
  return (
    OPTION.test(node.text) ||
    roots.some((root) => {
      const variable = depth < 3 && root.type === "identifier" ? site.source.variableOf(root) : undefined;
      return (
        variable &&
        (OPTION.test(part(variable.node, "type")?.text ?? "") ||
          (variable.value && isOption(variable.value, site, depth + 1)))
      );
    })
  );
}

const NEW_API = /\bvector<(?:duckdb::)?Identifier>|\bGet(?:IdentifierName|DataMutable)\b/g;

const previousCode = ({ project, release }: CppCode) => cppCodeOf(project, previousRelease(release) ?? release);

const usesNewApi = oncePer((cpp: CppCode): boolean =>
  cpp.files.some((code) =>
    [...code.masked.matchAll(NEW_API)].some(({ index }) => cpp.preprocess(code).inForceAt(index) === "yes"),
  ),
);

/** Code that was written for the new release means what it says. */
function isForNewRelease({ program, source, token }: Site): boolean {
  const previous = previousCode(program.cpp);
  return usesNewApi(previous) || previous.preprocess(source.code).inForceAt(token.startIndex) === "no";
}

export const nameComparison: Mend = {
  summary: "comparisons of names that must heed case",
  *find(site) {
    const { complaint, token, isOnTheWay } = site;
    const sides = new RegExp(`${WATCHED} (left right|left|right)`).exec(complaint.text)?.[1]?.split(" ");
    if (!sides || isOnTheWay || isForNewRelease(site)) return;
    let test = enclosing(token, "binary_expression");
    while (test && !/^[=!]=$/.test(part(test, "operator")?.text ?? "")) test = enclosing(test, "binary_expression");
    const names = sides.flatMap((side) => part(test, side) ?? []);
    if (!names.some((name) => isOption(name, site))) yield names.flatMap(asText);
  },
};

export const nameInFormat: Mend = {
  summary: "names that must not get quotes in messages",
  *find(site) {
    const { text } = site.complaint;
    const length = text.startsWith(FORMATTED_NAME) && Number(text.split(" ").at(-1));
    if (length && !isForNewRelease(site))
      yield asText([...outwards(site.token)].find((node) => node.text.length === length));
  },
};

/** An `Identifier` under an operator or a method that only a string has. */
export const nameAsText: Mend = {
  summary: "names and strings",
  *find({ complaint: { text }, token, isOnTheWay }) {
    if (isOnTheWay || !/'(?:const )?Identifier'/.test(text)) return;
    const { owner, name } = lostMemberIn(text) ?? {};
    if (owner === "Identifier") yield asText(memberAt(token, name)?.object);
    else if (/operator\[\]|subscript operator/.test(text))
      yield asText(part(enclosing(token, "subscript_expression"), "argument"));
    else if (/'\?:'|incompatible operand types/.test(text))
      yield ["consequence", "alternative"].flatMap((side) =>
        asText(part(enclosing(token, "conditional_expression"), side)),
      );
    const operands = /(?:operand types are|binary expression \() ?'(.*)' and '(.*)'/.exec(text)?.slice(1) ?? [];
    const sides = ["left", "right"].filter((_, at) => operands[at]?.endsWith("Identifier"));
    yield sides.flatMap((side) => asText(part(enclosing(token, "binary_expression"), side)));
  },
};

/** A virtual method takes names where it took strings. Its body's uses of them are mended in the next rounds. */
export const nameOverride: Mend = {
  summary: "names in overrides",
  *find({ complaint, token, source, program }) {
    const holder = enclosing(token, "field_declaration", "function_definition");
    const method = holder && asFunction(holder);
    const isFaulted = /marked 'override'|no declaration matches|does not match any declaration/.test(complaint.text);
    if (!method || !isFaulted || program.methodsOf(method.owner, method.name).length === 0) return;
    yield (NAME_PARAMETERS[method.name] ?? []).flatMap((at) => {
      const parameter = method.parameters[at]?.node;
      return parameter && !source.isInMacro(token.startIndex)
        ? replaceMatch(parameter, /(?:\w+::)?\bstring\b/, "duckext::Name")
        : [];
    });
  },
};
