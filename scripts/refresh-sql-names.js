// Rewrites the table of SQL keywords and built-ins from each DuckDB release that `npm run setup-tools` installed.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const [output = new URL("../src/ecosystem/sql-names.ts", import.meta.url)] = process.argv.slice(2);
const tools = fileURLToPath(new URL("../.tools", import.meta.url));
const python = join(tools, "venv", ...(process.platform === "win32" ? ["Scripts", "python.exe"] : ["bin", "python"]));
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

const surveys = engines.map((engine) => {
  const env = { ...process.env, PYTHONPATH: join(tools, engine) };
  return JSON.parse(execFileSync(python, ["-c", SURVEY], { env, encoding: "utf8" }));
});

function table(constant, comment, key) {
  const names = [...new Set(surveys.flatMap((survey) => survey[key]))].filter((name) => /^\w+$/.test(name)).sort();
  const lines = names.join(" ").replace(/(.{1,116})(?: |$)/g, "  $1\n");
  return `/** ${comment} */\nexport const ${constant} = words(\`\n${lines}\`);\n`;
}

const releases = engines.map((engine) => engine.replace("duckdb-", "")).sort();
writeFileSync(
  output,
  [
    `// Written by scripts/refresh-sql-names.js from DuckDB ${releases.join(", ")}. All names are in lower case.\n`,
    "const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\\s+/));\n",
    table("SQL_KEYWORDS", "Keywords that need quotes as a name in some place, in at least one release.", "keywords"),
    table("BUILT_IN_FUNCTIONS", "Functions and macros of every kind.", "functions"),
    table("BUILT_IN_TYPES", "Types and their aliases.", "types"),
    table("BUILT_IN_COLLATIONS", "Collations, those of ICU included.", "collations"),
  ].join("\n"),
);
