import { callsOf } from "../../formats/cmake/script.js";
import { installedAssets } from "../../scaffold/installed-assets.js";
import type { Rewrite, Upgrading } from "../step.js";
import { wholeLines } from "./edits.js";

/** duckext's first C projects built for the runner's own processor. */
export function* macosArchitecture({ project }: Upgrading): Generator<Rewrite> {
  const cmake = project.flavour === "c" ? project.cmake() : undefined;
  const [start] = callsOf(cmake, "project");
  if (!start || callsOf(cmake, "find_duckdb_headers").length === 0) return;
  const texts = [project.makefile?.file, ...(cmake?.commands ?? []).map(({ at }) => at.file)];
  if ([...new Set(texts)].some((file) => /OSX_BUILD_ARCH|OSX_ARCHITECTURES/.test(file?.text ?? ""))) return;
  const { file, start: offset } = wholeLines(start.at);
  const text = `\n${installedAssets().templates.renderPart("c/parts/macos-architecture.cmake", {})}\n\n`;
  yield { summary: "the right processor on macOS", edits: [{ at: file.at(offset), text }] };
}
