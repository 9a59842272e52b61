import { createStyle } from "../support/style.js";
import { count, type ReleaseResult, resultsOf, setUpFailure } from "../testing/results.js";
import type { TestResult } from "../testing/suite.js";
import { describeFailure, placeOf } from "./test-failure.js";
import { roundedSeconds, type TestReport } from "./test-json.js";

type Attributes = Record<string, string | number | undefined>;

const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const xmlText = (text: string): string =>
  text.replace(NOT_IN_XML, "\ufffd").replace(/[&<>"\r]/g, (char) => `&#${char.charCodeAt(0)};`);

function element(name: string, attributes: Attributes, content: string | readonly string[] = ""): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${xmlText(String(value))}"`,
  );
  const inside = typeof content === "string" ? xmlText(content) : `\n${content.map((child) => `${child}\n`).join("")}`;
  return `<${name}${written.join("")}${content.length > 0 ? `>${inside}</${name}>` : "/>"}`;
}

function testCase({ name, outcome, seconds }: TestResult, suite: string): string {
  const said = [...(outcome.status === "warned" ? [outcome.reason] : []), ...(outcome.warnings ?? [])];
  const children = said.length > 0 ? [element("system-out", {}, said.join("\n"))] : [];
  if (outcome.status === "skipped") children.unshift(element("skipped", { message: outcome.reason }));
  if (outcome.status === "failed") {
    const lines = describeFailure(outcome.failure, createStyle(false));
    children.unshift(element("failure", { message: lines[0] }, [placeOf(outcome.failure, name), ...lines].join("\n")));
  }
  return element("testcase", { name, classname: suite, time: roundedSeconds(seconds) }, children);
}

const totals = (tests: readonly TestResult[]): Attributes => ({
  tests: tests.length,
  failures: count(tests, "failed"),
  errors: 0,
  skipped: count(tests, "skipped"),
  time: roundedSeconds(tests.reduce((sum, { seconds }) => sum + seconds, 0)),
});

function suiteOf(result: ReleaseResult): [name: string, tests: TestResult[]] {
  const outcome = { status: "skipped", reason: "--bail stopped the run before it" } as const;
  const notRun = result.notRun.map((name) => ({ name, outcome, seconds: 0 }));
  return [`DuckDB ${result.release}`, [...resultsOf(result), ...notRun]];
}

export function formatTestJunit({ results, error }: TestReport): string {
  const suites = results.map(suiteOf);
  for (const { release, message } of results.flatMap(({ passedOver }) => passedOver ?? [])) {
    suites.push([
      `DuckDB ${release}`,
      [{ name: "set-up", outcome: { status: "skipped", reason: message }, seconds: 0 }],
    ]);
  }
  if (error) {
    const detail = error.compilerErrors?.map(({ file, line, message }) => [file, line, ` ${message}`].join(":"));
    suites.push(["duckext", [setUpFailure({ ...error, detail: detail?.join("\n") })]]);
  }
  const written = suites.map(([name, tests]) =>
    element(
      "testsuite",
      { name, ...totals(tests) },
      tests.map((test) => testCase(test, name)),
    ),
  );
  const all = suites.flatMap(([, tests]) => tests);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("testsuites", { name: "duckext", ...totals(all) }, written)}\n`;
}
