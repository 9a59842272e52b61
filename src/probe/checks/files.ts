// Changed copies of the files that a table function reads. SQL makes them, so that a finding's script stands alone.
import { readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { sqlString } from "../../engines/sql.js";
import { literal } from "../calls/values.js";
import type { Bench } from "../check.js";
import { TEST_DIR } from "../lab/folder.js";
import { type Row, type Sample, withValue } from "../sample.js";

export interface InputFile {
  path: string;
  bytes: Buffer;
  /** The statement that writes a copy, whose bytes are an expression of `content` or none, and the call that reads it. */
  copy(label: string, content: string | undefined): { prepare: string[]; row: Row };
}

const MAX_BYTES = 8 * 2 ** 20;

/** The first file in the temporary folder that the sample's calls name. */
export async function inputFileOf(sample: Sample, { ask, lab }: Bench): Promise<InputFile | undefined> {
  const { folder } = lab.options;
  // The setup may be what writes it.
  await ask({ query: "SELECT 1" });
  for (const row of sample.rows) {
    for (const [at, { type, text: path }] of row.entries()) {
      if (type !== "VARCHAR" || !path || !folder.isFile(path)) continue;
      if (statSync(join(folder.cwd, path)).size > MAX_BYTES) continue;
      const copy: InputFile["copy"] = (label, content) => {
        const target = `${TEST_DIR}/${label}_${basename(path)}`;
        const select = content ? `SELECT ${content} FROM read_blob(${sqlString(path)})` : "SELECT ''::BLOB";
        return {
          prepare: [`COPY (${select}) TO ${sqlString(target)} (FORMAT blob, COMPRESSION 'none')`],
          row: withValue(row, at, literal(target, type)),
        };
      };
      return { path, bytes: readFileSync(join(folder.cwd, path)), copy };
    }
  }
  return undefined;
}
