import { vcpkgWordsOn } from "../ecosystem/vcpkg.js";
import { oncePer } from "../support/once.js";
import { childOf } from "../tree/paths.js";
import type { SourceFile } from "../tree/source-file.js";
import type { Project } from "./project.js";

export interface VcpkgManifest {
  file: SourceFile;
  /** Those of its features too, on any platform. */
  ports: string[];
  baseline: string | undefined;
  /** The libraries that vcpkg installs for a platform, unless the build asks for more features. */
  portsOn(platform: string): string[];
}

const field = (value: unknown, key: string): unknown => (value as Record<string, unknown> | null | undefined)?.[key];

const MAX_EXPRESSION_LENGTH = 500;

function listIn(owner: unknown, key: string): unknown[] {
  const list = field(owner, key);
  return Array.isArray(list) ? list : [];
}

const namesOf = (items: readonly unknown[]): string[] =>
  items.map((each) => field(each, "name") ?? each).filter((name) => typeof name === "string");

const portsOf = (owner: unknown): string[] => namesOf(listIn(owner, "dependencies"));

/** Works out an expression such as `!(windows | emscripten) & x64`. One that cannot be read holds. */
function holdsOn(platform: string, expression: unknown): boolean {
  if (typeof expression !== "string" || expression.length > MAX_EXPRESSION_LENGTH) return true;
  const words = vcpkgWordsOn(platform);
  const signs: Record<string, string> = { not: "!", and: "&", or: "|" };
  let text = expression
    .replace(
      /[a-z][a-z\d]*/g,
      (word) => (Object.hasOwn(signs, word) && signs[word]) || (words.includes(word) ? "1" : "0"),
    )
    .replace(/\s/g, "")
    .replace(/[|,]+/g, "|")
    .replace(/&+/g, "&");
  // vcpkg wants brackets wherever & and | meet, so no order between them is needed.
  for (let before = ""; text !== before; ) {
    before = text;
    text = text
      .replace(/\(([01])\)/g, "$1")
      .replace(/!([01])/g, (_all, value) => (value === "1" ? "0" : "1"))
      .replace(/(?<!!)([01])([&|])([01])/, (_all, a, sign, b) => ((sign === "&" ? a === "1" : a === "0") ? b : a));
  }
  return text !== "0";
}

function portsOn(manifest: unknown, platform: string): string[] {
  const wanted = (owner: unknown, key: string): unknown[] =>
    listIn(owner, key).filter((each) => holdsOn(platform, field(each, "platform")));
  const features = namesOf(wanted(manifest, "default-features")).map((name) =>
    field(field(manifest, "features"), name),
  );
  const names = namesOf([manifest, ...features].flatMap((owner) => wanted(owner, "dependencies")));
  // These are vcpkg's own helpers.
  return [...new Set(names)].filter((name) => !name.startsWith("vcpkg-"));
}

/** `undefined` if there is none, or it is not JSON. */
export const vcpkgManifestOf = oncePer((project: Project): VcpkgManifest | undefined => {
  const file = project.files.get(childOf(project.pathIn("PROJ_DIR") ?? "", "vcpkg.json"));
  if (!file) return undefined;
  try {
    const manifest: unknown = JSON.parse(file.text);
    const baseline = field(manifest, "builtin-baseline");
    const ports = [manifest, ...Object.values(field(manifest, "features") ?? {})].flatMap(portsOf);
    return {
      file,
      ports,
      baseline: typeof baseline === "string" ? baseline : undefined,
      portsOn: (platform) => portsOn(manifest, platform),
    };
  } catch {
    return undefined;
  }
});
