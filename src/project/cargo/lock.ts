import { oncePer } from "../../support/once.js";
import type { SourceFile } from "../../tree/source-file.js";

/** From each crate in a lock file to those that it needs on any platform, at any of its versions. */
export const lockedGraph = oncePer((lockFile: SourceFile): Map<string, string[]> => {
  const graph = new Map<string, string[]>();
  let needed: string[] = [];
  for (const [, crate, dependency = ""] of lockFile.text.matchAll(/^name = "([\w-]+)|^ "([\w-]+)/gm)) {
    if (crate === undefined) needed.push(dependency);
    else {
      needed = graph.get(crate) ?? [];
      graph.set(crate, needed);
    }
  }
  return graph;
});
