import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Severity } from "../fields/problem.js";
import { isNull, textOf, YamlError, type YamlNode } from "../formats/yaml/nodes.js";
import { tryParseYaml } from "../formats/yaml/parse.js";
import { UserError } from "../support/errors.js";
import { closest } from "../support/suggest.js";
import { quote } from "../support/text.js";
import { readDiskFile } from "../tree/disk.js";
import { SourceFile } from "../tree/source-file.js";
import { RULES, unknownRuleHelp } from "./rules/index.js";
import { encodingCause, hasText } from "./rules/unreadable.js";
import type { Config } from "./subject.js";

const CONFIG_NAMES = [".duckext.yml", ".duckext.yaml"];
const KEYS = ["rules", "panic", "platforms", "toolchains"];

export const NO_CONFIG: Config = { rules: new Map(), platforms: [], toolchains: [] };

function parseConfig(file: SourceFile): Config {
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
    return refuse(document.offset, `The config file is not YAML: ${document.message}.`, "Mend that line.");
  for (const { kept } of document.duplicates)
    refuse(kept.key.start, `${quote(kept.key.text)} is given twice.`, "Merge the two into one.");

  const rules = new Map<string, Severity | "off">();
  const config: Config = { ...NO_CONFIG, rules };
  for (const { key, value } of entries(document.root, "panic: unwind")) {
    if (key.text === "panic") config.panic = choice(value, "unwind", "abort");
    else if (key.text === "platforms" || key.text === "toolchains") config[key.text] = names(value);
    else if (key.text === "rules") {
      for (const { key: id, value: severity } of entries(value, "repo/ref-tag: off")) {
        if (!RULES.has(id.text)) refuse(id.start, `There is no rule ${quote(id.text)}.`, unknownRuleHelp(id.text));
        rules.set(id.text, choice(severity, "error", "warning", "note", "off"));
      }
    } else {
      const meant = closest(key.text, KEYS);
      refuse(
        key.start,
        `${quote(key.text)} is not a config key.`,
        meant ? `Did you mean ${quote(meant)}?` : `The keys are ${KEYS.join(", ")}.`,
      );
    }
  }
  return config;
}

export function readConfig(path: string): Config {
  const content = readDiskFile(path);
  if (!content) throw new UserError(`The config file ${quote(path)} does not exist.`, "Check the path.");
  return parseConfig(new SourceFile(path, path, content));
}

/** Gives the nearest config file at or above a folder, up to the root of its repository. */
export function configFinder(): (dir: string) => Config {
  const found = new Map<string, Config>();
  const find = (dir: string): Config => {
    let config = found.get(dir);
    if (config) return config;
    const path = CONFIG_NAMES.map((name) => join(dir, name)).find((each) => existsSync(each));
    if (path) config = readConfig(path);
    else config = dirname(dir) === dir || existsSync(join(dir, ".git")) ? NO_CONFIG : find(dirname(dir));
    found.set(dir, config);
    return config;
  };
  return (dir) => find(resolve(dir));
}
