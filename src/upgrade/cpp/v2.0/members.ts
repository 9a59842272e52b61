import type { MovedField } from "../../../ecosystem/breaks/moved.js";
import { BASES, MOVED_FIELDS } from "../../../ecosystem/breaks/v2.0/compared.js";
import { once } from "../../../support/once.js";

export interface Field extends MovedField {
  /** Helpers that the header's template holds, in place of generated ones. */
  reader?: string;
  setter?: string;
  /** What the reader gives can be changed. */
  isWritable?: true;
}

/** What comparing the headers cannot tell. The first field of a name gets the plain name for its helper. */
const BY_HAND: Record<string, Field> = {
  "BoundFunctionExpression.function": { ref: "FunctionMutable()" },
  "BoundAggregateExpression.function": { ref: "FunctionMutable()" },
  "BoundReferenceExpression.index": { ref: "IndexMutable()" },
  "ComparisonExpression.left": { ref: "LeftMutable()" },
  "ComparisonExpression.right": { ref: "RightMutable()" },
  "BoundConjunctionExpression.children": { ref: "GetChildrenMutable()" },
  "BoundFunctionExpression.left": { reader: "ComparedLeft", isWritable: true },
  "BoundFunctionExpression.right": { reader: "ComparedRight", isWritable: true },
  "BoundFunctionExpression.child": { reader: "CastChild", isWritable: true },
  "BoundConstantExpression.value": { reader: "ConstantValue" },
  "Expression.return_type": { reader: "ReturnType", setter: "SetReturnType" },
  "ConstantExpression.value": { reader: "LiteralValue" },
  "FunctionExpression.children": { reader: "CallArguments", isWritable: true },
  "CommonTableExpressionInfo.query": { reader: "QueryOf" },

  "BaseScalarFunction.return_type": { get: "GetReturnType()", set: "SetReturnType", inBoth: true },
  "BoundSimpleFunction.name": { get: "GetName()", set: "SetName", isName: true, inBoth: true },
  "BoundSimpleFunction.arguments": { ref: "GetArguments()", inBoth: true },
  "SimpleFunction.arguments": { reader: "ArgumentsOf", isWritable: true },
  "SimpleFunction.varargs": { reader: "VarArgsOf", setter: "SetVarArgs" },
  "SimpleNamedParameterFunction.named_parameters": { reader: "NamedParametersOf", isWritable: true },
  "AggregateFunction.simple_update": { setter: "SetSimpleUpdate" },

  "BaseQueryResult.types": { reader: "ResultTypes" },
  "BaseQueryResult.names": { reader: "ResultNames" },
  "BaseQueryResult.properties": { get: "GetStatementProperties()" },
  "PreparedStatement.error": { get: "GetErrorObject()", inBoth: true },
  "PreparedStatement.success": { get: "HasError() == false" },
  "PreparedStatement.named_param_map": { get: "GetNamedParameterMap()" },
  "dtime_base_t.micros": { ref: "value" },
  "ClientContext.interrupted": { reader: "Interrupted", isWritable: true },
};

/** Methods that are gone. Each has a helper of this name, which takes the object first. */
const METHODS: Record<string, string> = {
  "Connection.SendQuery": "SendQuery",
  "QueryResult.TryFetch": "TryFetch",
  "MaterializedQueryResult.GetValue": "GetValue",
  "QueryResult.GetValue": "GetValue",
  "LogicalType.SetAlias": "SetAlias",
  "LogicalType.SetExtensionInfo": "SetExtensionInfo",
  "SimpleFunction.SetVarArgs": "SetVarArgs",
  "SimpleFunction.GetVarArgs": "VarArgsOf",
  "SimpleFunction.HasVarArgs": "HasVarArgs",
  "SimpleFunction.GetArguments": "ArgumentsOf",
  "AggregateFunction.SetStateSimpleUpdateCallback": "SetSimpleUpdate",
  "Vector.GetData": "GetData",
  "InsertionOrderPreservingMap.count": "CountOf",
};

