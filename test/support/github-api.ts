import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, tempDir } from "./files.js";
import { needs } from "./tools.js";

/**
 * Starts a stand-in for GitHub's API, for the length of a test. Under `env`, the real `gh` is signed in and talks to it
 * alone. `world` is what github-api-server.js answers from, and `change` alters it.
 */
export async function githubApi(context, world) {
  if (process.platform === "win32") context.skip("gh reaches the stand-in through a Unix socket");
  needs(context, "gh");
  const dir = tempDir({ requests: "" });
  const change = (more) => writeFileSync(join(dir, "world.json"), JSON.stringify(Object.assign(world, more)));
  change({});
  writeFileSync(join(dir, "config.yml"), `version: "1"\nhttp_unix_socket: ${join(dir, "socket")}\n`);
  const server = spawn(process.execPath, [join(ROOT, "test/support/github-api-server.js"), dir], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  context.onTestFinished(() => void server.kill());
  await once(server.stdout, "data");
  return {
    env: { GH_CONFIG_DIR: dir, GH_TOKEN: "for-the-stand-in", DUCKEXT_POLL_SECONDS: "0.01" },
    change,
    requests: () => readFileSync(join(dir, "requests"), "utf8").match(/.+/g) ?? [],
  };
}
