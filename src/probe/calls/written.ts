// Turns the author's calls into rows of constants.
import type { AddedFunction } from "../functions.js";
import { type Answer, MAX_VALUE_BYTES, rowsOf } from "../lab/answer.js";
import type { Lab } from "../lab/lab.js";
import type { Row } from "../sample.js";
import { literalsIn } from "./outside.js";
import { onOneLine, type Site } from "./sites.js";
import type { Statement } from "./sources.js";
import { literal, mayHoldText, type Value } from "./values.js";

/** The arguments of one call that the author makes. */
export interface WrittenCall {
  names: readonly (string | undefined)[];
  row: Row;
  /** The same as the author spelt it, for a value that does not survive being written as text. */
  spelt: Row | undefined;
  /** Every text that goes into it. */
  texts: readonly string[];
  earlier: readonly Statement[];
  /** The positions of an aggregate's settings: constants beside its columns, which must not change from row to row. */
  settings?: readonly number[];
}

const MAX_SITES_WITH_SETUP = 12;
const ROWS_PER_SITE = 12;
const MAX_LITERAL_LENGTH = MAX_VALUE_BYTES / 5;

/** Asks after those of the author's earlier statements that work. */
export async function askAfter(lab: Lab, earlier: readonly Statement[], query: string) {
  for (;;) {
    const statements = earlier.filter(({ setsUp }) => setsUp);
    const setup = statements.map(({ sql }) => onOneLine(sql));
    const answer: Answer = await lab.ask({ setup, query });
    const failed = answer.is === "refused" ? statements[answer.setupIndex ?? statements.length] : undefined;
    if (!failed) return { answer, setup };
    failed.setsUp = false;
  }
}

const describe = (sql: string): string => `typeof(${sql}), (${sql})::VARCHAR`;

function callOf(site: Site, described: readonly (string | null)[], isConstant: boolean): WrittenCall[] {
  const spelt = site.arguments.map(({ sql }, at): Value => {
    return { sql: `(${sql})`, type: described[2 * at] ?? undefined, text: described[2 * at + 1] ?? undefined };
  });
  const row = spelt.flatMap((value) => {
    const { type, text } = value;
    // The checks bring their own NULLs.
    if (type === undefined || text === undefined) return [];
    return text.length <= MAX_LITERAL_LENGTH ? literal(text, type) : isConstant ? value : [];
  });
  if (row.length < spelt.length) return [];
  const names = site.arguments.map(({ name }) => name);
  const texts = spelt.flatMap(({ text }) => text ?? []);
  return [{ names, row, spelt: isConstant ? spelt : undefined, texts, earlier: site.earlier }];
}

/** A literal number has the smallest type that holds it, and its extremes must be those of the parameter. */
function parameterType({ overloads }: AddedFunction, name: string | undefined, position: number): string | undefined {
  const declared = overloads.map(({ parameters, types }) => types[name ? parameters.indexOf(name) : position]);
  const [type, other] = new Set(declared.filter((each) => each !== undefined));
  return other === undefined && !mayHoldText(type) ? type : undefined;
}

/** A table function's arguments stay as they are spelt, as one may be a table or a bare name. */
async function tableCallOf(of: AddedFunction, site: Site, lab: Lab): Promise<WrittenCall> {
  const row: Value[] = [];
  for (const [position, { name, sql }] of site.arguments.entries()) {
    const isQuery = /^\(? ?(?:select|from|with|table)\b/i.test(sql);
    const query = `SELECT ${describe(sql)}`;
    // A variable is NULL without its setup, and may hold a URL with it.
    const needsSetup = /\bgetvariable\b/i.test(sql);
    const answer = isQuery ? undefined : (await askAfter(lab, needsSetup ? site.earlier : [], query)).answer;
    const [type, text] = (answer && rowsOf(answer)?.[0]) ?? [];
    const own = (text === null ? undefined : type) ?? undefined;
    const declared = mayHoldText(own) ? undefined : parameterType(of, name, position);
    row.push({ sql, type: declared ?? own, text: text ?? undefined });
  }
  const texts = row.flatMap(({ sql, text }) => [...literalsIn(sql), text ?? sql.replace(/^"|"$/g, "")]);
  return { names: site.arguments.map(({ name }) => name), row, spelt: undefined, texts, earlier: site.earlier };
}

/** Calls on constants come first, as they need no setup. */
export async function writtenCalls(of: AddedFunction, sites: readonly Site[], lab: Lab): Promise<WrittenCall[]> {
  const calls: WrittenCall[] = [];
  const needSetup: { site: Site; query: string }[] = [];
  for (const site of sites) {
    if (of.kind === "table") {
      calls.push(await tableCallOf(of, site, lab));
      continue;
    }
    const columns = site.arguments.map(({ sql }) => describe(sql)).join(", ") || "NULL";
    const [alone] = rowsOf(await lab.ask({ query: `SELECT ${columns}` })) ?? [];
    const constant = alone ? callOf(site, alone, true) : [];
    calls.push(...constant);
    const query = `FROM (${(!alone && site.over?.(columns)) || `SELECT ${columns}`}) LIMIT ${ROWS_PER_SITE}`;
    const isPlainNull = site.arguments.some(({ sql }) => /^null\b/i.test(sql));
    if (constant.length === 0 && !isPlainNull) needSetup.push({ site, query });
  }
  for (const { site, query } of needSetup.slice(0, MAX_SITES_WITH_SETUP)) {
    const { answer, setup } = await askAfter(lab, site.earlier, query);
    const settings: number[] = [];
    for (const [position, { sql }] of of.kind === "aggregate" ? site.arguments.entries() : []) {
      if ((await lab.ask({ setup, query: `SELECT typeof(${sql})` })).is === "rows") settings.push(position);
    }
    const found = (rowsOf(answer) ?? []).flatMap((described) => callOf(site, described, false));
    calls.push(...found.map((call) => (settings.length < call.row.length ? { ...call, settings } : call)));
  }
  return calls;
}
