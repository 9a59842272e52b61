// Rewrites the bundled table of taken names from a checkout of duckdb/community-extensions.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";

const [checkout, output = new URL("../src/ecosystem/taken-names.ts", import.meta.url)] = process.argv.slice(2);
if (!checkout || !existsSync(join(checkout, "extensions"))) {
  console.error("Usage: node scripts/refresh-taken-names.js <checkout of duckdb/community-extensions> [output]");
  process.exit(2);
}

const rows = readdirSync(join(checkout, "extensions"))
  .sort()
  .flatMap((name) => {
    const path = join(checkout, "extensions", name, "description.yml");
    if (!existsSync(path)) return [];
    const { repo } = parse(readFileSync(path, "utf8"), { uniqueKeys: false });
    return `  [${JSON.stringify(name)}, ${JSON.stringify(repo.github)}],\n`;
  });

writeFileSync(
  output,
  `// Written by scripts/refresh-taken-names.js from duckdb/community-extensions.

/** From each name in the registry to the repository that holds it. */
export const TAKEN_NAMES: ReadonlyMap<string, string> = new Map([
${rows.join("")}]);
`,
);
console.error(`Wrote ${rows.length} names.`);
