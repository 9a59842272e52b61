import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { UserError } from "../support/errors.js";
import { quote } from "../support/text.js";
import { readDiskFile } from "../tree/disk.js";
import { SourceFile } from "../tree/source-file.js";
import { parseConfig } from "./parse-config.js";
import { type Config, NO_CONFIG } from "./subject.js";

const CONFIG_NAMES = [".duckext.yml", ".duckext.yaml"];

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
