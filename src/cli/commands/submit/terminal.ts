import type { Streams } from "../../command.js";
import type { SubmitFlags } from "./flags.js";

export const hasTerminal = ({ stderr }: Streams): boolean => process.stdin.isTTY === true && stderr.isTTY === true;

export const mayPush = async (question: string, { yes }: SubmitFlags): Promise<boolean> =>
  yes || (await import("../../ask.js")).confirm(question);
