import type { Step } from "../step.js";
import { cHeaders } from "./c-headers.js";
import { entryVersion } from "./entry-version.js";
import { gitmodules } from "./gitmodules.js";
import { macosArchitecture } from "./macos-architecture.js";
import { mingw } from "./mingw.js";
import { npxJob } from "./npx-job.js";
import { secondApi } from "./second-api.js";
import { stamp } from "./stamp.js";
import { testVersion } from "./test-version.js";
import { workflowPins } from "./workflow-pins.js";

export const STEPS: readonly Step[] = [
  workflowPins,
  gitmodules,

  npxJob,
  macosArchitecture,
  mingw,

  stamp,
  entryVersion,
  cHeaders,
  secondApi,
  testVersion,

  async (upgrading) =>
    upgrading.project.flavour === "cpp" ? (await import("../cpp/index.js")).cppStep(upgrading) : [],
];
