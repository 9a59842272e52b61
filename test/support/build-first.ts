import { execFileSync } from "node:child_process";

/** The tests start the real launchers, which load dist/. */
export default function setup() {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
}
