import { defineCheck } from "../../check.js";
import { onPlatforms } from "./platforms.js";

/** Text on its way to or from C. A pointer to real `i8` numbers has no need of a cast. */
const CAST_TO_I8 = /(?:\.as_ptr\(\)|\bCStr::from_ptr\(\w+) ?(?:\.cast::<i8>\(\)|as \*(?:const|mut) i8\b)/g;

const casting = (type: string): string => `fn label() -> *const c_char { b"a\\0".as_ptr().cast::<${type}>() }`;

export const signedChar = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "portability/c-char": {
      impact: "fragile",
      summary: "Rust code casts text to `i8`, but C's `char` is `u8` on Linux for arm64.",
      example: { project: "rust", file: "src/lib.rs", bad: casting("i8"), good: casting("c_char") },
    },
  },
  *run(subject) {
    const inRust = subject.project.code().filter(({ language }) => language === "rust");
    const casts = inRust.flatMap((code) =>
      code.search(/<i8>|(?:const|mut) i8/, CAST_TO_I8).map(({ at }) => ({ code, at })),
    );
    if (casts.length === 0) return;
    yield* onPlatforms(subject, "linux_arm64 linux_arm64_musl", (build) =>
      casts
        .filter(({ code, at }) => build.compiles(code, at.start) === "yes")
        .map(({ at }) => ({
          rule: "portability/c-char" as const,
          at,
          message: "This takes C's `char` for `i8`, so the code is unlikely to compile where it is `u8`:",
          help: "Cast to `std::ffi::c_char`.",
        })),
    );
  },
});
