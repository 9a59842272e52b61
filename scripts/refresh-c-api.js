// Writes src/ecosystem/c-api.ts from the newest DuckDB's duckdb_extension.h.
import { readFileSync, writeFileSync } from "node:fs";

const [header] = process.argv.slice(2);
const table = header && /typedef struct \{(.*?)\} duckdb_ext_api_v1;/s.exec(readFileSync(header, "utf8"))?.[1];
if (!table) {
  console.error("Usage: node scripts/refresh-c-api.js <path to duckdb_extension.h>");
  process.exit(2);
}

// What stands before the first #if is the oldest stable API.
const groups = table
  .split(/^#if/m)
  .slice(1)
  .map((block) => {
    const version = /^ DUCKDB_API_VERSION_AT_LEAST\((\d+), (\d+), (\d+)\)/.exec(block);
    const names = Array.from(block.matchAll(/\(\*duckdb_(\w+)\)\s*\(/g), (match) => match[1]).sort();
    const lines = names.join(" ").match(/\S.{0,112}(?= |$)/g);
    return `  [\n    "${version ? `v${version.slice(1).join(".")}` : "unstable"}",\n    \`${lines.join("\n    ")}\`,\n  ],`;
  });

writeFileSync(
  new URL("../src/ecosystem/c-api.ts", import.meta.url),
  `// Written by scripts/refresh-c-api.js from DuckDB's duckdb_extension.h.

/** The functions that the oldest stable C API lacks, without their \`duckdb_\`, by the API version that has them. */
export const LATER_C_FUNCTIONS: readonly (readonly [api: string, names: string])[] = [
${groups.join("\n")}
];
`,
);
