import { resolve } from "node:path";
import { readDiskFile } from "../../tree/disk.js";
import { SourceFile } from "../../tree/source-file.js";
import type { Test } from "../lane.js";
import type { Outcome } from "../outcome.js";
import type { FileUpdate } from "../rewrite-text.js";
import { inSandbox, type TestSetup } from "../sandbox.js";
import { checkCsvExamples } from "./csv-examples.js";
import { checkFunctionCsv } from "./function-csv.js";
import { checkHelloWorld } from "./hello-world.js";
import { checkLoad } from "./loads.js";
import { checkNameCollisions, suspectedNames } from "./name-collisions.js";
import { checkReadOnly } from "./read-only.js";
import { type Survey, surveyLoading } from "./survey.js";

/** The checks that stand for a user of the extension, in the order in which they run. */
export const CHECK_NAMES = [
  "load",
  "function names",
  "function CSV",
  "hello_world",
  "CSV examples",
  "read-only",
] as const;
export type CheckName = (typeof CHECK_NAMES)[number];

export interface Checks {
  names: readonly CheckName[];
  helloWorld: string | undefined;
  functionCsv: SourceFile | undefined;
}

/** `files` are the test files, whose words hint at the names of functions. */
export function checksOf(
  { names, helloWorld = "", functionCsv }: Checks,
  files: readonly string[],
  setup: TestSetup,
  onUpdate: ((change: FileUpdate) => void) | undefined,
): Test[] {
  const textOf = (file: string): string => new SourceFile(file, file, readDiskFile(resolve(setup.root, file))).text;
  let survey: Survey | undefined;
  let loads = true;
  const checks: Record<CheckName, () => Promise<Outcome | undefined>> = {
    async load() {
      const outcome = await checkLoad(setup);
      loads = outcome.status !== "failed";
      return outcome;
    },
    "function names": () =>
      inSandbox(setup, "scratch", async ({ database }) => {
        const texts = [helloWorld, functionCsv?.text ?? "", ...files.map(textOf)];
        survey = await surveyLoading(database, suspectedNames(setup.extension.path, texts));
        return checkNameCollisions(survey);
      }),
    "function CSV": async () => survey && functionCsv && checkFunctionCsv(functionCsv, survey, onUpdate),
    hello_world: async () => (helloWorld.trim() ? checkHelloWorld(helloWorld, setup) : undefined),
    "CSV examples": async () => functionCsv && checkCsvExamples(functionCsv, setup),
    "read-only": () => checkReadOnly(setup),
  };
  // Once the load has failed, the others would only say the same.
  return names.map((name) => [name, async () => (loads || name === "load" ? checks[name]() : undefined)]);
}
