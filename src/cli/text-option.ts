import { UserError } from "../support/errors.js";

export const textOption = (describe: string) => ({ type: "string", requiresArg: true, describe }) as const;

/** Flags that each take one text that is not empty, by name. */
export function textOptions<Name extends string>(described: Record<Name, string>) {
  const option = (name: string, describe: string) => {
    const coerce = (given: unknown): string => {
      const text: unknown = [given].flat().at(-1);
      if (typeof text === "string" && text !== "") return text;
      throw new UserError(`--${name} takes a value.`, "Give it one, or leave it out.");
    };
    return { ...textOption(describe), coerce } as const;
  };
  const entries = Object.entries<string>(described).map(([name, describe]) => [name, option(name, describe)]);
  return Object.fromEntries(entries) as Record<Name, ReturnType<typeof option>>;
}
