import { closest } from "../../support/suggest.js";
import { quote } from "../../support/text.js";
import type { Check, Rule } from "../check.js";
import { C_API_CHECKS } from "./abi/c-api-checks.js";
import { CPP_CHECKS } from "./abi/index.js";
import { unknownRelease } from "./abi/unknown-release.js";
import { builtExtension } from "./binary.js";
import { cargoDependencies } from "./cargo/dependencies.js";
import { cargoDrift } from "./cargo/drift.js";
import { cargoLibrary } from "./cargo/library.js";
import { cargoModules } from "./cargo/modules.js";
import { releaseProfile } from "./cargo/profile.js";
import { exportSet } from "./cmake/export-set.js";
import { cmakeFiles } from "./cmake/files.js";
import { cmakeMinimum } from "./cmake/minimum.js";
import { cmakeNames } from "./cmake/names.js";
import { cmakePackages } from "./cmake/packages.js";
import { cmakePaths } from "./cmake/paths.js";
import { COMMON_CHECKS } from "./common-checks.js";
import { coverage } from "./coverage.js";
import { ignoreComments } from "./descriptor/ignore-comments.js";
import { makeName } from "./make/name.js";
import { makeStructure } from "./make/structure.js";
import { testTarget } from "./make/test-target.js";
import { PORTABILITY_CHECKS } from "./portability/index.js";
import { sourceEncoding } from "./source/encoding.js";
import { entryPoint } from "./source/entry-point.js";
import { unguardedPanics } from "./source/panics.js";
import { testData } from "./tests/data-files.js";
import { sqlTests } from "./tests/presence.js";
import { skippedTests } from "./tests/skipped.js";
import { workflows } from "./workflow.js";

export const CHECKS: readonly Check[] = [
  ...COMMON_CHECKS,
  cargoLibrary,
  cargoDependencies,
  cargoDrift,
  cargoModules,
  releaseProfile,
  makeStructure,
  makeName,
  testTarget,
  cmakeFiles,
  cmakeNames,
  cmakeMinimum,
  cmakePaths,
  exportSet,
  cmakePackages,
  workflows,
  sqlTests,
  skippedTests,
  testData,
  entryPoint,
  sourceEncoding,
  unguardedPanics,
  coverage,
  ...PORTABILITY_CHECKS,
  ...C_API_CHECKS,
  ...CPP_CHECKS,
  unknownRelease,
  builtExtension,
  ignoreComments(() => RULES),
];

export const RULES: ReadonlyMap<string, Rule> = new Map(CHECKS.flatMap(({ rules }) => Object.entries(rules)));

/** What to tell a user who typed a rule id that does not exist. */
export function unknownRuleHelp(id: string): string {
  const meant = closest(id, RULES.keys()) ?? [...RULES.keys()].find((known) => known.endsWith(`/${id}`));
  return meant ? `Did you mean ${quote(meant)}?` : "Run `duckext explain` for the list of rules.";
}
