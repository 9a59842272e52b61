import { oncePer } from "../../support/once.js";
import { childOf, parentOf } from "../../tree/paths.js";
import type { SourceFile } from "../../tree/source-file.js";
import type { With } from "../check.js";

/** For each pattern of a .gitignore, the plain texts that a path must hold to match it. */
const plainPartsOf = oncePer(({ text }: SourceFile): string[][] =>
  text
    .split("\n")
    .filter((pattern) => /^[^#!\s]/.test(pattern))
    .map((pattern) => `/${pattern.trim()}/`.replaceAll("//", "/").split(/\[[^[\]]*\]|[*?\\]/)),
);

/** Coarse, but it spares most runs the start of git. */
function mayBeIgnored({ project }: With<"project">, path: string): boolean {
  const enclosed = `/${path}/`;
  for (let dir = path; dir !== ""; ) {
    dir = parentOf(dir);
    const file = project.files.get(childOf(dir, ".gitignore"));
    if (file && plainPartsOf(file).some((parts) => parts.every((part) => enclosed.includes(part)))) return true;
  }
  return false;
}

/** Those of the paths that are on disk, but that git ignores. */
export function ignoredAmong(subject: With<"project">, paths: readonly string[]): Set<string> {
  const { project, history } = subject;
  if (!history || project.files.tree.source !== "disk") return new Set();
  const suspects = [...new Set(paths)].filter((path) => project.files.has(path) && mayBeIgnored(subject, path));
  return new Set(suspects.length > 0 ? history.ignored(suspects) : []);
}

/** Folders that the pipeline fills. */
const MADE_BY_PIPELINE = /^(?:build|configure|duckdb|extension-ci-tools|vcpkg\w*)(?:\/|$)/;

/** Those of the paths that the registry's checkout will lack, each with the reason. */
export function uncommittedAmong(
  subject: With<"project">,
  paths: readonly string[],
): Map<string, "missing" | "ignored"> {
  const { project } = subject;
  const seen = [...new Set(paths)].filter((path) => !MADE_BY_PIPELINE.test(path) && !project.isOutOfSight(path));
  const ignored = ignoredAmong(subject, seen);
  return new Map(
    seen
      .filter((path) => ignored.has(path) || !project.files.has(path))
      .map((path) => [path, ignored.has(path) ? "ignored" : "missing"]),
  );
}

export const LACKS = {
  missing: { cause: "does not exist", cure: "Commit it, or correct the path." },
  ignored: { cause: "is ignored by git", cure: "Commit it with `git add --force`, or take it out of .gitignore." },
};
