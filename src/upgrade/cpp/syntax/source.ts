import type { CodeFile } from "../../../formats/code/code-file.js";
import { directivesOf } from "../../../formats/code/directives.js";
import { once } from "../../../support/once.js";
import { asFunction, type Declared, type DeclaredFunction, declaredIn, scopeOf } from "./declarations.js";
import { asCall, asMember, type Call, type Member, type Node } from "./nodes.js";

type Variable = Declared & { scope: Node };

/** Puts things in lists by their names. */
export function byName<Item>(items: Iterable<Item>, nameOf: (item: Item) => string): ReadonlyMap<string, Item[]> {
  const lists = new Map<string, Item[]>();
  for (const item of items) lists.get(nameOf(item))?.push(item) ?? lists.set(nameOf(item), [item]);
  return lists;
}

/** One C++ file's syntax. */
export class Source {
  constructor(
    readonly code: CodeFile,
    private readonly roots: readonly Node[],
  ) {}

  /** Without those that the parser could make no sense of. */
  nodes(...types: string[]): Node[] {
    return this.roots.flatMap((root) => root.descendantsOfType(types)).filter((node) => !node.isMissing);
  }

  /** The node of one of these types that starts at an offset. */
  nodeAt(offset: number, ...types: string[]): Node | undefined {
    const root = this.roots.findLast(({ startIndex, endIndex }) => startIndex <= offset && offset < endIndex);
    let node = root?.descendantForIndex(offset, offset + 1) ?? null;
    while (node && !types.includes(node.type)) node = node.parent;
    return node ?? undefined;
  }

  /** It is the `(...)` of a call or a construction, though the parser may have been shown braces. */
  isArgumentList(node: Node | null | undefined): boolean {
    return /^(?:argument|initializer)_list$/.test(node?.type ?? "") && this.code.masked[node?.startIndex ?? 0] === "(";
  }

  isInMacro(offset: number): boolean {
    return this.roots.slice(1).some(({ startIndex, endIndex }) => startIndex <= offset && offset < endIndex);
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

  /** The local or global variable that a name stands for. */
  variableOf({ text, startIndex }: Node): Variable | undefined {
    const isInSight = ({ name, value, scope }: Variable): boolean =>
      ((value ?? name)?.endIndex ?? 0) <= startIndex && startIndex < scope.endIndex;
    return this.variablesByName().get(text)?.findLast(isInSight);
  }

  /** Every place where a name stands, its declarations included. */
  named(text: string): Node[] {
    return this.namesByText().get(text) ?? [];
  }

  /** A macro may use the variable at a place that `usesOf` cannot see. */
  isNamedInMacro({ name }: Declared): boolean {
    const word = new RegExp(`\\b${name?.text}\\b`);
    return directivesOf(this.code).some((directive) => directive.name === "define" && word.test(directive.text));
  }

  usesOf({ name }: Declared): Node[] {
    return this.named(name?.text ?? "").filter((use) => this.variableOf(use)?.name?.id === name?.id);
  }
}
