import { stringsOf } from "../../formats/toml.js";
import type { CargoCommand } from "./command.js";
import type { Dependency, Manifest } from "./manifest.js";

export interface ActiveParts {
  features: ReadonlySet<string>;
  /** Each with the features that the manifest turns on in it. */
  dependencies: Dependency[];
}

/** What the command builds of a package. */
export function activeParts(manifest: Manifest, { flags, features }: CargoCommand): ActiveParts {
  const declared = manifest.get("features")?.entries ?? new Map();
  const ownPrefix = `${manifest.packageName}/`;
  const enabled = new Set([
    ...features.map((feature) => (feature.startsWith(ownPrefix) ? feature.slice(ownPrefix.length) : feature)),
    ...(flags.includes("--no-default-features") ? [] : ["default"]),
    ...(flags.includes("--all-features") ? declared.keys() : []),
  ]);
  const { dependencies } = manifest;
  const optional = new Set(dependencies.filter((each) => each.optional).map(({ key }) => key));
  const passedOn = new Map(dependencies.map(({ key }) => [key, [] as string[]]));
  for (const feature of enabled) {
    for (const implied of stringsOf(declared.get(feature))) enabled.add(implied);
    const [, key = "", weak, passed = ""] = /^([^/?]+)(\?)?\/(.*)/.exec(feature) ?? [];
    passedOn.get(key)?.push(passed);
    // Unless it is weak, `key/feature` turns on the dependency, and a feature of the same name.
    if (!weak && optional.has(key)) enabled.add(`dep:${key}`).add(key);
  }

  const isOn = (key: string): boolean => enabled.has(`dep:${key}`) || (enabled.has(key) && !declared.has(key));
  const active = dependencies
    .filter((dependency) => !dependency.optional || isOn(dependency.key))
    .map((dependency) => ({
      ...dependency,
      features: [...dependency.features, ...(passedOn.get(dependency.key) ?? [])],
    }));
  return { features: enabled, dependencies: active };
}
