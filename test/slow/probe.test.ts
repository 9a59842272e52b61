import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { CHECKS } from "../../src/probe/checks/index.js";
import { plainCall } from "../../src/probe/checks/plain-call.js";
import { once } from "../../src/support/once.js";
import { only, plantedCppProject, plantedProject, probe, verdictsOf } from "../probe/support.js";
import { tempDir, writeFiles } from "../support/files.js";
import { needsLinux, newProject } from "../support/native-projects.js";
import { duckext } from "../support/run.js";
import { needs, queryDuckdb } from "../support/tools.js";

const IN_C = [
  "always_down plain-call error",
  "boxed long-input error",
  "first_only column error",
  "forgetful window error",
  "initial edge-value error",
  "leaky leak warning",
  "needs_a_row empty-state error",
  "needs_header damaged-file error",
  "null_as_ten null-in-column error",
  "null_step null-argument error",
  "one_chunk many-rows warning",
  "one_group groups error",
  "overfull many-rows error",
  "per_hundred edge-value error",
  "reads_on column error",
  "rolled not-volatile warning",
  "shared_buffer threads error",
  "short_reader long-file warning",
  "small_batch full-chunks error",
  "used_up second-scan error",
];
const IN_CPP = [
  "limited null-argument warning",
  "rebound copied-plan error",
  "second_of constant-argument error",
  "tally one-state error",
  "unselected selection error",
];

const project = once(plantedProject);
const binary = () => join(project(), "build", "release", "planted.duckdb_extension");
const report = once(() => probe(project(), only(...IN_C.map((verdict) => verdict.split(" ")[0]))));
const findingIn = (name) => report().findings.find((finding) => finding.function === name);

beforeEach((context) => {
  needsLinux(context);
  needs(context, "cc", "cmake", "python");
});

test("each check has a planted bug, and runs after those that mask it", () => {
  const planted = new Set([...IN_C, ...IN_CPP].map((verdict) => verdict.split(" ")[1]));
  expect(new Set([plainCall, ...CHECKS].map(({ kind }) => kind))).toEqual(planted);
  for (const [at, { maskedBy = [] }] of CHECKS.entries())
    expect(CHECKS.slice(0, at)).toEqual(expect.arrayContaining(maskedBy));
});

