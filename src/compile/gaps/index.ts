import { NO_IMPLICIT_MOVE } from "../cures.js";
import { crossGaps } from "./cross.js";
import { declaredGaps } from "./declared.js";
import type { Gap, Scene } from "./gap.js";
import { portGaps } from "./ports.js";

const OLD_GCC: Gap = {
  reason: "This GCC refuses a return that the registry's newer compiler accepts.",
  help: "Write `return std::move(...)` there.",
  explains: ({ text }) => NO_IMPLICIT_MOVE.test(text),
};

/** The cache has DuckDB's headers, and only some of its sources. */
const duckdbSources = ({ missesDuckdbSources }: Scene): Gap => ({
  reason: "The project uses a part of DuckDB's own sources, which are not here.",
  help: "`make release` builds with the whole of DuckDB.",
  explains: ({ kind, message }) =>
    kind === "header"
      ? missesDuckdbSources === true && !/^'?duckdb[./]/.test(message)
      : /^Cannot find source file|not an existing directory/.test(message) && /\bduckdb\/|headers\/v\d/.test(message),
});

/** All the ways in which a build falls short of the registry's, the most telling first. No error is looked at. */
export const gapsOf = (scene: Scene): Gap[] => [
  ...(scene.target?.platform === "windows_amd64_mingw" ? [] : [OLD_GCC]),
  ...portGaps(scene),
  ...declaredGaps(scene),
  ...(scene.project.flavour === "cpp" ? [duckdbSources(scene)] : []),
  ...crossGaps(scene),
];
