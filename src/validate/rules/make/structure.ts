import type { Makefile, Refusal } from "../../../formats/make/makefile.js";
import { CI_TOOLS, LIBRARY_TARGET, STAMP_TARGET, UPSTREAM_PATHS } from "../../../formats/make/upstream.js";
import type { Project } from "../../../project/project.js";
import { closest } from "../../../support/suggest.js";
import { quote } from "../../../support/text.js";
import { defineCheck, described, type Fault } from "../../check.js";
import { encodingCause, hasText, lineEndCause, unreadCause } from "../unreadable.js";

const includeLine = (path: string): string => `include ${CI_TOOLS}/${path}`;
const BASE_AND_RUST = `${includeLine(UPSTREAM_PATHS.base)}\n${includeLine(UPSTREAM_PATHS.rust)}`;

/** What the pipeline calls and the project must define, with the usual way to do so. */
const TARGETS = {
  configure: "configure: venv platform extension_version",
  release: `release: ${LIBRARY_TARGET} ${STAMP_TARGET}`,
  test_release: "test_release: test_extension_release",
};
const FROM_UPSTREAM = ["set_duckdb_version", "configure_ci"];

const REFUSALS: Readonly<Record<Refusal["cause"], { message: string; help: string }>> = {
  "missing separator": {
    message: "This line is no rule, assignment or directive, so `make` stops with `missing separator`.",
    help: "Start a recipe's line with a tab, and put a space after `ifeq` or `ifneq`.",
  },
  "missing endif": {
    message: "A conditional is still open at the end of the file, so `make` stops.",
    help: "Close it with `endif`.",
  },
  "no conditional": {
    message: "No conditional is open here, so `make` stops.",
    help: "Remove this line, or open one above it, with a space after `ifeq`.",
  },
};

function* includeFaults(project: Project, makefile: Makefile): Generator<Fault<"make/include">> {
  const rule = "make/include";
  for (const { path, at, required, upstream } of makefile.includes) {
    if (!path || !required || makefile.targets.has(path)) continue;
    const inTools = path.startsWith(`${CI_TOOLS}/`);
    const meant =
      inTools && !upstream ? closest(path.slice(CI_TOOLS.length + 1), Object.values(UPSTREAM_PATHS)) : undefined;
    const sameName = inTools
      ? Object.values(UPSTREAM_PATHS).find((known) => known.endsWith(path.slice(path.lastIndexOf("/"))))
      : undefined;
    const known = meant ?? sameName;
    if (inTools ? !known || path === `${CI_TOOLS}/${known}` : project.isOutOfSight(path) || project.files.has(path))
      continue;
    const right = known ?? (upstream && UPSTREAM_PATHS[upstream]);
    const help = right
      ? `Write \`${includeLine(right)}\`.`
      : "Commit that file, or write `-include` if it is optional.";
    yield { rule, at, message: `${quote(path)} does not exist in the registry's checkout, so \`make\` stops.`, help };
  }
  if (makefile.incomplete) return;

  const language = makefile.includeOf("rust") ?? makefile.includeOf("c");
  const base = makefile.includeOf("base");
  const likely = project.files.has("Cargo.toml") ? UPSTREAM_PATHS.rust : UPSTREAM_PATHS.c;
  if (language && !base) {
    const message = "This makefile builds on base.Makefile, which is not included, so `make` fails.";
    yield { rule, at: language.at, message, help: `Add \`${includeLine(UPSTREAM_PATHS.base)}\` above it.` };
  } else if (base && makefile.reachedFrom("release").has(STAMP_TARGET) && !makefile.targets.has(LIBRARY_TARGET)) {
    const message = `Nothing defines \`${LIBRARY_TARGET}\`, so \`make release\` compiles nothing and fails.`;
    yield { rule, at: base.at, message, help: `Add \`${includeLine(likely)}\` below it.` };
  } else if (!base && !makefile.includeOf("cpp") && FROM_UPSTREAM.some((target) => !makefile.targets.has(target))) {
    const lines =
      project.files.has("extension_config.cmake") && !project.files.has("Cargo.toml")
        ? [UPSTREAM_PATHS.cpp]
        : [UPSTREAM_PATHS.base, likely];
    yield {
      rule,
      at: makefile.file.at(),
      message: `The Makefile includes none of the registry's makefiles, so it lacks targets that the registry's build calls, such as \`configure_ci\`.`,
      help: `Add ${lines.map((path) => `\`${includeLine(path)}\``).join(" and ")}.`,
    };
  }
}

function* targetFaults(makefile: Makefile): Generator<Fault<"make/target-missing">> {
  const rule = "make/target-missing";
  const at = makefile.file.at();
  const base = makefile.includeOf("base");
  if (makefile.incomplete || (!base && FROM_UPSTREAM.some((target) => !makefile.targets.has(target)))) return;
  for (const [target, line] of Object.entries(TARGETS)) {
    if (makefile.targets.has(target) || (target === "configure" && !base)) continue;
    // Make counts a phony target without a rule as done.
    const skipped = target === "test_release" && makefile.targets.get(".PHONY")?.prerequisites.includes(target);
    const message = `There is no \`${target}\` target, so the registry's ${skipped ? "build runs no tests" : "build fails"}.`;
    yield { rule, at, message, help: `Add \`${line}\`.`, impact: skipped ? "fragile" : undefined };
  }
  const reached = makefile.reachedFrom("release");
  const ownSteps = [...reached].some((name) => name !== LIBRARY_TARGET && makefile.targets.get(name)?.recipe.length);
  if (
    (makefile.includeOf("rust") || makefile.includeOf("c")) &&
    makefile.targets.has("release") &&
    !reached.has(STAMP_TARGET) &&
    !ownSteps
  ) {
    if (makefile.commandsOf("release").some((command) => command.includes("duckdb_extension"))) return;
    const message =
      "`make release` never appends DuckDB's metadata footer to the library, so the registry finds no extension to publish.";
    yield { rule, at: base?.at ?? at, message, help: `Write \`${TARGETS.release}\`.` };
  }
}

