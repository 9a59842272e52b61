// Builds dist/ whenever npm installs from source: in a clone, from a git URL, and for pre-commit.
// Nothing here may write to stdout, which pre-commit takes for the name of the packed file.
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from "node:fs";
import { join, resolve } from "node:path";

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
 * leaves a link to the clone where the package belongs, and the clone is then deleted. It also loses whatever
 * the first install has unpacked there, which is why package.json bundles the dependencies.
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

const needed = ["esbuild", "typescript", ...Object.keys(dependencies)];
if (needed.some((each) => !existsSync(join(root, "node_modules", each)))) installBuildTools();
node([join(root, "scripts", "build.js"), "--types"]);
removeLinkToTemporaryClone();
