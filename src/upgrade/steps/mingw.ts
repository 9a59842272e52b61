import { textOf } from "../../formats/yaml/nodes.js";
import type { Setting } from "../../project/workflows.js";
import { commentOn, RUST_ON_MINGW } from "../../scaffold/exclusion.js";
import type { Rewrite, TextEdit, Upgrading } from "../step.js";
import { linesAfter, replaceIn } from "./edits.js";

const { platform } = RUST_ON_MINGW;

const addedTo = ({ at, text }: Setting): TextEdit[] =>
  text.includes(platform) ? [] : replaceIn(at, text, `${text.replace(/;$/, "")};${platform}`);

/** duckext's first Rust projects built MinGW. A descriptor that speaks of it at all has made its choice. */
export function* mingw({ project, descriptor }: Upgrading): Generator<Rewrite> {
  const isGenerated = project.files.get("src/lib.rs")?.text.includes("duckext:register");
  const above = descriptor?.entry("extension", "requires_toolchains")?.value;
  if (!isGenerated || !descriptor || !above || /mingw/i.test(descriptor.file.text)) return;
  const old = descriptor.entry("extension", "excluded_platforms")?.value;
  const listed = textOf(old);
  const added = old && listed ? addedTo({ text: listed, at: descriptor.at(old) }) : [];
  if (old && added.length === 0) return;
  const lines = [...commentOn(RUST_ON_MINGW, [platform]), ...(old ? [] : [`excluded_platforms: ${platform}`])];
  const inJobs = project.distributionJobs().flatMap(({ inputs, uses }) => {
    const [excluded, toolchains] = [inputs.get("exclude_archs"), inputs.get("extra_toolchains")];
    if (excluded) return addedTo(excluded);
    const isAbsent = toolchains && !uses.at.file.text.includes("exclude_archs");
    return isAbsent ? linesAfter(toolchains.at, [`exclude_archs: ${platform}`]) : [];
  });
  const edits = [linesAfter(descriptor.at(above), lines), ...added, ...inJobs];
  yield { summary: `no ${platform}, which the pipeline gets wrong`, edits };
}
