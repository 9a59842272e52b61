import { closest } from "../../support/suggest.js";
import { quote } from "../../support/text.js";
import type { Check, Rule } from "../check.js";
import { abiBindings } from "./abi/bindings.js";
import { cFunctions } from "./abi/c-functions.js";
import { cmakeTooNew } from "./abi/cmake-too-new.js";
import { compiledOutEntry } from "./abi/compiled-out.js";
import { cppBuild } from "./abi/cpp-build.js";
import { cppHeaders } from "./abi/cpp-headers.js";
import { legacyEntry } from "./abi/legacy-entry.js";
import { abiStamp } from "./abi/stamp.js";
import { builtExtension } from "./binary.js";
import { cargoDependencies } from "./cargo/dependencies.js";
import { cargoDrift } from "./cargo/drift.js";
import { cargoLibrary } from "./cargo/library.js";
import { releaseProfile } from "./cargo/profile.js";
import { cmakeFiles } from "./cmake/files.js";
import { cmakeNames } from "./cmake/names.js";
import { coverage } from "./coverage.js";
import { ignoreComments } from "./descriptor/ignore-comments.js";
import { descriptorKeys } from "./descriptor/keys.js";
import { descriptorValues } from "./descriptor/values.js";
import { extensionLicense } from "./license.js";
import { licenseFile } from "./license-file.js";
import { makeName } from "./make/name.js";
import { makeStructure } from "./make/structure.js";
import { extensionName } from "./name.js";
import { platforms } from "./platform.js";
import { functionCsv } from "./registry/function-csv.js";
import { registryLayout } from "./registry/layout.js";
import { github } from "./repo/github.js";
import { pinnedCommits } from "./repo/history.js";
import { remoteState } from "./repo/online.js";
import { revisions } from "./repo/revisions.js";
import { submodules } from "./repo/submodules.js";
import { sourceEncoding } from "./source/encoding.js";
import { entryPoint } from "./source/entry-point.js";
import { unguardedPanics } from "./source/panics.js";
import { sqlTests } from "./tests.js";
import { toolchains } from "./toolchain.js";
import { extensionVersion } from "./version.js";
import { workflows } from "./workflow.js";
import { yamlSyntax } from "./yaml/syntax.js";

export const CHECKS: readonly Check[] = [
  yamlSyntax,
  descriptorKeys,
  descriptorValues,
  extensionName,
  extensionVersion,
  extensionLicense,
  licenseFile,
  platforms,
  toolchains,
  github,
  revisions,
  pinnedCommits,
  submodules,
  remoteState,
  cargoLibrary,
  cargoDependencies,
  cargoDrift,
  releaseProfile,
  makeStructure,
  makeName,
  cmakeFiles,
  cmakeNames,
  workflows,
  sqlTests,
  entryPoint,
  sourceEncoding,
  unguardedPanics,
  coverage,
  abiStamp,
  abiBindings,
  legacyEntry,
  cmakeTooNew,
  compiledOutEntry,
  cppBuild,
  cppHeaders,
  cFunctions,
  registryLayout,
  functionCsv,
  builtExtension,
  ignoreComments(() => RULES),
];

export const RULES: ReadonlyMap<string, Rule> = new Map(CHECKS.flatMap(({ rules }) => Object.entries(rules)));

/** What to tell a user who typed a rule id that does not exist. */
export function unknownRuleHelp(id: string): string {
  const meant = closest(id, RULES.keys()) ?? [...RULES.keys()].find((known) => known.endsWith(`/${id}`));
  return meant ? `Did you mean ${quote(meant)}?` : "Run `duckext explain` for the list of rules.";
}
