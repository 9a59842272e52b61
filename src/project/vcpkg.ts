import { oncePer } from "../support/once.js";
import { childOf } from "../tree/paths.js";
import type { SourceFile } from "../tree/source-file.js";
import type { Project } from "./project.js";

export interface VcpkgManifest {
  file: SourceFile;
  /** Those of its features too, on any platform. */
  ports: string[];
  baseline: string | undefined;
}

const field = (value: unknown, key: string): unknown => (value as Record<string, unknown> | null | undefined)?.[key];

function portsOf(owner: unknown): string[] {
  const list = field(owner, "dependencies");
  return Array.isArray(list)
    ? list.map((each) => field(each, "name") ?? each).filter((name) => typeof name === "string")
    : [];
}

/** `undefined` if there is none, or it is not JSON. */
export const vcpkgManifestOf = oncePer((project: Project): VcpkgManifest | undefined => {
  const file = project.files.get(childOf(project.pathIn("PROJ_DIR") ?? "", "vcpkg.json"));
  if (!file) return undefined;
  try {
    const manifest: unknown = JSON.parse(file.text);
    const baseline = field(manifest, "builtin-baseline");
    const ports = [manifest, ...Object.values(field(manifest, "features") ?? {})].flatMap(portsOf);
    return { file, ports, baseline: typeof baseline === "string" ? baseline : undefined };
  } catch {
    return undefined;
  }
});
