import type { Files } from "../files.js";
import type { SourceFile } from "../source-file.js";
import { childOf, parentOf, ROOT_DIR, resolveIn } from "../tree/paths.js";
import { isKnown, MAX_INCLUDE_DEPTH, MAX_VALUE_LENGTH, UNKNOWN } from "../unknown.js";
import { type CmakeCommand, parseCommands } from "./commands.js";

/** A CMake file and those that it pulls in, with variables put in as far as reading can tell. */
export interface CmakeScript {
  file: SourceFile;
  /** `maybe` marks a command inside a condition, a loop or a function. */
  commands: (CmakeCommand & { maybe: boolean })[];
  /** It includes a file that could not be read. */
  incomplete: boolean;
}

const OPENS_BLOCK = /^(?:if|foreach|while|function|macro)$/;
const MAY_ASSIGN = /^(?:string|list|get_\w+|file|math|execute_process|cmake_path|foreach|unset)$/;

export function readCmake(files: Files, entry: SourceFile, given: Record<string, string> = {}): CmakeScript {
  const script: CmakeScript = { file: entry, commands: [], incomplete: false };
  const seen = new Set<string>();

  const run = (file: SourceFile, variables: Map<string, string>, depth: number, conditional: boolean): void => {
    seen.add(file.path);
    const listDir = childOf(ROOT_DIR, parentOf(file.path));
    const expand = (text: string): string => {
      const lookUp = (name: string): string =>
        name === "CMAKE_CURRENT_LIST_DIR" ? listDir : (variables.get(name) ?? UNKNOWN);
      let room = MAX_VALUE_LENGTH;
      const filled = text.replace(/\$\{([\w.-]+)\}/g, (_, name: string) => {
        room -= lookUp(name).length;
        return room < 0 ? UNKNOWN : lookUp(name);
      });
      return filled.replace(/\$(?:ENV|CACHE)?[{<]/g, UNKNOWN);
    };
    const blocks: string[] = [];
    for (const command of parseCommands(file)) {
      const { name } = command;
      if (OPENS_BLOCK.test(name)) blocks.push(name);
      else if (name.startsWith("end") && OPENS_BLOCK.test(name.slice(3))) blocks.pop();
      const args = command.args.map(({ text, at }) => ({ text: expand(text), at }));
      const texts = args.map(({ text }) => text);
      const [first = "", ...rest] = texts;
      const maybe = conditional || blocks.length > 0;
      script.commands.push({ ...command, args, maybe });

      if (name === "set" && !(rest.includes("CACHE") && !rest.includes("FORCE") && variables.has(first))) {
        const value = rest.slice(0, rest.includes("CACHE") ? rest.indexOf("CACHE") : undefined).join(";");
        const clashes = maybe && (variables.get(first) ?? value) !== value;
        variables.set(first, clashes || value.length > MAX_VALUE_LENGTH ? UNKNOWN : value);
      } else if (name === "project") {
        variables.set("PROJECT_NAME", first);
      } else if (
        name === "get_filename_component" &&
        rest[0]?.startsWith("/") &&
        /^(?:ABSOLUTE|REALPATH)$/.test(rest[1] ?? "")
      ) {
        variables.set(first, rest[0]);
      } else if (MAY_ASSIGN.test(name)) {
        for (const { text } of command.args) if (variables.has(text)) variables.set(text, UNKNOWN);
      } else if (name === "add_subdirectory" || (name === "include" && /[./\0]/.test(first))) {
        const dir = isKnown(first) ? resolveIn(variables.get("CMAKE_CURRENT_SOURCE_DIR") ?? "", first) : undefined;
        const path = name === "include" || dir === undefined ? dir : childOf(dir, "CMakeLists.txt");
        const next = depth < MAX_INCLUDE_DEPTH ? files.get(path) : undefined;
        if (!next) script.incomplete ||= name === "include";
        else if (!seen.has(next.path)) {
          const scope =
            name === "include" ? variables : new Map(variables).set("CMAKE_CURRENT_SOURCE_DIR", `${ROOT_DIR}/${dir}`);
          run(next, scope, depth + 1, maybe);
        }
      }
    }
  };

  const dir = childOf(ROOT_DIR, parentOf(entry.path));
  run(entry, new Map(Object.entries({ CMAKE_CURRENT_SOURCE_DIR: dir, PROJECT_SOURCE_DIR: dir, ...given })), 0, false);
  return script;
}

export const callsOf = (script: CmakeScript | undefined, ...names: string[]): CmakeScript["commands"] =>
  script?.commands.filter(({ name }) => names.includes(name)) ?? [];

/** The argument that follows a keyword such as `SOURCE_DIR`. */
export function argumentAfter({ args }: CmakeCommand, keyword: string) {
  const at = args.findIndex(({ text }) => text === keyword);
  return at < 0 ? undefined : args[at + 1];
}
