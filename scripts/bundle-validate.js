// Bundles `validate` with its dependencies into one function, which src/cli/quick/code-cache.ts loads.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** The bundle holds other people's code, so their licences go with it. */
function licensesOf(root, inputs) {
  const dirs = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...dirs].sort().map((dir) => {
    const { name, license, author } = JSON.parse(readFileSync(join(root, dir, "package.json"), "utf8"));
    const file = readdirSync(join(root, dir)).find((each) => /^licen[cs]e/i.test(each));
    const text = file ? readFileSync(join(root, dir, file), "utf8") : `By ${author?.name ?? author}.\n`;
    return `# ${name} (${license})\n\n${text}`;
  });
}

/** Most runs need none of these parsers, so each is set up at its first use. */
const lazyParsers = {
  name: "lazy",
  setup({ onResolve, onLoad, initialOptions }) {
    onResolve(
      { filter: /^(?:csv-parse\/sync|toml-eslint-parser|spdx-expression-parse)$/, namespace: "file" },
      ({ path }) => ({
        path,
        namespace: "lazy",
      }),
    );
    onLoad({ filter: /^/, namespace: "lazy" }, async ({ path }) => {
      const real = await import(path);
      const load = `require(${JSON.stringify(path)})`;
      const getters = Object.keys(real).map((name) => `get ${name}() { return ${load}.${name}; }`);
      const exports = typeof real.default === "function" ? `(...args) => ${load}(...args)` : `{ ${getters} }`;
      return { contents: `module.exports = ${exports};`, resolveDir: initialOptions.absWorkingDir };
    });
  },
};

export async function bundleValidate(common) {
  const root = common.absWorkingDir;
  const commonJs = { ...common, format: "cjs", define: { "import.meta.dirname": "__dirname" } };
  await build({ ...commonJs, entryPoints: ["src/cli/quick/start.ts"], outfile: "dist/start.cjs" });
  const { outputFiles, metafile } = await build({
    ...commonJs,
    entryPoints: ["src/cli/quick/validate.ts"],
    mainFields: ["module", "main"],
    supported: { "dynamic-import": false },
    plugins: [lazyParsers],
    minify: true,
    legalComments: "none",
    lineLimit: 200,
    metafile: true,
    write: false,
  });
  // It is read as Latin-1, which is quickest. esbuild escapes all but the insides of regular expressions.
  const code = outputFiles[0].text.replace(
    /[^\0-\x7f]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const stamp = createHash("sha256").update(code).digest("hex").slice(0, 32);
  writeFileSync(join(root, "dist", "validate.cjs"), `(function (module, require, __dirname) {${code}\n})\n//${stamp}`);
  writeFileSync(
    join(root, "dist", "validate.cjs.LICENSES.txt"),
    licensesOf(root, Object.keys(metafile.inputs)).join("\n"),
  );
}
