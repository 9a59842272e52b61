import { MSVC_LITERAL_LIMIT, WINDOWS_HEADER } from "../../../ecosystem/unportable.js";
import type { CodeFile } from "../../../formats/code/code-file.js";
import { directivesOf } from "../../../formats/code/directives.js";
import { hiddenSpans } from "../../../formats/code/mask.js";
import type { Include } from "../../../formats/code/preprocess.js";
import type { PlatformBuild } from "../../../project/build/platform-build.js";
import { quote } from "../../../support/text.js";
import { defineCheck, described, type Fault } from "../../check.js";
import { headerUses } from "./gaps.js";
import { onPlatforms } from "./platforms.js";

/** `(std::max)(a, b)` and `std::max<int>(a, b)` are safe from the macro. */
const MIN_OR_MAX = /(?:std|>)::(m(?:in|ax))\s*\(/g;
const MAX_HEADERS = 1_000;

/** The include that brings in `min` and `max` for a source file, unless something on the way keeps them out. */
function minMaxInclude(build: PlatformBuild, unit: CodeFile): Include | undefined {
  const seen = new Set<CodeFile>();
  let isKeptOut = false;
  let found: Include | undefined;
  const visit = (code: CodeFile): void => {
    if (seen.has(code) || seen.size > MAX_HEADERS) return;
    seen.add(code);
    const { includes, inForceAt } = build.preprocessor()(code);
    const includeAt = new Map(includes.map((include) => [code.file.position(include.at.start).line, include]));
    for (const { name, text, at } of directivesOf(code)) {
      const include = includeAt.get(code.file.position(at.start).line);
      const header = include?.header ?? "";
      if (inForceAt(at.start) === "no") continue;
      if (include?.own) visit(include.own);
      else if (WINDOWS_HEADER.test(header) && include?.inForce === "yes" && !isKeptOut) found ??= include;
      // DuckDB's headers undefine the macros, and these two define `NOMINMAX`.
      else if (name === "undef" ? /^m(?:in|ax)$/.test(text) : /windows_undefs/.test(header)) found = undefined;
      else isKeptOut ||= (name === "define" && /^NOMINMAX\b/.test(text)) || /windows\.hpp|httplib/.test(header);
    }
  };
  visit(unit);
  return found;
}

function* minMaxFaults(build: PlatformBuild): Generator<Fault<"portability/nominmax">> {
  if (build.cmake()?.commands.some(({ args }) => args.some(({ text }) => text.includes("NOMINMAX")))) return;
  for (const unit of build.units()) {
    const uses = unit.search("::m", MIN_OR_MAX).filter(({ at }) => build.compiles(unit, at.start) === "yes");
    const include = uses.length > 0 ? minMaxInclude(build, unit) : undefined;
    const use = uses.find(({ at }) => at.file !== include?.at.file || at.start > include.at.start);
    if (!include || !use) continue;
    yield {
      rule: "portability/nominmax",
      at: include.at,
      message: `Without \`NOMINMAX\` this header makes \`${use.groups[0]}\` a macro, which breaks line ${unit.file.position(use.at.start).line} of ${quote(unit.file.path)}`,
      help: "Write `#define NOMINMAX` above it, or `add_compile_definitions(NOMINMAX)` in CMake.",
    };
  }
}

/** An escape counts as one byte, and a raw string has none. */
function bytesOf(literal: string): number {
  const content = literal.slice(literal.indexOf('"') + 1, -1);
  if (!literal.startsWith('"'))
    return Buffer.byteLength(content.slice(content.indexOf("(") + 1, content.lastIndexOf(")")).replaceAll("\r", ""));
  return Buffer.byteLength(
    content.replace(/\\(?:(\r?\n)|x[\da-f]+|[0-7]{1,3}|.)/gi, (_, lineEnd) => (lineEnd ? "" : "x")),
  );
}

function hasLongLine(text: string, length: number): boolean {
  for (let start = 0, next = 0; start + length < text.length; start = next) {
    next = text.lastIndexOf("\n", start + length) + 1;
    if (next <= start) return true;
  }
  return false;
}

function longLiterals(code: CodeFile) {
  const { text } = code.file;
  // A character has up to three bytes.
  const shortest = MSVC_LITERAL_LIMIT / 3;
  // So long a literal is raw, goes on past a line's end, or makes a long line.
  if (
    text.length <= shortest ||
    !(['R"', "\\\n", "\\\r"].some((mark) => text.includes(mark)) || hasLongLine(text, shortest))
  )
    return [];
  return hiddenSpans(text, "c")
    .filter(({ start, end }) => end - start > shortest && text[start] !== "/")
    .map(({ start, end }) => ({ code, start, bytes: bytesOf(text.slice(start, end)) }))
    .filter(({ bytes }) => bytes > MSVC_LITERAL_LIMIT);
}

export const msvcCode = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "portability/nominmax": {
      impact: "fragile",
      summary: "Under MSVC, `windows.h` without `NOMINMAX` turns `std::min` and `std::max` into syntax errors.",
      example: {
        project: "cpp",
        file: "src/my_ext.cpp",
        bad: "#ifdef _WIN32\n#include <windows.h>\n#endif\nint size = std::max(1, 2);",
        good: "#ifdef _WIN32\n#define NOMINMAX\n#include <windows.h>\n#endif\nint size = std::max(1, 2);",
      },
    },
    "portability/long-literal": {
      impact: "fragile",
      summary: "MSVC refuses a string literal of more than 16,380 bytes.",
      example: described("one literal of 20,000 bytes", "two of 10,000 bytes, side by side"),
    },
  },
  *run(subject) {
    const { project } = subject;
    if (!project.cmake()) return;
    const inC = project.code().filter(({ language }) => language === "c");
    if (inC.some((code) => headerUses(code).some(({ name }) => WINDOWS_HEADER.test(name)))) {
      yield* onPlatforms(subject, "msvc", minMaxFaults);
    }
    const literals = inC.flatMap(longLiterals);
    if (literals.length === 0) return;
    yield* onPlatforms(subject, "msvc", (build) =>
      literals
        .filter(({ code, start }) => build.surelyCompiles(code, start))
        .map(({ code, start, bytes }) => ({
          rule: "portability/long-literal" as const,
          at: code.file.at(start, start + 1),
          message: `This string literal has ${bytes} bytes, and MSVC refuses more than ${MSVC_LITERAL_LIMIT} (C2026)`,
          help: "Split it into shorter literals side by side, or make it an array of bytes.",
        })),
    );
  },
});
