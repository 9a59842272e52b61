import type { Files } from "../../tree/files.js";
import { resolveIn } from "../../tree/paths.js";
import type { Place, SourceFile } from "../../tree/source-file.js";
import { Branches, type Truth } from "../branches.js";
import { isKnown, MAX_INCLUDE_DEPTH, UNKNOWN } from "../unknown.js";
import { decide, indexOutsideReferences } from "./conditions.js";
import { logicalLines, type MakeLine, withoutComment } from "./lines.js";
import { Makefile } from "./makefile.js";
import { UPSTREAM_EFFECTS, upstreamOf } from "./upstream.js";
import { words } from "./variables.js";

/** In the order that GNU Make tries them. */
export const MAKEFILE_NAMES = ["GNUmakefile", "makefile", "Makefile"];

const ASSIGNMENT = /^\s*((?:(?:override|export|private)\s+){0,3})([^\s:=#+?!]+)\s*(:{1,3}=|[+?!]?=)[ \t]*/;
const INCLUDE = /^\s*(-|s)?include\s+/;
const CONDITIONAL = /^(?:(else)(?:\s+|$))?(?:(ifeq|ifneq|ifdef|ifndef|endif)(?:\s+|$))?/;
const DEFINE = /^\s*((?:(?:override|export)\s+){0,2})(define|undefine)\s+([^\s:=+?!]+)/;
const EXPORT = /^\s*(un)?export(?:\s+|$)/;
const OTHER_DIRECTIVE = /^\s*(?:override|private|vpath|-?load|[-s]?include)(?:\s|$)/;

/** A rule with more targets than this is not followed, as each would need its own copy of the rest. */
const MAX_TARGETS_IN_RULE = 50;

type AddToRecipe = (command: string) => void;

class Reader {
  private readonly seen = new Set<string>();
  private depth = 0;

  constructor(
    private readonly makefile: Makefile,
    private readonly files: Files,
  ) {}

  read(file: SourceFile, outside: Truth): void {
    this.seen.add(file.path);
    this.makefile.variables.assign({ name: "MAKEFILE_LIST", operator: "+=", text: file.path });
    const branches = new Branches(outside);
    let addToRecipe: AddToRecipe | undefined;
    let openDefines = 0;
    for (const { text: raw, at } of logicalLines(file)) {
      const line = { text: withoutComment(raw), at };
      if (openDefines > 0) {
        if (!raw.startsWith("\t")) openDefines += /^\s*define\s/.test(raw) ? 1 : /^\s*endef\b/.test(raw) ? -1 : 0;
      } else if (raw.startsWith("\t") && addToRecipe) {
        if (branches.inForce !== "no") addToRecipe(raw);
      } else if (line.text.trim() !== "" && !this.conditional(line, branches)) {
        if (DEFINE.exec(line.text)?.[2] === "define") openDefines++;
        if (branches.inForce !== "no") addToRecipe = this.statement(line, branches.inForce === "maybe");
      }
    }
    if (branches.depth > 0 && outside === "yes")
      this.makefile.refusal ??= { cause: "missing endif", at: file.at(file.text.trimEnd().length) };
  }

  /** Tells whether the line was a conditional directive. */
  private conditional({ text, at }: MakeLine, branches: Branches): boolean {
    const line = text.trim();
    const [head = "", otherwise, keyword] = CONDITIONAL.exec(line) ?? [];
    if (head === "" || ASSIGNMENT.test(line)) return false;
    if ((otherwise || keyword === "endif") && branches.depth === 0) {
      // A rule that we could not see may have made the opening line part of its recipe, or the other way round.
      if (!text.startsWith("\t")) this.makefile.refusal ??= { cause: "no conditional", at };
    } else if (keyword === "endif") {
      branches.end();
    } else {
      const condition = keyword ? decide(this.makefile.variables, keyword, line.slice(head.length)) : "yes";
      if (otherwise) branches.otherwise(condition);
      else branches.begin(condition);
    }
    return true;
  }

  /** For a rule, it returns what takes the lines of its recipe. */
  private statement({ text, at }: MakeLine, maybe: boolean): AddToRecipe | undefined {
    const { variables } = this.makefile;
    const define = DEFINE.exec(text);
    const assignment = ASSIGNMENT.exec(text);
    const include = INCLUDE.exec(text);
    const skipped = (assignment ?? include)?.[0].length ?? 0;
    const rest = { text: text.slice(skipped), at: at.file.at(at.start + skipped, at.end) };
    if (assignment) {
      const [, modifiers = "", name = "", operator = "="] = assignment;
      const overriding = modifiers.includes("override");
      variables.assign({ name: variables.expand(name), operator, overriding, maybe, ...rest });
      if (modifiers.includes("export")) this.makefile.exported.add(variables.expand(name));
    } else if (define) {
      const [, modifiers = "", , name = ""] = define;
      variables.assign({ name, operator: "!=", text: "", overriding: modifiers.includes("override"), at });
    } else if (include) {
      for (const path of words(variables.expand(rest.text))) this.include(path, rest.at, !include[1], maybe);
    } else if (indexOutsideReferences(text, ":") >= 0) {
      return this.rule(text, maybe);
    } else if (/\$[({](?:eval|call)\s/.test(text)) {
      this.makefile.incomplete = true;
    } else if (EXPORT.test(text)) {
      if (!maybe) this.export(text);
    } else if (!maybe && this.isStray(text)) {
      this.makefile.refusal ??= { cause: "missing separator", at };
    }
    return undefined;
  }

  private export(line: string): void {
    const { exported, variables } = this.makefile;
    const [head = "", undoes] = EXPORT.exec(line) ?? [];
    const list = line.slice(head.length);
    if (list === "") this.makefile.exportsAll = !undoes;
    for (const name of words(variables.expand(list))) exported[undoes ? "delete" : "add"](name);
  }

  /** Make can take the line, which has no colon, for nothing at all. */
  private isStray(line: string): boolean {
    const { variables } = this.makefile;
    if (OTHER_DIRECTIVE.test(line) || line.startsWith("\t") || variables.has(".RECIPEPREFIX")) return false;
    const expanded = variables.expand(line);
    return isKnown(expanded) && expanded.trim() !== "" && !/[:=]/.test(expanded + line);
  }

  private include(written: string, at: Place, required: boolean, maybe: boolean): void {
    const path = isKnown(written) ? resolveIn("", written) : undefined;
    const upstream = upstreamOf(written);
    this.makefile.includes.push({ path, at, required: required && !maybe, upstream });
    const file = upstream ? undefined : this.files.get(path);
    if (upstream) UPSTREAM_EFFECTS[upstream](this.makefile);
    else if (file && this.depth < MAX_INCLUDE_DEPTH && !this.seen.has(file.path)) {
      this.depth++;
      this.read(file, maybe ? "maybe" : "yes");
      this.depth--;
    } else if (!written.endsWith("vcpkg.Makefile") && !written.endsWith(".env")) this.makefile.incomplete = true;
  }

  private rule(line: string, maybe: boolean): AddToRecipe | undefined {
    const { makefile } = this;
    const colon = indexOutsideReferences(line, ":");
    const [after = "", ...inline] = line.slice(colon).replace(/^:+/, "").split(";");
    const assignment = ASSIGNMENT.exec(after);
    if (assignment) {
      // A value for some targets only: the variable no longer has one value.
      const [prefix, modifiers = "", name = "", operator = "="] = assignment;
      const text = [after, ...inline].join(";").slice(prefix.length);
      makefile.variables.assign({ name, operator, text, maybe: true });
      if (modifiers.includes("export") && !maybe)
        makefile.targetExports.push({ targets: words(line.slice(0, colon)), name, text });
      return undefined;
    }
    const names = words(makefile.variables.expand(line.slice(0, colon)));
    const mayBeAnyTarget = names.some((name) => ["%", ".DEFAULT", UNKNOWN].includes(name));
    if (mayBeAnyTarget || names.length > MAX_TARGETS_IN_RULE || /\$[({](?:eval|call)\s/.test(line))
      makefile.incomplete = true;
    const prerequisites = words(makefile.variables.expand(after));
    const targets = names.slice(0, MAX_TARGETS_IN_RULE).map((name) => makefile.provide(name, { prerequisites }));
    const recipe: string[] = [];
    const addToRecipe = (command: string): void => {
      recipe.push(command);
      for (const target of targets) {
        if (maybe) target.recipe.push(command);
        else target.recipe = recipe;
      }
    };
    if (inline.length > 0) addToRecipe(inline.join(";"));
    return addToRecipe;
  }
}

/** Reads the Makefile and the project's files that it includes. It runs nothing. */
export function readMakefile(files: Files, environment: Record<string, string> = {}): Makefile | undefined {
  const file = MAKEFILE_NAMES.map((name) => files.get(name)).find(Boolean);
  if (!file) return undefined;
  const makefile = new Makefile(file);
  for (const [name, text] of Object.entries(environment)) makefile.variables.assign({ name, operator: "=", text });
  new Reader(makefile, files).read(file, "yes");
  return makefile;
}
