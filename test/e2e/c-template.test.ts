import { execFile } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { readLibrary } from "../../src/binary/library.js";
import { NEWEST_LINE, PORTABLE_C_API, RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { C } from "../../src/scaffold/templates/c.js";
import { offeredKinds } from "../../src/scaffold/templates/index.js";
import { parseScript } from "../../src/testing/sqllogic/parse.js";
import { expectProbeToPass } from "../probe/support.js";
import { duckdbHeaders } from "../support/duckdb-sources.js";
import { tempDir, writeFiles } from "../support/files.js";
import { expectSqlTestsToPass, needsLinux, newProject, stampLibrary } from "../support/native-projects.js";
import { duckext, mustRun, run, TEST_ENV } from "../support/run.js";
import { querySanitized, SANITIZER_FLAGS } from "../support/sanitizers.js";
import { needs, queryDuckdb } from "../support/tools.js";

const RELEASES = RELEASE_LINES.map((line) => line.duckdb);
const HEADERS = ["duckdb.h", "duckdb_extension.h"];

beforeEach((context) => {
  needsLinux(context);
  needs(context, "cmake", "make", "gcc", "python", "tar", ...RELEASES);
});

/** Builds with plain CMake, any warning being an error, and gives the extension's path. */
function build(project, name, { compiler = "gcc", flags = "-O2", headers = PORTABLE_C_API } = {}) {
  const out = tempDir();
  const settings = [`-DCMAKE_C_COMPILER=${compiler}`, `-DCMAKE_C_FLAGS=-Werror ${flags}`, "-Werror=dev"];
  mustRun("cmake", ["-S", project, "-B", out, `-DDUCKDB_HEADERS_DIR=${duckdbHeaders(headers)}`, ...settings]);
  mustRun("cmake", ["--build", out]);
  return stampLibrary(join(out, `lib${name}.so`), out, name, { abiType: "C_STRUCT", duckdbVersion: PORTABLE_C_API });
}

function edit(project, file, from, to) {
  const source = readFileSync(join(project, file), "utf8");
  expect(source).toContain(from);
  writeFiles(project, { [file]: source.replace(from, to) });
}

describe("with every starter", () => {
  let project;
  let extension;
  beforeEach(() => {
    project ??= newProject("c", "pond");
    extension ??= build(project, "pond");
  });

  test.for(RELEASES)("one binary passes its SQL tests in DuckDB %s", (release) => {
    expectSqlTestsToPass(project, extension, release);
  });

  test.for(RELEASES)("probe finds nothing in DuckDB %s", (release) => expectProbeToPass(project, extension, release));

  test("the aggregate takes OVER () and ORDER BY in the newest release", () => {
    const queries = ["DISTINCT pond_mean(i) OVER ()", "pond_mean(i ORDER BY -i)"].map(
      (call) => `SELECT ${call} FROM range(5000) AS numbers(i)`,
    );
    const [, ...answers] = queryDuckdb(NEWEST_LINE.duckdb, [`LOAD '${extension}'`, ...queries]);
    expect(answers).toEqual([{ rows: [[2499.5]] }, { rows: [[2499.5]] }]);
  });

  test("the entry point is all that it exports", () => {
    expect(readLibrary(readFileSync(extension)).exports).toEqual(["pond_init_c_api"]);
  });

  test("clang builds it against the newest headers, and the oldest release still runs it", (context) => {
    needs(context, "clang");
    const built = build(project, "pond", { compiler: "clang", headers: NEWEST_LINE.duckdb });
    expectSqlTestsToPass(project, built, RELEASES.at(-1));
  });

  test.for(RELEASES)("DuckDB %s loads it on a read-only database, and twice on a writable one", (release) => {
    const database = join(tempDir(), "pond.duckdb");
    const session = [`LOAD '${extension}'`, "SELECT pond_greet('you')", "SELECT pond_clamp(15, 0, 10)"];
    const greeted = [{ rows: [] }, { rows: [["Hello, you!"]] }];
    queryDuckdb(release, ["CREATE TABLE ducks (name VARCHAR)"], { database });

    const lacksMacro = { error: expect.stringContaining("pond_clamp does not exist") };
    expect(queryDuckdb(release, session, { database, readOnly: true })).toEqual([...greeted, lacksMacro]);
    for (const readOnly of [false, false, true]) {
      expect(queryDuckdb(release, session, { database, readOnly })).toEqual([...greeted, { rows: [[10]] }]);
    }
  });

  test.for(RELEASES)("an error in the macro's SQL fails LOAD with the message of DuckDB %s", (release) => {
    const uncommitted = ["BEGIN", "CREATE MACRO pond_clamp() AS 1"];
    const answers = queryDuckdb(release, [...uncommitted, `LOAD '${extension}'`, "ROLLBACK", "SELECT 1"]);
    expect(answers[2].error).toContain("write-write conflict");
    expect(answers[4]).toEqual({ rows: [[1]] });
  });
});

test.for(offeredKinds(C))("the %s starter works by itself", (kind) => {
  const project = newProject("c", "pond", [kind]);
  expectSqlTestsToPass(project, build(project, "pond"), NEWEST_LINE.duckdb);
});

test.for(["linux", "test"])("the name %s, which means something to the compiler or to CMake, builds", (name) => {
  const project = newProject("c", name, ["scalar"]);
  expectSqlTestsToPass(project, build(project, name), NEWEST_LINE.duckdb);
});

test("a second function of every kind, from duckext add, builds beside the first", () => {
  const project = newProject("c", "pond");
  for (const kind of offeredKinds(C)) {
    expect(duckext(["add", kind, `Second_${kind}`], { cwd: project })).toMatchObject({ status: 0 });
  }
  expectSqlTestsToPass(project, build(project, "pond"), NEWEST_LINE.duckdb);
});

describe("under the address and undefined-behaviour sanitizers", () => {
  function sqlRecords(project) {
    const dir = join(project, "test", "sql");
    return readdirSync(dir)
      .flatMap((file) => parseScript(readFileSync(join(dir, file), "utf8")).records)
      .filter((record) => record.sql);
  }

  test.for(RELEASES)("the SQL of every starter's test is clean in DuckDB %s", (release) => {
    const project = newProject("c", "pond");
    const records = sqlRecords(project);
    const statements = records.map(({ sql }) => sql);
    const { answers, leaks } = querySanitized(release, build(project, "pond", { flags: SANITIZER_FLAGS }), statements);
    expect(answers.map((answer) => "error" in answer)).toEqual(records.map(({ outcome }) => outcome === "error"));
    expect(leaks).toEqual([]);
  });

  test("a result that is not destroyed is noticed", () => {
    const project = newProject("c", "pond", ["macro"]);
    edit(project, "src/macro_clamp.c", "duckdb_destroy_result(&result);", "");
    const { leaks } = querySanitized(NEWEST_LINE.duckdb, build(project, "pond", { flags: SANITIZER_FLAGS }), []);
    expect(leaks.join()).toContain("register_macro_clamp");
  });

  test("a write past a buffer is noticed", () => {
    const project = newProject("c", "pond", ["scalar"]);
    edit(project, "src/scalar_greet.c", "buffer[size - 1]", "buffer[size]");
    const extension = build(project, "pond", { flags: SANITIZER_FLAGS });
    expect(() => querySanitized(NEWEST_LINE.duckdb, extension, ["SELECT pond_greet('you')"])).toThrow("heap-buffer");
  });
});

describe("DuckDB's headers", () => {
  const pinned = (header) => readFileSync(join(duckdbHeaders(PORTABLE_C_API), header));

  /** Serves what `content` gives for a file name, or 404. */
  async function mirror(content) {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request.url.slice(1));
      const body = content(request.url.slice(1));
      response.writeHead(body ? 200 : 404).end(body);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => server.close());
    return { requests, env: { DUCKDB_HEADERS_URL: `http://127.0.0.1:${server.address().port}` } };
  }

  // Not `run`, which would keep the mirror in this process from answering.
  function configure(project, settings) {
    const env = { ...TEST_ENV, DUCKDB_HEADERS_DIR: undefined, no_proxy: "127.0.0.1", ...settings };
    return new Promise((resolve) => {
      execFile("cmake", ["-S", project, "-B", join(project, "out")], { env }, (error, _stdout, stderr) =>
        resolve({ failed: Boolean(error), message: stderr.replace(/\s+/g, " ") }),
      );
    });
  }

  test("are downloaded once, match their pinned hashes, and are fetched again when damaged", async () => {
    const project = newProject("c", "pond", ["scalar"]);
    const { requests, env } = await mirror(pinned);
    expect(await configure(project, env)).toEqual({ failed: false, message: "" });
    expect(await configure(project, env)).toEqual({ failed: false, message: "" });
    expect(requests).toEqual(HEADERS);

    writeFiles(project, { "out/duckdb_headers/duckdb.h": "#error damaged" });
    await configure(project, env);
    expect(requests).toEqual([...HEADERS, "duckdb.h"]);
    expect(run("cmake", ["--build", join(project, "out")], { env })).toMatchObject({ status: 0 });
  });

  test.for([
    ["altered", (header) => `${pinned(header)}\n`, "is not the pinned file"],
    ["not there", () => undefined, "Could not download"],
  ])("are refused, with the way out, when they are %s", async ([, content, cause]) => {
    const project = newProject("c", "pond", ["scalar"]);
    const { failed, message } = await configure(project, (await mirror(content)).env);
    expect(failed).toBe(true);
    expect(message).toContain(cause);
    expect(message).toContain("Set DUCKDB_HEADERS_DIR");
    expect(existsSync(join(project, "out", "duckdb_headers", "duckdb.h"))).toBe(false);
  });

  test("come from the folder in the environment, relative to the project, with no download", async () => {
    const project = writeFiles(newProject("c", "pond", ["scalar"]), { "my headers/duckdb.h": pinned("duckdb.h") });
    const { requests, env } = await mirror(pinned);
    const settings = { ...env, DUCKDB_HEADERS_DIR: "my headers" };
    expect((await configure(project, settings)).message).toContain("my headers, which has no duckdb_extension.h");

    writeFiles(project, { "my headers/duckdb_extension.h": pinned("duckdb_extension.h") });
    expect(await configure(project, settings)).toEqual({ failed: false, message: "" });
    expect(run("cmake", ["--build", join(project, "out")], { env: settings })).toMatchObject({ status: 0 });
    expect(requests).toEqual([]);
  });
});
