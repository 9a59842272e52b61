import { type Edit, insert, replaceMatch, type Scene } from "../rewrite.js";
import type { DeclaredFunction } from "../syntax/declarations.js";
import { callOf, enclosing, isPart, type Node } from "../syntax/nodes.js";
import { agreed } from "../syntax/program.js";

/** Callbacks whose parameters changed. Each keeps its own, and is handed over through an adapter. */
export interface Callbacks {
  kind: "Scalar" | "Aggregate";
  /** By `signatureOf` a callback. */
  adapters: Record<string, string>;
  isSure(each: DeclaredFunction): boolean;
  /** What else must change where these are handed over, or `undefined` if that cannot be done there. */
  also?(callbacks: readonly DeclaredFunction[], address: Node, scene: Scene): Edit[] | undefined;
}

export const signatureOf = ({ result, parameters }: DeclaredFunction): string =>
  [result, ...parameters].map(({ type }) => type.replace(/^Bound(Scalar|Aggregate)$/, "$1Function")).join(" ");

/** It is a bind, or a helper that a bind hands its function and arguments on to. */
export const isBinding = (each: DeclaredFunction): boolean => signatureOf(each).includes("Function vector<Expression>");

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

export function* adapt({ kind, adapters, isSure, also = () => [] }: Callbacks, scene: Scene): Generator<Edit[]> {
  const { source, program } = scene;
  const isSameAs = (one: DeclaredFunction) => (other: DeclaredFunction) =>
    signatureOf(other) === signatureOf(one) && other.owner === one.owner;
  const allSure = (each: DeclaredFunction) => program.functions().get(each.name)?.filter(isSameAs(each)).every(isSure);
  const adapterOf = (each: DeclaredFunction) =>
    adapters[signatureOf(each)] && allSure(each) ? adapters[signatureOf(each)] : undefined;
  for (const each of source.functions()) {
    const bound = each.parameters.find(({ type, isIndirect }) => isIndirect && type === `${kind}Function`);
    if (bound && (adapterOf(each) || (isBinding(each) && allSure(each))))
      yield replaceMatch(bound.node, /[\w:]+Function\b/, `duckext::Bound${kind}`);
  }
  for (const [name, declarations] of program.functions()) {
    for (const use of declarations.some(adapterOf) ? source.named(name) : []) {
      const address = source.variableOf(use) ? undefined : asAddress(use);
      const meant = address ? program.resolve(address) : [];
      const adapter = agreed(meant.map(adapterOf));
      const more =
        address &&
        adapter &&
        also(
          declarations.filter((each) => meant.some(isSameAs(each))),
          address,
          scene,
        );
      if (more) yield [insert(address.startIndex, `duckext::${adapter}<`), insert(address.endIndex, ">"), ...more];
    }
  }
}
