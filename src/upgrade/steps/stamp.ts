import { LATE_SLOTS_API, LATE_SLOTS_ORDERED_SINCE } from "../../ecosystem/late-slots.js";
import {
  compareReleases,
  crateOfRelease,
  newestStableCApi,
  PORTABLE_C_API,
  parseRelease,
} from "../../ecosystem/releases.js";
import { usesSecondApi } from "../../project/c-api/second-api.js";
import { oldestStableStamp, type StableStamp } from "../../project/c-api/stable-stamp.js";
import type { Project } from "../../project/project.js";
import { quote } from "../../support/text.js";
import type { Leftover, Proposal, TextEdit, Upgrading } from "../step.js";
import { requireCrates } from "./crates.js";
import { assignmentsOf, usesOf } from "./make-variables.js";

const TARGET = "TARGET_DUCKDB_VERSION";
const BINDING_CRATES = ["duckdb", "libduckdb-sys", "duckdb-loadable-macros"];

/** A download of anything but the C headers needs a release, where the C API's version will not do. */
const NEEDS_A_RELEASE = /:\/\/(?!.*src\/include)|\bpip3?\s+install\b/;

/** A stable stamp that is already right stays: its author may know of a call that reading cannot see. */
function isRight({ abiType, targetVersion = "" }: Project, api: string): boolean {
  const stamped = abiType === "C_STRUCT" ? parseRelease(targetVersion) : undefined;
  if (!stamped) return false;
  return stamped === LATE_SLOTS_API || (api === PORTABLE_C_API && compareReleases(stamped, api) <= 0);
}

function obstacle({ project, release }: Upgrading, { api, because }: StableStamp): Leftover | undefined {
  if (because && compareReleases(newestStableCApi(release) ?? PORTABLE_C_API, api) < 0) {
    return {
      at: because.at,
      message: `${quote(because.name)} needs the stable C API ${api}, which DuckDB ${release} lacks.`,
      cure: `Do without it, or upgrade to ${api} or later.`,
    };
  }
  const download = usesOf(project, TARGET).find(({ text }) => NEEDS_A_RELEASE.test(text));
  if (!download) return undefined;
  return {
    at: download.at,
    message: `This takes ${TARGET} for a release of DuckDB, so the build was not moved to the stable C API.`,
    cure: "Give the download a variable of its own, and run `duckext upgrade` again.",
  };
}

function makefileEdits(project: Project, api: string): TextEdit[] {
  const setAll = (variable: string, value: string): TextEdit[] =>
    assignmentsOf(project, variable).map(({ set }) => set(value));
  return [
    ...setAll("USE_UNSTABLE_C_API", "0"),
    ...setAll("UNSTABLE_C_API_FLAG", ""),
    ...setAll(TARGET, api),
    ...setAll("DUCKDB_EXTENSION_MIN_DUCKDB_VERSION", api),
  ];
}

/** Where the Makefile writes the footer in a way of its own, its variables cannot be trusted to move it. */
function* unreadStamp({ makefile }: Project): Generator<Leftover> {
  const match =
    makefile && /^[^#\n]*(?:C_STRUCT_UNSTABLE|USE_UNSTABLE_C_API\s*[:?]?=\s*[1$])/m.exec(makefile.file.text);
  if (!match) return;
  yield {
    at: makefile.file.at(match.index),
    message: "This may be an unstable build, but only running `make` would tell which C API it declares.",
    cure: "Give it the ABI type C_STRUCT, with the oldest version of the C API that the code allows.",
  };
}

/** Moves a Rust or C build to the oldest stable C API that its code allows. */
export function* stamp(upgrading: Upgrading): Generator<Proposal> {
  const { project } = upgrading;
  if (!["rust", "c"].includes(project.flavour) || project.abiType === "CPP" || usesSecondApi(project)) return;
  if (!project.abiType) return yield* unreadStamp(project);
  const wanted = oldestStableStamp(project);
  const { api, because, outdatedBindings } = wanted;
  if (isRight(project, api) && !outdatedBindings) return;
  const blocked = obstacle(upgrading, wanted);
  if (blocked) return yield blocked;

  const crate = crateOfRelease(LATE_SLOTS_ORDERED_SINCE);
  const crateEdits = outdatedBindings ? requireCrates(project, BINDING_CRATES, `=${crate}`) : [];
  if (outdatedBindings && crateEdits.length === 0) {
    return yield {
      at: outdatedBindings.at,
      message: `These bindings would call the wrong function for ${quote(because?.name ?? "")} on a newer DuckDB.`,
      cure: `Move them to ${crate} or later, and run \`duckext upgrade\` again.`,
    };
  }
  const reason = because ? `, for ${quote(because.name)}` : "";
  yield { summary: `the stable C API ${api}${reason}`, edits: [...makefileEdits(project, api), ...crateEdits] };
}
