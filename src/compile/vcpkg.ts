import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { ProjectSummary } from "../project/summary.js";
import type { ProjectBuild } from "./job.js";
import { withRealRoot } from "./make-flags.js";

/** The Makefile's PROJ_DIR, which holds `vcpkg.json` and a C project's `CMakeLists.txt`. */
export const projectDir = (project: ProjectSummary): string =>
  resolve(project.root, withRealRoot(project, project.makeVariable("PROJ_DIR")?.trim() ?? ""));

/** The ports that `vcpkg.json` lists. Whether the file is sound is for `validate` and vcpkg to say. */
export function vcpkgDependencies(project: ProjectSummary): string[] {
  const manifest = join(projectDir(project), "vcpkg.json");
  if (!existsSync(manifest)) return [];
  try {
    const text = readFileSync(manifest, "utf8").replace(/^\ufeff/, "");
    const { dependencies } = JSON.parse(text) as { dependencies: (string | { name: string })[] };
    const names = dependencies.map((each) => (typeof each === "string" ? each : each.name));
    // These are vcpkg's own helpers.
    return names.filter((name) => !name.startsWith("vcpkg-"));
  } catch {
    return [];
  }
}

/** vcpkg is not asked to cross-compile: it would need a triplet for our stand-in compilers. */
export const usesVcpkg = ({ target }: ProjectBuild): boolean => !target && Boolean(process.env.VCPKG_TOOLCHAIN_PATH);

/** The variables that hand a project's `vcpkg.json` to the vcpkg that VCPKG_TOOLCHAIN_PATH names. */
export function vcpkgVariables(build: ProjectBuild): Record<string, string | undefined> {
  const { VCPKG_TOOLCHAIN_PATH, VCPKG_TARGET_TRIPLET, VCPKG_HOST_TRIPLET } = process.env;
  // With no dependency, vcpkg would only fail on the overlays in a submodule that is not checked out.
  if (!usesVcpkg(build) || vcpkgDependencies(build.project).length === 0) return {};
  return {
    CMAKE_TOOLCHAIN_FILE: VCPKG_TOOLCHAIN_PATH,
    VCPKG_BUILD: "1",
    VCPKG_MANIFEST_DIR: projectDir(build.project),
    VCPKG_TARGET_TRIPLET,
    VCPKG_HOST_TRIPLET,
  };
}
