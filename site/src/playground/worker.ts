import "../shared/buffer.js";
import { checkPasted, fixPasted, type Pasted } from "../../../src/browser/pasted.js";
import { errorMessage } from "../../../src/support/errors.js";

const JOBS = { check: checkPasted, fix: fixPasted };
export type Jobs = typeof JOBS;

self.onmessage = async ({ data, ports: [port] }: MessageEvent<{ job: keyof Jobs; pasted: Pasted }>) => {
  try {
    port?.postMessage({ value: await JOBS[data.job](data.pasted) });
  } catch (error) {
    port?.postMessage({ failure: errorMessage(error) });
  }
};
