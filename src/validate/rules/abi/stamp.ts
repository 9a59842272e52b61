import { stampRefusal } from "../../../binary/loader.js";
import { compareReleases, NEWEST_LINE, PORTABLE_C_API, RELEASE_LINES } from "../../../ecosystem/releases.js";
import { askedVersions } from "../../../project/c-api/asked-versions.js";
import { entriesOf } from "../../../project/code/own-entries.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";
import { defineCheck, described, type Example, type Fault } from "../../check.js";
import { unstableFaults } from "./unstable.js";

const inMakefile = (bad: string, good: string): Example => ({ project: "c", file: "Makefile", bad, good });
const STABLE = `TARGET_DUCKDB_VERSION = ${PORTABLE_C_API}`;

const stableRefusal = (version: string | undefined, release: string): string | undefined =>
  version === undefined ? undefined : stampRefusal({ abiType: "C_STRUCT", duckdbVersion: version }, release);

/** The loader lets these through. It refuses those that start with 0. */
const isBeforeStableApi = (version = ""): boolean =>
  /^v1\./.test(version) && compareReleases(version, PORTABLE_C_API) < 0;

function* stableFaults(
  project: Project,
  release: string,
): Generator<Fault<"abi/not-a-c-api-version" | "abi/entry-above-stamp" | "abi/wrong-entry-kind">> {
  const { targetVersion } = project;
  const own = entriesOf(project).entries.filter(({ isOwn }) => isOwn);
  if (own[0] && own.every(({ kind }) => kind === "c-v2")) {
    yield {
      rule: "abi/wrong-entry-kind",
      at: own[0].at,
      message: `This entry point is for the second C API, but the Makefile builds for the first, so LOAD does not find ${quote(`${project.name}_init_c_api`)}.`,
      help: `Set \`USE_UNSTABLE_C_API = 1\`, \`CAPI_VERSION = 2\` and \`TARGET_DUCKDB_VERSION = ${NEWEST_LINE.duckdb}\`.`,
    };
    return;
  }
  const stamped = { at: project.makefile?.placeOf("TARGET_DUCKDB_VERSION"), version: targetVersion };
  if (stamped.at && isBeforeStableApi(targetVersion) && project.makefile?.variables.placeOf("TARGET_DUCKDB_VERSION")) {
    const reachesHeader = project
      .cmake()
      ?.commands.some(({ args }) => args.some(({ text }) => text.includes("API_VERSION_MINOR")));
    yield {
      rule: "abi/not-a-c-api-version",
      at: stamped.at,
      message: `${targetVersion} is from before the stable C API, which began with ${PORTABLE_C_API}. ${reachesHeader ? "DuckDB's header declares no functions for it, so the build fails." : "The binary claims a C API that DuckDB does not promise to keep."}`,
      help: `Write \`${PORTABLE_C_API}\`, which loads into every release since.`,
      impact: reachesHeader ? undefined : "invalid",
    };
  }
  const promised = RELEASE_LINES.filter(({ duckdb }) => targetVersion && !stableRefusal(targetVersion, duckdb));
  for (const { at, version } of [stamped, ...askedVersions(project)]) {
    const refusal = stableRefusal(version, release);
    const letDown = promised.find(({ duckdb }) => stableRefusal(version, duckdb));
    if (at && refusal) {
      yield {
        rule: "abi/not-a-c-api-version",
        at,
        message: `With the stable C API, this must be a version of that API, not of DuckDB. DuckDB ${release} refuses the binary: ${refusal}.`,
        help: `Write \`${PORTABLE_C_API}\`, which loads into every release since.`,
      };
    } else if (at && letDown) {
      yield {
        rule: "abi/entry-above-stamp",
        at,
        message: `The Makefile targets C API ${targetVersion}, but the entry point asks for a newer one, so LOAD fails on DuckDB ${letDown.duckdb}.`,
        help: `Write \`"${targetVersion}"\`.`,
      };
    }
  }
}

export const abiStamp = defineCheck({
  needs: ["project"],
  rules: {
    "abi/not-a-c-api-version": {
      impact: "blocker",
      summary:
        "With the stable C API, `TARGET_DUCKDB_VERSION` is a version of that API, not of DuckDB. DuckDB refuses one that is newer than its own, and there is none before v1.2.0.",
      example: inMakefile("TARGET_DUCKDB_VERSION = v2.0.0", STABLE),
    },
    "abi/entry-above-stamp": {
      impact: "fragile",
      summary:
        "The entry point asks for a newer C API than the Makefile targets. An older DuckDB release that ought to load the extension then cannot.",
      example: {
        project: "rust",
        file: "src/lib.rs",
        bad: '#[duckdb_entrypoint_c_api(ext_name = "my_ext", min_duckdb_version = "v1.5.2")]',
        good: '#[duckdb_entrypoint_c_api(ext_name = "my_ext")]',
      },
    },
    "abi/unstable-target": {
      impact: "blocker",
      summary:
        "An extension that uses the unstable C API loads into exactly one DuckDB release, and the Makefile targets another than the registry builds for. If it targets a later patch of that release, this is a warning.",
      example: described(
        "an unstable build that targets v1.5.4, checked with `--duckdb v1.5.6`",
        "the same targeting v1.5.6",
      ),
    },
    "abi/unstable-on-v2": {
      impact: "blocker",
      summary:
        "The Makefile sets `USE_UNSTABLE_C_API=1`. DuckDB 2.0 takes that to mean its new, second C API, so it does not find the entry point. The functions that were unstable before are now in the stable C API v1.5.6.",
      example: inMakefile("USE_UNSTABLE_C_API = 1", "USE_UNSTABLE_C_API = 0"),
    },
    "abi/wrong-entry-kind": {
      impact: "blocker",
      summary:
        "The entry point is for the second C API of DuckDB 2.0. DuckDB looks for it only if the Makefile sets `USE_UNSTABLE_C_API=1`.",
      example: {
        project: "c",
        file: "src/my_ext.c",
        bad: '#include "duckdb_extension_v2.h"',
        good: '#include "duckdb_extension.h"',
      },
    },
    "abi/older-line": {
      impact: "fragile",
      summary:
        "The descriptor asks for the commit of `ref` to be built for an older DuckDB release too, which cannot load it. The key for DuckDB 1.5 is `variegata`, and that for 1.4 is `andium`.",
      example: described(
        "`andium` pinned to the commit of `ref`, with `TARGET_DUCKDB_VERSION = v1.5.6`",
        "the same without `andium`",
      ),
    },
    "abi/target-unread": {
      impact: "advice",
      summary: "`TARGET_DUCKDB_VERSION` was not checked, as only running `make` would tell its value.",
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
        // Only a pinned line is built, and of another commit nothing is known here.
        const pin = descriptor.text("repo", line.refKey);
        if (pin === undefined || pin !== descriptor.text("repo", "ref")) continue;
        const refusal = stampRefusal({ abiType, duckdbVersion: targetVersion }, line.duckdb);
        if (!refusal) continue;
        const message = `\`${line.refKey}\` has this commit built for DuckDB ${line.duckdb}, which refuses the binary: ${refusal}.`;
        yield {
          rule: "abi/older-line",
          at,
          message,
          help: `Set \`${line.refKey}\` to a commit that works on that release, or remove the key.`,
        };
      }
    }
  },
});
