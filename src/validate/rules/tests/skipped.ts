import { SET_IN_PIPELINE } from "../../../ecosystem/pipeline.js";
import { CORE_EXTENSIONS, IN_DUCKDB_TREE } from "../../../ecosystem/reserved-names.js";
import { TAKEN_NAMES } from "../../../ecosystem/taken-names.js";
import { isKnown } from "../../../formats/unknown.js";
import { builtExtensions } from "../../../project/built-extensions.js";
import { testConfigVariables } from "../../../project/test-config.js";
import { quote } from "../../../support/text.js";
import type { Place, SourceFile } from "../../../tree/source-file.js";
import { defineCheck, type Fault, type With } from "../../check.js";
import { inTest, TEMPLATE_NAMES } from "./presence.js";
import { filesThatRun, recordsOf, testsAsUsual } from "./records.js";

/** A line of a test at which the registry's runner skips the rest of the file. */
interface Gate {
  kind: "require" | "require-env";
  name: string;
  at: Place;
  /** No statement or query stands above it. */
  skipsAll: boolean;
}

const REQUIRE = /^(require(?:-env)?) +(\w+)/gm;

/** Whether the registry's tests may find a variable set, and to this value if one is given. */
function variablesOf({
  project: { makefile },
  descriptor,
}: With<"project">): (name: string, value?: string) => boolean {
  const given = new Map([...Object.entries(testConfigVariables(descriptor)), ...(makefile?.exportedTo("test") ?? [])]);
  // A broken `test_config` is a finding of its own, and an included Makefile may export anything.
  const unread = given.size === 0 ? descriptor?.entry("extension", "test_config") : undefined;
  return (name, value) => {
    const actual = given.get(name);
    if (actual !== undefined) return value === undefined || actual === value || !isKnown(actual);
    return SET_IN_PIPELINE.test(name) || makefile?.incomplete === true || unread !== undefined;
  };
}

function gateFinder(subject: With<"project">): (file: SourceFile) => Gate | undefined {
  const built = builtExtensions(subject.project, subject.descriptor);
  const maySet = variablesOf(subject);
  // Any other word may be a condition such as `notwindows`.
  const isExtension = (name: string) =>
    (CORE_EXTENSIONS.has(name) || TAKEN_NAMES.has(name)) && !TEMPLATE_NAMES.includes(name);
  const lacks = (name: string): boolean => isExtension(name) && built.has(name) === false;
  return (file) => {
    // Few files have such a line, and the parser is slow to say so.
    const lines = [...file.text.matchAll(REQUIRE)];
    if (!lines.some(([, kind, name = ""]) => kind !== "require" || lacks(name.toLowerCase()))) return undefined;
    const defined = new Set<string>();
    let skipsAll = true;
    for (const record of recordsOf(file)) {
      if (record.kind === "halt") break;
      if (record.kind === "statement" || record.kind === "query") skipsAll = false;
      else if (record.kind === "test-env") defined.add(record.name);
      else if (record.kind === "require" || record.kind === "require-env") {
        const { kind, name, line } = record;
        const isMet = kind === "require" ? !lacks(name) : defined.has(name) || maySet(name, record.value);
        const start = file.lineStart(line);
        if (!isMet) return { kind, name, skipsAll, at: file.at(start, start + file.line(line).length) };
      }
    }
    return undefined;
  };
}

function* switchedOff({ project, descriptor }: With<"project">): Generator<Fault<"tests/switched-off">> {
  const inMakefile = project.makeVariable("SKIP_TESTS")?.trim() === "1";
  const inDescriptor = testConfigVariables(descriptor).SKIP_TESTS === "1";
  const at = inMakefile ? project.makefile?.placeOf("SKIP_TESTS") : inDescriptor && descriptor?.file.find("SKIP_TESTS");
  if (!at || !testsAsUsual(project)) return;
  yield {
    rule: "tests/switched-off",
    at,
    message: "`SKIP_TESTS` turns every test off, so the registry publishes the extension without ever loading it.",
    help: "Remove it. To skip only the tests that need a server, start those files with `require-env`.",
  };
}

export const skippedTests = defineCheck({
  needs: ["project"],
  rules: {
    "tests/switched-off": {
      impact: "fragile",
      summary: "`SKIP_TESTS=1`, in the Makefile or in the descriptor's `test_config`, turns every test off.",
      example: { project: "c", file: "Makefile", bad: "SKIP_TESTS = 1", good: "SKIP_TESTS = 0" },
    },
    "tests/all-skipped": {
      impact: "fragile",
      summary:
        "Every test needs an environment variable that the registry's build does not set, so no test runs there.",
      example: inTest("require-env MY_SERVER\n\nrequire my_ext", "require my_ext"),
    },
    "tests/require-not-built": {
      impact: "fragile",
      summary: "A test of a C++ extension requires another extension that the build lacks, so the registry skips it.",
      example: { ...inTest("require my_ext\n\nrequire json", "require my_ext"), project: "cpp" },
    },
  },
  *run(subject) {
    yield* switchedOff(subject);
    const files = filesThatRun(subject);
    if (files.length === 0) return;
    const gates = files.map(gateFinder(subject));
    const isAll = gates.every((gate) => gate?.skipsAll);
    const gated = gates.find((gate) => gate?.kind === "require-env");
    if (isAll && gated) {
      yield {
        rule: "tests/all-skipped",
        at: gated.at,
        message: `The registry skips every test, and so never loads the extension. This one needs the variable ${quote(gated.name)}, which nothing sets there.`,
        help: "Add a test that needs no variable, or set it under `test_env_variables` in the descriptor's `test_config`.",
      };
    }
    for (const gate of gates) {
      if (gate?.kind !== "require") continue;
      const load = `duckdb_extension_load(${gate.name})`;
      yield {
        rule: "tests/require-not-built",
        at: gate.at,
        message: `The registry's build does not have ${quote(gate.name)}, so it skips ${gate.skipsAll ? "this test" : "the rest of this test"}.`,
        help: IN_DUCKDB_TREE.includes(gate.name)
          ? `Add \`${load}\` to extension_config.cmake.`
          : `Add \`duckdb_extension_load(${gate.name} GIT_URL ... GIT_TAG ...)\` to extension_config.cmake, or test without it.`,
      };
    }
  },
});
