import { UserError } from "../support/errors.js";

/** Flags that each take one text, by name. yargs would read `--no-name` as `false`, and let `--name ""` through. */
export function textOptions<Name extends string>(described: Record<Name, string>) {
  const option = (name: string, describe: string) => {
    const coerce = (given: unknown): string => {
      const text: unknown = [given].flat().at(-1);
      if (typeof text === "string" && text !== "") return text;
      throw new UserError(`--${name} takes a value.`, "Give it one, or leave it out.");
    };
    return { type: "string", requiresArg: true, describe, coerce } as const;
  };
  const entries = Object.entries<string>(described).map(([name, describe]) => [name, option(name, describe)]);
  return Object.fromEntries(entries) as Record<Name, ReturnType<typeof option>>;
}
