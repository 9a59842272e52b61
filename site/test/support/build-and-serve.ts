import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { preview } from "vite";

const SITE = join(import.meta.dirname, "..", "..");

/** GitHub Pages serves a repository's site below its name, so a link that forgets the base must fail here too. */
const BASE = "/duckext/";

export default async function ({ provide }) {
  const built = join(SITE, ".tested");
  const vitepress = join(SITE, "node_modules", "vitepress", "bin", "vitepress.js");
  const options = { cwd: SITE, stdio: "inherit", env: { ...process.env, NODE_ENV: "production" } };
  execFileSync(process.execPath, [join(SITE, "..", "scripts", "build.js")], options);
  execFileSync(process.execPath, [vitepress, "build", "--base", BASE, "--outDir", built], options);

  const address = { host: "127.0.0.1", port: 0 };
  const server = await preview({ root: SITE, base: BASE, appType: "mpa", build: { outDir: built }, preview: address });
  provide("built", built);
  provide("site", server.resolvedUrls.local[0]);
  return () => server.close();
}
