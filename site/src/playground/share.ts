import type { Pasted } from "../../../src/browser/pasted.js";
import { NEWEST_LINE, parseRelease } from "../../../src/ecosystem/releases.js";
import { UserError } from "../../../src/support/errors.js";
import { MAX_FILE_BYTES } from "../../../src/tree/tree.js";

export const USUAL_FLAGS = { duckdb: NEWEST_LINE.duckdb, preset: "recommended" } as const;
export const NO_TEXTS: Pasted["texts"] = { "description.yml": "", "Cargo.toml": "", Makefile: "" };

/** Names the form of the rest, so that old links stay readable when it changes. */
const PREFIX = "v1.";
const MAX_FRAGMENT_LENGTH = 32_000;
const FORMAT = "deflate-raw";

const tooLarge = (): UserError => new UserError("These files are too large for a link.");

/** Stops as soon as the limit is passed, as a short link can stand for a huge text. */
async function through(input: BlobPart, codec: CompressionStream | DecompressionStream): Promise<Blob> {
  const reader = new Blob([input]).stream().pipeThrough(codec).getReader();
  const parts: BlobPart[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_FILE_BYTES) throw tooLarge();
    parts.push(next.value);
  }
  return new Blob(parts);
}

/** The part of an address after `#`, which a browser does not send to the server. */
export async function toFragment(pasted: Pasted): Promise<string> {
  const json = new Blob([JSON.stringify(pasted)]);
  if (json.size > MAX_FILE_BYTES) throw tooLarge();
  const bytes = new Uint8Array(await (await through(json, new CompressionStream(FORMAT))).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  if (base64.length > MAX_FRAGMENT_LENGTH) throw tooLarge();
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Other fragments name a heading. */
export const isShared = (fragment: string): boolean => fragment.startsWith(PREFIX);

export async function fromFragment(fragment: string): Promise<Pasted> {
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
    const { texts, duckdb, preset } = JSON.parse(await (await through(bytes, new DecompressionStream(FORMAT))).text());
    const given = Object.keys(NO_TEXTS).flatMap((name) =>
      typeof texts[name] === "string" ? [[name, texts[name]]] : [],
    );
    return {
      texts: { ...NO_TEXTS, ...Object.fromEntries(given) },
      duckdb: parseRelease(String(duckdb)) ?? USUAL_FLAGS.duckdb,
      preset: preset === "registry" ? preset : USUAL_FLAGS.preset,
    };
  } catch (error) {
    throw error instanceof UserError ? error : new UserError("This link is damaged or cut off. Ask for it again.");
  }
}
