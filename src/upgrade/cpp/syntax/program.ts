import type { CppCode } from "../../../project/cpp/for-release.js";
import { once, onceEach } from "../../../support/once.js";
import { asFunction, classAround, type Declared, type DeclaredFunction, declaredIn } from "./declarations.js";
import { childrenOf, type Node, part, plainName } from "./nodes.js";
import { byName, type Source } from "./source.js";
import { typeName } from "./type-names.js";

interface DeclaredClass {
  name: string;
  base: string | undefined;
  fields: Declared[];
}

function asClass(node: Node): DeclaredClass[] {
  const body = part(node, "body");
  const bases = childrenOf(childrenOf(node).find(({ type }) => type === "base_class_clause"));
  const base = bases.find(({ type }) => type !== "access_specifier");
  const fields = childrenOf(body).filter((each) => each.type === "field_declaration" && !asFunction(each));
  const name = plainName(part(node, "name"));
  return body ? [{ name, base: base && typeName(base.text), fields: fields.flatMap(declaredIn) }] : [];
}

/** The one answer that all give, if they agree. */
export const agreed = <Answer>(answers: readonly Answer[]): Answer | undefined =>
  new Set(answers).size === 1 ? answers[0] : undefined;

/** What the project declares, across its files. Namespaces are not told apart. */
export class Program {
  constructor(
    readonly cpp: CppCode,
    readonly sources: readonly Source[],
    /** The workflow goes on building for a release that lacks the methods which DuckDB 1.5.6 shares with 2.0. */
    readonly keepsOlder: boolean,
  ) {}

  /** Whether any file's code has a pattern. Give it a constant, as the answer is kept. */
  readonly has = onceEach((pattern: RegExp) => this.cpp.files.some(({ masked }) => pattern.test(masked)));

  /** The names that stand alone between angle brackets. */
  readonly templateArguments = once(
    () =>
      new Set(
        this.cpp.files.flatMap(({ masked }) => Array.from(masked.matchAll(/<&?(?:\w+::)*(\w+)>/g), ([, name]) => name)),
      ),
  );

  private readonly classes = once(() => {
    const nodes = this.sources.flatMap((source) => source.nodes("class_specifier", "struct_specifier"));
    return byName(nodes.flatMap(asClass), ({ name }) => name);
  });

  readonly functions = once(() =>
    byName(
      this.sources.flatMap((source) => source.functions()),
      ({ name }) => name,
    ),
  );

  declares(name: string): boolean {
    return this.classes().has(name) || this.functions().has(name);
  }

  /** A class and its bases, as far as the first that is not the project's. */
  lineOf(type: string | undefined): string[] {
    const line: string[] = [];
    for (let next = type; next !== undefined && !line.includes(next); ) {
      line.push(next);
      next = agreed(
        this.classes()
          .get(next)
          ?.map(({ base }) => base) ?? [],
      );
    }
    return line;
  }

  fieldsOf(type: string | undefined): Declared[] {
    return this.lineOf(type).flatMap(
      (name) =>
        this.classes()
          .get(name)
          ?.flatMap(({ fields }) => fields) ?? [],
    );
  }

  methodsOf(type: string | undefined, name: string): DeclaredFunction[] {
    const line = this.lineOf(type);
    return (
      this.functions()
        .get(name)
        ?.filter(({ owner }) => owner !== undefined && line.includes(owner)) ?? []
    );
  }

  /** The class outside the project that a member comes from, if the project's own classes lack it. */
  outsideOwner(type: string | undefined, member: string): string | undefined {
    const last = this.lineOf(type).at(-1);
    const isOwn =
      this.fieldsOf(type).some(({ name }) => name?.text === member) || this.methodsOf(type, member).length > 0;
    return last === undefined || isOwn || this.classes().has(last) ? undefined : last;
  }

  /** The declarations that a function's name may mean at the place where it is written. */
  resolve(written: Node): DeclaredFunction[] {
    const [name = "", scope] = plainName(written).split("::").reverse();
    if (!this.functions().has(name)) return [];
    const methods = this.methodsOf(scope ?? classAround(written), name);
    // A scope that starts with a capital and is not the project's is one of DuckDB's classes.
    if (methods.length > 0 || /^[A-Z]|^duckext$/.test(scope ?? "")) return methods;
    const free =
      this.functions()
        .get(name)
        ?.filter(({ owner }) => !this.classes().has(owner ?? "")) ?? [];
    const near = free.filter(({ result }) => result.node.tree === written.tree);
    return near.length > 0 ? near : free;
  }
}
