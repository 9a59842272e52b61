import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { DESCRIPTOR_NAME } from "../project/descriptor.js";
import type { Project } from "../project/project.js";
import { openProject } from "../project/summary.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { isTaken } from "../support/transaction.js";

/** Other tools keep a file of the same name at the root. `validate` looks in the second place too. */
const PLACES = [DESCRIPTOR_NAME, `community/${DESCRIPTOR_NAME}`];

/** The project in `dir`, and the free path in it that its descriptor will take. */
export function projectWithoutDescriptor(dir: string): { project: Project; path: string } {
  if (!existsSync(dir) || !statSync(dir).isDirectory())
    throw new UserError(`There is no folder ${quote(dir)}.`, "Give the extension's own folder.");
  const { project, descriptor } = openProject(dir);
  const path = descriptor ? undefined : PLACES.find((each) => !isTaken(join(dir, each)));
  if (path !== undefined) return { project, path };
  throw new UserError(
    `${quote(descriptor?.file.shown ?? join(dir, DESCRIPTOR_NAME))} exists, and was left alone.`,
    "Check it with `duckext validate`, or move it away to start afresh.",
  );
}
