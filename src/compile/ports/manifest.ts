import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { decodeText } from "../../support/decode.js";

/** The pipeline checks this out by itself, so a project need not have it. */
export const CI_TOOLS = "extension-ci-tools";

const FILES = ["vcpkg.json", "vcpkg-configuration.json"];
const OVERLAYS = ["overlay-ports", "overlay-triplets"];

export interface Manifest {
  /** By their names, with each path in them made absolute. */
  files: Record<string, string>;
  overlays: string[];
  /** It names an overlay of the pipeline's that is not checked out, at which vcpkg would stop. `files` are without it. */
  lacksOverlay: boolean;
}

/** Reads a folder's files for vcpkg, so that they can serve from another folder. */
export function readManifest(dir: string): Manifest {
  const manifest: Manifest = { files: {}, overlays: [], lacksOverlay: false };
  const moved = (key: string, value: unknown): unknown => {
    if (key === "path" && typeof value === "string") return resolve(dir, value);
    if (!OVERLAYS.includes(key) || !Array.isArray(value)) return value;
    const kept = value
      .map((path) => resolve(dir, String(path)))
      .filter((path) => existsSync(path) || !path.includes(CI_TOOLS));
    manifest.lacksOverlay ||= kept.length < value.length;
    manifest.overlays.push(...kept);
    return kept;
  };
  for (const name of FILES.filter((each) => existsSync(join(dir, each)))) {
    const { text } = decodeText(readFileSync(join(dir, name)));
    try {
      manifest.files[name] = JSON.stringify(JSON.parse(text, moved), null, 2);
    } catch {
      // vcpkg says best what is wrong with it.
      manifest.files[name] = text;
    }
  }
  return manifest;
}
