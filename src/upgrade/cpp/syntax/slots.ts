import { PARAMETER_TYPES } from "../../../ecosystem/cpp-api.js";
import { type Declared, type DeclaredFunction, declared } from "./declarations.js";
import {
  asCall,
  assignedTo,
  type Call,
  childrenOf,
  enclosing,
  indexOf,
  type Node,
  part,
  plainName,
  templateArguments,
} from "./nodes.js";
import { agreed, type Program } from "./program.js";
import type { Source } from "./source.js";
import { itemOf, partsOf, typeName } from "./type-names.js";
import type { Types } from "./types.js";

/** An expression, and the type that its place asks for. A converted copy would do there. */
export type Slot = [value: Node | undefined, wanted: string | undefined];

const READS_TEXT = /^(?:r?find\w*|substr|length|compare)$/;

const takenBy = (each: Declared | undefined): string | undefined =>
  each && (each.isConst || !each.isIndirect) ? each.type : undefined;

/** Finds the places in a file that ask for a type that is known. */
export class Slots {
  constructor(
    private readonly program: Program,
    private readonly source: Source,
    private readonly types: Types,
  ) {}

  *all(): Generator<Slot> {
    for (const slot of this.outermost()) yield* this.within(slot);
  }

  private *outermost(): Generator<Slot> {
    const { source, types } = this;
    for (const call of source.calls(/^/)) yield* this.inCall(call);
    for (const variable of source.variables()) yield* this.inDeclaration(variable);
    for (const node of source.nodes("assignment_expression")) {
      const left = part(node, "left");
      if (left) yield [assignedTo(left), types.of(left)];
    }
    for (const node of source.nodes("subscript_expression")) {
      const [template, key] = partsOf(types.of(part(node, "argument")));
      if (template === "map") yield [indexOf(node), key];
    }
    for (const node of source.nodes("return_statement")) {
      const outer = enclosing(node, "function_definition", "lambda_expression");
      const result = outer?.type === "function_definition" ? declared(outer) : undefined;
      if (result && !result.isIndirect) yield [childrenOf(node)[0], result.type];
    }
    for (const node of source.nodes("field_initializer")) {
      const [name, list] = childrenOf(node);
      const owner = plainName(declared(enclosing(node, "function_definition") ?? node).name)
        .split("::")
        .at(-1);
      const field = this.program.fieldsOf(owner).find((each) => each.name?.text === name?.text);
      if (childrenOf(list).length === 1 && !field?.isIndirect) yield [childrenOf(list)[0], field?.type];
    }
  }

  /** A list, a pair or a choice hands what is wanted of it on to its parts. */
  private *within([value, wanted]: Slot): Generator<Slot> {
    if (!value || !wanted) return;
    yield [value, wanted];
    const call = asCall(value);
    const [template, ...inner] = partsOf(wanted);
    const items = value.type === "initializer_list" ? childrenOf(value) : call?.name === "make_pair" ? call.args : [];
    for (const [at, item] of items.entries())
      yield* this.within([item, template === "pair" ? inner[at] : itemOf(wanted)]);
    if (value.type === "conditional_expression" && !this.types.of(value))
      for (const branch of ["consequence", "alternative"]) yield* this.within([part(value, branch), wanted]);
  }

  private *inDeclaration(variable: Declared): Generator<Slot> {
    const { node, type, value } = variable;
    if (node.type === "for_range_loop") yield [value, takenBy(variable) && `vector<${type}>`];
    else if (this.source.isArgumentList(value)) yield* this.inConstruction(type, childrenOf(value));
    else if (value) yield [value, takenBy(variable)];
  }

  private inConstruction(type: string, args: readonly Node[]): Slot[] {
    // A reference to a converted copy would outlive it.
    if (this.program.fieldsOf(type).some((field) => field.isIndirect && /\bstring\b/.test(field.type))) return [];
    if (args.length === 1 && /^vector</.test(type)) return [[args[0], type]];
    return this.inArguments(type, this.program.methodsOf(type, type), args);
  }

  private inArguments(name: string, own: readonly DeclaredFunction[], args: readonly Node[]): Slot[] {
    const fitting = own.filter(({ parameters }) => parameters.length >= args.length);
    const known = PARAMETER_TYPES.find(([names]) => names.test(name))?.[1];
    const wantedAt = (at: number) =>
      own.length > 0 ? agreed(fitting.map(({ parameters }) => takenBy(parameters[at]))) : known?.[at];
    return args.map((arg, at) => [arg, wantedAt(at)]);
  }

  private inCall(call: Call): Slot[] {
    const { name, member, callee, args } = call;
    if (/^make_(?:uniq|shared_ptr)$/.test(name))
      return this.inConstruction(typeName(templateArguments(call) ?? ""), args);
    if (!member) {
      const own = this.program.resolve(callee);
      return own.length > 0 ? this.inArguments(name, own, args) : this.inConstruction(name, args);
    }
    const object = this.types.of(member.object);
    const [template, first] = partsOf(object);
    if (object === "Identifier") return READS_TEXT.test(name) ? [[member.object, "string"]] : [];
    if (name === "push_back" || (name === "insert" && template !== "vector")) return [[args[0], itemOf(object)]];
    if (template === "map" || template === "set")
      return /^(?:find|count|at|erase|contains)$/.test(name) ? [[args[0], first]] : [];
    return this.inArguments(`${object}.${name}`, this.program.methodsOf(object, name), args);
  }
}
