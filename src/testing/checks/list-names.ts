import { quote } from "../../support/text.js";

const MAX_LISTED = 20;

export function listNames(names: readonly string[]): string {
  const listed = names.slice(0, MAX_LISTED).map(quote).join(", ");
  return names.length > MAX_LISTED ? `${listed} and ${names.length - MAX_LISTED} more` : listed;
}
