import type { RowError } from "../../report/platform-rows.js";

/** The registry's two test runners, DuckDB's `unittest` and the one in Python, both end a heading with the place. */
const HEADING = /^(?<message>.*?) ?\((?<file>[^()]+\.test\w*):(?<line>\d+)\)!?$/;
/** `unittest` names the file on a line of its own when it cannot parse it or a fatal signal ends it. */
const CATCH_FAILURE = /^(?<file>\S+\.test\w*):(?<line>\d+): FAILED:/;
const RULER = /^(?:[=-]{20,}|\s*)$/;
const NEXT_TEST = /^\[\d+\/\d+\]|^~{20,}|^g?make(?:\[\d+\])?: /;
const MAX_DETAIL_LINES = 40;

const CURE =
  "Run this file with `duckext test`. If it passes there, look for what differs on this platform, such as paths, line ends, time zones or the order of rows.";

/** The runners print the path from the runner's root, or from the project's. */
const fromProject = (file: string): string => file.replaceAll("\\", "/").replace(/^.*?\/(?=test\/)/, "");

/** The first SQL test that failed in the output of the registry's test step. */
export function testFailureIn(lines: readonly string[]): RowError | undefined {
  const index = lines.findIndex((line) => HEADING.test(line.trim()) || CATCH_FAILURE.test(line));
  const text = lines[index]?.trim() ?? "";
  const { message = "", file, line } = (HEADING.exec(text) ?? CATCH_FAILURE.exec(text))?.groups ?? {};
  if (!file) return undefined;
  const below = lines.slice(index + 1, index + 1 + MAX_DETAIL_LINES);
  const end = below.findIndex((each) => NEXT_TEST.test(each));
  const detail = below
    .slice(0, end < 0 ? undefined : end)
    .filter((each) => !RULER.test(each) && !HEADING.test(each.trim()));
  return {
    file: fromProject(file),
    line: Number(line),
    message: message || "The test failed.",
    detail: detail.join("\n"),
    cure: CURE,
  };
}
