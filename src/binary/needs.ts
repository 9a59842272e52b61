import { NEWER_GLIBC_FUNCTIONS, OLDEST_GLIBC } from "../ecosystem/glibc.js";
import { compareReleases } from "../ecosystem/releases.js";
import { SYSTEM_LIBRARIES } from "../ecosystem/system-libraries.js";
import { quote } from "../support/text.js";
import type { BinaryProblem } from "./faults.js";
import type { Footer } from "./footer.js";
import type { SharedLibrary } from "./library.js";

type Problems = Generator<BinaryProblem>;

const MAX_NAMED = 10;

const listed = (names: readonly string[]): string => names.slice(0, MAX_NAMED).map(quote).join(", ");

function* checkLibraries({ needs }: SharedLibrary): Problems {
  const unusual = needs.filter((name) => !SYSTEM_LIBRARIES.some((pattern) => pattern.test(name)));
  if (unusual.length === 0) return;
  yield {
    fault: "needs-library",
    message: `The file needs ${listed(unusual)}, which INSTALL does not bring, so LOAD fails for users who lack ${unusual.length > 1 ? "one" : "it"}.`,
    help: "Link it statically: from vcpkg, or with the crate's `vendored` or `static` feature.",
  };
}

function* checkGlibc({ glibc, unbound = [] }: SharedLibrary): Problems {
  if (!glibc || compareReleases(glibc, OLDEST_GLIBC) <= 0) return;
  const message = `The file needs glibc ${glibc}, and DuckDB runs on ${OLDEST_GLIBC}, so LOAD fails on an older Linux.`;
  const called = unbound.filter((name) => NEWER_GLIBC_FUNCTIONS.includes(name));
  yield called.length > 0
    ? {
        fault: "new-glibc",
        message: `${message} It calls ${listed(called)}.`,
        help: `Do without that on Linux. The registry builds with glibc ${OLDEST_GLIBC}, which lacks it.`,
      }
    : {
        fault: "new-glibc",
        message,
        help: `Hand on the registry's build, or build in a manylinux_${OLDEST_GLIBC.replace(".", "_")} image as it does.`,
        ofBuildMachine: true,
      };
}

function* checkMemory({ platform }: Footer, { sharesMemory }: SharedLibrary): Problems {
  if (platform !== "wasm_threads" || sharesMemory !== false) return;
  yield {
    fault: "unshared-memory",
    message: "The module imports a memory that is not shared, and DuckDB-Wasm with threads has only a shared one.",
    help: "Compile and link it with emcc's -pthread, or package it for wasm_eh or wasm_mvp.",
  };
}

/** What a library asks of the machine and the process that load it, and may not get. */
export function* checkNeeds(footer: Footer, library: SharedLibrary): Problems {
  yield* checkLibraries(library);
  yield* checkGlibc(library);
  yield* checkMemory(footer, library);
}
