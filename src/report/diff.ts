import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { Change } from "../validate/fix-in-memory.js";
import { portablePath } from "./paths.js";

/** A patch that `git apply` takes. */
export function formatDiff({ path, before, after }: Change): string {
  const name = portablePath(path);
  return createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}
