import type { AddedFunction, Overload } from "../functions.js";
import { type Answer, rowsOf, sameRows } from "../lab/answer.js";
import type { Lab } from "../lab/lab.js";
import { plainQuery, type Row, type Sample } from "../sample.js";
import { completed } from "./complete.js";
import { madeUpRows, takesText } from "./made-up.js";
import { holdsOutside, isNamedForOutside, isOutside } from "./outside.js";
import type { Site } from "./sites.js";
import { isGeneric, literal, type Value } from "./values.js";
import { askAfter, type WrittenCall, writtenCalls } from "./written.js";

export interface Samples {
  samples: Sample[];
  /** Calls that crashed or the like at the first try. */
  broken: Sample[];
  /** Why the function gets only the author's own arguments, if that is so. */
  restraint: string | undefined;
}

const MAX_SAMPLES = 12;
const MAX_ROWS = 8;
const MAX_TRIES_WITH_SETUP = 12;
const MAX_BROKEN = 3;
const TAKES_OUTSIDE = "it may take a URL, a command or a path outside the temporary folder";

const typesOf = (row: Row): string => row.map(({ type }) => type).join(";");

/** The row with an overload's types, if it has as many parameters. */
function castFor({ types, varargs }: Overload, row: Row): Row | undefined {
  if (row.length < types.length || (row.length > types.length && !varargs)) return undefined;
  return row.map((value, at): Value => {
    const type = types[at] ?? varargs ?? "ANY";
    if (isGeneric(type) || type === value.type) return value;
    const isLiteral = value.text !== undefined && !value.sql.startsWith("(");
    return isLiteral ? literal(value.text ?? "", type) : { ...value, sql: `${value.sql}::${type}`, type };
  });
}

const fits = (overload: Overload, row: Row): boolean => {
  const cast = castFor(overload, row);
  return cast !== undefined && typesOf(cast) === typesOf(row);
};

function restraintOn(of: AddedFunction, calls: readonly WrittenCall[]): string | undefined {
  if (of.isVolatile) return "it is volatile";
  // A table function's text is only replaced by NULL or by a copy of a file, so each of its calls is judged alone.
  const takesOutside =
    (of.kind !== "table" && calls.some(({ texts }) => texts.some(isOutside))) ||
    (calls.length > 0 && calls.every(({ texts }) => texts.some(holdsOutside))) ||
    (takesText(of) && isNamedForOutside(of));
  return takesOutside ? TAKES_OUTSIDE : undefined;
}

class Collector {
  readonly samples = new Map<string, Sample>();
  readonly broken: Sample[] = [];
  private readonly tried = new Set<string>();

  constructor(
    private readonly of: AddedFunction,
    private readonly lab: Lab,
    private readonly isRestrained: boolean,
  ) {}

  async takeWritten(calls: readonly WrittenCall[]): Promise<void> {
    const counts = new Map<string, number>();
    const needSetup: WrittenCall[] = [];
    for (const call of calls) {
      const shape = `${call.names} ${typesOf(call.row)}`;
      const count = counts.get(shape) ?? 0;
      const query = plainQuery({ of: this.of, names: call.names }, call.row);
      if (count >= MAX_ROWS || this.tried.has(query)) continue;
      this.tried.add(query);
      if (await this.take({ ...call, earlier: [] })) counts.set(shape, count + 1);
      else if (call.earlier.some(({ setsUp }) => setsUp)) needSetup.push(call);
    }
    for (const call of needSetup.slice(0, MAX_TRIES_WITH_SETUP)) await this.take(call);
  }

  async makeUp(overload: Overload): Promise<void> {
    const covers = ({ rows }: Sample): boolean => this.of.kind === "table" || fits(overload, rows[0]);
    for (const row of madeUpRows(this.of, overload)) {
      if (this.samples.size >= MAX_SAMPLES || [...this.samples.values()].some(covers)) return;
      await this.take({ names: [], row, spelt: undefined, texts: [], earlier: [] });
    }
  }

