import { join } from "node:path";
import { entrySymbols } from "../../binary/loader.js";
import { buildFailure } from "../failure.js";
import type { BuildJob } from "../job.js";
import { runStep } from "../run-step.js";
import { findEmscripten } from "./toolchain.js";
import { ensureZig } from "./zig.js";

/** What emscripten asks of its linker for a side module. */
const SIDE_MODULE = [
  "--experimental-pic",
  "-shared",
  "--import-memory",
  "--unresolved-symbols=import-dynamic",
  "--no-export-dynamic",
  "--strip-debug",
  "--export-if-defined=__wasm_call_ctors",
  "--export-if-defined=__wasm_apply_data_relocs",
];

/** Code that was compiled without atomics, as Rust's standard library is, still loads into a shared memory. */
const SHARED_MEMORY = ["--shared-memory", "--max-memory=4294967296", "--no-check-features"];

/** Gets a linker, and gives the step that makes a module of one archive, as the registry's makefile does. */
export function wasmLinker(job: BuildJob): (archive: string) => Promise<string> {
  const { project, stamp, workDir } = job;
  const [entry] = entrySymbols(project.name, stamp);
  const emcc = findEmscripten();
  const linker = emcc
    ? [emcc, job.profile === "release" ? "-O3" : "-O1", "-sSIDE_MODULE=2", `-sEXPORTED_FUNCTIONS=_${entry}`]
    : [ensureZig(job.log).program, "wasm-ld", ...SIDE_MODULE, `--export=${entry}`];
  if (job.target?.sharesMemory) linker.push(...SHARED_MEMORY.map((flag) => (emcc ? `-Wl,${flag}` : flag)));
  return async (archive) => {
    const module = join(workDir, `${project.name}.wasm`);
    const { ok, messages } = await runStep(job, [...linker, archive, "-o", module]);
    if (ok) return module;
    throw buildFailure(job, { summary: "The WebAssembly module did not link.", messages });
  };
}
