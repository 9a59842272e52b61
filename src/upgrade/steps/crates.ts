import { lookUp, stringOf } from "../../formats/toml.js";
import type { Project } from "../../project/project.js";
import type { TextEdit } from "../step.js";
import { replaceIn } from "./edits.js";

const TABLES = ["dependencies", "dev-dependencies", "build-dependencies"];

/** Sets every requirement of these crates, as Cargo allows only one version of the bindings in a workspace. */
export function requireCrates(project: Project, crates: readonly string[], requirement: string): TextEdit[] {
  const owners = (project.cargo()?.manifests ?? []).flatMap((manifest) => [
    manifest.root,
    manifest.get("workspace"),
    ...(manifest.get("target")?.entries?.values() ?? []),
  ]);
  return owners
    .flatMap((owner) => TABLES.flatMap((table) => [...(lookUp(owner, table)?.entries ?? [])]))
    .filter(([key, value]) => crates.includes(stringOf(lookUp(value, "package")) ?? key))
    .filter(([, value]) => !lookUp(value, "git") && !lookUp(value, "path"))
    .flatMap(([, value]) => {
      const version = lookUp(value, "version") ?? value;
      const old = stringOf(version);
      return old ? replaceIn(version.at, old, requirement) : [];
    });
}
