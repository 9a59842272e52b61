import { createHash } from "node:crypto";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { VCPKG_COMMITS, VCPKG_URL } from "../../ecosystem/pipeline.js";
import { compareReleases } from "../../ecosystem/releases.js";
import { CacheUnwritable } from "../../engines/cache.js";
import { cacheDir } from "../../support/cache-dir.js";
import { errorCode, UserError } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { makeOwnFolder, removeOwnFolder } from "../../support/own-folder.js";
import { findProgram } from "../../support/process.js";
import { quote } from "../../support/text.js";
import type { Lack, ProjectBuild } from "../job.js";
import { withFolderLock } from "../lock.js";
import { runStep } from "../run-step.js";

const TOOLCHAIN_FILE = join("scripts", "buildsystems", "vcpkg.cmake");
/** Written last, so a folder without it is half made. */
const READY = "duckext-ready";
const OWN_VCPKG = "point VCPKG_ROOT or VCPKG_TOOLCHAIN_PATH to a vcpkg of your own";

export interface Vcpkg {
  /** Tells one vcpkg from another, in a folder's name. */
  id: string;
  toolchainFile: string;
  /** For the one that duckext keeps in its cache. The author's own has none. */
  checkout?: { dir: string; url: string; commit: string };
}

/** vcpkg itself cannot be had, which leaves this machine's libraries. */
export class NoVcpkg extends UserError {
  constructor(readonly lack: Lack) {
    super(lack.reason, lack.help);
  }
}

const shortHash = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 12);

const inCache = (name: string): string => resolve(cacheDir(), "vcpkg", name);

/** The author's own vcpkg, or else the commit that the registry would check out for this release. */
export function vcpkgFor({ project: { descriptor }, release }: ProjectBuild): Vcpkg {
  const { VCPKG_TOOLCHAIN_PATH, VCPKG_ROOT } = process.env;
  const own = VCPKG_TOOLCHAIN_PATH || (VCPKG_ROOT && join(VCPKG_ROOT, TOOLCHAIN_FILE));
  if (own) return { id: shortHash(resolve(own)), toolchainFile: resolve(own) };
  const pipeline = VCPKG_COMMITS.find(({ since }) => compareReleases(release, since) >= 0) ?? VCPKG_COMMITS.at(-1);
  const commit = descriptor?.text("extension", "vcpkg_commit")?.trim() || pipeline?.commit || "";
  const url = descriptor?.text("extension", "vcpkg_url")?.trim() || VCPKG_URL;
  const id = shortHash(`${url} ${commit}`);
  const dir = inCache(id);
  return { id, toolchainFile: join(dir, "vcpkg", TOOLCHAIN_FILE), checkout: { dir, url, commit } };
}

function makeInCache(dir: string): void {
  try {
    makeOwnFolder(dir);
  } catch (error) {
    throw errorCode(error) ? new CacheUnwritable(`cannot be written to (${errorCode(error)})`) : error;
  }
}

/** What vcpkg is run with. Ours keeps each port that it has built, for all projects. The author's has its own cache. */
export function vcpkgEnvironment({ checkout }: Vcpkg): Record<string, string> {
  const quiet = { VCPKG_DISABLE_METRICS: "1" };
  if (!checkout) return quiet;
  const binaries = process.env.VCPKG_DEFAULT_BINARY_CACHE || inCache("binaries");
  if (!process.env.VCPKG_DEFAULT_BINARY_CACHE) makeInCache(binaries);
  return { ...quiet, VCPKG_ROOT: join(checkout.dir, "vcpkg"), VCPKG_DEFAULT_BINARY_CACHE: binaries };
}

async function checkOut({ dir, url, commit }: NonNullable<Vcpkg["checkout"]>, build: ProjectBuild): Promise<void> {
  const root = join(dir, "vcpkg");
  // A hook's variables would lead git to the user's repository.
  const env = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined, GIT_TERMINAL_PROMPT: "0" };
  const step = async (title: string, ...command: string[]): Promise<void> => {
    const options = { title, show: "none", env: { ...env, VCPKG_DISABLE_METRICS: "1" } } as const;
    const { ok, messages, stdout } = await runStep(build, command, options);
    if (ok) return;
    const lines = `${messages}\n${stdout}`.split(/[\r\n]+/).filter((line) => line.trim());
    const said = lines.find((line) => /^(?:fatal|error|curl)\b/i.test(line)) ?? lines[0] ?? "it gave no reason";
    const reason = `vcpkg could not be set up from ${quote(url)}: ${said.trim().replace(/\.$/, "")}.`;
    throw new NoVcpkg({ reason, help: `Mend that and try again, or ${OWN_VCPKG}.` });
  };
  mkdirSync(root);
  await step("Fetching vcpkg", "git", "-C", root, "init", "--quiet", "--template=");
  // With its history, in which vcpkg looks up baselines and older versions.
  await step("Fetching vcpkg", "git", "-C", root, "fetch", "--progress", "--", url, commit);
  await step("Fetching vcpkg", "git", "-C", root, "checkout", "--quiet", "--detach", "FETCH_HEAD");
  const bootstrap = host.usesVisualStudio
    ? ["powershell", "-NoProfile", "-ExecutionPolicy", "Bypass", "-File", join(root, "scripts", "bootstrap.ps1")]
    : ["sh", join(root, "bootstrap-vcpkg.sh")];
  await step("Setting up vcpkg", ...bootstrap, "-disableMetrics");
}

/** Installs duckext's vcpkg if it is not there yet. It throws `NoVcpkg` if that cannot be done. */
export async function ensureVcpkg({ toolchainFile, checkout }: Vcpkg, build: ProjectBuild): Promise<void> {
  if (process.env.DUCKEXT_VCPKG === "off") {
    throw new NoVcpkg({
      reason: "vcpkg is not used, as DUCKEXT_VCPKG is off.",
      help: `Unset DUCKEXT_VCPKG. duckext then installs vcpkg, unless you ${OWN_VCPKG}.`,
    });
  }
  if (!checkout) {
    if (existsSync(toolchainFile)) return;
    const variable = process.env.VCPKG_TOOLCHAIN_PATH ? "VCPKG_TOOLCHAIN_PATH" : "VCPKG_ROOT";
    throw new UserError(
      `${variable} does not lead to a vcpkg: there is no ${toolchainFile}.`,
      "Correct it, or unset it to have duckext install vcpkg.",
    );
  }
  const { dir, url, commit } = checkout;
  const isReady = (): boolean =>
    [join(dir, READY), toolchainFile, join(dir, "vcpkg", host.program("vcpkg"))].every((path) => existsSync(path));
  if (isReady()) return;
  if (!findProgram("git"))
    throw new NoVcpkg({
      reason: "vcpkg is fetched with git, which is not on the PATH.",
      help: host.installHelp("git"),
    });
  makeInCache(dir);
  await withFolderLock(dir, build, async () => {
    if (isReady()) return;
    build.log(
      `Installing vcpkg ${commit.slice(0, 10)} from ${url} into ${dirname(dir)} (first use only, about 600 MB)`,
    );
    removeOwnFolder(dir);
    makeInCache(dir);
    try {
      await checkOut(checkout, build);
      writeFileSync(join(dir, READY), `${url} ${commit}\n`);
    } catch (error) {
      removeOwnFolder(dir);
      if (error instanceof NoVcpkg) build.log(error.message);
      throw error;
    }
  });
}
