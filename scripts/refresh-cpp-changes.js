// Compares the src/include folders of two DuckDB releases. It writes what was removed, moved or renamed into
// src/ecosystem, and prints the changes that a compiler would not notice, for the catalogue of breaks.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { basesOf, gainedMembers, movedFields, nameParameters, silentChanges } from "./cpp-api/compare.js";
import { readApi } from "./cpp-api/read.js";

const [olderDir, newerDir, release] = process.argv.slice(2);
if (!/^v\d+\.\d+\.\d+$/.test(release ?? "")) {
  console.error("Usage: node scripts/refresh-cpp-changes.js <older src/include> <newer src/include> <newer vX.Y.Z>");
  process.exit(2);
}
const [older, newer] = [readApi(olderDir), readApi(newerDir)];

function write(name, text) {
  const path = fileURLToPath(new URL(`../src/ecosystem/${name}`, import.meta.url));
  writeFileSync(path, `// Written by scripts/refresh-cpp-changes.js from DuckDB's sources.\n\n${text}`);
  execFileSync("npx", ["biome", "format", "--write", path]);
}

const kept = new Set(newer.headers);
const removed = older.headers
  .filter((header) => !kept.has(header))
  .map((path) => path.replace(/^duckdb\/|\.hpp$/g, ""));
const lines = removed
  .sort()
  .join(" ")
  .match(/\S.{0,112}(?= |$)/g);
write(
  "removed-headers.ts",
  `export const HEADERS_REMOVED_IN = "${release}";

/** The C++ headers that the line before had, each without its \`duckdb/\` and \`.hpp\`. */
export const REMOVED_HEADERS = \`
  ${lines.join("\n  ")}\`;
`,
);

const [moved, gained] = [movedFields(older, newer), gainedMembers(older, newer)];
write(
  `breaks/${release.replace(/\.\d+$/, "")}/compared.ts`,
  `import type { MovedField } from "../moved.js";

/** What takes the place of each field that is gone or private, by \`Class.field\`. */
export const MOVED_FIELDS: Record<string, MovedField> = ${JSON.stringify(moved)};

/** For each class that lost members: its header, and then the members that it gained. */
export const GAINED_MEMBERS: Record<string, string> = ${JSON.stringify(gained)};

/** The base of each class that inherits from one of those. */
export const BASES: Record<string, string> = ${JSON.stringify(basesOf(older, new Set(Object.keys(gained))))};

/** By the name of a virtual method, the positions of its parameters that were strings and are now identifiers. */
export const NAME_PARAMETERS: Record<string, number[]> = ${JSON.stringify(nameParameters(older, newer))};
`,
);

for (const [kind, members] of Object.entries(silentChanges(older, newer)))
  console.log(`${kind}: ${members.join(", ")}\n`);
