// Builds dist/ whenever npm installs from source: in a clone, from a git URL, and for pre-commit.
// Nothing here may write to stdout, which pre-commit takes for the name of the packed file.
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, statSync, unlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const ABANDONED_AFTER_MS = 10 * 60_000;

const root = resolve(import.meta.dirname, "..");
const { name, dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const node = (args, env) => execFileSync(process.execPath, args, { cwd: root, env, stdio: ["ignore", 2, 2] });

/** npm hands the flags of the outer install, such as --global, down to this one. */
function installBuildTools() {
  const outerFlag =
    /^npm_config_(?:global|location|prefix|omit|only|production|dry_run|install_links|ignore_prepublish)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !outerFlag.test(key)));
  node(
    [process.env.npm_execpath, "ci", "--prefix", root, "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"],
    env,
  );
}

/**
 * For `npm install --global <git URL>`, npm prepares its temporary clone with a second global install. That
 * leaves a link to the clone where the package belongs, and the clone is then deleted.
 */
function removeLinkToTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: preparingGitClone } = process.env;
  if (!prefix || !preparingGitClone) return;
  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  if (!existsSync(installed) || !lstatSync(installed).isSymbolicLink()) return;
  if (realpathSync(installed) !== realpathSync(root)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

/** In a global install from git, npm starts this script twice at once. Gives the function that lets the next go. */
async function takeTurn() {
  const lock = join(root, ".preparing");
  for (;;) {
    try {
      mkdirSync(lock);
      return () => rmSync(lock, { recursive: true, force: true });
    } catch (error) {
      if (error.code !== "EEXIST") throw error;
      const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
      if (Date.now() - since > ABANDONED_AFTER_MS) rmSync(lock, { recursive: true, force: true });
      await sleep(200);
    }
  }
}

const needed = ["esbuild", "typescript", ...Object.keys(dependencies)];
const release = process.env._PACOTE_NO_PREPARE_ ? await takeTurn() : undefined;
try {
  if (needed.some((each) => !existsSync(join(root, "node_modules", each)))) installBuildTools();
  node([join(root, "scripts", "build.js"), "--types"]);
  removeLinkToTemporaryClone();
} finally {
  release?.();
}
