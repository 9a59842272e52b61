import { hostPlatform } from "../../binary/platform.js";
import { vcpkgManifestOf } from "../../project/vcpkg.js";
import { missingTool } from "../../support/build-tools.js";
import { oncePer } from "../../support/once.js";
import { findProgram } from "../../support/process.js";
import { type Lack, NeedsPorts, type Ports, type ProjectBuild, type Rehearsal } from "../job.js";
import { hasInstalledPorts, type Installed, installPorts } from "./install.js";
import { isOnMachine, lendHeaders } from "./machine.js";
import { ensureVcpkg, NoVcpkg, vcpkgFor } from "./vcpkg.js";

const neededOn = ({ project }: ProjectBuild, platform = hostPlatform()): string[] =>
  vcpkgManifestOf(project.model)?.portsOn(platform) ?? [];

const borrowing = (names: readonly string[]): string[] =>
  names.length > 0 ? [`compiled with this machine's headers of ${names.join(", ")}, and not linked`] : [];

const doingWithout = (names: readonly string[]): string[] =>
  names.length > 0 ? [`built without ${names.join(", ")}, which vcpkg.json lists`] : [];

function fromMachine(build: ProjectBuild, names: readonly string[], noVcpkg?: Lack): Ports {
  const standIns = names.filter(isOnMachine);
  const absent = names.filter((name) => !standIns.includes(name));
  const common = { standIns, absent, noVcpkg, variables: {}, env: {} };
  if (build.target) {
    const caveats = [...borrowing(standIns), ...doingWithout(absent)];
    return { ...common, headersOnly: true, prefix: lendHeaders(build.workDir, standIns), caveats };
  }
  const standing = standIns.length > 0 ? [`this machine's ${standIns.join(", ")} stood in for vcpkg's`] : [];
  return { ...common, headersOnly: false, caveats: [...standing, ...doingWithout(absent)] };
}

/** A rehearsal has many rows, and must not wait for the same failure at each. */
const installsOf = oncePer((_: Rehearsal) => new Map<string, Promise<Installed>>());

function install(build: ProjectBuild): Promise<Installed> {
  const vcpkg = vcpkgFor(build);
  const installs = build.rehearsal && installsOf(build.rehearsal);
  const installing = installs?.get(vcpkg.id) ?? ensureVcpkg(vcpkg, build).then(() => installPorts(vcpkg, build));
  installs?.set(vcpkg.id, installing);
  return installing;
}

/** vcpkg builds only for this machine: for another, it would need a triplet for each of our stand-in compilers. */
async function fromVcpkg(build: ProjectBuild, names: readonly string[]): Promise<Ports> {
  const { prefix, variables, env, caveats } = await install(build);
  if (!build.target) return { standIns: [], absent: [], headersOnly: false, prefix, variables, env, caveats };
  const standIns = names.filter((name) => neededOn(build).includes(name));
  const absent = names.filter((name) => !standIns.includes(name));
  // Some projects put the ports' paths together from these.
  const { VCPKG_INSTALLED_DIR, VCPKG_TARGET_TRIPLET } = variables;
  return {
    standIns,
    absent,
    headersOnly: true,
    prefix,
    variables: { VCPKG_INSTALLED_DIR, _VCPKG_INSTALLED_DIR: VCPKG_INSTALLED_DIR, VCPKG_TARGET_TRIPLET },
    env: {},
    caveats: [...borrowing(standIns), ...doingWithout(absent)],
  };
}

async function preferVcpkg(build: ProjectBuild, names: readonly string[]): Promise<Ports> {
  if (!names.some((name) => neededOn(build).includes(name))) return fromMachine(build, names);
  if (!findProgram("cmake")) throw missingTool("cmake");
  try {
    return await fromVcpkg(build, names);
  } catch (error) {
    if (!(error instanceof NoVcpkg)) throw error;
    return fromMachine(build, names, error.lack);
  }
}

/**
 * Runs a build with the ports that `vcpkg.json` lists. A rehearsal takes them from vcpkg if it can be had. Any other
 * build takes this machine's libraries as long as they serve, which saves minutes.
 */
export async function withPorts<Result>(
  build: ProjectBuild,
  compile: (ports: Ports | undefined) => Promise<Result>,
): Promise<Result> {
  const names = neededOn(build, build.target?.platform);
  if (names.length === 0) return compile(undefined);
  const wantsVcpkg = build.rehearsal || process.env.VCPKG_TOOLCHAIN_PATH || hasInstalledPorts(vcpkgFor(build), build);
  if (wantsVcpkg || !names.every(isOnMachine)) return compile(await preferVcpkg(build, names));
  try {
    return await compile(fromMachine(build, names));
  } catch (error) {
    if (!(error instanceof NeedsPorts)) throw error;
    build.log(`This machine's ${names.join(", ")} did not serve, so vcpkg is tried`);
    const ports = await preferVcpkg(build, names);
    if (ports.noVcpkg)
      throw new NeedsPorts(`${error.message}\n${ports.noVcpkg.reason}`, ports.noVcpkg.help, error.errors);
    return compile(ports);
  }
}
