import { wordsOf } from "../../compiler/complaints.js";
import type { Mend, Site } from "../../compiler/mend.js";
import { type Edit, fieldToHelper, insert, methodToHelper, replaceMatch } from "../../rewrite.js";
import { asCall, asMember, type Call, childrenOf, isPart, type Member } from "../../syntax/nodes.js";
import { memberAt, outwards } from "./members.js";

/** The rows of the vector that a function fills: its chunk's, or else its count's. */
function rowsAround({ node }: Call, { source }: Site): string | undefined {
  const parameters = source.parametersAround(node);
  const chunks = parameters.filter(({ type, name }) => type === "DataChunk" && name);
  const count = parameters.find(({ type, name }) => type === "idx_t" && name?.text.includes("count"));
  return count?.name?.text ?? (chunks.length === 1 ? `${chunks[0]?.name?.text}.size()` : undefined);
}

/** Methods that are still there, and take other arguments. */
const CHANGED_CALLS: [name: RegExp, said: RegExp, edits: (call: Call, member: Member, site: Site) => Edit[]][] = [
  [/^(?:Default)?TryCastAs$/, /TryCastAs|optional<Value>/, ({ name }, member) => methodToHelper(member, name)],
  [
    /^Reference$/,
    /'(?:const )?Value'.*'const Vector&?'|'const Vector'.*'(?:const )?Value'/,
    (call, member, site) => {
      const [value] = call.args;
      const rows = /\.data\[/.test(member.object.text) ? undefined : rowsAround(call, site);
      return value ? [...methodToHelper(member, "Reference"), insert(value.endIndex, rows ? `, ${rows}` : "")] : [];
    },
  ],
  [
    /^Execute$/,
    /static.assert/,
    ({ args }, member) =>
      args.length === 2 && /^(?:true|false)$/.test(args[1]?.text ?? "") ? methodToHelper(member, "Execute") : [],
  ],
];

export const changedCalls: Mend = {
  summary: "calls that take other arguments",
  *find(site) {
    const outer = [...outwards(site.token)];
    const value = outer.find((node) => isPart(node, "declarator"))?.parent?.childForFieldName("value");
    const calls = [...outer, value ?? undefined].flatMap((node) => asCall(node) ?? []);
    for (const [name, said, edits] of CHANGED_CALLS) {
      const call = calls.find((each) => name.test(each.name));
      if (call?.member && said.test(wordsOf(site.complaint))) yield edits(call, call.member, site);
    }
  },
};

const callsAround = ({ token }: Site): Call[] => [...outwards(token)].flatMap((node) => asCall(node) ?? []);

export const stringExecutor: Mend = {
  summary: changedCalls.summary,
  *find(site) {
    const call = site.isOnTheWay
      ? callsAround(site).find(({ name }) => name === "UnaryExecutor::ExecuteString")
      : undefined;
    if (call) yield replaceMatch(call.callee, /^[^<]+/, "duckext::ExecuteString");
  },
};

/** The `data` of a `UnifiedVectorFormat` is now constant. */
export const unifiedData: Mend = {
  summary: "writable vectors",
  *find(site) {
    const [cast] = /casts away qualifiers/.test(site.complaint.text) ? callsAround(site) : [];
    const member = asMember(cast?.args[0]);
    if (member?.name === "data") yield fieldToHelper(member, "DataOf");
  },
};

/** The options of a context can no longer be had, so a function of this file that takes them gets the context. */
export const parserSettings: Mend = {
  summary: "options of parsers",
  *find(site) {
    const member = site.complaint.text.includes("GetParserOptions")
      ? memberAt(site.token, "GetParserOptions")
      : undefined;
    const options = member?.node.parent;
    const call = asCall(options?.parent?.parent ?? undefined);
    if (!member || !call) return;
    const at = childrenOf(call.list).findIndex(({ id }) => id === options?.id);
    const taken = site.program.resolve(call.callee).flatMap(({ parameters }) => parameters[at] ?? []);
    if (taken.length === 0 || taken.some(({ node }) => node.tree !== call.node.tree)) return;
    const retyped = taken.flatMap(({ node }) =>
      replaceMatch(node, /^(?:const )?[\w:]*ParserOptions\s*&?\s*/, "duckext::ParserSettings "),
    );
    yield [...retyped, ...methodToHelper(member, "ParserOptionsOf")];
  },
};
