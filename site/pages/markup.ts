/** Blocks of Markdown as one text. Those that are missing are left out. */
export const page = (...blocks: (string | false | undefined)[]): string => `${blocks.filter(Boolean).join("\n\n")}\n`;

/** What VitePress is told about a page. JSON is YAML too. */
export const frontMatter = (settings: object): string => `---\n${JSON.stringify(settings)}\n---`;
