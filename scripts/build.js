// Bundles src/ into dist/. With --types it also writes the library's declarations.
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, rmSync } from "node:fs";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundleValidate } from "./bundle-validate.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const common = { absWorkingDir: root, bundle: true, platform: "node", target: "node20.19", logLevel: "warning" };

const drivers = readdirSync(join(root, "src", "engines")).filter((file) => /-driver\.(?:ts|py)$/.test(file));

rmSync(join(root, "dist", "chunks"), { recursive: true, force: true });

await build({
  ...common,
  entryPoints: {
    index: "src/index.ts",
    cli: "src/cli/launch.ts",
    "link-launcher": "src/compile/cpp/link-launcher.ts",
    ...Object.fromEntries(drivers.map((file) => [parse(file).name, `src/engines/${file}`])),
  },
  loader: { ".py": "copy" },
  outdir: "dist",
  format: "esm",
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  packages: "external",
});

await bundleValidate(common);

// The grammar's package would compile a native module on install, so only this file of it is shipped.
const grammar = join(root, "node_modules", "tree-sitter-cpp");
copyFileSync(join(grammar, "tree-sitter-cpp.wasm"), join(root, "dist", "tree-sitter-cpp.wasm"));
copyFileSync(join(grammar, "LICENSE"), join(root, "dist", "tree-sitter-cpp.LICENSE"));

if (process.argv.includes("--types")) {
  const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
  rmSync(join(root, "dist", "types"), { recursive: true, force: true });
  execFileSync(process.execPath, [tsc, "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"], {
    cwd: root,
    stdio: ["ignore", 2, 2],
  });
}
