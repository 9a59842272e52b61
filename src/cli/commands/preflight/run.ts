import { targetOf } from "../../../compile/cross/targets.js";
import { type Preflight, preflight } from "../../../preflight/preflight.js";
import { unprovedRows } from "../../../preflight/proof.js";
import { STATUSES } from "../../../report/platform-rows.js";
import { interruptibly } from "../../../support/interrupt.js";
import { styleFor } from "../../../support/style.js";
import { printable } from "../../../support/text.js";
import { widthOf } from "../../../support/wrap.js";
import { summarize, toReport } from "../../../validate/report.js";
import { EXIT, type Streams } from "../../command.js";
import type { PreflightFlags } from "./flags.js";
import { formatPreflight, formatProgress, notChecked } from "./print.js";

/** The registry sets no limit to a test file, so this only ends one that hangs. */
const TIMEOUT_SECONDS = 600;

function toJson(result: Preflight, ok: boolean): string {
  const { commit, notes, validation, rows } = result;
  const counts = STATUSES.map((status) => [status, rows.filter((row) => row.status === status).length]);
  const data = {
    schemaVersion: 1,
    ok,
    commit,
    notes,
    validation: toReport(validation),
    rows,
    notChecked: notChecked(result),
  };
  return `${JSON.stringify({ ...data, summary: Object.fromEntries(counts) }, null, 2)}\n`;
}

export async function runPreflight(flags: PreflightFlags, { stdout, stderr }: Streams): Promise<number> {
  const platforms = flags.platform?.flatMap((list) => list.split(/[,;]/)).map((name) => targetOf(name.trim()).platform);
  const result = await interruptibly((cancel) =>
    preflight({
      dir: flags.dir,
      ref: flags.ref ?? "HEAD",
      descriptor: flags.descriptor,
      platforms,
      releases: flags.duckdb,
      timeoutSeconds: TIMEOUT_SECONDS,
      log: (line) => stderr.write(`${printable(line)}\n`),
      onRow: (row) => stderr.write(`${formatProgress(row, styleFor(stderr))}\n`),
      cancel,
    }),
  );
  const hasFailed = summarize(result.validation).errors > 0 || result.rows.some(({ status }) => status === "failed");
  const isProved =
    result.rows.length > 0 && unprovedRows(result.rows, { platforms, strict: flags.strict }).length === 0;
  stderr.write("\n");
  stdout.write(
    flags.format === "json"
      ? toJson(result, isProved && !hasFailed)
      : formatPreflight(result, styleFor(stdout), widthOf(stdout)),
  );
  return hasFailed ? EXIT.failed : isProved ? EXIT.ok : EXIT.usage;
}
