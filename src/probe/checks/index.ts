import type { Check } from "../check.js";
import { column } from "./column.js";
import { constantArgument } from "./constant-argument.js";
import { copiedPlan } from "./copied-plan.js";
import { damagedFile } from "./damaged-file.js";
import { edgeValue } from "./edge-value.js";
import { emptyState } from "./empty-state.js";
import { fullChunks } from "./full-chunks.js";
import { groups } from "./groups.js";
import { leak } from "./leak.js";
import { longFile } from "./long-file.js";
import { longInput } from "./long-input.js";
import { manyRows } from "./many-rows.js";
import { notVolatile } from "./not-volatile.js";
import { nullArgument } from "./null-argument.js";
import { nullInColumn } from "./null-in-column.js";
import { oneState } from "./one-state.js";
import { secondScan } from "./second-scan.js";
import { selection } from "./selection.js";
import { threads } from "./threads.js";
import { window } from "./window.js";

/** In the order in which they run: each comes after those that mask it. */
export const CHECKS: readonly Check[] = [
  notVolatile,
  emptyState,
  nullArgument,
  manyRows,
  edgeValue,
  longInput,
  column,
  constantArgument,
  nullInColumn,
  selection,
  fullChunks,
  groups,
  window,
  oneState,
  secondScan,
  damagedFile,
  longFile,
  copiedPlan,
  threads,
  leak,
];
