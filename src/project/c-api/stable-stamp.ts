import { LATE_SLOTS_API, LATE_SLOTS_ORDERED_SINCE } from "../../ecosystem/late-slots.js";
import { compareReleases, PORTABLE_C_API } from "../../ecosystem/releases.js";
import type { Place } from "../../tree/source-file.js";
import { type Bindings, bindingsOf } from "../cargo/bindings.js";
import type { Project } from "../project.js";
import { lateUsesInRust } from "./late-uses.js";
import { apiOfLaterFunctions, callsOfApi } from "./later-calls.js";

export interface StableStamp {
  api: string;
  /** What keeps it from being the oldest. */
  because: { name: string; at: Place } | undefined;
  /** Set when they have the late slots in another order, and so must move too. */
  outdatedBindings: Bindings | undefined;
}

function firstLateUse(project: Project): StableStamp["because"] {
  if (project.flavour === "rust") return lateUsesInRust(project)[0];
  // A stable C build already compiles without what stands under a condition.
  const isStable = project.abiType === "C_STRUCT";
  return callsOfApi(project, apiOfLaterFunctions()).find(({ conditional }) => !(conditional && isStable));
}

/** The oldest stable C API that has all that the code calls. */
export function oldestStableStamp(project: Project): StableStamp {
  const because = firstLateUse(project);
  const cargo = project.cargo();
  const bindings = because && cargo && bindingsOf(cargo);
  const isOutdated = bindings && compareReleases(bindings.release, LATE_SLOTS_ORDERED_SINCE) < 0;
  return {
    api: because ? LATE_SLOTS_API : PORTABLE_C_API,
    because,
    outdatedBindings: isOutdated ? bindings : undefined,
  };
}

/** With this macro the header offers every function, whatever the binary is stamped with. */
export function unlocksHeader(project: Project): boolean {
  const commands = project.cmake()?.commands ?? [];
  const definition = /#\s*define\s+DUCKDB_EXTENSION_API_VERSION_UNSTABLE/g;
  return (
    commands.some(({ maybe, args }) => !maybe && args.some(({ text }) => text.includes("API_VERSION_UNSTABLE"))) ||
    project.code().some((code) => code.search("API_VERSION_UNSTABLE", definition).length > 0)
  );
}
