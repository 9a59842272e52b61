import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { tempDir } from "../support/files.js";
import { DESCRIPTOR, PINNED, projectDir } from "../support/fixtures.js";
import { localGithub, REGISTRY_REPOSITORY } from "../support/github.js";
import { duckext, git } from "../support/run.js";

export const ENTRY = "extensions/my_ext/description.yml";
export const FORK = "myhandle/community-extensions";
export const OWN = DESCRIPTOR.replace(PINNED, "main");

/** A pushed project, and a clone of the registry. `listed` is the registry's copy of its descriptor. */
export function world({ changes = {}, listed } = {}) {
  const github = localGithub(listed && { [ENTRY]: listed });
  const dir = projectDir("c", { "description.yml": OWN, ...changes });
  const hash = github.publish(dir);
  const checkout = github.clone(REGISTRY_REPOSITORY);
  const submit = (args, env) => duckext(["submit", ...args], { cwd: dir, env: { ...github.env, ...env } });
  return { github, dir, hash, checkout, submit, into: ["--registry", checkout] };
}

/** All that a command could disturb in a clone. */
export const stateOf = (dir) =>
  ["for-each-ref", "status --porcelain --branch", "diff", "count-objects"].map((args) => git(dir, ...args.split(" ")));

/** The lines that the last commit adds and removes. */
export const changedLines = (dir) => git(dir, "show", "--format=", "--unified=0").match(/^[-+](?![-+]).*/gm);

/** A `gh` that records its arguments, has a stale second account, and fails at the subcommand that GH_FAILS names. */
export function standInGh() {
  const dir = tempDir();
  const log = join(dir, "log");
  const script = `#!${process.execPath}
const args = process.argv.slice(2);
require("node:fs").appendFileSync(${JSON.stringify(log)}, JSON.stringify(args) + "\\n");
if (args[0] === process.env.GH_FAILS) { console.error("gh says no"); process.exit(1); }
if (args[0] === "auth" && process.env.GH_IS_OLD && args.includes("--active")) { console.error("unknown flag: --active"); process.exit(1); }
if (args[0] === "auth" && !args.includes("--active")) { console.error("The token of another account is invalid."); process.exit(1); }
if (args[0] === "repo") require("node:child_process").execFileSync("git", ["remote", "add", args.at(-1), "https://github.com/${FORK}.git"]);
if (args[0] === "pr") console.log("the pull request's address");
`;
  writeFileSync(join(dir, "gh"), script, { mode: 0o755 });
  const calls = () =>
    (existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : []).map((line) => JSON.parse(line));
  return { env: { PATH: dir + delimiter + process.env.PATH }, calls };
}
