import { MEMBER_TYPES, RESULT_TYPES } from "../../../ecosystem/breaks/v2.0/types.js";
import { classAround, type Declared } from "./declarations.js";
import {
  asCall,
  asMember,
  type Call,
  childrenOf,
  isText,
  type Member,
  type Node,
  part,
  templateArguments,
} from "./nodes.js";
import { agreed, type Program } from "./program.js";
import type { Source } from "./source.js";
import { itemOf, partsOf, typeName } from "./type-names.js";

const GIVES_ITS_ARGUMENT =
  /^(?:Cast|GetValue|make_(?:uniq|unique|shared_ptr|shared)|\w+_cast|NumericCast|UnsafeNumericCast)$/;

/** Longer chains of expressions than this are not followed. */
const MAX_DEPTH = 100;

/** Works out the types of a file's expressions, as `typeName` writes them. It gives `undefined` rather than guess. */
export class Types {
  private depth = 0;

  constructor(
    private readonly program: Program,
    private readonly source: Source,
  ) {}

  of(node: Node | undefined): string | undefined {
    if (!node || this.depth > MAX_DEPTH) return undefined;
    this.depth++;
    const type = this.ofExpression(node);
    this.depth--;
    return type;
  }

  /** The class outside the project that has this member. */
  ownerOf({ object, name }: Member): string {
    return this.program.outsideOwner(this.of(object), name) ?? "";
  }

  private ofExpression(node: Node): string | undefined {
    const [call, member] = [asCall(node), asMember(node)];
    if (call) return this.ofCall(call);
    if (member) return this.ofField(this.of(member.object), member.name);
    if (isText(node)) return "char";
    switch (node.type) {
      case "identifier": {
        const variable = this.source.variableOf(node);
        return variable ? this.ofVariable(variable) : this.ofField(classAround(node), node.text);
      }
      case "this":
        return classAround(node);
      case "number_literal":
        return "idx_t";
      case "parenthesized_expression":
        return this.of(childrenOf(node)[0]);
      case "pointer_expression":
        return this.of(part(node, "argument"))?.replace(/^StructChild$/, "Vector");
      case "cast_expression":
      case "compound_literal_expression":
        return typeName(part(node, "type")?.text ?? "");
      case "conditional_expression":
        return agreed([this.of(part(node, "consequence")), this.of(part(node, "alternative"))]);
      case "subscript_expression": {
        const [template, first, second] = partsOf(this.of(part(node, "argument")));
        return template === "map" ? second : template === "vector" ? first : undefined;
      }
      default:
        return /^(?:duckdb::)?LogicalType::[A-Z_]+$/.test(node.text) ? "LogicalType" : undefined;
    }
  }

  private ofVariable({ node, type, value }: Declared): string | undefined {
    if (type !== "auto") return type;
    return node.type === "for_range_loop" ? itemOf(this.of(value)) : this.of(value);
  }

  private ofField(type: string | undefined, name: string): string | undefined {
    const [template, first, second] = partsOf(type);
    if (template === "pair") return name === "first" ? first : second;
    const own = this.program.fieldsOf(type).filter((field) => field.name?.text === name);
    return own.length > 0 ? agreed(own.map((field) => field.type)) : this.ofOutsideMember(type, name);
  }

  private ofOutsideMember(type: string | undefined, key: string): string | undefined {
    const owner = this.program.outsideOwner(type, key) ?? "";
    return MEMBER_TYPES.find(([classes, members]) => Object.hasOwn(members, key) && classes.test(owner))?.[1][key];
  }

  private ofCall(call: Call): string | undefined {
    const { name, member, callee, args } = call;
    const given = templateArguments(call);
    if (given && GIVES_ITS_ARGUMENT.test(name)) return typeName(given);
    if (name === "move") return this.of(args[0]);
    const object = this.of(member?.object);
    const own = member ? this.program.methodsOf(object, name) : this.program.resolve(callee);
    // A constructor has no result of its own.
    if (own.length > 0) return agreed(own.map(({ result }) => result.type || name));
    if (!member)
      return (
        RESULT_TYPES.find(([names]) => names.test(name))?.[1] ??
        (/^(?:[A-Z]\w+|string|idx_t)$/.test(name) ? name : undefined)
      );
    if (name === "get") return object?.replace(/^StructChild$/, "Vector");
    const givesItem = object?.startsWith("map<") ? /^(?:find|begin)$/ : /^(?:front|back)$/;
    if (itemOf(object) && givesItem.test(name)) return itemOf(object);
    if (itemOf(object) && name === "at") return partsOf(object).at(-1);
    return this.ofOutsideMember(object, `${name}()`);
  }
}
