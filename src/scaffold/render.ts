export type Variables = Readonly<Record<string, string>>;

const PLACEHOLDER = /^( *)\{\{([a-z_]+)\}\}\n|\{\{([a-z_]+)\}\}/gm;

/**
 * Fills each `{{placeholder}}` in one pass, so that a value is never read as a template. A placeholder alone on
 * its line is a block: each line of its value gets that indent, and an empty value removes the line.
 */
export function render(template: string, variables: Variables): string {
  return template.replace(PLACEHOLDER, (_match, indent = "", block?: string, inline = "") => {
    const value = variables[block ?? inline];
    if (value === undefined) throw new Error(`A template uses {{${block ?? inline}}}, which has no value.`);
    if (block === undefined || value === "") return value;
    const lines = value.split("\n").map((line) => (line === "" ? "" : indent + line));
    return `${lines.join("\n")}\n`;
  });
}
