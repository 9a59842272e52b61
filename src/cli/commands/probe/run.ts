import { probeProject } from "../../../probe/probe-project.js";
import { summarizeProject } from "../../../project/summary.js";
import { UserError } from "../../../support/errors.js";
import { styleFor } from "../../../support/style.js";
import { printable } from "../../../support/text.js";
import { widthOf, wrap } from "../../../support/wrap.js";
import { findTests } from "../../../testing/find-tests.js";
import { configFinder } from "../../../validate/config.js";
import { EXIT, type Streams } from "../../command.js";
import { warn } from "../../warn.js";
import type { ProbeArgs } from "./flags.js";
import { formatJson, formatProgress, formatReport, hasErrors } from "./report.js";

export async function runProbe(args: ProbeArgs, { stdout, stderr }: Streams): Promise<number> {
  const { descriptor, extension } = args;
  const project = summarizeProject(args.dir, { descriptor });
  const report = await probeProject({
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
  stderr.write("\n");
  stdout.write(args.format === "json" ? formatJson(report) : formatReport(report, styleFor(stdout), widthOf(stdout)));
  if (report.probed.length > 0) return hasErrors(report) ? EXIT.failed : EXIT.ok;
  throw new UserError(
    "No function was probed, so nothing is proven.",
    "probe needs a scalar, aggregate or table function that is not skipped, and a call of it that works.",
  );
}
