import type { Pasted } from "../../../src/browser/pasted.js";
import type { Jobs } from "./worker.js";

/** Runs the rules in a thread of their own, so that typing never waits for them. */
export function startValidator() {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const broken = new Promise<never>((_, reject) => {
    worker.onerror = () => reject(new Error("The rules could not be loaded. Reload the page."));
  });
  return {
    stop: () => worker.terminate(),
    run<Job extends keyof Jobs>(job: Job, pasted: Pasted): Promise<Awaited<ReturnType<Jobs[Job]>>> {
      const { port1, port2 } = new MessageChannel();
      worker.postMessage({ job, pasted }, [port2]);
      return new Promise((resolve, reject) => {
        broken.catch(reject);
        port1.onmessage = ({ data }) => {
          port1.close();
          if ("failure" in data) reject(new Error(data.failure));
          else resolve(data.value);
        };
      });
    },
  };
}
