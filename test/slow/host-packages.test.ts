import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findNpmLibrary } from "../../src/engines/install-npm.js";
import { findPythonModule } from "../../src/engines/install-python.js";
import { hostOf } from "../../src/support/host.js";
import { hostTool } from "../support/hosts.js";
import { DOWNLOADS, needs } from "../support/tools.js";

describe.for([
  { platform: "linux", magic: /^7f454c46/, modules: ["_duckdb.cpython-311-x86_64-linux-gnu.so", "_duckdb.abi3.so"] },
  {
    platform: "darwin",
    magic: /^(?:cffaedfe|cafebabe)/,
    modules: ["_duckdb.cpython-311-darwin.so", "_duckdb.abi3.so"],
  },
  { platform: "win32", magic: /^4d5a/, modules: ["_duckdb.cp311-win_amd64.pyd", "_duckdb.pyd"] },
])("the real packages for $platform", ({ platform, magic, modules }) => {
  const host = hostOf(platform);
  const startOf = (dir, path) => readFileSync(join(dir, path)).toString("hex", 0, 4);

  test.for([
    ["3.11", modules[0]],
    ["3.13", modules[1]],
  ])("hold the module for Python %s where it is looked for", ([version, module], context) => {
    needs(context, "other-hosts");
    const dir = hostTool(`duckdb-${platform}-python-${version}`);
    expect(findPythonModule(dir, host)).toBe(module);
    expect(startOf(dir, module)).toMatch(magic);
  });

  test("hold npm's library where it is looked for", (context) => {
    needs(context, "other-hosts");
    const dir = hostTool(`duckdb-${platform}-npm`);
    expect(startOf(dir, findNpmLibrary(dir, host))).toMatch(magic);
  });
});

test("the shell's program has the name that its host gives it", (context) => {
  needs(context, "windows-shell", "arm64-shell");
  const startOf = (shell, platform) =>
    readFileSync(join(DOWNLOADS[shell], "..", hostOf(platform).program("duckdb"))).toString("latin1", 0, 2);
  expect([startOf("windows-shell", "win32"), startOf("arm64-shell", "linux")]).toEqual(["MZ", "\x7fE"]);
});
