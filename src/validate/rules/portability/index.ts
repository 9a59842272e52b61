import type { Check } from "../../check.js";
import { buildSteps } from "./build-steps.js";
import { signedChar } from "./c-char.js";
import { cmakeFlags } from "./cmake-flags.js";
import { unportableCode } from "./code.js";
import { unportableCrates } from "./crates.js";
import { crossBuilds } from "./cross-builds.js";
import { fileNames } from "./file-names.js";
import { linkedLibs } from "./linked-libs.js";
import { msvcCode } from "./msvc-code.js";
import { msvcSyntax } from "./msvc-syntax.js";
import { unportableTests } from "./tests.js";

export const PORTABILITY_CHECKS: readonly Check[] = [
  unportableCode,
  msvcCode,
  msvcSyntax,
  signedChar,
  cmakeFlags,
  buildSteps,
  crossBuilds,
  linkedLibs,
  unportableCrates,
  fileNames,
  unportableTests,
];
