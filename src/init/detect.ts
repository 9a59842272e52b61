import { isOptIn, PLATFORM_GROUPS, PLATFORMS } from "../ecosystem/platforms.js";
import { RELEASE_LINES } from "../ecosystem/releases.js";
import { TOOLCHAINS } from "../ecosystem/toolchains.js";
import { validateSpdxLicense } from "../fields/license.js";
import { repositoryOf } from "../fields/repository.js";
import { classifyExtensionVersion } from "../fields/version.js";
import { argumentAfter, callsOf } from "../formats/cmake/script.js";
import { stringOf } from "../formats/toml.js";
import { ifKnown } from "../formats/unknown.js";
import { remotesOf } from "../project/git-remotes.js";
import { familiesIn } from "../project/license-text.js";
import type { Project } from "../project/project.js";
import { toolchainNeeds } from "../project/toolchain-needs.js";
import { optionProblems } from "../scaffold/checks.js";
import { readSurroundings } from "../scaffold/surroundings.js";
import { TEMPLATES } from "../scaffold/templates/index.js";
import { Repository } from "../tree/repository.js";
import type { DescriptorValues } from "./render.js";
import { workflowSettings } from "./workflow-settings.js";

type Readable = "name" | "description" | "version" | "license" | "github";

export interface Detected {
  values: DescriptorValues;
  /** Where each value was read. */
  sources: Partial<Record<Readable, string>>;
}

/** Candidates by where they were read, the most trusted first. */
type Candidates = Record<string, string | undefined>;

const COPIED_INPUTS = ["vcpkg_url", "vcpkg_commit", "test_config"];

/** A GNU licence's text does not tell "only" from "or later", nor do two texts tell OR from AND. */
function licenseInFiles(project: Project): string | undefined {
  const texts = project.licenseFiles().map(({ path, text }) => ({ path, families: familiesIn(text) }));
  const main = texts.find(({ path }) => /^(?:licen[cs]e|copying)(?:\.(?:md|txt|rst))?$/i.test(path));
  const [only, ...others] = new Set((main ? [main] : texts).flatMap(({ families }) => families));
  return only && others.length === 0 && validateSpdxLicense(only).problems.length === 0 ? only : undefined;
}

function languageAndBuild(project: Project): Pick<DescriptorValues, "language" | "build"> {
  const template = TEMPLATES.find(({ id }) => id === project.flavour);
  if (template) return { language: template.language, build: template.build };
  if (project.files.has("build.zig")) return { language: "Zig", build: "zig" };
  if (project.files.has("go.mod")) return { language: "Go", build: "go" };
  const isCpp = project.code().some(({ file }) => /\.(?:cc|cpp|cxx)$/.test(file.path));
  return { language: isCpp ? "C++" : "C", build: project.files.has("CMakeLists.txt") ? "cmake" : "make" };
}

export function detectValues(project: Project, dir: string): Detected {
  const workflow = workflowSettings(project);
  const repository = Repository.rootedAt(dir);
  const known = readSurroundings(dir);
  const crate = project.cargo()?.crate;
  const inCargo = (key: string) => stringOf(crate?.packageField(key));
  const [declaration] = callsOf(project.cmake(), "project");
  const inCmake = (keyword: string, call = declaration) => ifKnown(call && argumentAfter(call, keyword)?.text);
  const tag = repository?.run(["describe", "--tags", "--abbrev=0", "--match=v[0-9]*", "--match=[0-9]*"]).stdout;
  const onGithub = repository ? remotesOf(repository).flatMap(({ github }) => github ?? []) : [];
  const homepage = inCargo("repository") ?? inCmake("HOMEPAGE_URL") ?? "";

  const sources: Detected["sources"] = {};
  const first = (key: Readable, candidates: Candidates, clean = (text: string): string | undefined => text) => {
    for (const [source, text] of Object.entries(candidates)) {
      const value = text?.trim() ? clean(text.trim()) : undefined;
      // A name that is not valid is the build's all the same, and `validate` tells how to mend it.
      if (!value || (key !== "name" && optionProblems({ [key]: value }).some(({ severity }) => severity === "error")))
        continue;
      sources[key] = source;
      return value;
    }
    return undefined;
  };
  const versions = {
    "Cargo.toml": inCargo("version"),
    "the Makefile": project.makeVariable("EXTENSION_VERSION"),
    CMake: inCmake("EXTENSION_VERSION", project.ownLoad()) ?? inCmake("VERSION"),
    "the last git tag": tag,
  };
  const wanted = [
    ...toolchainNeeds(project).map(({ toolchain }) => toolchain),
    ...workflow.anyOf("extra_toolchains"),
    ...(["rust-toolchain", "rust-toolchain.toml"].some((name) => project.files.has(name)) ? ["rust"] : []),
    // `make configure` of a C API build makes a Python environment.
    ...(project.makefile?.includeOf("base") ? ["python3"] : []),
  ];
  const platformsIn = (items: string[], optIn: boolean): string[] =>
    PLATFORMS.filter(
      (platform) =>
        items.some((item) => item === platform || PLATFORM_GROUPS.get(item)?.includes(platform)) &&
        RELEASE_LINES.some(({ duckdb }) => isOptIn(platform, duckdb) === optIn),
    );
  const excluded = workflow.allOf("exclude_archs");

  const values: DescriptorValues = {
    name: first("name", { "the build": project.name, "the workflow": workflow.name, "Cargo.toml": crate?.libraryName }),
    description: first("description", { "Cargo.toml": inCargo("description"), CMake: inCmake("DESCRIPTION") }, (text) =>
      text.replace(/\s+/g, " "),
    ),
    version: first("version", versions, (text) =>
      classifyExtensionVersion(text) ? text.replace(/^v/, "") : undefined,
    ),
    // Cargo once took a slash for OR.
    license: first("license", {
      "Cargo.toml": inCargo("license")?.replace(/ *\/ */g, " OR "),
      "the licence file": licenseInFiles(project),
    }),
    github: first("github", {
      "git's origin": known.github,
      "git's remote": onGithub.length === 1 ? onGithub[0] : undefined,
      [crate ? "Cargo.toml" : "CMake"]: /github\.com/i.test(homepage) ? repositoryOf(homepage) : undefined,
    }),
    ...languageAndBuild(project),
    ref: known.branch,
    toolchains: TOOLCHAINS.filter((toolchain) => wanted.includes(toolchain)),
    excludedPlatforms: platformsIn(excluded, false),
    optInPlatforms: platformsIn(workflow.anyOf("opt_in_archs"), true).filter((each) => !excluded.includes(each)),
    copied: Object.fromEntries(COPIED_INPUTS.map((input) => [input, workflow.agreed(input)])),
  };
  return { values, sources };
}
