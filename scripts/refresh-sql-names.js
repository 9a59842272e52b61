// Rewrites the tables of SQL keywords and built-ins from each DuckDB release that `npm run setup-tools` installed,
// and from the newest shell of its line, which has more extensions built in.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const [folder = fileURLToPath(new URL("../src/ecosystem", import.meta.url))] = process.argv.slice(2);
const tools = fileURLToPath(new URL("../.tools", import.meta.url));
const python = join(tools, "venv", ...(process.platform === "win32" ? ["Scripts", "python.exe"] : ["bin", "python"]));
const exe = process.platform === "win32" ? ".exe" : "";
const engines = existsSync(tools) ? readdirSync(tools).filter((name) => /^duckdb-\d/.test(name)) : [];
if (engines.length === 0) {
  console.error("No DuckDB release is installed. Run npm run setup-tools first.");
  process.exit(2);
}

// The grammar also claims a few keywords that it calls unreserved, so each of those is tried as a function.
const SURVEY = `
import duckdb, json
column = lambda sql: [row[0].lower() for row in duckdb.execute(sql).fetchall()]
def is_callable(word):
    try:
        with duckdb.connect() as connection:
            connection.execute(f'CREATE MACRO "{word}"(x) AS x + 1')
            connection.execute(f'CREATE TEMP MACRO "{word}"(x, y) AS TABLE SELECT x + y')
            table = connection.execute(f"FROM {word}(40, 2)").fetchall()
            connection.execute(f'DROP MACRO TABLE temp.main."{word}"')
            return table == connection.execute(f"SELECT {word}(41)").fetchall() == [(42,)]
    except duckdb.Error:
        return False
keywords = duckdb.execute("SELECT keyword_name, keyword_category FROM duckdb_keywords()").fetchall()
print(json.dumps({
    "keywords": [word for word, category in keywords if category != "unreserved" or not is_callable(word)],
    "functions": column("SELECT function_name FROM duckdb_functions()"),
    "types": column("SELECT type_name FROM duckdb_types()"),
    "collations": column("SELECT collname FROM pragma_collations()"),
}))
`;

function shellFunctions(release) {
  const target = mkdtempSync(join(tmpdir(), "duckdb-cli-"));
  const line = release.replace(/\d+$/, "*");
  execFileSync(python, ["-m", "pip", "install", "--quiet", "--target", target, `duckdb-cli==${line}`]);
  // Older packages keep the program in the second folder.
  const shell = ["duckdb_cli", "bin"].map((dir) => join(target, dir, `duckdb${exe}`)).find(existsSync);
  const query = "SELECT lower(function_name) FROM duckdb_functions()";
  const names = execFileSync(shell, ["-init", devNull, "-list", "-noheader", "-c", query], { encoding: "utf8" });
  rmSync(target, { recursive: true });
  return names.split(/\r?\n/);
}

const releases = engines.map((engine) => engine.replace("duckdb-", "")).sort();
const surveys = releases.map((release) => {
  const env = { ...process.env, PYTHONPATH: join(tools, `duckdb-${release}`) };
  const survey = JSON.parse(execFileSync(python, ["-c", SURVEY], { env, encoding: "utf8" }));
  return { ...survey, withShell: [...survey.functions, ...shellFunctions(release)] };
});

const inAny = (key) => surveys.flatMap((survey) => survey[key]);
const without = (names, others) => names.filter((name) => !others.includes(name));

function wrapped(names) {
  const sorted = [...new Set(names)].filter((name) => /^\w+$/.test(name)).sort();
  return `\`\n${sorted.join(" ").replace(/(.{1,116})(?: |$)/g, "  $1\n")}\``;
}

const table = (constant, comment, names) => `/** ${comment} */\nexport const ${constant} = words(${wrapped(names)});\n`;
const write = (file, ...parts) =>
  writeFileSync(
    join(folder, file),
    [
      `// Written by scripts/refresh-sql-names.js from DuckDB ${releases.join(", ")}. All names are in lower case.\n`,
      ...parts,
    ].join("\n"),
  );

write(
  "sql-names.ts",
  "const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\\s+/));\n",
  table(
    "SQL_KEYWORDS",
    "Keywords that need quotes as a name in some place, in at least one release.",
    inAny("keywords"),
  ),
  table("BUILT_IN_FUNCTIONS", "Functions and macros of every kind, the shell's included.", inAny("withShell")),
  table(
    "SHELL_FUNCTIONS",
    "Those that the shell has and DuckDB's Python package lacks.",
    surveys.flatMap(({ withShell, functions }) => without(withShell, functions)),
  ),
  table("BUILT_IN_TYPES", "Types and their aliases.", inAny("types")),
  table("BUILT_IN_COLLATIONS", "Collations, those of ICU included.", inAny("collations")),
);

const [before, newest] = surveys.slice(-2).map(({ withShell }) => withShell);
write(
  "added-functions.ts",
  `export const FUNCTIONS_ADDED_IN = "v${releases.at(-1)}";\n`,
  `/** The built-in functions that the line before lacked. */\nexport const ADDED_FUNCTIONS = ${wrapped(without(newest, before))};\n`,
);
