import type { CargoCommand } from "./command.js";
import type { Dependency, Manifest } from "./manifest.js";
import { stringsOf } from "./toml.js";

/** The dependencies that the command builds, each with the features that the manifest turns on in it. */
export function activeDependencies(manifest: Manifest, { flags, features }: CargoCommand): Dependency[] {
  const declared = manifest.get("features")?.entries ?? new Map();
  const ownPrefix = `${manifest.packageName}/`;
  const enabled = new Set([
    ...features.map((feature) => (feature.startsWith(ownPrefix) ? feature.slice(ownPrefix.length) : feature)),
    ...(flags.includes("--no-default-features") ? [] : ["default"]),
    ...(flags.includes("--all-features") ? declared.keys() : []),
  ]);
  for (const feature of enabled) for (const implied of stringsOf(declared.get(feature))) enabled.add(implied);

  return manifest.dependencies.flatMap((dependency) => {
    const { key, optional } = dependency;
    const after = (prefix: string): string[] =>
      [...enabled].filter((feature) => feature.startsWith(prefix)).map((feature) => feature.slice(prefix.length));
    const strong = after(`${key}/`);
    if (optional && strong.length === 0 && !enabled.has(key) && !enabled.has(`dep:${key}`)) return [];
    return { ...dependency, features: [...dependency.features, ...strong, ...after(`${key}?/`)] };
  });
}
