import { expect, test } from "vitest";
import { nextStep, UPGRADE_RULES } from "../../src/report/next-step.js";
import { formatPretty } from "../../src/report/pretty.js";
import { styleFor } from "../../src/support/style.js";
import { toReport } from "../../src/validate/report.js";
import { RULES } from "../../src/validate/rules/index.js";
import { runChecks } from "../../src/validate/run.js";
import { descriptorFile, projectDir, projectFiles } from "../support/fixtures.js";
import { times } from "../support/memory-files.js";

const WRITE = "void Fill(duckdb::Vector &out) { FlatVector::GetData<int>(out)[0] = 1; }\n";

/** A C++ project with a wrong licence, and with sources that sort before the descriptor. */
function withSources(count, textOf = () => WRITE) {
  const paths = times(count, (index) => `code/part${index}.cpp`);
  return projectDir("cpp", {
    ...Object.fromEntries(paths.map((path, index) => [path, textOf(index)])),
    "CMakeLists.txt": ["src/my_ext.cpp", `src/my_ext.cpp ${paths.join(" ")}`],
    "description.yml": ["MIT", "Mine"],
  });
}

const pretty = (outcomes) => formatPretty(outcomes, styleFor({})).replace(/\x1b\[\d+m/g, "");

test("a kind of finding is one block that lists its places, after the descriptor's errors", async () => {
  const outcomes = await runChecks([withSources(60)], {});
  const report = pretty(outcomes);
  expect(report.match(/\[[\w-]+\/[\w-]+\]/g)).toEqual(["[license/not-spdx]", "[abi/cpp-api-changed]"]);
  expect(new Set(report.match(/part\d+\.cpp:1:\d+/g)).size).toBe(60);
  expect(toReport(outcomes).summary.errors).toBe(61);
});

test("a long report is shortened to 150 lines, and says what it leaves out", async () => {
  const headers = [
    "poll",
    "pwd",
    "grp",
    "glob",
    "err",
    "netdb",
    "spawn",
    "syslog",
    "termios",
    "dirent",
    "ftw",
    "getopt",
  ];
  const more = ["libgen", "sched", "strings", "unistd", "utime", "alloca", "fnmatch", "resolv", "wordexp", "langinfo"];
  const includes = [...headers, ...more].map((name) => `#include <${name}.h>\n`).join("");
  const report = pretty(await runChecks([withSources(30, () => includes + WRITE)], {}));
  expect(report.split("\n").length).toBeLessThan(150);
  expect(report).toMatch(/and \d+ more places \(see --format json\)/);
});

test.for([
  [
    "code for an older release",
    () => projectDir("cpp", { "src/my_ext.cpp": projectFiles("cpp")["src/my_ext.cpp"] + WRITE }),
    /^Next: run `duckext upgrade`.*`--duckdb 1\.5`.*\n$/,
  ],
  [
    "a mistake with one right answer",
    () => descriptorFile(["license:", "licence:"]),
    /^Next: run `duckext validate --fix`\.\n$/,
  ],
  ["any other", () => descriptorFile(["MIT", "Mine"]), /^Next: correct license\/not-spdx /],
])("the last line gives the next step for %s", async ([, make, line]) => {
  expect(nextStep(await runChecks([make()], {}), true)).toMatch(line);
});

test("the rules that lead to `upgrade` exist", () => {
  expect(UPGRADE_RULES.filter((id) => !RULES.has(id))).toEqual([]);
});

test.for([
  ['"cmake, openssl"', "error toolchain/unknown"],
  ["cmake, vcpkg", "warning toolchain/no-effect"],
  ["[cmake, openssl]", "error toolchain/not-a-string"],
])("the toolchains %s give one finding, which says to remove the line", async ([value, expected]) => {
  const [{ diagnostics }] = await runChecks([descriptorFile(["rust;python3", value])], {});
  const ofValue = diagnostics.filter(({ rule }) => rule !== "toolchain/missing");
  expect(ofValue.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual([expected]);
  expect(ofValue[0].help).toMatch(/^Remove the `requires_toolchains` line/);
});
