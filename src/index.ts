export { validateSpdxLicense } from "./fields/license.js";
export { type NameOptions, validateExtensionName } from "./fields/name.js";
export { type PlatformOptions, validateExcludedPlatforms, validatePlatform } from "./fields/platform.js";
export type { CheckResult, Preset, Problem, Severity } from "./fields/problem.js";
export { type PanicPolicy, type ReleaseProfile, validateReleaseProfile } from "./fields/profile.js";
export { classifyExtensionVersion, type Stability, validateExtensionVersion } from "./fields/version.js";
export { UserError } from "./support/errors.js";
