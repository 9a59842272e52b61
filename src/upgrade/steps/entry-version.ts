import { compareReleases, parseRelease } from "../../ecosystem/releases.js";
import { askedVersions } from "../../project/c-api/asked-versions.js";
import type { Place } from "../../tree/source-file.js";
import type { Rewrite, TextEdit, Upgrading } from "../step.js";
import { replaceIn } from "./edits.js";

/** Takes one comma with it. `undefined` if a comment stands between the arguments. */
function withoutArgument({ file, start, end }: Place): TextEdit | undefined {
  const head = file.text.slice(0, start).trimEnd();
  const [tail = "", next] = /^\s*([,)])\s*/.exec(file.text.slice(end)) ?? [];
  if (head.endsWith(",") && next) return { at: file.at(head.length - 1, end), text: "" };
  if (head.endsWith("(") && next) return { at: file.at(start, next === "," ? end + tail.length : end), text: "" };
  return undefined;
}

/** An entry point that asks for more than the stamp keeps out the older releases. */
export function* entryVersion({ project }: Upgrading): Generator<Rewrite> {
  const stamped = project.abiType === "C_STRUCT" ? parseRelease(project.targetVersion ?? "") : undefined;
  if (!stamped) return;
  for (const { version, at, optionalArgument } of askedVersions(project)) {
    if (parseRelease(version) && compareReleases(version, stamped) <= 0) continue;
    const removal = optionalArgument && withoutArgument(optionalArgument);
    const summary = "an entry point that asks for no more than the stamp";
    yield { summary, edits: removal ? [removal] : replaceIn(at, version, stamped) };
  }
}
