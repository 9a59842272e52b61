import { existsSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import type { RowError } from "../report/platform-rows.js";
import { quote } from "../support/text.js";
import { Repository } from "../tree/repository.js";
import type { Stage } from "./stage.js";

const PATH_LIKE = /[\p{L}\p{N}_*-]+(?:[/.][\p{L}\p{N}_*-]+)+/gu;
const MAX_PATHS = 40;
const MAX_TEXT_LENGTH = 20_000;
const BUILD_OUTPUT = /(?:^|\/)(?:build|cmake_build|target|configure)\//;

export const inWorkTree = ({ exportDir, workTree }: Stage, text: string): string =>
  text.replaceAll(exportDir, () => workTree);

/** The error as it would read in the author's own folder. */
export function forAuthor(stage: Stage, { file, message, detail, ...rest }: RowError): RowError {
  const path = file && inWorkTree(stage, resolve(stage.project.root, file));
  const isOwn = path?.startsWith(stage.workTree);
  return {
    file: path && isOwn ? relative(".", path).replaceAll(sep, "/") : path,
    ...rest,
    message: inWorkTree(stage, message),
    detail: detail && inWorkTree(stage, detail),
  };
}

/** The cure, when an error names a file that the author has and the commit lacks. */
export function leftOutFile({ exportDir, workTree }: Stage, text: string): string | undefined {
  const words = text.slice(0, MAX_TEXT_LENGTH).replaceAll(exportDir, "").match(PATH_LIKE) ?? [];
  const patterns = [...new Set(words)].slice(0, MAX_PATHS).map((word) => `:(glob)**/${word}`);
  if (patterns.length === 0) return undefined;
  const repository = new Repository(workTree);
  const path = repository
    .run(["ls-files", "-z", "--cached", "--others", "--", ...patterns])
    .stdout.split("\0")
    .find((each) => each && !isAbsolute(each) && !BUILD_OUTPUT.test(each) && !existsSync(join(exportDir, each)));
  if (!path) return undefined;
  return repository.run(["check-ignore", "--quiet", "--", path]).ok
    ? `git ignores ${quote(path)}, so the registry will not have it. Take it out of .gitignore, and commit it.`
    : `${quote(path)} is not in this commit, so the registry will not have it. Commit it.`;
}
