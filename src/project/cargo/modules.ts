import type { CodeFile } from "../../formats/code/code-file.js";
import { oncePer } from "../../support/once.js";
import { childOf, nameOf, parentOf, resolveIn } from "../../tree/paths.js";
import type { Place } from "../../tree/source-file.js";

/** A `mod name;`, whose code is in another file. */
export interface Module {
  name: string;
  at: Place;
  /** Rust wants exactly one of these to exist. Empty if they cannot be told. */
  paths: string[];
}

const MODULE = /\bmod\s+(?:r#)?(\w+)\s*([;{])/g;

/** In one file. */
export const MAX_MODULES = 500;

const declarationsOf = oncePer((code: CodeFile) => code.search(/\bmod\s+[\w#]+\s*;/, MODULE).slice(0, MAX_MODULES));

/** `ownsFolder` is true of a crate's root and of a file that `#[path]` names, whose modules lie beside them. */
export function modulesOf(code: CodeFile, ownsFolder: boolean): Module[] {
  const { path, text } = code.file;
  const home = ownsFolder || nameOf(path) === "mod.rs" ? parentOf(path) : path.replace(/\.rs$/, "");
  const modules: Module[] = [];
  let inline: { dir: string | undefined; end: number }[] = [];
  for (const { groups, at } of declarationsOf(code)) {
    const [name = "", mark] = groups;
    inline = inline.filter(({ end }) => end > at.start);
    const outer = inline.at(-1);
    const dir = outer ? outer.dir : home;
    const head = code.headBefore(at.start);
    const moved = /\bpath\s*=/.test(head);
    const own = dir === undefined || moved ? undefined : resolveIn(dir, name);
    if (mark === "{") inline = [...inline, { dir: own, end: code.closingOf(at.end - 1) }];
    else if (own !== undefined) modules.push({ name, at, paths: [`${own}.rs`, childOf(own, "mod.rs")] });
    else {
      const written = /#\[path\s*=\s*"([^"]+)"/.exec(text.slice(at.start - head.length, at.start))?.[1];
      const target = written && !outer ? resolveIn(parentOf(path), written) : undefined;
      modules.push({ name, at, paths: target ? [target] : [] });
    }
  }
  return modules;
}
