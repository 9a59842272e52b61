import { groupsIn, type Mend } from "../../compiler/mend.js";
import { fieldToHelper, insert, wrap } from "../../rewrite.js";
import { classAround } from "../../syntax/declarations.js";
import { asCall, asMember, callOf, enclosing, type Member, type Node } from "../../syntax/nodes.js";
import { memberEdits } from "../fields.js";
import { methodHelper, movedField } from "../members.js";
import { entryEdits } from "../vectors.js";

const LOST_MEMBER = [
  /^'(?:const )?(?<owner>\w+)[^']*' has no member named '(?<name>\w+)'/,
  /^'[^']*?(?<owner>\w+)(?:<[^']*>)?::(?<name>\w+)(?:\([^']*)?' is (?:private|protected)/,
  /^no member named '(?<name>\w+)' in '(?<owner>\w+)/,
  /^'(?<name>\w+)' is (?:not a|a private|a protected) member of '(?<owner>\w+)/,
];

export const lostMemberIn = (text: string) => groupsIn(text, LOST_MEMBER);

export const UNDECLARED = [
  /^'(?<name>\w+)' (?:was not declared|has not been declared|does not name a type)/,
  /^(?:use of undeclared identifier|unknown type name|no template named) '(?<name>\w+)'/,
];

/** A node and all that hold it. */
export function* outwards(node: Node | null): Generator<Node> {
  for (let outer = node; outer; outer = outer.parent) yield outer;
}

/** The member of this name whose name, dot or call the compiler points at. */
export const memberAt = (token: Node, name: string | undefined): Member | undefined =>
  [...outwards(token)]
    .map((node) => asMember(node) ?? asCall(node)?.member)
    .find((member) => member !== undefined && member.name === name);

export const lostMember: Mend = {
  summary: "members that moved",
  *find(site) {
    const { owner, name } = lostMemberIn(site.complaint.text) ?? {};
    const member = memberAt(site.token, name);
    if (owner && member) yield memberEdits(member, owner, site, true);
  },
};

/** In a class that builds on one of DuckDB's, a member first gets an object, which `lostMember` can then work on. */
export const inheritedMember: Mend = {
  summary: "members that moved",
  *find({ complaint, token, program }) {
    const { name } = groupsIn(complaint.text, [...UNDECLARED, ...LOST_MEMBER]) ?? {};
    const base =
      name && token.type === "identifier" && token.text === name && program.outsideOwner(classAround(token), name);
    if (base && (movedField(base, name) || methodHelper(base, name))) yield [insert(token.startIndex, "this->")];
  },
};

const NOT_A_POINTER =
  /^(?:no match for 'operator\*' \(operand type is|indirection requires pointer operand \(|base operand of '->' has non-pointer type|member reference type) ?'(?:const )?Vector'|'(?:const )?Vector' has no member named 'get'|no member named 'get' in 'Vector'/;

export const structEntry: Mend = {
  summary: "entries of struct vectors",
  *find({ complaint, token }) {
    const use = NOT_A_POINTER.test(complaint.text) && enclosing(token, "pointer_expression", "field_expression");
    if (use) yield entryEdits(use);
  },
};

const LIST_METHOD = /^(?:size|empty|front|back|begin|end)$/;

/** A set now holds pointers. The errors stand where its functions are used, so the whole body is gone through. */
export const functionSets: Mend = {
  summary: "functions of sets",
  *find({ complaint, token }) {
    const body = /shared_ptr<const \w+Function\b/.test(complaint.text)
      ? enclosing(token, "function_definition")
      : undefined;
    for (const member of body?.descendantsOfType("field_expression").flatMap((node) => asMember(node) ?? []) ?? []) {
      const { node, name } = member;
      const call = callOf(node)?.node;
      const isList =
        /^(?:for_range_loop|subscript_expression|init_declarator)$/.test(node.parent?.type ?? "") ||
        LIST_METHOD.test(asMember(node.parent ?? undefined)?.name ?? "");
      if (name === "functions" && isList) yield fieldToHelper(member, "FunctionsOf");
      const isUnwrapped = asCall(call?.parent?.parent ?? undefined)?.name === "duckext::Unwrapped";
      if (call && /^GetFunctionBy(?:Offset|Arguments)$/.test(name) && !isUnwrapped)
        yield wrap(call, "duckext::Unwrapped");
    }
  },
};
