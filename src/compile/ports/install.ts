import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { hostPlatform } from "../../binary/platform.js";
import { TRIPLETS } from "../../ecosystem/vcpkg.js";
import { makeOwnFolder } from "../../support/own-folder.js";
import { definitions, generatorFlags } from "../cmake-arguments.js";
import { BuildFailed, Inconclusive, type Ports, type ProjectBuild } from "../job.js";
import { withFolderLock } from "../lock.js";
import { projectDir } from "../make-flags.js";
import { runStep } from "../run-step.js";
import { CI_TOOLS, type Manifest, readManifest } from "./manifest.js";
import { type Vcpkg, vcpkgEnvironment } from "./vcpkg.js";

export type Installed = Required<Pick<Ports, "prefix" | "variables" | "env" | "caveats">>;

/** vcpkg installs as CMake reads its toolchain file. An empty project keeps vcpkg's errors apart from the author's. */
const EMPTY_PROJECT = "cmake_minimum_required(VERSION 3.15...3.31)\nproject(ports LANGUAGES NONE)\n";
const RECORD = "installed-for.txt";
const PROGRESS = /^Installing \d+\/\d+ .*?(?=\.*\r?$)|^Restored \d+ package\(s\)/gm;
/** What vcpkg says before it builds anything, when the manifest asks for what no vcpkg at this commit can give. */
const MANIFEST_FAULT =
  /does not exist|while checking out baseline|was rejected because|no version database entry|baseline does not contain|does not have required feature|has no feature|unexpected field|mismatched type|is only supported on|invalid (?:package name|character)/i;
const FAILED_PORT = /^error: building \S+ failed/;
const MAX_SHOWN_LINES = 30;

const folderFor = ({ id }: Vcpkg, { workDir }: ProjectBuild): string => join(dirname(workDir), `vcpkg-${id}`);

/** An earlier build of this project has needed vcpkg. */
export const hasInstalledPorts = (vcpkg: Vcpkg, build: ProjectBuild): boolean =>
  existsSync(join(folderFor(vcpkg, build), RECORD));

/** The pipeline's settings, wherever the author has none of their own. */
function settingsFor(vcpkg: Vcpkg, { project }: ProjectBuild, dir: string, manifest: Manifest): Installed {
  const pipeline = TRIPLETS[hostPlatform()];
  const triplet = process.env.VCPKG_TARGET_TRIPLET || pipeline || "";
  const prefix = join(dir, "vcpkg_installed", triplet);
  const overlay = (name: string) => [join(project.root, CI_TOOLS, name)].find((path) => existsSync(path));
  return {
    prefix,
    variables: {
      CMAKE_TOOLCHAIN_FILE: vcpkg.toolchainFile,
      VCPKG_BUILD: "1",
      VCPKG_MANIFEST_DIR: manifest.lacksOverlay ? join(dir, "manifest") : projectDir(project),
      VCPKG_INSTALLED_DIR: dirname(prefix),
      VCPKG_TARGET_TRIPLET: triplet,
      VCPKG_HOST_TRIPLET: process.env.VCPKG_HOST_TRIPLET || pipeline,
      // What a port leaves of its build would fill the cache with gigabytes.
      VCPKG_INSTALL_OPTIONS: vcpkg.checkout && "--clean-buildtrees-after-build;--clean-packages-after-build",
    },
    env: {
      ...vcpkgEnvironment(vcpkg),
      VCPKG_OVERLAY_PORTS: process.env.VCPKG_OVERLAY_PORTS || overlay("vcpkg_ports"),
      VCPKG_OVERLAY_TRIPLETS: process.env.VCPKG_OVERLAY_TRIPLETS || overlay("toolchains"),
      OPENSSL_ROOT_DIR: prefix,
      OPENSSL_DIR: prefix,
      OPENSSL_USE_STATIC_LIBS: "true",
    },
    caveats: vcpkg.checkout
      ? []
      : ["the ports came from your own vcpkg, which may be at another commit than the registry's"],
  };
}

/** Changes when vcpkg might install something else. */
function fingerprint(settings: Installed, { files, overlays }: Manifest): string {
  const hash = createHash("sha256").update(JSON.stringify([settings, files]));
  for (const overlay of overlays.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory())) {
    for (const name of readdirSync(overlay, { recursive: true, encoding: "utf8" }).sort())
      hash.update(`${name} ${statSync(join(overlay, name), { throwIfNoEntry: false })?.mtimeMs}\n`);
  }
  return hash.digest("hex");
}

