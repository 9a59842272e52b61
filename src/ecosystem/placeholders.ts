/** Written where the generator cannot work a value out. `validate` warns of both. */
export const PLACEHOLDER_MAINTAINER = "TODO-your-github-handle";

export function placeholderRepository(name: string): string {
  return `${PLACEHOLDER_MAINTAINER}/${name}`;
}

/** What `add` writes as a new function's text in the function CSV. `validate` warns of it. */
export const PLACEHOLDER_DESCRIPTION = "TODO: say what this function does.";