  /**
   * Keeps a call if it works. DuckDB casts a literal more freely than a column, and extremes must be those of the
   * parameter's type, so the arguments take the types of the overload that gives the same answer.
   */
  private async take(call: WrittenCall): Promise<boolean> {
    const { of } = this;
    const asWritten = this.isRestrained || call.texts.some(holdsOutside);
    const isExact = of.kind === "table" || of.overloads.some((overload) => fits(overload, call.row));
    if (!isExact && of.extendsBuiltIn && !asWritten) return this.takeCast(call, undefined, asWritten);
    for (const row of [call.row, ...(call.spelt ? [call.spelt] : [])]) {
      const { answer, sample } = await this.attempt(call, row, asWritten);
      if (answer.is === "refused") continue;
      if (answer.is !== "rows") return true;
      if (isExact || asWritten || !(await this.takeCast({ ...call, row }, answer, asWritten)))
        this.keep(sample, answer);
      return true;
    }
    return !isExact && !asWritten && this.takeCast(call, undefined, asWritten);
  }

  private async takeCast(call: WrittenCall, expected: Answer | undefined, asWritten: boolean): Promise<boolean> {
    for (const row of this.of.overloads.flatMap((overload) => [castFor(overload, call.row)])) {
      if (!row) continue;
      const { answer, sample } = await this.attempt(call, row, asWritten);
      const wanted = expected && rowsOf(expected);
      if (answer.is !== "rows" || (wanted && !sameRows(wanted, answer.rows))) continue;
      this.keep(sample, answer);
      return true;
    }
    return false;
  }

  private async attempt({ names, earlier, settings }: WrittenCall, row: Row, asWritten: boolean) {
    const { of } = this;
    const query = plainQuery({ of, names }, row);
    const gaveUp = this.broken.length >= MAX_BROKEN;
    const { answer, setup } = gaveUp
      ? { answer: { is: "refused", error: "" } as Answer, setup: [] }
      : await askAfter(this.lab, earlier, query);
    // Where no call of an aggregate shows which of several arguments are settings, each may be one.
    const constants = row.map((_, at) => settings?.includes(at) ?? (of.kind === "aggregate" && row.length > 1));
    const sample: Sample = {
      of,
      setup,
      names,
      rows: [row],
      constants,
      asWritten,
    };
    if (answer.is !== "rows" && answer.is !== "refused") this.broken.push(sample);
    return { answer, sample };
  }

  /** A call that gives something goes first, as the other calls are derived from that one. */
  private keep(sample: Sample, answer: Answer): void {
    const [row] = sample.rows;
    const key = JSON.stringify([sample.names, typesOf(row), sample.constants, sample.setup, sample.asWritten]);
    const rows = this.samples.get(key)?.rows;
    if (!rows && this.samples.size >= MAX_SAMPLES) return;
    const gives = rowsOf(answer)?.[0]?.some((value) => value !== null) && row.every(({ text }) => text !== "");
    const isFirstToGive = gives && !this.tried.has(key);
    if (gives) this.tried.add(key);
    if (rows && rows.length >= MAX_ROWS && !isFirstToGive) return;
    this.samples.set(key, { ...sample, rows: !rows || isFirstToGive ? [row, ...(rows ?? [])] : [...rows, row] });
  }
}

/** Finds calls of a function that work: the author's, and made-up ones where those give none and it is safe. */
export async function findSamples(of: AddedFunction, sites: readonly Site[], lab: Lab): Promise<Samples> {
  const calls = await writtenCalls(of, sites, lab);
  const restraint = restraintOn(of, calls);
  const collector = new Collector(of, lab, restraint !== undefined);
  const local = of.kind === "table" ? calls.filter(({ texts }) => !texts.some(holdsOutside)) : calls;
  await collector.takeWritten(local);
  if (collector.samples.size === 0) await collector.takeWritten(calls.filter((call) => !local.includes(call)));
  if (!restraint && !(of.kind === "table" && takesText(of))) {
    for (const overload of of.overloads) await collector.makeUp(overload);
  }
  const samples: Sample[] = [];
  for (const sample of collector.samples.values()) {
    samples.push(...(of.kind === "table" ? [sample] : await completed(sample, lab)));
  }
  const isRestrained = samples.length > 0 && samples.every(({ asWritten }) => asWritten);
  return {
    samples: samples.slice(0, MAX_SAMPLES),
    broken: collector.broken,
    restraint: isRestrained ? (restraint ?? TAKES_OUTSIDE) : undefined,
  };
}