describe("planted bugs", () => {
  test("each bug in C gives one finding, though others crash", () => {
    expect(verdictsOf(report())).toEqual(IN_C);
    expect(report()).toMatchObject({ status: 1, ok: false, unreached: [] });
  });

  test("each bug in C++ gives one finding", (context) => {
    needs(context, "c++");
    expect(verdictsOf(probe(plantedCppProject(), ["--duckdb", "1.5"]))).toEqual(IN_CPP);
  });

  test("a crash is repeated in a new process, and shows its line", (context) => {
    needs(context, "gdb");
    const { message, repeated, frames, sql } = findingIn("per_hundred");
    expect([message, repeated]).toEqual(["`per_hundred(0::BIGINT)` crashes DuckDB (SIGABRT).", true]);
    expect(frames[1]).toMatchObject({ file: "src/scalars.c", code: "if (number(cell) == 0) crash();" });
    expect(sql).toBe("SELECT per_hundred(0::BIGINT);");
  });

  test("a message gives both answers as the function gave them", () => {
    expect(findingIn("null_as_ten").message).toBe(
      "`null_as_ten(NULL::BIGINT)` gives NULL alone, but `10` in a column with a NULL.",
    );
  });

  test("a script holds only the rows and the setup that it needs", () => {
    expect(findingIn("first_only").sql).toContain("(VALUES (0, 3::BIGINT), (1, 1::BIGINT)) AS v");
    expect(findingIn("needs_header").sql).toContain("COPY birds TO './birds.txt'");
    expect(findingIn("needs_header").sql).not.toContain("unrelated");
  });

  test("the last two queries of a script differ in a DuckDB that duckext does not drive", (context) => {
    needs(context, "v2.0.0");
    for (const name of ["first_only", "forgetful", "null_as_ten", "one_group", "used_up"]) {
      const answers = queryDuckdb("v2.0.0", [`LOAD '${binary()}'`, ...findingIn(name).sql.split("\n")]);
      expect(answers.filter(({ error }) => error)).toEqual([]);
      expect(answers.at(-1), name).not.toEqual(answers.at(-2));
    }
  });

  test("each record fails at its last query as a test, and one for a mended function passes", () => {
    // A race and a leak need not fail a test.
    const findings = report().findings.filter(({ kind }) => kind !== "threads" && kind !== "leak");
    const records = Object.fromEntries(findings.map((finding) => [finding.function, finding.record]));
    records.mended = records.used_up.replaceAll("used_up", "one_chunk");
    records.mended_crash = records.per_hundred.replace("per_hundred", "sound_picky");
    const dir = join(project(), "test", "pasted");
    writeFiles(
      dir,
      Object.fromEntries(
        Object.entries(records).map(([name, text]) => [`${name}.test`, `require planted\n\n${text}\n`]),
      ),
    );
    const { stdout } = duckext(["test", dir, "--extension", binary(), "--format", "json"]);
    const failures = JSON.parse(stdout).releases[0].files.map(({ name, status, failure }) => [
      name,
      status,
      failure?.line,
    ]);
    rmSync(dir, { recursive: true });
    const lastRecordAt = (text) => text.split("\n").lastIndexOf("") + 4;
    const expected = Object.keys(records).map((name) =>
      name.startsWith("mended")
        ? [`test/pasted/${name}.test`, "passed", undefined]
        : [`test/pasted/${name}.test`, "failed", lastRecordAt(records[name])],
    );
    expect(failures.sort()).toEqual(expected.sort());
  });

  test("a second run gives the same findings, whatever else is probed", () => {
    const names = ["first_only", "forgetful", "used_up"];
    expect(probe(project(), only(...names)).findings).toEqual(names.map(findingIn));
  });

  test("--sanitize finds an overflow, and the line of a leak", () => {
    const sanitized = probe(project(), ["--sanitize", ...only("doubled", "leaky")]);
    expect(verdictsOf(sanitized)).toEqual(["doubled edge-value error", "leaky leak warning"]);
    expect(sanitized.findings.map(({ frames }) => frames[0].function)).toEqual(["doubled", "leaky"]);
  });
});

describe("sound functions", () => {
  test("ordinary errors, chance, order, rounding and an aggregate's setting are no findings", () => {
    const names = ["sound_dice", "sound_last", "sound_lines", "sound_picky", "sound_scaled", "sound_thirds"];
    expect(probe(project(), only(...names))).toMatchObject({ status: 0, ok: true, findings: [], probed: names });
  });

  test("DuckDB's own crash with a C API aggregate before 2.0 is left out, and the report says so", () => {
    const { findings, incomplete } = probe(project(), ["--duckdb", "1.4", ...only("sound_thirds")]);
    expect([findings, incomplete]).toEqual([
      [],
      [{ function: "sound_thirds", reason: expect.stringMatching(/^one-state/) }],
    ]);
  });
});

