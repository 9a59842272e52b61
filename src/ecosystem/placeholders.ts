/** Written where the generator cannot work a value out. `validate` warns of both. */
export const PLACEHOLDER_MAINTAINER = "TODO-your-github-handle";

export function placeholderRepository(name: string): string {
  return `${PLACEHOLDER_MAINTAINER}/${name}`;
}
