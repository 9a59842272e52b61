// Packs duckext and create-duckdb-ext, and prints the two paths. Usage: npm run pack [-- <folder>]
// `npx <name>` looks for a package of that name, so each command needs its own. Both hold the whole tool.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const root = resolve(import.meta.dirname, "..");
const destination = resolve(process.argv[2] ?? join(root, "packed"));
const npm = process.env.npm_execpath;
if (!npm) {
  console.error("Run this as `npm run pack`.");
  process.exit(2);
}

const {
  scripts: _scripts,
  bundleDependencies: _forGitInstalls,
  devDependencies: _tools,
  ...manifest
} = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const DESCRIPTIONS = {
  duckext: manifest.description,
  "create-duckdb-ext": "Create a DuckDB community extension in Rust, C or C++",
};

execFileSync(process.execPath, [join(root, "scripts", "build.js"), "--types"], { stdio: ["ignore", 2, 2] });
mkdirSync(destination, { recursive: true });
const stage = mkdtempSync(join(tmpdir(), "duckext-pack-"));
try {
  for (const path of [...manifest.files, "README.md", "LICENSE"])
    cpSync(join(root, path), join(stage, path), { recursive: true });
  for (const [name, description] of Object.entries(DESCRIPTIONS)) {
    // One command each, or a global install of both would clash.
    const own = { ...manifest, name, description, bin: { [name]: manifest.bin[name] } };
    writeFileSync(join(stage, "package.json"), `${JSON.stringify(own, null, 2)}\n`);
    execFileSync(process.execPath, [npm, "pack", "--silent", "--pack-destination", destination], {
      cwd: stage,
      stdio: ["ignore", "ignore", 2],
    });
    console.log(join(destination, `${name}-${manifest.version}.tgz`));
  }
} finally {
  rmSync(stage, { recursive: true, force: true });
}
