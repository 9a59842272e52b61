import { CORE_EXTENSIONS, EXTENSION_ALIASES } from "../ecosystem/reserved-names.js";
import { TAKEN_NAMES } from "../ecosystem/taken-names.js";
import { quote } from "../support/text.js";
import { type CheckResult, checked, type Problem, problem } from "./problem.js";
import { repositoryOf } from "./repository.js";

export const MAX_NAME_LENGTH = 64;
export const NAME_PATTERN = /^[a-z][a-z0-9_]*$/;

export interface NameOptions {
  /** The extension's own `owner/repo`. A name that this repository holds is not taken. */
  repository?: string;
  /** From name to `owner/repo`. The default is the bundled table. */
  takenNames?: Pick<ReadonlyMap<string, string>, "get">;
}

/** The nearest valid name to some text, such as a folder's name. */
export function toExtensionName(text: string): string | undefined {
  const name = text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "_")
    .replace(/^[^a-z]+|_$/g, "")
    .slice(0, MAX_NAME_LENGTH);
  return name || undefined;
}

function shapeProblem(name: string): Problem | undefined {
  if (NAME_PATTERN.test(name)) return undefined;
  if (/^[a-z][a-z0-9_-]*$/.test(name)) {
    return problem(
      "name/hyphen",
      `${quote(name)} has a hyphen. DuckDB looks up a C symbol made from the name, so the extension could never load.`,
      `Use ${quote(name.replaceAll("-", "_"))}.`,
    );
  }
  const nearest = toExtensionName(name);
  return problem(
    "name/pattern",
    `${name ? `${quote(name)} is not a valid name` : "The name is empty"}, so the extension cannot be built and installed.`,
    `Start with a letter, and use only a-z, 0-9 and _${nearest ? `, as in ${quote(nearest)}` : ""}.`,
  );
}

function ownerProblem(name: string, { repository, takenNames = TAKEN_NAMES }: NameOptions): Problem | undefined {
  const help = `Choose another name; a prefix of your own helps, as in ${quote(`myorg_${name}`)}.`;
  const aliased = EXTENSION_ALIASES.get(name);
  if (aliased) {
    return problem("name/reserved", `${quote(name)} is reserved: DuckDB installs its own ${aliased} for it.`, help);
  }
  if (CORE_EXTENSIONS.has(name)) {
    return problem(
      "name/reserved",
      `${quote(name)} is reserved: DuckDB's own extension has that name, and only one of the two can be installed.`,
      help,
    );
  }
  const holder = takenNames.get(name);
  if (holder === undefined || holder.toLowerCase() === repositoryOf(repository ?? "")?.toLowerCase()) return undefined;
  return problem(
    "name/taken",
    `${quote(name)} is taken: the registry builds it from ${quote(holder)}.`,
    `${help} If that is your repository, give it as the extension's repository.`,
  );
}

export function validateExtensionName(name: string, options: NameOptions = {}): CheckResult {
  const tooLong =
    name.length > MAX_NAME_LENGTH
      ? problem(
          "name/too-long",
          `The name has ${name.length} characters, and a name may have ${MAX_NAME_LENGTH}.`,
          `Shorten it to ${MAX_NAME_LENGTH} characters or fewer.`,
        )
      : undefined;
  return checked(...[shapeProblem(name), tooLong, ownerProblem(name, options)].filter((found) => found !== undefined));
}
