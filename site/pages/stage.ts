import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DEPRECATED_LICENSE_IDS, EXCEPTION_IDS, LICENSE_IDS } from "../../src/ecosystem/spdx.js";
import { installedAssets } from "../../src/scaffold/installed-assets.js";
import { ownPages } from "./own-pages.js";
import { manualPages, ROOT, readText } from "./repository.js";
import { rulePages } from "./rules.js";

export const STAGED = join(ROOT, "site", ".staged");

function write(path: string, text: string): void {
  mkdirSync(dirname(join(STAGED, path)), { recursive: true });
  writeFileSync(join(STAGED, path), text);
}

const copy = (from: string, to: string): void => cpSync(join(ROOT, from), join(STAGED, to), { recursive: true });

const withoutComments = (markdown: string): string => markdown.replace(/^<!--.*?-->\n/gms, "");

/** Gathers all that the site is built from in one folder. The manual keeps its paths, so that its links still hold. */
export async function stagePages(): Promise<void> {
  rmSync(STAGED, { recursive: true, force: true });
  copy("docs", "docs");
  rmSync(join(STAGED, "docs", "rules.md"));
  for (const path of manualPages()) write(path, withoutComments(readText(path)));
  write("overview.md", withoutComments(readText("README.md")));
  for await (const [path, text] of rulePages()) write(path, text);
  for (const [path, text] of Object.entries(ownPages())) write(path, text);

  copy("site/public", "public");
  copy("schemas/description.schema.json", "public/description.schema.json");
  // Together they take megabytes, so the form fetches the ones that are chosen.
  for (const id of [...LICENSE_IDS, ...DEPRECATED_LICENSE_IDS, ...EXCEPTION_IDS])
    write(`public/licenses/${id}.txt`, installedAssets().licenseText(id) ?? "");
}
