// DuckDB is built without sanitizers, so an extension that has them needs their runtime loaded before all else.
import { readFileSync, statSync } from "node:fs";
import { machine } from "node:os";
import { basename, isAbsolute } from "node:path";
import { readLibrary } from "../binary/library.js";
import { UserError } from "../support/errors.js";
import { host } from "../support/host.js";
import { run } from "../support/process.js";
import type { Launch } from "./session.js";

const COMMON_OPTIONS = ["abort_on_error=1", "color=never", 'stack_trace_format="#%n %f at %s:%l"'];
const ADDRESS_OPTIONS = [
  // 2 keeps Node.js from putting its own handler in the place of the sanitizer's.
  "handle_segv=2",
  "handle_abort=1",
  "handle_sigill=1",
  // DuckDB turns a failed allocation into a SQL error.
  "allocator_may_return_null=1",
  // These two give false reports where code with and without the sanitizer shares objects.
  "detect_container_overflow=0",
  "detect_odr_violation=0",
];
const UNDEFINED_OPTIONS = ["halt_on_error=1", "print_stacktrace=1"];
/** DuckDB has no frame pointers, so only the slow unwinder gets from its allocations back to the extension. */
const LEAK_OPTIONS = ["detect_leaks=1", "fast_unwind_on_malloc=0", "malloc_context_size=8"];

const contentsOf = (binary: string): Buffer =>
  statSync(binary, { throwIfNoEntry: false })?.isFile() ? readFileSync(binary) : Buffer.alloc(0);

const callsSanitizer = (bytes: Buffer): boolean => bytes.includes("__asan_init\0") || bytes.includes("__ubsan_handle_");

export const isSanitized = (binary: string): boolean => callsSanitizer(contentsOf(binary));

function findRuntime(name: string): string {
  for (const compiler of [process.env.CC, process.env.CXX, "cc", "clang"]) {
    const path = compiler ? run(compiler, [`-print-file-name=${name}`]).stdout.trim() : "";
    if (isAbsolute(path)) return path;
  }
  throw new UserError(
    `The extension is built with a sanitizer, and no compiler here has its runtime, ${name}.`,
    "Set CC to the compiler that built it.",
  );
}

function preloadsFor(bytes: Buffer): Record<string, string> {
  const library = readLibrary(bytes);
  const needs = library.kind === "shared" ? library.needs.map((path) => basename(path)) : [];
  const address = needs.find((name) => /^lib(?:clang_rt\.)?asan/.test(name));
  if (host.system === "osx") return address ? { DYLD_INSERT_LIBRARIES: findRuntime(address) } : {};
  // UBSan's runtime may be loaded late.
  if (!address && needs.some((name) => name.includes("ubsan"))) return {};
  // Clang names no runtime in a library unless it is told to.
  const runtime = findRuntime(address ?? `libclang_rt.asan-${machine()}.so`);
  // The sanitizer must find the C++ runtime at start-up, or DuckDB's first exception kills it.
  return { LD_PRELOAD: [runtime, "libstdc++.so.6", process.env.LD_PRELOAD ?? []].flat().join(" ") };
}

/** How to start a DuckDB that can load this binary. It is `launch` itself unless the binary has a sanitizer. */
export function launchFor(binary: string, launch: Launch): Launch {
  const bytes = contentsOf(binary);
  if (host.system === "windows" || !callsSanitizer(bytes)) return launch;
  const preloads = preloadsFor(bytes);
  const findsLeaks = launch.onLeaks !== undefined && "LD_PRELOAD" in preloads;
  const options = {
    ASAN_OPTIONS: [...COMMON_OPTIONS, ...ADDRESS_OPTIONS, ...(findsLeaks ? LEAK_OPTIONS : ["detect_leaks=0"])],
    UBSAN_OPTIONS: [...COMMON_OPTIONS, ...UNDEFINED_OPTIONS],
    // Python and Node.js leak too, which must not fail the process.
    LSAN_OPTIONS: ["exitcode=0"],
  };
  // The user's own options come last, and so win.
  const variables = Object.entries(options).map(([name, ours]) => [
    name,
    [...ours, launch.env?.[name] ?? process.env[name] ?? []].flat().join(":"),
  ]);
  return { ...launch, env: { ...launch.env, ...preloads, ...Object.fromEntries(variables) }, findsLeaks };
}
