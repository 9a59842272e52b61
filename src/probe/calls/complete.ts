import type { Lab } from "../lab/lab.js";
import {
  columnCall,
  columnsOf,
  constantCall,
  fittingRows,
  INPUT,
  inputTable,
  plainQuery,
  type Row,
  type Sample,
  withValue,
} from "../sample.js";
import { ordinaryValues } from "./values.js";

const MAX_ROWS = 24;
const MAX_CONSTANT_CHOICES = 3;

/** A row read from the wrong place shows only if its neighbours give other answers. */
async function withNeighbours(sample: Sample, lab: Lab): Promise<Sample> {
  const [first, ...others] = sample.rows;
  const known = new Set(sample.rows.map((row) => plainQuery(sample, row)));
  for (const [position, { type = "" }] of first.entries()) {
    for (const value of sample.constants[position] ? [] : ordinaryValues(type)) {
      const row = withValue(first, position, value);
      const query = plainQuery(sample, row);
      if (known.has(query) || others.length >= MAX_ROWS) continue;
      const { is } = await lab.ask({ setup: sample.setup, query });
      if (is === "rows") others.push(row);
      else if (is !== "refused") break;
    }
  }
  return { ...sample, rows: [first, ...others] };
}

/** Adds to the constants the arguments that the function refuses as columns, or whose value decides the type of its result. */
async function constantsOf(sample: Sample, lab: Lab): Promise<readonly boolean[]> {
  const accepts = async (constants: readonly boolean[]): Promise<boolean> => {
    const tried = { ...sample, constants };
    const prepare = [inputTable(tried, fittingRows(tried))];
    const call = columnCall(tried);
    const query = `SELECT typeof(${call}) = typeof(${constantCall(sample, sample.rows[0])}), ${call} FROM ${INPUT}`;
    const answer = await lab.ask({ setup: sample.setup, prepare, query });
    return answer.is === "rows" ? answer.rows[0]?.[0] === "true" : answer.is !== "refused";
  };
  const columns = columnsOf(sample);
  if (columns.length === 0 || (await accepts(sample.constants))) return sample.constants;
  let constants = sample.constants.map((): boolean => true);
  for (const position of columns) {
    if (await accepts(constants.with(position, false))) constants = constants.with(position, false);
  }
  return constants;
}

/** Readies a scalar's or an aggregate's sample for columns. Rows that differ in a constant become samples of their own. */
export async function completed(found: Sample, lab: Lab): Promise<Sample[]> {
  const widened = found.asWritten ? found : await withNeighbours(found, lab);
  const constants = await constantsOf(widened, lab);
  const samples: Sample[] = [];
  let left: readonly Row[] = widened.rows;
  while (left[0] && found.rows.includes(left[0]) && samples.length < MAX_CONSTANT_CHOICES) {
    const rows = fittingRows({ rows: [left[0], ...left.slice(1)], constants });
    samples.push({ ...found, rows, constants });
    left = left.filter((row) => !rows.includes(row));
  }
  return samples;
}
