import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

execFileSync(process.execPath, [fileURLToPath(new URL("build.js", import.meta.url)), "--types"], {
  stdio: ["ignore", 2, 2],
});
