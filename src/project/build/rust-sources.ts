import { all, type Truth, truthOf } from "../../formats/branches.js";
import { type CfgOption, decideCfg, rustConditions } from "../../formats/code/cfg.js";
import type { CodeFile } from "../../formats/code/code-file.js";
import { once } from "../../support/once.js";
import type { Cargo } from "../cargo/cargo.js";
import type { Dependency } from "../cargo/manifest.js";
import { type Module, modulesOf } from "../cargo/modules.js";

export interface RustSource {
  /** It takes in the conditions on the way from the crate's root. */
  inForceAt(offset: number): Truth;
  modules: Module[];
  /** Its crate may not be built. */
  likely: boolean;
}

const OFF_IN_RELEASE = ["test", "doc", "doctest", "debug_assertions", "miri"];

/** Whether a dependency's `[target]` table applies. */
export function appliesOn({ target }: Dependency, cfg: CfgOption): Truth {
  if (target === undefined) return "yes";
  return target.startsWith("cfg(") ? decideCfg(target.slice("cfg(".length, -1), cfg) : "maybe";
}

/** The files that `mod` leads to from the crate's root, and from those of its path dependencies. */
export function rustSources(
  codeByPath: ReadonlyMap<string, CodeFile>,
  { cargo, likely = false }: { cargo: Cargo; likely?: boolean },
  platformCfg: CfgOption = () => "maybe",
): Map<CodeFile, RustSource> {
  const sources = new Map<CodeFile, RustSource>();
  for (const manifest of cargo.manifests) {
    const isOwn = manifest === cargo.crate;
    const asDependency = cargo.dependencies.find(({ dir }) => dir === manifest.dir);
    const built = isOwn ? "yes" : asDependency ? appliesOn(asDependency, platformCfg) : "no";
    const cfg: CfgOption = (key, value = "") => {
      if (key !== "feature") return OFF_IN_RELEASE.includes(key) ? "no" : platformCfg(key, value);
      return isOwn && !cargo.command.uncertain ? truthOf(cargo.features.has(value)) : "maybe";
    };
    const pending =
      built === "no" ? [] : [{ path: manifest.libraryPath ?? "", outer: built as Truth, ownsFolder: true }];
    for (const { path, outer, ownsFolder } of pending) {
      const code = codeByPath.get(path);
      if (!code || sources.has(code)) continue;
      const conditions = once(() => rustConditions(code, cfg));
      const inForceAt = (offset: number): Truth => all(outer, conditions()(offset));
      const modules = modulesOf(code, ownsFolder);
      sources.set(code, { inForceAt, modules, likely });
      for (const { at, paths } of modules) {
        pending.push(...paths.map((path) => ({ path, outer: inForceAt(at.start), ownsFolder: paths.length === 1 })));
      }
    }
  }
  return sources;
}
