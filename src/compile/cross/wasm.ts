import { join } from "node:path";
import { entrySymbols } from "../../binary/loader.js";
import { buildFailure } from "../failure.js";
import type { BuildJob } from "../job.js";
import { runStep } from "../run-step.js";
import { findEmscripten, ownFile } from "./toolchain.js";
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

const SHARED_MEMORY = ["--shared-memory", "--max-memory=4294967296", "--export=_emscripten_tls_init"];
/** Code that was compiled without atomics, as Rust's standard library is, still loads into a shared memory. */
const WHATEVER_THE_FEATURES = "--no-check-features";

/** The commands that make a module of an archive. The last one still lacks its input and its output. */
type Commands = [...before: string[][], link: string[]];

function withEmscripten(emcc: string, { profile, target }: BuildJob, entry: string): Commands {
  const threads = target?.sharesMemory ? ["-pthread", `-Wl,${WHATEVER_THE_FEATURES}`] : [];
  return [
    [emcc, profile === "release" ? "-O3" : "-O1", "-sSIDE_MODULE=2", `-sEXPORTED_FUNCTIONS=_${entry}`, ...threads],
  ];
}

function withZig({ log, target, workDir }: BuildJob, entry: string): Commands {
  const { program } = ensureZig(log);
  const link = [program, "wasm-ld", ...SIDE_MODULE, `--export=${entry}`];
  if (!target?.sharesMemory) return [link];
  const object = join(workDir, "thread-storage.o");
  const flags = ["--target=wasm32-unknown-emscripten", "-matomics", "-mbulk-memory", "-fPIC", "-O1", "-c"];
  return [
    [program, "clang", ...flags, ownFile("thread-storage.c"), "-o", object],
    [...link, ...SHARED_MEMORY, WHATEVER_THE_FEATURES, object],
  ];
}

/** Gets a linker, and gives the step that makes a module of one archive, as the registry's makefile does. */
export function wasmLinker(job: BuildJob): (archive: string) => Promise<string> {
  const { project, stamp, workDir } = job;
  const [entry = ""] = entrySymbols(project.name, stamp);
  const emcc = findEmscripten();
  const commands = emcc ? withEmscripten(emcc, job, entry) : withZig(job, entry);
  return async (archive) => {
    const module = join(workDir, `${project.name}.wasm`);
    for (const command of commands) {
      const files = command === commands.at(-1) ? [archive, "-o", module] : [];
      const { ok, messages } = await runStep(job, [...command, ...files]);
      if (!ok) throw buildFailure(job, { summary: "The WebAssembly module did not link.", messages });
    }
    return module;
  };
}
