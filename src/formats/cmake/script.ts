import { oncePer } from "../../support/once.js";
import type { Files } from "../../tree/files.js";
import { childOf, parentOf, ROOT_DIR, resolveIn } from "../../tree/paths.js";
import type { Place, SourceFile } from "../../tree/source-file.js";
import { Branches, type Truth } from "../branches.js";
import { isKnown, MAX_INCLUDE_DEPTH, UNKNOWN } from "../unknown.js";
import { type AssignContext, assign } from "./assignments.js";
import { type CmakeArgument, type CmakeCommand, parseCommands } from "./commands.js";
import { decide } from "./conditions.js";
import { Scope } from "./scope.js";

export interface CmakeCall extends CmakeCommand {
  /** It stands in a loop, in a function, or under a condition that cannot be decided here. */
  maybe: boolean;
  /** The source folder, from which its relative paths start. */
  dir: string;
}

/** A CMake file and those that it pulls in, with variables put in as far as reading can tell. */
export interface CmakeScript {
  file: SourceFile;
  /** Without those that are sure not to run. */
  commands: CmakeCall[];
  /** It pulls in a file or a folder that could not be read. */
  incomplete: boolean;
}

export interface CmakeContext extends Omit<AssignContext, "files"> {
  variables?: Record<string, string>;
  /** DuckDB's own build runs the file. */
  inDuckdb?: boolean;
}

const OPENS_BLOCK = /^(?:foreach|while|function|macro|block)$/;
const ENDS_BLOCK = /^end(?:if|foreach|while|function|macro|block)$/;

const folderOf = (file: SourceFile): string => `${ROOT_DIR}/${parentOf(file.path)}`.replace(/\/$/, "");

class Reader {
  private readonly seen = new Set<string>();
  private depth = 0;
  private hasOwnModules = false;

  constructor(
    private readonly script: CmakeScript,
    private readonly context: CmakeContext & AssignContext,
  ) {}

  read(file: SourceFile, outer: Scope, outside: Truth): void {
    this.seen.add(file.path);
    const folder = folderOf(file);
    const branches = new Branches(outside);
    /** Set while a function's body is read. */
    let body: { scope: Scope; depth: number } | undefined;
    let mayHaveReturned = false;
    for (const written of parseCommands(file)) {
      const scope = body?.scope ?? outer;
      if (scope.get("CMAKE_CURRENT_LIST_DIR") !== folder) scope.set("CMAKE_CURRENT_LIST_DIR", folder);
      const { name } = written;
      const args = written.args.flatMap((argument) => scope.expand(argument));
      const guessed = args.some((argument) => argument.guessed);
      // A body runs later, or again, when its variables may have other values.
      const condition = (): Truth => (body || guessed ? "maybe" : decide(scope, args, this.context.inDuckdb));
      if (name === "if") branches.begin(condition());
      else if (name === "elseif") branches.otherwise(condition());
      else if (name === "else") branches.otherwise("yes");
      else if (ENDS_BLOCK.test(name)) branches.end();
      else if (OPENS_BLOCK.test(name)) {
        body ??= { scope: name === "function" ? new Scope(scope) : scope, depth: branches.depth };
        const parameters = name === "function" || name === "macro" ? args.slice(1) : [];
        for (const { text } of parameters) body.scope.set(text, UNKNOWN);
        branches.begin("maybe");
      }
      if (branches.depth === body?.depth) body = undefined;
      if (branches.inForce === "no") continue;

      const dir = scope.get("CMAKE_CURRENT_SOURCE_DIR") ?? "";
      const call = { name, at: written.at, args, dir, maybe: branches.inForce === "maybe" || mayHaveReturned };
      this.script.commands.push(call);
      this.hasOwnModules ||= hasArgument(call, "CMAKE_MODULE_PATH");
      this.script.incomplete ||= name === "fetchcontent_makeavailable";
      if (name === "include" || name === "add_subdirectory") this.follow(call, scope);
      else if (name === "return" && !body) mayHaveReturned = true;
      else assign(scope, call, call.maybe, this.context);
    }
  }

  private follow({ name, args, maybe, dir }: CmakeCall, scope: Scope): void {
    const written = args[0]?.text ?? "";
    const isInclude = name === "include";
    if (isInclude && !/[./\0]/.test(written)) {
      // A bare name is a module, which is one of CMake's own unless the project has some.
      this.script.incomplete ||= this.hasOwnModules;
      return;
    }
    const path = isKnown(written) ? resolveIn(dir, written) : undefined;
    const wanted = isInclude || path === undefined ? path : childOf(path, "CMakeLists.txt");
    const file = this.depth < MAX_INCLUDE_DEPTH ? this.context.files.get(wanted) : undefined;
    if (!file) this.script.incomplete = true;
    if (!file || this.seen.has(file.path)) return;
    const inner = isInclude ? scope : new Scope(scope);
    if (!isInclude) inner.set("CMAKE_CURRENT_SOURCE_DIR", folderOf(file));
    this.depth++;
    this.read(file, inner, maybe ? "maybe" : "yes");
    this.depth--;
  }
}

export function readCmake(files: Files, entry: SourceFile, context: CmakeContext = {}) {
  const script: CmakeScript = { file: entry, commands: [], incomplete: false };
  const scope = new Scope();
  const dir = folderOf(entry);
  const given = { CMAKE_CURRENT_SOURCE_DIR: dir, CMAKE_BUILD_TYPE: "Release", ...context.variables };
  for (const [name, value] of Object.entries(given)) scope.set(name, value);
  new Reader(script, { ...context, files }).read(entry, scope, "yes");
  return script;
}

export const callsOf = (script: CmakeScript | undefined, ...names: string[]): CmakeCall[] =>
  script?.commands.filter(({ name }) => names.includes(name)) ?? [];

export const hasArgument = ({ args }: CmakeCommand, word: string): boolean => args.some(({ text }) => text === word);

/** The arguments that a call is sure to get. One may stand in a generator expression that opens in an earlier one. */
export function sureArguments({ args, maybe }: CmakeCall): CmakeArgument[] {
  let depth = 0;
  return (maybe ? [] : args).filter(({ text, guessed }) => {
    const isInExpression = depth > 0 || text.includes(`${UNKNOWN}<`);
    if (isInExpression) depth += text.split("<").length - text.split(">").length;
    return !isInExpression && !guessed;
  });
}

const firstPlaces = oncePer(
  ({ commands }: CmakeScript) =>
    new Map(commands.flatMap(({ args }) => args.map(({ text, at }) => [text, at] as const)).reverse()),
);

/** Where an argument was first written, which may be in the `set` of its variable. */
export const originOf = (script: CmakeScript, { text, at }: CmakeArgument): Place =>
  firstPlaces(script).get(text) ?? at;

/** The argument that follows a keyword such as `SOURCE_DIR`. */
export function argumentAfter({ args }: CmakeCommand, keyword: string) {
  const at = args.findIndex(({ text }) => text === keyword);
  return at < 0 ? undefined : args[at + 1];
}
