import { type OpenStamp, UNVERSIONED } from "../binary/package.js";
import { PORTABLE_C_API } from "../ecosystem/releases.js";
import { hasMakefile, NeedsMake, type ProjectBuild } from "./job.js";

/** The footer of a project's binary. The release counts only for C++: a C API project's Makefile fixes its target. */
export function stampOf({ project, release, log }: ProjectBuild): OpenStamp {
  const { flavour, abiType, targetVersion } = project;
  // Not the commit's hash, as `make` has it: that would recompile a C++ extension after every commit.
  const extensionVersion = project.version ?? UNVERSIONED;
  if (flavour === "cpp") return { abiType: "CPP", duckdbVersion: release, extensionVersion };
  if (abiType && targetVersion) return { abiType, duckdbVersion: targetVersion, extensionVersion };
  if (hasMakefile(project)) throw new NeedsMake("only the Makefile can tell what goes into the footer");
  log(`Assuming the stable C API ${PORTABLE_C_API}, as there is no Makefile to say otherwise`);
  return { abiType: "C_STRUCT", duckdbVersion: PORTABLE_C_API, extensionVersion };
}
