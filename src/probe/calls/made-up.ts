import type { AddedFunction, Overload } from "../functions.js";
import type { Row } from "../sample.js";
import { isGeneric, mayHoldText, ordinaryValues } from "./values.js";

const STAND_INS = ["BIGINT", "VARCHAR", "DOUBLE"];

export const takesText = ({ overloads }: AddedFunction): boolean =>
  overloads.some(({ types, varargs }) => [...types, ...(varargs ? [varargs] : [])].some(mayHoldText));

const concrete = (type: string, standIn: string): string =>
  isGeneric(type)
    ? type
        .replace(/^DECIMAL\b/, "DECIMAL(9,2)")
        .replace(/^LIST$/, "ANY[]")
        .replace(/\[ANY\]/g, "[3]")
        .replace(/\b(?:ANY|[TKV])\b/g, standIn)
    : type;

/** DuckDB lists a table function's named parameters after the others, and from 2.0 on nothing tells them apart. */
function typeLists(of: AddedFunction, { types, varargs }: Overload): (readonly string[])[] {
  if (of.kind === "table") return Array.from({ length: types.length + 1 }, (_, length) => types.slice(0, length));
  const declared = varargs ? [...types, varargs, varargs] : types;
  const standIns = declared.some(isGeneric) ? STAND_INS : STAND_INS.slice(0, 1);
  return standIns.map((standIn) => declared.map((type) => concrete(type, standIn)));
}

/** Calls to try for an overload that the author never calls, the likeliest first. */
export function madeUpRows(of: AddedFunction, overload: Overload): Row[] {
  return typeLists(of, overload).flatMap((types) => {
    const choices = types.map(ordinaryValues);
    if (choices.some((values) => values.length === 0)) return [];
    const length = Math.max(1, ...choices.map((values) => values.length));
    return Array.from({ length }, (_, turn) => choices.flatMap((values) => values[turn % values.length] ?? []));
  });
}
