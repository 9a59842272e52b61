import { editedText } from "../../edit-file.js";
import type { Scene } from "../rewrite.js";
import { asMember, isText, type Node } from "../syntax/nodes.js";
import type { Checker, Unit } from "./checker.js";
import { type Complaint, spotAt, WATCHED } from "./complaints.js";

export const FORMATTED_NAME = `${WATCHED} a formatted name`;

const FORMATS = /(?:Exception|^StringUtil::Format|::ConstructMessage)$/;
const IS_NO_NAME =
  /(?:ToString|c_str|what|size|length|Error|Message|GetString|to_string)\([^()]*\)$|^duckext::ToString\(/;

const PROBE = `template <class T> using duckext_is_name = std::is_same<std::decay_t<T>, duckdb::Identifier>;
template <int N, class T, std::enable_if_t<!duckext_is_name<T>::value, int> = 0> T &&duckext_probe(T &&);
template <int N, class T, std::enable_if_t<duckext_is_name<T>::value, int> = 0> [[deprecated("${WATCHED}")]] T &&duckext_probe(T &&);
`;

function mayBeName(value: Node, { source, program, types }: Scene): boolean {
  const [type, member] = [types.of(value), asMember(value)];
  const isOwnField = member && program.fieldsOf(types.of(member.object)).length > 0;
  if (isText(value) || IS_NO_NAME.test(value.text) || source.isInMacro(value.startIndex)) return false;
  return (
    type === "Identifier" ||
    (!type && !isOwnField && /^(?:identifier|(?:field|call|subscript|pointer)_expression)$/.test(value.type))
  );
}

/**
 * `%s` puts an `Identifier` in quotes. A compiler speaks of a template only where it is first used, so each value that
 * is formatted goes through a probe of its own, in a copy of the source.
 */
export async function formattedNames(unit: Unit, scene: Scene, checker: Checker): Promise<Complaint[]> {
  const { file } = scene.source.code;
  const values = scene.source
    .calls(FORMATS)
    .filter(({ list }) => list.text.includes("%"))
    .flatMap(({ args }) => args.slice(1).filter((value) => mayBeName(value, scene)));
  if (values.length === 0) return [];
  const inserts = values.flatMap(({ startIndex, endIndex }, at) => [
    { at: file.at(startIndex), text: `duckext_probe<${at}>(` },
    { at: file.at(endIndex), text: ")" },
  ]);
  const said = await checker.checkOne(unit, PROBE + editedText(file, inserts));
  return said.flatMap(({ text, isError }) => {
    const value = !isError && values[Number(/(?:duckext_probe<|\bN = )(\d+)/.exec(text)?.[1])];
    if (!value) return [];
    const spot = spotAt(unit.path, file, value.startIndex);
    return { text: `${FORMATTED_NAME} of length ${value.text.length}`, isError, spot, spots: [spot], notes: [] };
  });
}
