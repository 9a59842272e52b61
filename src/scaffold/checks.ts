import { validateSpdxLicense } from "../fields/license.js";
import { validateExtensionName } from "../fields/name.js";
import { validateExcludedPlatforms } from "../fields/platform.js";
import type { Problem } from "../fields/problem.js";
import { validateMaintainer, validateRepository } from "../fields/repository.js";
import { validateExtensionVersion } from "../fields/version.js";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import type { ScaffoldOptions } from "./options.js";

/** Control characters other than white space, and halves of a surrogate pair, which UTF-8 cannot hold. */
const NOT_TEXT = /[\x00-\x08\x0b\x0c\x0e-\x1f\p{Cs}]/u;

function textProblems(what: string, text: string): Problem[] {
  const refuse = (message: string, help: string): Problem[] => [
    { rule: "descriptor/text", severity: "error", message, help },
  ];
  if (text.trim() === "") return refuse(`The ${what} is empty.`, "Write one.");
  const [char] = NOT_TEXT.exec(text) ?? [];
  return char ? refuse(`The ${what} holds ${quote(char)}, which is not text.`, "Remove that character.") : [];
}

function descriptionProblems(text: string): Problem[] {
  const ofText = textProblems("description", text);
  if (ofText.length > 0 || !text.trim().includes("\n")) return ofText;
  const message = "The description has several lines, and the extension's page shows only the first.";
  const help = "Move the rest to `docs.extended_description`.";
  return [{ rule: "descriptor/multiline-description", severity: "warning", message, help }];
}

function maintainerProblems(handle: string): Problem[] {
  const ofText = textProblems("maintainer", handle);
  return ofText.length > 0 ? ofText : validateMaintainer(handle).problems;
}

/** What the validator would find in the options that are given. */
export function optionProblems(options: Partial<ScaffoldOptions>): Problem[] {
  const { name, description, version, license, maintainers = [], github, ref, excludedPlatforms = [] } = options;
  return [
    name === undefined ? [] : validateExtensionName(name, { repository: github }).problems,
    description === undefined ? [] : descriptionProblems(description),
    version === undefined ? [] : validateExtensionVersion(version).problems,
    license === undefined ? [] : validateSpdxLicense(license).problems,
    maintainers.flatMap(maintainerProblems),
    github === undefined ? [] : validateRepository(github).problems,
    ref === undefined ? [] : textProblems("ref", ref),
    validateExcludedPlatforms([...new Set(excludedPlatforms)]).problems,
  ].flat();
}

/** Throws all the errors as one, so that a user mends them in one go. */
export function refuseErrors(problems: readonly Problem[]): void {
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length === 0) return;
  throw new UserError(errors.map(({ message }) => message).join("\n"), errors.map(({ help }) => help).join("\n"));
}
