// Writes src/ecosystem/removed-headers.ts from the src/include folders of two DuckDB releases.
import { readdirSync, writeFileSync } from "node:fs";

const [older, newer, release] = process.argv.slice(2);
if (!/^v\d+\.\d+\.\d+$/.test(release ?? "")) {
  console.error(
    "Usage: node scripts/refresh-removed-headers.js <older src/include> <newer src/include> <newer vX.Y.Z>",
  );
  process.exit(2);
}

const headersIn = (dir) =>
  readdirSync(dir, { recursive: true }).flatMap(
    (path) => /^duckdb\/(.+)\.hpp$/.exec(path.replaceAll("\\", "/"))?.[1] ?? [],
  );
const kept = new Set(headersIn(newer));
const removed = headersIn(older).filter((header) => !kept.has(header));
const lines = removed
  .sort()
  .join(" ")
  .match(/\S.{0,112}(?= |$)/g);

writeFileSync(
  new URL("../src/ecosystem/removed-headers.ts", import.meta.url),
  `// Written by scripts/refresh-removed-headers.js from DuckDB's sources.

export const HEADERS_REMOVED_IN = "${release}";

/** The C++ headers that the line before had, each without its \`duckdb/\` and \`.hpp\`. */
export const REMOVED_HEADERS = \`
  ${lines.join("\n  ")}\`;
`,
);
