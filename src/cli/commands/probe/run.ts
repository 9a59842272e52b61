import { BuildFailed } from "../../../compile/job.js";
import { type ProbeReport, probeProject } from "../../../probe/probe-project.js";
import { summarizeProject } from "../../../project/summary.js";
import { UserError } from "../../../support/errors.js";
import { styleFor } from "../../../support/style.js";
import { printable } from "../../../support/text.js";
import { widthOf, wrap } from "../../../support/wrap.js";
import { findTests } from "../../../testing/find-tests.js";
import { configFinder } from "../../../validate/config.js";
import { EXIT, type Output, type Streams } from "../../command.js";
import { reportFailure } from "../../failure.js";
import { warn } from "../../warn.js";
import type { ProbeArgs } from "./flags.js";
import { formatFailedBuild, formatJson, formatProgress, formatReport, hasErrors } from "./report.js";

function probe(args: ProbeArgs, stderr: Output): Promise<ProbeReport> {
  const { descriptor, extension } = args;
  const project = summarizeProject(args.dir, { descriptor });
  return probeProject({
    project,
    files: findTests([project.root], { descriptor }).files,
    release: args.duckdb,
    extension,
    sanitize: args.sanitize ?? false,
    selection: {
      only: args.function ?? [],
      skip: args.skip ?? [],
      alwaysSkip: configFinder()(project.root).probe.skip,
    },
    limits: { seconds: args.timeout, megabytes: args.memory },
    log: (line) => stderr.write(`${wrap(printable(line), widthOf(stderr))}\n`),
    warn: (message) => warn(message, stderr),
    onResult: (name, result) => stderr.write(`${formatProgress(name, result, styleFor(stderr))}\n`),
  });
}

export async function runProbe(args: ProbeArgs, { stdout, stderr }: Streams): Promise<number> {
  let report: ProbeReport;
  try {
    report = await probe(args, stderr);
  } catch (error) {
    if (!(error instanceof BuildFailed)) throw error;
    reportFailure(error, stderr);
    if (args.format === "json") stdout.write(formatFailedBuild(error));
    return EXIT.failed;
  }
  stderr.write("\n");
  stdout.write(args.format === "json" ? formatJson(report) : formatReport(report, styleFor(stdout), widthOf(stdout)));
  if (report.probed.length > 0) return hasErrors(report) ? EXIT.failed : EXIT.ok;
  throw new UserError(
    "No function was probed, so nothing is proven.",
    "probe needs a scalar, aggregate or table function that is not skipped, and a call of it that works.",
  );
}
