import { inspectExtension } from "../../binary/inspect.js";
import type { Failure } from "../../engines/failure.js";
import { missingWasmImports, WASM_PLATFORM } from "../../engines/wasm-imports.js";
import type { Outcome } from "../outcome.js";
import { inSandbox, type TestSetup } from "../sandbox.js";
import { listNames } from "./list-names.js";

function unsupplied(symbols: readonly string[]): Failure {
  return {
    message: `the extension imports ${listNames(symbols)}, which nothing supplies`,
    help: "It would die at the first call. Link in the library that defines it (for C++, name that in LINKED_LIBS), or exclude the wasm platforms.",
  };
}

export const checkLoad = (setup: TestSetup): Promise<Outcome> =>
  inSandbox(setup, "scratch", async ({ database }) => {
    await database.requireOwn();
    return { status: "passed" };
  });

/** Says once, with the cure, what would fail every file. The footer raises the doubt, and DuckDB has the last word. */
export async function findLoadObstacle(setup: TestSetup): Promise<Failure | undefined> {
  const { release, source } = setup.sessions.engine;
  const { releases, findings, compressed, footer } = inspectExtension(setup.extension.path, release);
  const isWasm = source === "wasm";
  if (isWasm && footer.platform === WASM_PLATFORM) {
    const missing = missingWasmImports(setup.extension.path, WASM_PLATFORM, release);
    if (missing.length > 0) return unsupplied(missing);
  }
  if (!isWasm && !compressed && releases.every(({ loads }) => loads)) return undefined;
  const outcome = await checkLoad(setup);
  if (outcome.status !== "failed") return undefined;
  const causes = findings
    .filter(({ severity }) => severity === "error")
    .flatMap(({ message, help }) => [message, help]);
  return { ...outcome.failure, detail: causes.join("\n") || outcome.failure.detail };
}
