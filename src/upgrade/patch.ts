import { relative } from "node:path";
import { createTwoFilesPatch, OMIT_HEADERS } from "diff";
import { gitAnswer } from "../support/git.js";
import { withSlashes } from "../tree/paths.js";
import type { Change } from "./draft.js";

/** One character for each byte, so that the patch holds a file of any encoding as it is. */
const asBytes = (content: Uint8Array = new Uint8Array()): string => Buffer.from(content).toString("latin1");

function patchOf({ before, after }: Change, name: string): Buffer {
  const [a, b] = [`a/${name}`, `b/${name}`];
  const from = before ? [`--- ${a}`] : ["new file mode 100644", "--- /dev/null"];
  const options = { context: 3, headerOptions: OMIT_HEADERS };
  const hunks = createTwoFilesPatch(a, b, asBytes(before), asBytes(after), undefined, undefined, options);
  const header = [`diff --git ${a} ${b}`, ...from, `+++ ${b}`, ""].join("\n");
  return Buffer.concat([Buffer.from(header), Buffer.from(hunks, "latin1")]);
}

/** What `git diff` would print. Its paths start at the top of the git repository, wherever `root` lies in that. */
export function patchesOf(changes: readonly Change[], root: string): Buffer[] {
  const prefix = gitAnswer(root, ["rev-parse", "--show-prefix"]) ?? "";
  return changes.map((change) => patchOf(change, prefix + withSlashes(relative(root, change.path))));
}
