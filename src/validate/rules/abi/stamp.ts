import { stampRefusal } from "../../../binary/loader.js";
import {
  C_API_V2_SINCE,
  compareReleases,
  crateOfRelease,
  NEWEST_LINE,
  newestStableCApi,
  PORTABLE_C_API,
  RELEASE_LINES,
} from "../../../ecosystem/releases.js";
import { compiledCode } from "../../../project/code/compiled.js";
import { entriesOf } from "../../../project/code/own-entries.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";
import { defineCheck, described, type Example, type Fault } from "../../check.js";

const inMakefile = (bad: string, good: string): Example => ({ project: "c", file: "Makefile", bad, good });
const STABLE = `TARGET_DUCKDB_VERSION = ${PORTABLE_C_API}`;

function migrationSteps(project: Project, release: string): string {
  const newest = newestStableCApi(release);
  const bindings =
    project.flavour === "rust"
      ? ` with bindings from libduckdb-sys ${crateOfRelease(newest ?? release)}`
      : " with that release's headers";
  return (
    `Move to the stable C API: (1) set \`USE_UNSTABLE_C_API = 0\`; (2) set \`${STABLE}\`, or \`${newest}\`${bindings} if you call formerly unstable functions; ` +
    "(3) in the latter case pin `andium` in the descriptor to a commit that suits DuckDB 1.4."
  );
}

function* stableFaults(
  project: Project,
  release: string,
): Generator<Fault<"abi/not-a-c-api-version" | "abi/wrong-entry-kind">> {
  const claims = compiledCode(project).flatMap((code) =>
    code
      .search("min_duckdb_version", /\bmin_duckdb_version\s*=\s*" *"/g)
      .map(({ at }) => ({ at, version: at.file.text.slice(at.start, at.end).split('"')[1] })),
  );
  const stamped = { at: project.makefile?.placeOf("TARGET_DUCKDB_VERSION"), version: project.targetVersion };
  for (const { at, version } of [stamped, ...claims]) {
    const refusal = version !== undefined && stampRefusal({ abiType: "C_STRUCT", duckdbVersion: version }, release);
    if (!at || !refusal) continue;
    yield {
      rule: "abi/not-a-c-api-version",
      at,
      message: `In a stable build this is a version of the C API, not of DuckDB. DuckDB ${release} refuses the binary: ${refusal}.`,
      help: `Write \`${PORTABLE_C_API}\`, which loads into every release since.`,
    };
  }
  const own = entriesOf(project).entries.filter(({ isOwn }) => isOwn);
  if (own[0] && own.every(({ kind }) => kind === "c-v2")) {
    yield {
      rule: "abi/wrong-entry-kind",
      at: own[0].at,
      message: `This entry point is for the second C API, but the build is stamped for the first, so LOAD does not find ${quote(`${project.name}_init_c_api`)}.`,
      help: `Set \`USE_UNSTABLE_C_API = 1\` and \`TARGET_DUCKDB_VERSION = ${NEWEST_LINE.duckdb}\`.`,
    };
  }
}

function* unstableFaults(
  project: Project,
  release: string,
): Generator<Fault<"abi/unstable-on-v2" | "abi/unstable-target">> {
  const { makefile, targetVersion } = project;
  if (!makefile) return;
  const { entries } = entriesOf(project);
  const isV2 = compareReleases(release, C_API_V2_SINCE) >= 0;
  const firstApiOnly =
    entries.some(({ isOwn }) => isOwn) && entries.every(({ kind, symbol }) => kind !== "c-v2" && symbol !== undefined);
  if (isV2 && firstApiOnly) {
    yield {
      rule: "abi/unstable-on-v2",
      at: makefile.placeOf(makefile.variables.has("USE_UNSTABLE_C_API") ? "USE_UNSTABLE_C_API" : "UNSTABLE_C_API_FLAG"),
      message: `DuckDB ${release} looks up ${quote(`${project.name}_init_c_api_v2`)} in an unstable build. This one has only the first C API's entry point, so LOAD fails.`,
      help: migrationSteps(project, release),
    };
  } else if (targetVersion !== undefined && targetVersion !== release) {
    const portsFirst = isV2 && !entries.some(({ kind }) => kind === "c-v2");
    yield {
      rule: "abi/unstable-target",
      at: makefile.placeOf("TARGET_DUCKDB_VERSION"),
      message: `An unstable build loads only into the release that it targets, ${quote(targetVersion)}, so DuckDB ${release} refuses it.`,
      help: portsFirst
        ? migrationSteps(project, release)
        : `Write \`${release}\`, and use that release's bindings. Or move to the stable C API, which serves every release.`,
    };
  }
}

