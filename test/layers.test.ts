import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, tempDir } from "./support/files.js";
import { run } from "./support/run.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** The rows of the table in the manual, from the top. */
const LAYERS = [...read("docs/architecture.md").matchAll(/^\| (`src\/[^|]+)\|/gm)].map(([, cell]) =>
  [...cell.matchAll(/`src\/(\w+)\/`/g)].map(([, folder]) => folder),
);

/** The files in which the project's linter raises `rule`. */
function refusedBy(rule, files) {
  const config = Object.fromEntries(["biome.json", "biome.layers.json", ".gitignore"].map((it) => [it, read(it)]));
  const biome = join(ROOT, "node_modules", "@biomejs", "biome", "bin", "biome");
  const { stdout } = run(process.execPath, [biome, "lint", "--reporter=github", "--max-diagnostics=none"], {
    cwd: tempDir({ ...config, ...files }),
  });
  const found = [...stdout.matchAll(new RegExp(`^::error title=\\S+/${rule},file=[^,]*?(src[/\\\\][^,]+)`, "gm"))];
  return found.map(([, path]) => path.replaceAll("\\", "/")).sort();
}

test("the manual lists every folder of src/", () => {
  const folders = readdirSync(join(ROOT, "src")).filter((name) => !name.includes("."));
  expect(LAYERS.flat()).toEqual(expect.arrayContaining(folders));
});

test("the linter lets a folder import only those below it in the manual's table", () => {
  const folders = LAYERS.flatMap((layer, depth) => layer.map((name) => ({ name, depth })));
  const imports = folders.flatMap((from) =>
    folders
      .filter((to) => to !== from)
      .map((to) => ({
        path: `src/${from.name}/uses-${to.name}.ts`,
        text: `export type { Thing } from "../${to.name}/thing.js";\n`,
        isUpward: to.depth <= from.depth,
      })),
  );
  const files = Object.fromEntries(imports.map(({ path, text }) => [path, text]));
  const upward = imports.filter(({ isUpward }) => isUpward).map(({ path }) => path);
  expect(upward.length).toBeGreaterThan(100);
  expect(refusedBy("noRestrictedImports", files)).toEqual(upward.sort());
});

test("the linter refuses a cycle, even one of types", () => {
  const files = {
    "src/tree/a.ts": 'import type { B } from "./b.js";\nexport type A = B[];\n',
    "src/tree/b.ts": 'import type { A } from "./a.js";\nexport type B = { a: A };\n',
  };
  expect(refusedBy("noImportCycles", files)).toEqual(Object.keys(files));
});
