import { cmakeVariablesOn, macrosOn, rustCfgOn, SET_FROM_OUTSIDE } from "../../ecosystem/traits.js";
import { type Truth, truthOf } from "../../formats/branches.js";
import { type CmakeScript, readCmake, sureArguments } from "../../formats/cmake/script.js";
import { builtByDefault, compilingCalls } from "../../formats/cmake/targets.js";
import type { CfgOption } from "../../formats/code/cfg.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { type Macro, NOT_DEFINED } from "../../formats/code/expression.js";
import { preprocessor } from "../../formats/code/preprocess.js";
import { once, oncePer } from "../../support/once.js";
import { ROOT_DIR, resolveIn } from "../../tree/paths.js";
import type { Cargo } from "../cargo/cargo.js";
import { cargoCalls, cargoOfCall } from "../cargo/from-cmake.js";
import { headerFinder, mayBeIncluded, reachedFrom } from "../code/headers.js";
import type { Project } from "../project.js";
import { type RustSource, rustSources } from "./rust-sources.js";

export interface CargoBuild {
  cargo: Cargo;
  /** CMake runs it under a condition that cannot be decided, which is mostly that Cargo was found. */
  likely: boolean;
}

/** A longer script is not read again for each platform. */
export const MAX_CMAKE_ARGUMENTS = 20_000;

export const isTooLong = ({ commands }: CmakeScript): boolean =>
  commands.reduce((count, { args }) => count + args.length + 1, 0) > MAX_CMAKE_ARGUMENTS;

const MAX_CARGO_CALLS = 20;

export const codeByPath = oncePer((project: Project) => new Map(project.code().map((code) => [code.file.path, code])));

/** What the registry's job for one platform does with a project, as far as reading can tell. */
export class PlatformBuild {
  constructor(
    readonly project: Project,
    readonly platform: string,
  ) {}

  private reread(script: CmakeScript | undefined): CmakeScript | undefined {
    const { files, flavour, makefile, extensionConfig, name } = this.project;
    if (!script || isTooLong(script)) return undefined;
    const inDuckdb = flavour === "cpp";
    const own = inDuckdb ? {} : { CMAKE_SOURCE_DIR: ROOT_DIR, ...(name && { EXTENSION_NAME: name }) };
    const setters = [makefile?.file.text, script === extensionConfig ? "" : extensionConfig?.file.text].join("\n");
    return readCmake(files, script.file, {
      inDuckdb,
      variables: { ...own, ...cmakeVariablesOn(this.platform, inDuckdb) },
      keepsDefault: (option) => !SET_FROM_OUTSIDE.test(option) && !setters.includes(option),
    });
  }

  readonly extensionConfig = once(() => this.reread(this.project.extensionConfig));

  /** All that CMake runs as it configures. */
  readonly configured = once(() => this.reread(this.project.cmake()));

  /** The part of that which is about the targets that get built. */
  readonly cmake = once(() => {
    const script = this.configured();
    return script && builtByDefault(script);
  });

  readonly cargoBuilds = once((): CargoBuild[] => {
    const own = this.project.cargo();
    if (own) return [{ cargo: own, likely: false }];
    return cargoCalls(this.cmake())
      .slice(0, MAX_CARGO_CALLS)
      .flatMap((call) => {
        const cargo = cargoOfCall(this.project, call);
        return cargo ? { cargo, likely: call.maybe } : [];
      });
  });

  readonly cfg: CfgOption = (key, value) => {
    const holds = rustCfgOn(this.platform, key, value);
    return holds === undefined ? "maybe" : truthOf(holds);
  };

  readonly preprocessor = once(() => {
    const macros = macrosOn(this.platform);
    const macro = (name: string): Macro | undefined =>
      macros.has(name) ? (macros.get(name) ? { defined: "yes", nonzero: true } : NOT_DEFINED) : undefined;
    return preprocessor({ macro }, headerFinder(this.project));
  });

  /** The C and C++ files that are sure to be handed to the compiler. */
  readonly units = once((): CodeFile[] => {
    const known = codeByPath(this.project);
    const named = compilingCalls(this.cmake()).flatMap((call) =>
      sureArguments(call).flatMap(({ text }) => known.get(resolveIn(call.dir, text) ?? "") ?? []),
    );
    return [...new Set(named)].filter(({ file }) => /\.c(?:c|pp|xx)?$/.test(file.path));
  });

  private readonly unitSet = once(() => new Set(this.units()));

  private readonly cFiles = once(() => reachedFrom(this.units(), this.preprocessor()));

  private reads(code: CodeFile): Truth {
    if (this.unitSet().has(code)) return "yes";
    return (mayBeIncluded(this.project, code) && this.cFiles().get(code)) || "maybe";
  }

  readonly rustFiles = once(
    (): Map<CodeFile, RustSource> =>
      new Map(this.cargoBuilds().flatMap((build) => [...rustSources(codeByPath(this.project), build, this.cfg)])),
  );

  /** Whether the code at an offset is compiled. A file that the build is not seen to reach is `maybe`. */
  compiles(code: CodeFile, offset: number): Truth {
    if (code.language === "rust") return this.rustFiles().get(code)?.inForceAt(offset) ?? "maybe";
    const here = this.preprocessor()(code).inForceAt(offset);
    return here === "yes" ? this.reads(code) : here;
  }

  /** As `compiles` giving `yes`, but it spares the masking of a file that the build is not seen to reach. */
  surelyCompiles(code: CodeFile, offset: number): boolean {
    return (
      (code.language === "rust" || code.isMasked || this.reads(code) === "yes") && this.compiles(code, offset) === "yes"
    );
  }
}

const buildsOf = oncePer((_: Project) => new Map<string, PlatformBuild>());

export function buildOn(project: Project, platform: string): PlatformBuild {
  const build = buildsOf(project).get(platform) ?? new PlatformBuild(project, platform);
  buildsOf(project).set(platform, build);
  return build;
}
