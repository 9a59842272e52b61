import { cacheDir } from "../support/cache-dir.js";
import { host } from "../support/host.js";
import { findProgram } from "../support/process.js";
import type { ProjectBuild } from "./job.js";

/** Ninja 1.11 misreads these in a compiler's list of headers, and then compiles everything each time. */
const BEYOND_NINJA = /['"`&?*^;<>|]/;

/** Ninja is the registry's choice too, and the quickest to see what changed. */
export function generatorFlags({ project, target }: Pick<ProjectBuild, "project" | "target">): string[] {
  if ((host.usesVisualStudio && !target) || process.env.CMAKE_GENERATOR) return [];
  const suitsNinja = !BEYOND_NINJA.test(project.root + cacheDir()) || !findProgram("make");
  return ["-G", suitsNinja && findProgram("ninja") ? "Ninja" : "Unix Makefiles"];
}

/** CMake writes these values into files of its own, where a backslash would start an escape. */
export const definitions = (variables: Record<string, string | undefined>, { slashed } = host): string[] =>
  Object.entries(variables).flatMap(([name, value]) => (value ? [`-D${name}=${slashed(value)}`] : []));
