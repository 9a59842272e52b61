import { C_HEADER_HASHES } from "../../ecosystem/c-header-hashes.js";
import { LATE_SLOTS_API, ORDERED_SLOTS_SIGN } from "../../ecosystem/late-slots.js";
import { compareReleases, parseRelease, releaseParts } from "../../ecosystem/releases.js";
import { callsOf } from "../../formats/cmake/script.js";
import { callsOfApi } from "../../project/c-api/later-calls.js";
import { oldestStableStamp, unlocksHeader } from "../../project/c-api/stable-stamp.js";
import type { Project } from "../../project/project.js";
import { quote } from "../../support/text.js";
import { nameOf, parentOf } from "../../tree/paths.js";
import type { Leftover, Proposal, Rewrite, Upgrading } from "../step.js";
import { replaceIn } from "./edits.js";

/** The functions that a header of the project's own offers to unstable builds only. */
function unstableFunctions(header: string): Set<string> {
  const table = /typedef struct \{(.*?)\} duckdb_ext_api_v1;/s.exec(header)?.[1] ?? "";
  const [, ...unstable] = table.split("#ifdef DUCKDB_EXTENSION_API_VERSION_UNSTABLE");
  return new Set(unstable.join("").match(/(?<=\(\*)duckdb_\w+/g));
}

/** A copy of DuckDB's headers is vendored code, which only its owner replaces. */
function* copiedHeaders(project: Project): Generator<Leftover> {
  const paths = project.walk().files.filter((path) => nameOf(path) === "duckdb_extension.h");
  for (const { path, text } of project.files.getAll(paths)) {
    if (unlocksHeader(project) && (text.includes(ORDERED_SLOTS_SIGN) || !oldestStableStamp(project).because)) continue;
    const call = callsOfApi(project, unstableFunctions(text)).find(({ conditional }) => !conditional);
    if (!call) continue;
    yield {
      at: call.at,
      message: `${quote(path)} is too old to offer ${quote(call.name)} to a stable build.`,
      cure: `Replace duckdb.h and duckdb_extension.h in ${quote(parentOf(path) || ".")} with those of DuckDB ${LATE_SLOTS_API}.`,
    };
  }
}

/** A project that duckext made downloads the headers of its stamp, and checks their hashes. */
function* pinnedHeaders(project: Project, api: string): Generator<Rewrite> {
  const settings = callsOf(project.cmake(), "set");
  const pin = settings.find(({ args }) => args[0]?.text === "DUCKDB_HEADERS_VERSION")?.args[1]?.text;
  const hashes = C_HEADER_HASHES[api];
  if (!pin || !parseRelease(pin) || !hashes || compareReleases(pin, api) >= 0) return;
  const [major, minor, patch] = releaseParts(api);
  const values = new Map([
    ["DUCKDB_HEADERS_VERSION", api],
    ...Object.entries(hashes).map(([header, hash]) => [`SHA256_${header}`, hash] as const),
    ...Object.entries({ MAJOR: major, MINOR: minor, PATCH: patch }).map(
      ([part, number]) => [`TARGET_DUCKDB_VERSION_${part}`, `${number}`] as const,
    ),
  ]);
  const edits = settings.flatMap(({ args: [name, old] }) => {
    const value = values.get(name?.text ?? "");
    return old && value ? replaceIn(old.at, old.text, value) : [];
  });
  yield { summary: `the headers of ${api}`, edits };
}

export function* cHeaders({ project }: Upgrading): Generator<Proposal> {
  if (project.flavour !== "c" || project.abiType !== "C_STRUCT") return;
  yield* copiedHeaders(project);
  yield* pinnedHeaders(project, parseRelease(project.targetVersion ?? "") ?? "");
}
