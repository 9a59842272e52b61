import { spawnSync } from "node:child_process";
import { devNull } from "node:os";
import { join } from "node:path";
import { ROOT } from "./files.js";

/** Keeps the user's git settings and cache out of the tests. */
export const TEST_ENV = {
  ...process.env,
  FORCE_COLOR: undefined,
  COLUMNS: undefined,
  DUCKEXT_CACHE_DIR: join(ROOT, ".tools", "cache"),
  // No test may fetch vcpkg, or depend on the user's own.
  DUCKEXT_VCPKG: "off",
  VCPKG_ROOT: undefined,
  VCPKG_TOOLCHAIN_PATH: undefined,
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};

/** Gives `{ status, stdout, stderr }`. */
export function run(program, args, { env, ...options } = {}) {
  const result = spawnSync(program, args, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    env: { ...TEST_ENV, ...env },
    ...options,
  });
  return { status: result.status, stdout: result.stdout ?? "", stderr: result.stderr ?? String(result.error) };
}

/** Gives stdout, or fails the test with all that the program printed. */
export function mustRun(program, args, options) {
  const { status, stdout, stderr } = run(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} exited with ${status}\n${stdout}\n${stderr}`);
  return stdout;
}

export const duckext = (args, options) => run(process.execPath, [join(ROOT, "bin", "duckext.js"), ...args], options);

export const createDuckdbExt = (args, options) =>
  run(process.execPath, [join(ROOT, "bin", "create-duckdb-ext.js"), ...args], options);

export const git = (dir, ...args) => mustRun("git", args, { cwd: dir }).trim();

/** Commits all of `dir`, making it a repository first, and gives the commit's hash. */
export function commitAll(dir, message = "Work") {
  git(dir, "init", "--quiet", "--initial-branch=main");
  git(dir, "add", "--all");
  git(dir, "commit", "--quiet", "--allow-empty", "--message", message);
  return git(dir, "rev-parse", "HEAD");
}
