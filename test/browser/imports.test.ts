import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build, transform } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../support/files.js";

/** What the site's playground and form start from. */
const ENTRY_POINTS = ["src/browser/pasted.ts", "src/scaffold/project-files.ts", "src/scaffold/plan.ts"];

/** esbuild renames only real uses of a global, and not the same word in a sentence. */
const GLOBALS = ["process", "import.meta", "fetch", "XMLHttpRequest", "WebSocket"];
const define = Object.fromEntries(GLOBALS.map((name) => [name, `THE_GLOBAL.${name}`]));

test("what runs in the browser reaches for no disk, process or network", async () => {
  const options = { absWorkingDir: ROOT, bundle: true, write: false, metafile: true, outdir: "unwritten" };
  const { metafile } = await build({ ...options, entryPoints: ENTRY_POINTS, platform: "node", packages: "external" });
  const routes = new Map(ENTRY_POINTS.map((path) => [path, path]));
  const reaches = [];
  for (const [path, route] of routes) {
    for (const { path: imported, external } of metafile.inputs[path].imports) {
      if (!external && !routes.has(imported)) routes.set(imported, `${route} > ${imported}`);
      // Paths are only computed with, and the site bundles a library that does the same.
      if (imported.startsWith("node:") && imported !== "node:path") reaches.push(`${route}: ${imported}`);
    }
    const source = readFileSync(join(ROOT, path), "utf8");
    const { code } = await transform(source, { loader: "ts", define });
    const uses = code.match(/(?<=THE_GLOBAL\.)[\w.]+/g) ?? [];
    reaches.push(...uses.map((use) => `${route}: ${use}`));
  }
  expect(routes.has("src/validate/rules/index.ts")).toBe(true);
  expect(reaches).toEqual([]);
});