/** Classes that are new, with those whose members they stand for. */
const STANDS_FOR: Record<string, readonly string[]> = {
  BoundScalar: ["BoundSimpleFunction", "ScalarFunction"],
  BoundScalarFunction: ["BoundSimpleFunction", "ScalarFunction"],
  BoundAggregate: ["BoundSimpleFunction", "AggregateFunction"],
  BoundAggregateFunction: ["BoundSimpleFunction", "AggregateFunction"],
  BoundTableFunction: ["BoundSimpleFunction"],
  BaseScalarFunction: ["ScalarFunction"],
  BaseAggregateFunction: ["AggregateFunction"],
  MaterializedQueryResult: ["QueryResult"],
};

/** A class, and those that it has its members from. */
export function ancestry(owner: string): string[] {
  const line = new Set([owner]);
  for (const name of line) for (const next of [...(STANDS_FOR[name] ?? []), BASES[name]]) if (next) line.add(next);
  return [...line];
}

export interface NamedField extends Field {
  owner: string;
  name: string;
  /** The helpers' text, where they are generated. */
  sections: { names: string[]; text: string }[];
}

const pascal = (name: string): string => name.replace(/(?:^|_)(\w)/g, (_, letter: string) => letter.toUpperCase());

const WITH_PART = {
  Catalog: "object.GetQualifiedName().WithCatalog(Name(value))",
  Schema: "QualifiedName(object.GetQualifiedName().Catalog(), Name(value), object.GetQualifiedName().Name())",
  Name: "object.GetQualifiedName().WithName(Name(value))",
};

/** The macro of the header that makes a field's reader, and its last argument. */
function reading({ get, ref, isName }: Field): [string, string] | undefined {
  if (ref && !isName) return ["DUCKEXT_REF", ref];
  return get ? ["DUCKEXT_GET", isName ? `ToString(object.${get})` : `object.${get}`] : undefined;
}

function setting({ set, ref, part, isName, setsString }: Field): string | undefined {
  if (part) return `object.SetQualifiedName(${WITH_PART[part]})`;
  if (set) return `object.${set}(${isName && !setsString ? "Name(value)" : "std::move(value)"})`;
  return ref && isName ? `object.${ref} = Name(value)` : undefined;
}

/** Every moved field by `Class.field`, with the names of its helpers. */
export const movedFields = once((): ReadonlyMap<string, NamedField> => {
  const bodyOfPlain = new Map<string, string>();
  const entries = Object.entries<Field>({ ...BY_HAND, ...MOVED_FIELDS, ...BY_HAND });
  return new Map(
    entries.map(([key, field]): [string, NamedField] => {
      const [owner = "", name = ""] = key.split(".");
      const [read, set] = [reading(field), setting(field)];
      if (!read) return [key, { ...field, owner, name, sections: [] }];
      const body = `${read} ${set}`;
      const isTaken = Object.values(BY_HAND).some((other) => other.reader === `${pascal(name)}Of`);
      if (!bodyOfPlain.has(name) && !isTaken) bodyOfPlain.set(name, body);
      const reader = `${pascal(name)}Of${bodyOfPlain.get(name) === body ? "" : owner.replace(/(?<=.)Expression$/, "")}`;
      const setter = set && `Set${reader}`;
      const section = (macro: string, helper: string, last: string) => ({
        names: [helper],
        text: `\n${macro}(${helper}, ${name}, ${last})\n`,
      });
      const sections = [section(read[0], reader, read[1]), ...(setter ? [section("DUCKEXT_SET", setter, set)] : [])];
      const isWritable = read[0] === "DUCKEXT_REF" || undefined;
      return [key, { ...field, owner, name, reader, setter, isWritable, sections }];
    }),
  );
});

const inAncestry = <Value>(owner: string, name: string, find: (key: string) => Value | undefined) =>
  ancestry(owner)
    .map((each) => find(`${each}.${name}`))
    .find(Boolean);

export const movedField = (owner: string, name: string): NamedField | undefined =>
  inAncestry(owner, name, (key) => movedFields().get(key));

export const methodHelper = (owner: string, name: string): string | undefined =>
  inAncestry(owner, name, (key) => METHODS[key]);

export const MOVED_METHODS = Object.keys(METHODS);