export const makeStructure = defineCheck({
  needs: ["project"],
  rules: {
    "make/missing": {
      impact: "blocker",
      summary: "There is no Makefile, and the registry builds every extension with `make`.",
      example: { project: "c", file: "Makefile", bad: null, good: "EXTENSION_NAME = my_ext" },
    },
    "make/unreadable": {
      impact: "blocker",
      summary: "The Makefile is saved in an encoding that `make` cannot read, or is larger than 1 MB.",
      example: described("a Makefile saved as UTF-16", "the same saved as UTF-8"),
    },
    "make/syntax": {
      impact: "blocker",
      summary: "`make` stops at a recipe that is indented with spaces, and at a conditional that is not closed.",
      example: { project: "c", file: "Makefile", bad: "clean:\n    rm -rf build", good: "clean:\n\trm -rf build" },
    },
    "make/include": {
      impact: "blocker",
      summary: "An included makefile does not exist, or one that the build needs is not included.",
      example: { project: "rust", file: "Makefile", bad: includeLine(UPSTREAM_PATHS.rust), good: BASE_AND_RUST },
    },
    "make/target-missing": {
      impact: "blocker",
      summary:
        "The Makefile lacks a target that the registry's build calls. A Rust or C project must define `configure`, `release` and `test_release` itself.",
      example: { project: "rust", file: "Makefile", bad: "test: test_extension_release", good: TARGETS.test_release },
    },
  },
  *run({ project }) {
    const { makefile, files } = project;
    if (!makefile) {
      if (project.isOutOfSight("Makefile")) return;
      yield {
        rule: "make/missing",
        at: files.named("Makefile").at(),
        message: `There is no Makefile${files.tree.source === "commit" ? " in this commit" : files.tree.source === "index" ? " in the index" : ""}, so the registry's build fails at its first step.`,
        help: "Commit one at the repository's root. `duckext new` writes one to copy from.",
      };
      return;
    }
    const { file } = makefile;
    const lineEnds = lineEndCause(file, "`make`");
    const cause =
      unreadCause(file) ?? lineEnds ?? (file.decoded.encoding === "legacy" ? undefined : encodingCause(file, "`make`"));
    if (cause) yield { rule: "make/unreadable", ...cause };
    if (!hasText(file) || lineEnds) return;
    if (makefile.refusal && !cause) {
      yield { rule: "make/syntax", at: makefile.refusal.at, ...REFUSALS[makefile.refusal.cause] };
    }
    yield* includeFaults(project, makefile);
    yield* targetFaults(makefile);
  },
});