describe("limits", () => {
  test("a query is stopped at the limit of time or memory, which is no finding", () => {
    for (const [name, flags, limit] of [
      ["sound_endless", ["--timeout", "2"], "2 seconds"],
      ["sound_greedy", ["--memory", "300"], "300 MB of memory"],
    ]) {
      const { status, findings, incomplete } = probe(project(), [...flags, ...only(name)]);
      expect([status, findings]).toEqual([0, []]);
      expect(incomplete).toContainEqual({
        function: name,
        reason: `edge-value was not completed: a query was stopped at ${limit}`,
      });
    }
  });

  test("a URL and a volatile function get only the author's arguments, and a skipped function none", () => {
    const log = join(tempDir(), "calls.log");
    writeFiles(project(), {
      ".duckext.yml": "probe:\n  skip: [sound_erase]\n",
      "test/sql/skipped.test": `require planted\n\nstatement ok\nCREATE TABLE t AS SELECT sound_erase('all') AS n;\n
statement ok\nSELECT sound_send(n::VARCHAR) FROM t;\n\nstatement ok\nSELECT sound_send(sound_erase('it')::VARCHAR);\n`,
    });
    const names = only("sound_get", "sound_send", "sound_launch", "sound_erase", "sound_open");
    const { unreached, skipped } = probe(project(), names, { env: { WITNESS_LOG: log } });
    for (const file of [".duckext.yml", "test/sql/skipped.test"]) rmSync(join(project(), file));
    const calls = readFileSync(log, "utf8").trim().split("\n");
    expect(new Set(calls)).toEqual(new Set(["sound_get http://127.0.0.1:9/feed", "sound_send hello"]));
    expect(calls.length).toBeLessThan(50);
    expect(unreached).toEqual(["sound_launch", "sound_open"]);
    expect(skipped.map((each) => each.function)).toEqual(["sound_erase"]);
  });

  test("what a function writes goes to a temporary folder, which is removed", () => {
    const temporary = tempDir();
    writeFiles(project(), { "written.txt": "mine", "test/sql/names.test": "statement ok\nSELECT 'written.txt';\n" });
    const { status } = probe(project(), only("sound_writer"), { cwd: project(), env: { TMPDIR: temporary } });
    expect(status).toBe(2);
    expect(readFileSync(join(project(), "written.txt"), "utf8")).toBe("mine");
    expect(readdirSync(temporary).filter((name) => name.startsWith("duckext"))).toEqual([]);
  });

  test("a setup neither sees the stored secrets nor writes outside the folder", (context) => {
    needs(context, "v2.0.0");
    const home = tempDir();
    const secrets = "SELECT count(*)::VARCHAR FROM duckdb_secrets()";
    const stored = ["CREATE PERSISTENT SECRET mine (TYPE http, BEARER_TOKEN 'made up')", secrets];
    expect(queryDuckdb("v2.0.0", stored, { env: { HOME: home } })[1].rows).toEqual([["1"]]);
    const [log, outside] = [join(home, "calls.log"), join(home, "outside.csv")];
    const statements = [
      `COPY (SELECT 1) TO '${outside}'`,
      `CREATE TABLE t(n) AS ${secrets}`,
      "SELECT sound_launch(n) FROM t",
    ];
    writeFiles(project(), { "test/sql/secrets.test": statements.map((sql) => `statement ok\n${sql};\n`).join("\n") });
    probe(project(), only("sound_launch"), { env: { HOME: home, WITNESS_LOG: log } });
    rmSync(join(project(), "test/sql/secrets.test"));
    expect(new Set(readFileSync(log, "utf8").trim().split("\n"))).toEqual(new Set(["sound_launch 0"]));
    expect(existsSync(outside)).toBe(false);
  });
});

describe("the command", () => {
  test("exits with 2 when it reaches no function, and takes a call from hello_world or the function CSV", () => {
    const flags = only("sound_password");
    expect(probe(project(), flags)).toMatchObject({ status: 2, ok: false, unreached: ["sound_password"] });
    const descriptor = "extension:\n  name: planted\ndocs:\n  hello_world: SELECT sound_password('sesame');\n";
    const named = join(tempDir({ "description.yml": descriptor }), "description.yml");
    expect(probe(project(), [...flags, "--descriptor", named])).toMatchObject({
      status: 0,
      probed: ["sound_password"],
    });
    writeFiles(project(), {
      "docs/function_descriptions.csv": "function,example\nsound_password,sound_password('sesame')\n",
    });
    expect(probe(project(), flags)).toMatchObject({ status: 0, probed: ["sound_password"] });
  });

  test("exits with 1 for code that does not compile", () => {
    const { status, ok, error } = probe(writeFiles(newProject("c", "broken", []), { "src/extension.c": "nonsense" }));
    expect([status, ok, error.compilerErrors.length > 0]).toEqual([1, false, true]);
  });

  test("prints a finding in words, with a record to paste", () => {
    const { status, stdout } = duckext(["probe", project(), ...only("first_only", "sound_open")]);
    expect(status).toBe(1);
    expect(stdout).toContain(
      "error[column]: first_only\n  `first_only(1::BIGINT)` gives `1` alone, but `0` in a column.",
    );
    expect(stdout).toContain(`\n${findingIn("first_only").record}\n`);
    expect(stdout).toMatch(
      /No working call was found:\n {2}sound_open.*Probed 1 of 2 functions .*: 1 error, 0 warnings\.\n$/s,
    );
  });
});
