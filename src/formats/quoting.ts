import { stringify } from "yaml";

/** JSON leaves these bare, but PyYAML refuses them or reads them as line ends, and TOML refuses the first. */
const UNSAFE_WHEN_BARE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
const ORDINARY_YAML = /^[A-Za-z][\w .,;()/+-]*$/;

const escapeUnsafe = (quoted: string): string =>
  quoted.replace(UNSAFE_WHEN_BARE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** One line that YAML 1.1 and 1.2 both read back as this very string. */
export function yamlScalar(text: string): string {
  const plain = ORDINARY_YAML.test(text) || /^\d+\.\d+\.\d+$/.test(text);
  const defaultStringType = plain ? "PLAIN" : "QUOTE_DOUBLE";
  const options = { compat: "yaml-1.1", defaultStringType, doubleQuotedAsJSON: true, lineWidth: 0 } as const;
  return escapeUnsafe(stringify(text, options).trimEnd());
}

/** Also a valid JSON string. */
export function tomlString(text: string): string {
  return escapeUnsafe(JSON.stringify(text));
}

/** Text that Markdown could take for markup goes in a fence, where it needs no escapes. */
export function markdownText(text: string): string {
  if (/^\p{L}[\p{L}\p{N} .,;:!?'"()/+%-]*$/u.test(text.replace(/(?<=[a-z\d])_(?=[a-z\d])/gi, ""))) return text;
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}text\n${text}\n${fence}`;
}
