import type { Mend } from "../../compiler/mend.js";
import { boundClasses } from "./bound-classes.js";
import { changedCalls, parserSettings, stringExecutor, unifiedData } from "./calls.js";
import { conversions } from "./conversions.js";
import { missingInclude, removedInclude } from "./includes.js";
import { functionSets, inheritedMember, lostMember, structEntry } from "./members.js";
import { nameAsText, nameComparison, nameInFormat, nameOverride } from "./names.js";

export { PRELUDE_2_0 } from "./names.js";

/** The first that answers a complaint is taken. */
export const MENDS_2_0: readonly Mend[] = [
  nameComparison,
  nameInFormat,
  removedInclude,
  boundClasses,
  functionSets,
  lostMember,
  inheritedMember,
  structEntry,
  changedCalls,
  stringExecutor,
  unifiedData,
  parserSettings,
  nameOverride,
  conversions,
  nameAsText,
  missingInclude,
];
