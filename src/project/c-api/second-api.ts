import { NEO_CRATE } from "../cargo/bindings.js";
import { entriesOf } from "../code/own-entries.js";
import type { Project } from "../project.js";

export const declaresSecondApi = (project: Project): boolean => project.makeVariable("CAPI_VERSION")?.trim() === "2";

/** The entry point decides. Where none can be read, the Makefile or the crate tells. */
export function usesSecondApi(project: Project): boolean {
  const entries = entriesOf(project).entries.filter(({ symbol }) => symbol !== undefined);
  const own = entries.filter(({ isOwn }) => isOwn);
  const telling = own.length > 0 ? own : entries;
  if (telling.length > 0) return telling.some(({ kind }) => kind === "c-v2");
  return (
    declaresSecondApi(project) || (project.cargo()?.dependencies.some(({ crate }) => crate === NEO_CRATE) ?? false)
  );
}
