import { ROOT_DIR } from "../../tree/paths.js";
import type { Place, SourceFile } from "../../tree/source-file.js";
import { Variables } from "./variables.js";

export type UpstreamMakefile = "base" | "rust" | "c" | "cpp";

export interface Target {
  prerequisites: string[];
  /** Not expanded. */
  recipe: string[];
}

export interface Include {
  /** In the tree; `undefined` if it lies outside or cannot be worked out. */
  path: string | undefined;
  at: Place;
  /** Make fails when the file is missing. */
  required: boolean;
  upstream: UpstreamMakefile | undefined;
}

/** A line at which Make stops reading. */
export interface Refusal {
  cause: "missing separator" | "missing endif" | "no conditional";
  at: Place;
}

/** A project's Makefile, as far as reading it can tell. */
export class Makefile {
  readonly variables = new Variables();
  readonly targets = new Map<string, Target>();
  readonly includes: Include[] = [];
  /** The variables that `export` names. */
  readonly exported = new Set<string>();
  /** A bare `export` passes on every variable. */
  exportsAll = false;
  /** Lines such as `test: export MODE=ci`, not expanded. */
  readonly targetExports: { targets: string[]; name: string; text: string }[] = [];
  /** Something that was not read may define more targets and variables. */
  incomplete = false;
  refusal: Refusal | undefined;
  private readonly commands = new Map<string, string[]>();

  constructor(readonly file: SourceFile) {
    for (const name of ["CURDIR", "PWD"]) this.variables.set(name, ROOT_DIR);
    this.variables.set("MAKE", "make");
  }

  includeOf(upstream: UpstreamMakefile): Include | undefined {
    return this.includes.find((include) => include.upstream === upstream);
  }

  /** As in Make, prerequisites add up and a later recipe replaces an earlier one. */
  provide(name: string, { prerequisites = [], recipe }: Partial<Target> = {}): Target {
    const target = this.targets.get(name) ?? { prerequisites: [], recipe: [] };
    for (const prerequisite of prerequisites) target.prerequisites.push(prerequisite);
    if (recipe) target.recipe = recipe;
    this.targets.set(name, target);
    return target;
  }

  /** The targets that `make <name>` goes through, those of a nested `make` included. */
  reachedFrom(name: string): Set<string> {
    const reached = new Set([name]);
    for (const each of reached) {
      const { prerequisites = [], recipe = [] } = this.targets.get(each) ?? {};
      const nested = recipe.filter((line) => /\bmake\b/i.test(line)).flatMap((line) => line.split(/[\s;]+/));
      for (const next of [...prerequisites, ...nested]) if (this.targets.has(next)) reached.add(next);
    }
    return reached;
  }

  /** The expanded recipe lines that `make <name>` runs. They are expanded once, as the allowance is shared. */
  commandsOf(name: string): string[] {
    const known = this.commands.get(name);
    if (known) return known;
    const recipes = new Set([...this.reachedFrom(name)].map((each) => this.targets.get(each)?.recipe ?? []));
    const commands = [...recipes].flat().map((line) => this.variables.expand(line));
    this.commands.set(name, commands);
    return commands;
  }

  /** What the recipes of the targets whose names start with `prefix` find in their environment. */
  exportedTo(prefix: string): Map<string, string> {
    const { variables } = this;
    const all = this.exportsAll || this.targets.has(".EXPORT_ALL_VARIABLES") ? variables.assignedNames() : [];
    const forAll = [...this.exported, ...all].map((name) => [name, variables.value(name) ?? ""] as const);
    const forThese = this.targetExports
      .filter(({ targets }) => targets.some((target) => target.startsWith(prefix)))
      .map(({ name, text }) => [name, variables.expand(text)] as const);
    return new Map([...forAll, ...forThese].filter(([name]) => /^\w+$/.test(name)));
  }

  placeOf(variable: string): Place {
    return this.variables.placeOf(variable) ?? this.file.at();
  }
}
