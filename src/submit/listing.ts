import { REGISTRY_BRANCH } from "../ecosystem/registry.js";
import { repositoryOf } from "../fields/repository.js";
import { DESCRIPTOR_NAME, Descriptor } from "../project/descriptor.js";
import { ENTRIES_DIR } from "../project/registry.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import type { Files } from "../tree/files.js";
import type { SourceFile } from "../tree/source-file.js";
import { encodingCause, unreadCause } from "../validate/rules/unreadable.js";
import { Stopped } from "./stopped.js";

export const entryPath = (name: string, path = DESCRIPTOR_NAME): string => `${ENTRIES_DIR}/${name}/${path}`;

/** For a file that is sent on or edited as text. */
export function demandText(file: SourceFile): SourceFile {
  const cause = unreadCause(file) ?? encodingCause(file, "the registry");
  if (cause) throw new UserError(`${file.shown}: ${cause.message}`, cause.help);
  return file;
}

/** The descriptor that a registry has under a name. */
export function listedIn(registry: Files | undefined, name: string): Descriptor | undefined {
  const file = registry?.get(entryPath(name));
  const listed = file && new Descriptor(demandText(file), true);
  if (!listed || listed.text("repo", "github") !== undefined) return listed;
  throw new UserError(
    `The registry's ${listed.file.shown} does not tell which repository holds the name.`,
    "`duckext validate` on that file shows why. Mend it there, and commit that.",
  );
}

/** No preset or config lifts this: the pull request would replace another's extension. */
export function refuseTaken(name: string, github: string, holder: string | undefined): void {
  const plain = (text: string): string => (repositoryOf(text) ?? text).toLowerCase();
  if (holder === undefined || plain(holder) === plain(github)) return;
  throw new Stopped(
    `${quote(name)} is taken: the registry builds it from ${quote(holder)}, not from ${quote(github)}.`,
    "Choose another name. If the repository has moved, change `github` in the registry in a pull request of its own.",
  );
}

export function staleness(name: string, checkout: Files, today: Files): string[] {
  const [local, live] = [checkout, today].map((files) => files.get(entryPath(name))?.text);
  if (live === undefined || local === live) return [];
  return [
    `The registry's ${entryPath(name)} differs from the checkout's, so the pull request may conflict. Pull the registry's ${REGISTRY_BRANCH}, and run this again.`,
  ];
}
