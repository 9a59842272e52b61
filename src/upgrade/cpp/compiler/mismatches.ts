import { asCall, childrenOf, enclosing, indexOf, isPart, type Node, part } from "../syntax/nodes.js";
import type { Remark } from "./complaints.js";
import { groupsIn, type Site } from "./mend.js";

/** An expression of one type, in a place that wants another. */
export interface Mismatch {
  value: Node;
  /** As the compiler writes them. A list in braces has no type. */
  from: string | undefined;
  to: string;
}

const [FROM, TO] = ["'(?<from>[^']*)'", "'(?<to>[^']*)'"];

/** GCC's words, then clang's. */
const SAID = [
  `no known conversion for argument (?<nth>\\d+) from ${FROM} to ${TO}`,
  `cannot convert '.*' \\(type ${FROM}\\) to type ${TO}`,
  `^(?:cannot convert|(?:invalid (?:user-defined )?)?conversion from|could not convert '.*' from) ${FROM} to (?:non-scalar type )?${TO}`,
  `^(?:invalid initialization of|cannot bind) [\\w -]*reference of type ${TO} (?:from|to) [\\w ]+ of type ${FROM}`,
  `^converting to ${TO} from initializer list`,

  `no known conversion from ${FROM} to ${TO} for (?<nth>\\d+)\\w\\w argument`,
  `^no viable conversion from (?:returned value of type )?${FROM} to (?:function return type )?${TO}`,
  `reference to type ${TO} (?:could not|cannot) bind to [\\w ]+ type ${FROM}`,
  `^(?:cannot initialize [\\w ]+ of type|assigning to) ${TO} (?:with an \\w+ of|from incompatible) type ${FROM}`,
  `cannot bind base class object of type ${FROM} to derived class reference ${TO} for (?<nth>\\d+)`,
  `cannot convert initializer list argument to ${TO}`,
].map((source) => new RegExp(source));

const NOT_MADE = [
  /^no matching function for call to '(?<made>.*)::\w+\(<brace-enclosed initializer list>\)'/,
  /^no matching constructor for initialization of '(?<made>.*)'/,
];

/** These hand their arguments on to a constructor. */
const FORWARDS = /^(?:make_(?:uniq|unique|shared)\w*|emplace(?:_back)?)$/;

/** The arguments of the call or construction at whose name or brackets the compiler points. */
function argumentsAt(token: Node, { complaint, source }: Site): Node[] {
  if (/'operator=' |overloaded '='/.test(complaint.text))
    return [part(enclosing(token, "assignment_expression"), "right")].flatMap((node) => node ?? []);
  if (/'operator\[\]' |overloaded operator\[\]/.test(complaint.text))
    return [indexOf(enclosing(token, "subscript_expression"))].flatMap((node) => node ?? []);
  if (/^no match for 'operator|^invalid operands/.test(complaint.text)) return [];
  for (let node: Node | null = token; node && !/statement$/.test(node.type); node = node.parent) {
    const list = [
      node,
      ...(node.type === "declaration" ? childrenOf(part(node, "declarator")) : node.namedChildren),
    ].find(
      (each) =>
        /^(?:argument|initializer)_list$/.test(each.type) &&
        (each.startIndex >= token.startIndex || each.id === token.parent?.id),
    );
    if (list && (list.id !== node.id || !token.isNamed || source.isArgumentList(list))) return childrenOf(list);
  }
  return [];
}

/** The whole value that holds a token, as it is passed, assigned, returned or looped over. */
function valueAt(token: Node, { source }: Site): Node | undefined {
  const isBracket =
    !token.isNamed && (source.isArgumentList(token.parent) || token.parent?.type === "subscript_argument_list");
  let node = (isBracket ? token.parent?.parent : token.isNamed ? token : token.parent) ?? undefined;
  for (; node?.parent; node = node.parent) {
    if (node.type === "init_declarator") return part(node, "value");
    if (/^(?:assignment_expression|for_range_loop)$/.test(node.type)) return part(node, "right");
    if (node.type === "return_statement") return childrenOf(node)[0];
    if (/^(?:(?:subscript_)?argument|initializer)_list$/.test(node.parent.type)) return node;
    if (node.parent.type === "compound_statement") return undefined;
  }
  return undefined;
}

/** GCC names the function and the position of a bad argument in a note, and may point anywhere in the call. */
function argumentNamed({ complaint, token }: Site): Node | undefined {
  const [, nth, name] =
    /initializing argument (\d+) of '.*?(\w+)(?:<[^(]*>)?\(/.exec(complaint.notes[0]?.text ?? "") ?? [];
  let call = asCall(enclosing(token, "call_expression"));
  while (call && call.name.split("::").at(-1) !== name) call = asCall(enclosing(call.node, "call_expression"));
  return call?.args[Number(nth) - 1];
}

function valuesFor(remark: Remark, nth: string | undefined, site: Site): (Node | undefined)[] {
  const { complaint, token, isOnTheWay } = site;
  const isForwarded = FORWARDS.test(asCall(enclosing(token, "call_expression"))?.name ?? "");
  if (isOnTheWay && !isForwarded) return [];
  if (nth) return [argumentsAt(token, site)[Number(nth) - 1]];
  if (remark.text.includes("initializer list argument"))
    return argumentsAt(token, site).filter(({ type }) => type === "initializer_list");
  if (isOnTheWay) return [];
  if (remark === complaint) return [argumentNamed(site) ?? valueAt(token, site)];
  const noted = site.tokenAt(remark.spot);
  return [noted && valueAt(noted, site)];
}

/** What a complaint and its notes say of types that do not fit, in the compiler's order. */
export function* mismatchesOf(site: Site): Generator<Mismatch> {
  const { complaint, token } = site;
  // Notes on the constructors that might have converted a value count their own arguments, not the call's.
  const isWhole = groupsIn(complaint.text, SAID) !== undefined;
  for (const remark of isWhole ? [complaint] : complaint.notes) {
    const { from, to: named, nth } = groupsIn(remark.text.trim(), SAID) ?? {};
    const to = named && remark.text.startsWith("non-const lvalue reference") ? `${named}&` : named;
    for (const value of to ? valuesFor(remark, nth, site) : []) {
      if (!value || !to) continue;
      const isLooped = value.parent?.type === "for_range_loop" && isPart(value, "right");
      yield isLooped
        ? { value, from: `vector<${from}>`, to: `vector<${to}>` }
        : { value, from: from?.startsWith("<") ? undefined : from, to };
    }
  }
  // Of a list in braces that makes an object, a compiler may name only the type.
  const { made } = groupsIn(complaint.text, NOT_MADE) ?? {};
  const list = made && !site.isOnTheWay ? (argumentsAt(token, site)[0]?.parent ?? undefined) : undefined;
  if (made && list && !site.source.isArgumentList(list)) yield { value: list, from: undefined, to: made };
}
