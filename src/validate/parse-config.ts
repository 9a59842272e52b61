import type { Severity } from "../fields/problem.js";
import { RELEASE_HELP, releaseMeant } from "../fields/release.js";
import { isNull, textOf, YamlError, type YamlNode } from "../formats/yaml/nodes.js";
import { tryParseYaml } from "../formats/yaml/parse.js";
import { UserError } from "../support/errors.js";
import { closest } from "../support/suggest.js";
import { quote } from "../support/text.js";
import type { SourceFile } from "../tree/source-file.js";
import { RULES, unknownRuleHelp } from "./rules/index.js";
import { encodingCause, hasText } from "./rules/unreadable.js";
import { type Config, NO_CONFIG } from "./subject.js";

const KEYS = ["rules", "duckdb", "panic", "platforms", "toolchains", "probe"];

export function parseConfig(file: SourceFile): Config {
  const refuse = (offset: number, cause: string, cure: string): never => {
    const { line, column } = file.position(offset);
    throw new UserError(`${file.shown}:${line}:${column}: ${cause}`, cure);
  };
  const choice = <Choice extends string>(node: YamlNode, ...choices: Choice[]): Choice =>
    choices.find((each) => each === textOf(node)) ??
    refuse(node.start, "This value is not one that the key takes.", `Write one of: ${choices.join(", ")}.`);
  const entries = (node: YamlNode | undefined, example: string) =>
    !node || isNull(node)
      ? []
      : node.kind === "map"
        ? [...node.entries.values()]
        : refuse(node.start, "A mapping is expected here.", `Write lines such as \`${example}\`.`);
  const names = (node: YamlNode): string[] => {
    const items = node.kind === "list" ? node.items.map(textOf) : isNull(node) ? [] : [undefined];
    return items.map(
      (item) => item ?? refuse(node.start, "A list of names is expected here.", "Write it as in `[first, second]`."),
    );
  };

  if (!hasText(file))
    refuse(0, `The config file cannot be read: ${file.unread?.detail ?? "it is not text"}.`, "Save it as UTF-8 text.");
  const document = tryParseYaml(file.text);
  const encoding = document instanceof YamlError ? encodingCause(file, "duckext") : undefined;
  if (encoding) refuse(encoding.at.start, encoding.message, encoding.help);
  if (document instanceof YamlError)
    return refuse(document.offset, `The config file is not YAML: ${document.message}.`, "Correct that line.");
  for (const { kept } of document.duplicates)
    refuse(kept.key.start, `${quote(kept.key.text)} is given twice.`, "Merge the two into one.");

  const refuseKey = ({ text, start }: { text: string; start: number }, kind: string, keys: string[]): never => {
    const meant = closest(text, keys);
    const cure = meant ? `Did you mean ${quote(meant)}?` : `Write one of: ${keys.join(", ")}.`;
    return refuse(start, `${quote(text)} is not a ${kind}.`, cure);
  };
  const release = (node: YamlNode): string =>
    releaseMeant(textOf(node) ?? "") ?? refuse(node.start, "A DuckDB release is expected here.", RELEASE_HELP);

  const rules = new Map<string, Severity | "off">();
  const config: Config = { ...NO_CONFIG, rules };
  for (const { key, value } of entries(document.root, "panic: unwind")) {
    if (key.text === "panic") config.panic = choice(value, "unwind", "abort");
    else if (key.text === "duckdb") config.duckdb = release(value);
    else if (key.text === "platforms" || key.text === "toolchains") config[key.text] = names(value);
    else if (key.text === "rules") {
      for (const { key: id, value: severity } of entries(value, "repo/ref-tag: off")) {
        if (!RULES.has(id.text)) refuse(id.start, `There is no rule ${quote(id.text)}.`, unknownRuleHelp(id.text));
        rules.set(id.text, choice(severity, "error", "warning", "note", "off"));
      }
    } else if (key.text === "probe") {
      for (const setting of entries(value, "skip: [my_function]")) {
        if (setting.key.text !== "skip") refuseKey(setting.key, "key of `probe`", ["skip"]);
        config.probe = { skip: names(setting.value) };
      }
    } else refuseKey(key, "config key", KEYS);
  }
  return config;
}
