import type { Check } from "../../check.js";
import { cmakeTooNew } from "./cmake-too-new.js";
import { compiledOutEntry } from "./compiled-out.js";
import { cppBreaks } from "./cpp-breaks.js";
import { cppBuild } from "./cpp-build.js";
import { cppHeaders } from "./cpp-headers.js";
import { versionMacro } from "./cpp-version-macro.js";
import { legacyEntry } from "./legacy-entry.js";

/** What a C++ extension must get right for the release that it is built for. */
export const CPP_CHECKS: readonly Check[] = [
  legacyEntry,
  cmakeTooNew,
  compiledOutEntry,
  cppBuild,
  cppHeaders,
  cppBreaks,
  versionMacro,
];