export const abiStamp = defineCheck({
  needs: ["project"],
  rules: {
    "abi/not-a-c-api-version": {
      impact: "blocker",
      summary:
        "In a stable build, `TARGET_DUCKDB_VERSION` is a version of the C API. DuckDB refuses one that is newer than its own.",
      example: inMakefile("TARGET_DUCKDB_VERSION = v2.0.0", STABLE),
    },
    "abi/unstable-target": {
      impact: "blocker",
      summary: "An unstable build loads into exactly one release, and this one targets another.",
      example: described(
        "an unstable build that targets v1.5.4, checked with `--duckdb v1.5.6`",
        "the same targeting v1.5.6",
      ),
    },
    "abi/unstable-on-v2": {
      impact: "blocker",
      summary:
        "From 2.0, DuckDB takes every unstable build for one of its second C API. What was unstable before is in the stable API v1.5.6.",
      example: inMakefile("USE_UNSTABLE_C_API = 1", "USE_UNSTABLE_C_API = 0"),
    },
    "abi/wrong-entry-kind": {
      impact: "blocker",
      summary: "An entry point of the second C API is found only in an unstable build.",
      example: {
        project: "c",
        file: "src/my_ext.c",
        bad: '#include "duckdb_extension_v2.h"',
        good: '#include "duckdb_extension.h"',
      },
    },
    "abi/older-line": {
      impact: "fragile",
      summary: "The registry also builds `ref` for the older release lines, unless their keys pin another commit.",
      example: inMakefile("TARGET_DUCKDB_VERSION = v1.5.6", STABLE),
    },
    "abi/target-unread": {
      impact: "advice",
      summary: "Only running `make` would tell the target version, so it was not checked.",
      example: inMakefile("TARGET_DUCKDB_VERSION = $(shell cat .duckdb-version)", STABLE),
    },
  },
  *run({ project, descriptor, settings: { duckdb } }) {
    const { abiType, targetVersion, makefile } = project;
    if (!makefile || (abiType !== "C_STRUCT" && abiType !== "C_STRUCT_UNSTABLE")) return;
    const faults = [...(abiType === "C_STRUCT" ? stableFaults(project, duckdb) : unstableFaults(project, duckdb))];
    yield* faults;
    const at = makefile.placeOf("TARGET_DUCKDB_VERSION");
    if (targetVersion === undefined) {
      const message = `Only running \`make\` would tell this value, so it was not checked against DuckDB ${duckdb}.`;
      yield {
        rule: "abi/target-unread",
        at,
        message,
        help: "Run `duckext inspect` on the built extension to check it.",
      };
    } else if (descriptor && faults.length === 0 && duckdb === NEWEST_LINE.duckdb) {
      for (const line of RELEASE_LINES.slice(1)) {
        const refusal =
          !descriptor.entry("repo", line.refKey) &&
          stampRefusal({ abiType, duckdbVersion: targetVersion }, line.duckdb);
        if (!refusal) continue;
        const message = `The registry also builds this commit for DuckDB ${line.duckdb}, which refuses the binary: ${refusal}.`;
        yield {
          rule: "abi/older-line",
          at,
          message,
          help: `Pin \`${line.refKey}\` in the descriptor to a commit for that release, or target the stable C API ${PORTABLE_C_API}.`,
        };
      }
    }
  },
});
