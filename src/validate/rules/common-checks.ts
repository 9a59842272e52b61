import type { Check } from "../check.js";
import { descriptorKeys } from "./descriptor/keys.js";
import { descriptorValues } from "./descriptor/values.js";
import { extensionLicense } from "./license.js";
import { licenseFile } from "./license-file.js";
import { extensionName } from "./name.js";
import { platforms } from "./platform.js";
import { functionCsv, functionCsvName } from "./registry/function-csv.js";
import { registryLayout } from "./registry/layout.js";
import { buildDirectory } from "./repo/build-directory.js";
import { github } from "./repo/github.js";
import { pinnedCommits } from "./repo/history.js";
import { remoteState } from "./repo/online.js";
import { revisions } from "./repo/revisions.js";
import { submodules } from "./repo/submodules.js";
import { toolchains } from "./toolchain.js";
import { extensionVersion } from "./version.js";
import { yamlSyntax } from "./yaml/syntax.js";

/** The descriptor and the repository, whatever the language. */
export const COMMON_CHECKS: readonly Check[] = [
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
  buildDirectory,
  revisions,
  pinnedCommits,
  submodules,
  remoteState,
  registryLayout,
  functionCsvName,
  functionCsv,
];
