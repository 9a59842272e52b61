import type { CodeFile } from "../../../formats/code/code-file.js";
import { directivesOf } from "../../../formats/code/directives.js";
import { once, onceEach } from "../../../support/once.js";
import { asFunction, type Declared, type DeclaredFunction, declaredIn, scopeOf } from "./declarations.js";
import { asCall, asMember, type Call, enclosing, type Member, type Node } from "./nodes.js";

type Variable = Declared & { scope: Node };

/** Puts things in lists by their names. */
export function byName<Item>(items: Iterable<Item>, nameOf: (item: Item) => string): ReadonlyMap<string, Item[]> {
  const lists = new Map<string, Item[]>();
  for (const item of items) lists.get(nameOf(item))?.push(item) ?? lists.set(nameOf(item), [item]);
  return lists;
}

/** The position of the last item that starts at or before an offset, in a list that is sorted so. */
function lastFrom<Item>(items: readonly Item[], offset: number, startOf: (item: Item) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (startOf(items[middle] as Item) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** A variable with the stretch in which its name means it, and the one of that name that it hides. */
interface InSight {
  variable: Variable;
  start: number;
  end: number;
  hides?: InSight | undefined;
}

function inSight(variables: readonly Variable[]): InSight[] {
  const all: InSight[] = variables
    .map((variable) => ({
      variable,
      start: (variable.value ?? variable.name)?.endIndex ?? 0,
      end: variable.scope.endIndex,
    }))
    .sort((a, b) => a.start - b.start);
  for (const [index, each] of all.entries()) each.hides = stillOpen(all[index - 1], each.start);
  return all;
}

function stillOpen(last: InSight | undefined, offset: number): InSight | undefined {
  let open = last;
  while (open && open.end <= offset) open = open.hides;
  return open;
}

/** One reading of a C++ file's syntax. */
export class Source {
  constructor(
    readonly code: CodeFile,
    private readonly roots: readonly Node[],
  ) {}

  /** Without those that the parser could make no sense of. */
  nodes(...types: string[]): Node[] {
    return this.roots.flatMap((root) => root.descendantsOfType(types)).filter((node) => !node.isMissing);
  }

  private macroAt(offset: number): Node | undefined {
    const index = lastFrom(this.roots, offset, ({ startIndex }) => startIndex);
    const root = index > 0 ? this.roots[index] : undefined;
    return root && offset < root.endIndex ? root : undefined;
  }

  tokenAt(offset: number): Node | undefined {
    return (this.macroAt(offset) ?? this.roots[0])?.descendantForIndex(offset, offset + 1) ?? undefined;
  }

  /** The innermost node of one of these types that holds an offset. */
  nodeAt(offset: number, ...types: string[]): Node | undefined {
    const token = this.tokenAt(offset);
    return !token || types.includes(token.type) ? token : enclosing(token, ...types);
  }

  /** It is the `(...)` of a call or a construction, though the parser may have been shown braces. */
  isArgumentList(node: Node | null | undefined): boolean {
    return /^(?:argument|initializer)_list$/.test(node?.type ?? "") && this.code.masked[node?.startIndex ?? 0] === "(";
  }

  isInMacro(offset: number): boolean {
    return this.macroAt(offset) !== undefined;
  }

  private readonly allCalls = once(() => this.nodes("call_expression").flatMap((node) => asCall(node) ?? []));
  private readonly allMembers = once(() => this.nodes("field_expression").flatMap((node) => asMember(node) ?? []));

  calls(name: RegExp): Call[] {
    return this.allCalls().filter((call) => name.test(call.name));
  }

  members(name: RegExp): Member[] {
    return this.allMembers().filter((member) => name.test(member.name));
  }

  readonly functions = once((): DeclaredFunction[] =>
    this.nodes("function_definition", "declaration", "field_declaration").flatMap((node) => asFunction(node) ?? []),
  );

  readonly variables = once((): Variable[] =>
    this.nodes("declaration", "parameter_declaration", "optional_parameter_declaration", "for_range_loop").flatMap(
      (node) => {
        const scope = node.type !== "declaration" || !asFunction(node) ? scopeOf(node) : undefined;
        return scope ? declaredIn(node).map((variable) => ({ ...variable, scope })) : [];
      },
    ),
  );

  private readonly variablesByName = once(() => byName(this.variables(), ({ name }) => name?.text ?? ""));
  private readonly namesByText = once(() => byName(this.nodes("identifier", "type_identifier"), ({ text }) => text));

  private readonly sightsOf = onceEach((name: string) => inSight(this.variablesByName().get(name) ?? []));

  /** The local or global variable that a name stands for. */
  variableOf({ text, startIndex }: Node): Variable | undefined {
    const sights = this.variablesByName().has(text) ? this.sightsOf(text) : [];
    return stillOpen(sights[lastFrom(sights, startIndex, ({ start }) => start)], startIndex)?.variable;
  }

  private readonly byValue = once(() => byName(this.variables(), ({ value }) => `${value?.startIndex}`));
  private readonly byScope = once(() => byName(this.variables(), ({ scope }) => `${scope.startIndex}`));

  /** The variable that is declared with this value. */
  holderOf({ startIndex, id }: Node): Variable | undefined {
    return this.byValue()
      .get(`${startIndex}`)
      ?.find(({ value }) => value?.id === id);
  }

  /** The parameters of the function or lambda that holds a node. */
  parametersAround(node: Node): Variable[] {
    const outer = enclosing(node, "function_definition", "lambda_expression");
    return (
      this.byScope()
        .get(`${outer?.startIndex}`)
        ?.filter(({ scope }) => scope.id === outer?.id) ?? []
    );
  }

  readonly usingDuckdbFrom = once(() => this.code.masked.search(/^using namespace duckdb;/m));

  /** Every place where a name stands, its declarations included. */
  named(text: string): Node[] {
    return this.namesByText().get(text) ?? [];
  }

  private readonly wordsOfMacros = once(
    () => new Set(directivesOf(this.code).flatMap(({ name, text }) => (name === "define" && text.match(/\w+/g)) || [])),
  );

  /** A macro may use the variable at a place that `usesOf` cannot see. */
  isNamedInMacro({ name }: Declared): boolean {
    return this.wordsOfMacros().has(name?.text ?? "");
  }

  private readonly usesByDeclaration = onceEach((text: string) =>
    byName(this.named(text), (use) => `${this.variableOf(use)?.name?.startIndex}`),
  );

  usesOf({ name }: Declared): Node[] {
    return (name && this.usesByDeclaration(name.text).get(`${name.startIndex}`)) ?? [];
  }
}
