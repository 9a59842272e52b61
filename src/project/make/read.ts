import type { Files } from "../files.js";
import type { Place, SourceFile } from "../source-file.js";
import { resolveIn } from "../tree/paths.js";
import { isKnown, MAX_INCLUDE_DEPTH } from "../unknown.js";
import { Conditions, indexOutsideReferences } from "./conditions.js";
import { Makefile } from "./makefile.js";
import { UPSTREAM_EFFECTS, upstreamOf } from "./upstream.js";
import { words } from "./variables.js";

/** In the order that GNU Make tries them. */
export const MAKEFILE_NAMES = ["GNUmakefile", "makefile", "Makefile"];

const ASSIGNMENT = /^\s*((?:(?:override|export|private)\s+)*)([^\s:=#+?!]+)\s*(:{1,3}=|[+?!]?=)[ \t]*/;
const INCLUDE = /^\s*(-|s)?include\s+/;

/** Lines with their continuations joined. A joined line keeps its length, so that offsets hold. */
function* logicalLines(text: string): Generator<[line: string, offset: number]> {
  let offset = 0;
  for (const line of text.replace(/\\\r?\n/g, (join) => " ".repeat(join.length)).split("\n")) {
    yield [line.replace(/\r$/, ""), offset];
    offset += line.length + 1;
  }
}

function withoutComment(line: string): string {
  const at = indexOutsideReferences(line.replaceAll("\\#", "  "), "#");
  return at < 0 ? line : line.slice(0, at);
}

class Reader {
  private readonly seen = new Set<string>();

  constructor(
    private readonly makefile: Makefile,
    private readonly files: Files,
  ) {}

  read(file: SourceFile, depth: number, maybe: boolean): void {
    const { variables } = this.makefile;
    this.seen.add(file.path);
    variables.assign({ name: "MAKEFILE_LIST", operator: "+=", text: file.path });
    const conditions = new Conditions(variables, maybe ? "maybe" : "yes");
    let addToRecipe: ((line: string) => void) | undefined;
    let inDefine = false;
    for (const [raw, offset] of logicalLines(file.text)) {
      if (inDefine) inDefine = !/^\s*endef\b/.test(raw);
      else if (raw.startsWith("\t") && addToRecipe) {
        if (conditions.inForce !== "no") addToRecipe(raw);
      } else {
        const line = withoutComment(raw);
        inDefine = /^\s*(?:(?:override|export)\s+)*define\s/.test(line);
        if (inDefine || line.trim() === "" || conditions.accept(line) || conditions.inForce === "no") continue;
        addToRecipe = this.statement(
          line,
          file.at(offset, offset + line.length),
          depth,
          conditions.inForce === "maybe",
        );
      }
    }
  }

  /** For a rule, it returns what takes the lines of its recipe. */
  private statement(line: string, at: Place, depth: number, maybe: boolean): ((line: string) => void) | undefined {
    const { variables } = this.makefile;
    const assignment = ASSIGNMENT.exec(line);
    const include = INCLUDE.exec(line);
    const skipped = (assignment ?? include)?.[0].length ?? 0;
    const rest = { text: line.slice(skipped), at: at.file.at(at.start + skipped, at.end) };
    if (assignment) {
      const [, modifiers = "", name = "", operator = "="] = assignment;
      variables.assign({
        name: variables.expand(name),
        operator,
        overriding: modifiers.includes("override"),
        maybe,
        ...rest,
      });
    } else if (include) {
      for (const path of words(variables.expand(rest.text))) this.include(path, rest.at, !include[1], depth, maybe);
    } else {
      return this.rule(line, maybe);
    }
    return undefined;
  }

  private include(written: string, at: Place, required: boolean, depth: number, maybe: boolean): void {
    const path = isKnown(written) ? resolveIn("", written) : undefined;
    const upstream = upstreamOf(written);
    this.makefile.includes.push({ path, at, required: required && !maybe, upstream });
    const file = upstream ? undefined : this.files.get(path);
    if (upstream) UPSTREAM_EFFECTS[upstream](this.makefile);
    else if (file && depth < MAX_INCLUDE_DEPTH && !this.seen.has(file.path)) this.read(file, depth + 1, maybe);
    else if (!written.endsWith("vcpkg.Makefile") && !written.endsWith(".env")) this.makefile.incomplete = true;
  }

  private rule(line: string, maybe: boolean): ((line: string) => void) | undefined {
    const { makefile } = this;
    const colon = indexOutsideReferences(line, ":");
    if (/\$[({](?:eval|call)\s|^\.DEFAULT\s*:|^%\s*:/.test(line)) makefile.incomplete = true;
    if (colon < 0) return undefined;
    const [after = "", ...inline] = line.slice(colon).replace(/^:+/, "").split(";");
    const names = words(makefile.variables.expand(line.slice(0, colon)));
    if (ASSIGNMENT.test(after)) {
      // A value for some targets only: the variable no longer has one value.
      const [prefix, , name = "", operator = "="] = ASSIGNMENT.exec(after) ?? [""];
      makefile.variables.assign({ name, operator, text: after.slice(prefix.length), maybe: true });
      return undefined;
    }
    const prerequisites = words(makefile.variables.expand(after));
    const targets = names.map((name) => makefile.provide(name, { prerequisites }));
    let replaces = !maybe;
    const addToRecipe = (command: string): void => {
      for (const target of targets) {
        if (replaces) target.recipe = [];
        target.recipe.push(command);
      }
      replaces = false;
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
  for (const [name, text] of Object.entries(environment)) makefile.variables.assign({ name, operator: ":=", text });
  new Reader(makefile, files).read(file, 0, false);
  return makefile;
}