/** vcpkg's own words, from its first error on. CMake only adds that it failed, and then that it finds no make. */
function errorIn(printed: string): { first: string; lines: string[] } {
  const all = printed.split(/\r?\n/).filter((line) => line.trim());
  const start = all.findIndex((line) => /(?:^|: )error: |^CMake Error/.test(line));
  const rest = start < 0 ? all.slice(-MAX_SHOWN_LINES) : all.slice(start);
  const port = rest.find((line) => FAILED_PORT.test(line));
  const end = rest.findIndex((line) => line === port || line.startsWith("-- Running vcpkg install - failed"));
  const cause = rest.slice(0, Math.min(end < 0 ? rest.length : end, MAX_SHOWN_LINES));
  // CMake puts its message below the place, and vcpkg does so after a colon.
  const [head = "", next = ""] = start < 0 ? cause.slice(-1) : cause;
  const said = head.startsWith("CMake Error") ? next : head.endsWith(":") ? `${head} ${next}` : head;
  const sentences = [port, said].flatMap((line) => line?.replace(/^.*?error: /, "").trim() || []);
  return { first: sentences.join(". "), lines: port ? [...cause, port] : cause };
}

function installFailure(printed: string, isAsPipeline: boolean): BuildFailed {
  const { first, lines } = errorIn(printed);
  const summary = `vcpkg could not install the ports of vcpkg.json:\n${lines.join("\n")}`;
  if (isAsPipeline && !/^Installing \d/m.test(printed) && MANIFEST_FAULT.test(first)) {
    const cure = "Correct vcpkg.json. If it needs a newer vcpkg, set `vcpkg_commit` in the descriptor.";
    return new BuildFailed(summary, cure, [{ file: "vcpkg.json", message: `vcpkg: ${first}`, cure }]);
  }
  const help = "Mend what vcpkg names. With DUCKEXT_VCPKG=off, this machine's own libraries stand in.";
  return new Inconclusive(summary, help, [{ message: `vcpkg: ${first}` }]);
}

/** Has vcpkg install the project's ports for this machine, unless they are there, and gives what CMake needs. */
export async function installPorts(vcpkg: Vcpkg, build: ProjectBuild): Promise<Installed> {
  const dir = folderFor(vcpkg, build);
  const manifest = readManifest(projectDir(build.project));
  const settings = settingsFor(vcpkg, build, dir, manifest);
  const [record, wanted] = [join(dir, RECORD), fingerprint(settings, manifest)];
  makeOwnFolder(dir);
  await withFolderLock(dir, build, async () => {
    if (existsSync(record) && readFileSync(record, "utf8") === wanted && existsSync(settings.prefix)) return;
    const [source, binary] = [join(dir, "manifest"), join(dir, "cmake")];
    for (const path of [record, source, binary]) rmSync(path, { recursive: true, force: true });
    mkdirSync(source);
    for (const [name, text] of Object.entries({ ...manifest.files, "CMakeLists.txt": EMPTY_PROJECT }))
      writeFileSync(join(source, name), text);

    build.log("Installing the ports of vcpkg.json. vcpkg builds each one once, which may take minutes");
    const output = (text: string): void => {
      for (const [line] of text.matchAll(PROGRESS)) build.log(`vcpkg: ${line}`);
    };
    const command = ["cmake", "-S", source, "-B", binary, ...generatorFlags(build), ...definitions(settings.variables)];
    const { ok, messages } = await runStep({ ...build, output }, command, {
      env: settings.env,
      title: "Installing ports",
    });
    if (ok) return writeFileSync(record, wanted);
    const logs = ["vcpkg-manifest-install.log", "vcpkg-bootstrap.log"].map((name) => join(binary, name));
    const log = logs.find((path) => existsSync(path));
    // The pipeline's overlay has ports of its own.
    const lacksItsPort = !settings.env.VCPKG_OVERLAY_PORTS && /\bavro-c\b/.test(messages);
    throw installFailure(log ? readFileSync(log, "utf8") : messages, vcpkg.checkout !== undefined && !lacksItsPort);
  });
  return settings;
}
