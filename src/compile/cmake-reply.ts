import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const API = join(".cmake", "api", "v1");
const QUESTIONS = ["codemodel-v2", "cmakeFiles-v1"];

/** An entry of `compile_commands.json`. */
export interface CompileCommand {
  directory: string;
  file: string;
  command: string;
}

interface CodeModel {
  configurations: { name: string; targets: { jsonFile: string }[] }[];
}

interface TargetReply {
  type: string;
  artifacts?: { path: string }[];
  sources?: { path: string; isGenerated?: boolean }[];
}

interface FilesReply {
  paths: { source: string };
  inputs: { path: string; isGenerated?: boolean; isCMake?: boolean }[];
}

/** Has CMake describe the build each time that it configures this folder, through its file API. */
export function askForReply(folder: string): void {
  const query = join(folder, API, "query");
  mkdirSync(query, { recursive: true });
  for (const question of QUESTIONS) writeFileSync(join(query, question), "");
}

const replyDir = (folder: string): string => join(folder, API, "reply");

export const hasReply = (folder: string): boolean => existsSync(replyDir(folder));

const read = <Reply>(folder: string, file: string): Reply =>
  JSON.parse(readFileSync(join(replyDir(folder), file), "utf8")) as Reply;

function answerTo<Reply>(folder: string, question: string): Reply | undefined {
  const names = hasReply(folder) ? readdirSync(replyDir(folder)) : [];
  const index = names.sort().findLast((name) => name.startsWith("index-"));
  const file = index && read<{ reply: Record<string, { jsonFile?: string }> }>(folder, index).reply[question]?.jsonFile;
  return file ? read<Reply>(folder, file) : undefined;
}

function targetsOf(folder: string, configuration?: string): TargetReply[] {
  const all = answerTo<CodeModel>(folder, "codemodel-v2")?.configurations ?? [];
  const { targets = [] } = all.find(({ name }) => name === configuration) ?? all[0] ?? {};
  return targets.map(({ jsonFile }) => read<TargetReply>(folder, jsonFile));
}

/** The files that the targets of these types make now. An older build may have left others. */
export const artifactsOf = (folder: string, configuration: string, types: readonly string[]): string[] =>
  targetsOf(folder, configuration)
    .filter(({ type }) => types.includes(type))
    .flatMap(({ artifacts = [] }) => artifacts.slice(0, 1).map(({ path }) => resolve(folder, path)));

/** The CMake files that were read, and the sources that they name. */
export function inputsOf(folder: string): string[] {
  const files = answerTo<FilesReply>(folder, "cmakeFiles-v1");
  if (!files) return [];
  const sources = targetsOf(folder).flatMap(({ sources = [] }) => sources);
  return [...files.inputs.filter(({ isCMake }) => !isCMake), ...sources]
    .filter(({ isGenerated }) => !isGenerated)
    .map(({ path }) => resolve(files.paths.source, path));
}
