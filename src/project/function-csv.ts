import { FUNCTION_CSV } from "../ecosystem/registry.js";
import type { Files } from "../tree/files.js";
import { childOf, parentOf } from "../tree/paths.js";
import type { SourceFile } from "../tree/source-file.js";

/** The function texts that go to the registry: those beside the descriptor, or else those at the root. */
export const findFunctionCsv = (files: Files, descriptor: SourceFile | undefined): SourceFile | undefined =>
  files.getOrLink(childOf(parentOf(descriptor?.path ?? ""), FUNCTION_CSV)) ?? files.getOrLink(FUNCTION_CSV);
