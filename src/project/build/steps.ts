import type { CmakeArgument } from "../../formats/cmake/commands.js";
import { type CmakeCall, type CmakeScript, callsOf } from "../../formats/cmake/script.js";
import type { Project } from "../project.js";

/** A program that CMake runs. */
export interface Step {
  call: CmakeCall;
  program: CmakeArgument;
  /** With the rest of its call. */
  words: string[];
}

const STARTS_COMMAND = /^(?:[A-Z]+_)?COMMAND$|^(?:&&|\|)$/;
const MAX_WORDS = 20;

/** The programs that a build runs. A custom target counts only if it has `ALL`, or something depends on it. */
export function stepsOf(cmake: CmakeScript | undefined): Step[] {
  const calls = callsOf(cmake, "add_custom_command", "add_custom_target", "execute_process", "externalproject_add");
  if (calls.length === 0) return [];
  const wanted = new Set(
    callsOf(cmake, "add_dependencies").flatMap(({ args }) => args.slice(1).map(({ text }) => text)),
  );
  return calls
    .filter(
      ({ name, args }) => name !== "add_custom_target" || args[1]?.text === "ALL" || wanted.has(args[0]?.text ?? ""),
    )
    .flatMap((call) =>
      call.args.flatMap((program, index, args) =>
        STARTS_COMMAND.test(args[index - 1]?.text ?? "")
          ? { call, program, words: args.slice(index + 1, index + MAX_WORDS).map(({ text }) => text) }
          : [],
      ),
    );
}

/** The Makefile's own text without its comments, for a sign that the project sees to something itself. */
export const makeText = ({ makefile }: Project): string => makefile?.file.text.replace(/#.*/g, "") ?? "";
