import { inspectExtension } from "../../binary/inspect.js";
import type { Failure } from "../../engines/failure.js";
import { inSandbox, type TestSetup } from "../sandbox.js";

/** Says once, with the cure, what would fail every file. The footer raises the doubt, and DuckDB has the last word. */
export async function findLoadObstacle(setup: TestSetup): Promise<Failure | undefined> {
  const { releases, findings, compressed } = inspectExtension(setup.extension.path, setup.engine.release);
  if (!compressed && releases.every(({ loads }) => loads)) return undefined;
  const outcome = await inSandbox(setup, "scratch", async ({ database }) => {
    await database.requireOwn();
    return { status: "passed" };
  });
  if (outcome.status !== "failed") return undefined;
  const causes = findings
    .filter(({ severity }) => severity === "error")
    .flatMap(({ message, help }) => [message, help]);
  return { ...outcome.failure, detail: causes.join("\n") || outcome.failure.detail };
}
