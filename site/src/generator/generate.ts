import "../shared/buffer.js";
import { strToU8, zipSync } from "fflate";
import { withBase } from "vitepress";
import { licenseIds } from "../../../src/scaffold/license-files.js";
import type { ScaffoldOptions } from "../../../src/scaffold/options.js";
import { planProject } from "../../../src/scaffold/plan.js";
import { renderProject } from "../../../src/scaffold/project-files.js";
import { type ScaffoldFile, TemplateFiles } from "../../../src/scaffold/template-files.js";
import { data } from "./assets.data.js";

const templates = new TemplateFiles(new Map(data.templates));
const licenseTexts = new Map<string, string>();

async function fetchLicense(id: string): Promise<void> {
  if (licenseTexts.has(id) || /(?:License|Addition)Ref-/.test(id)) return;
  const response = await fetch(withBase(`/licenses/${id}.txt`)).catch(() => undefined);
  if (!response?.ok) throw new Error(`The text of the licence ${id} could not be loaded. Check your connection.`);
  licenseTexts.set(id, await response.text());
}

export async function generate(options: ScaffoldOptions): Promise<ScaffoldFile[]> {
  const plan = planProject(options);
  await Promise.all(licenseIds(plan.license).map(fetchLicense));
  const licenseText = (id: string): string | undefined => licenseTexts.get(id) || undefined;
  return renderProject(plan, { templates, licenseText, validateCommand: data.validateCommand });
}

export function download(name: string, files: readonly ScaffoldFile[]): void {
  const zip = zipSync(Object.fromEntries(files.map(({ path, content }) => [`${name}/${path}`, strToU8(content)])));
  const href = URL.createObjectURL(new Blob([new Uint8Array(zip)], { type: "application/zip" }));
  Object.assign(document.createElement("a"), { href, download: `${name}.zip` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
