import { appendFileSync, copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { tempDir, writeFiles } from "../support/files.js";
import { needsLinux } from "../support/native-projects.js";
import { generate, preflight } from "../support/preflight.js";
import { commitAll, duckext, TEST_ENV } from "../support/run.js";
import { needs } from "../support/tools.js";
import { vcpkgStandIn } from "../support/vcpkg.js";

beforeEach((context) => {
  needsLinux(context);
  if (process.arch !== "x64") context.skip("the rows are those of an x86-64 machine");
  needs(context, "large-downloads", "git", "cmake", "cc", "python");
});

/** A cache with no vcpkg in it, that shares the large downloads. */
function freshCache() {
  const [cache, shared] = [tempDir(), TEST_ENV.DUCKEXT_CACHE_DIR];
  for (const area of ["engines", "headers", "zig"]) {
    mkdirSync(join(shared, area), { recursive: true });
    symlinkSync(join(shared, area), join(cache, area));
  }
  return cache;
}

const USES = {
  pond: [
    'find_library(POND pond REQUIRED)\nfind_path(POND_H pond.h REQUIRED)\ntarget_include_directories(extension PRIVATE "${POND_H}")\ntarget_link_libraries(extension PRIVATE "${POND}")\n',
    "#include <pond.h>\nint probe_depth(void) { return pond_depth(); }\n",
  ],
  zlib: [
    "find_package(ZLIB REQUIRED)\ntarget_link_libraries(extension PRIVATE ZLIB::ZLIB)\n",
    "#include <zlib.h>\nconst char *probe_zlib(void) { return zlibVersion(); }\n",
  ],
};

/** Its descriptor always names a vcpkg on this machine. */
function projectWith(port, { url, commit }) {
  const dir = generate("c");
  const [cmake = "", code = ""] = USES[port] ?? [];
  const overlays = { "overlay-ports": ["./extension-ci-tools/vcpkg_ports"] };
  const descriptor = readFileSync(join(dir, "description.yml"), "utf8");
  writeFiles(dir, {
    "vcpkg.json": JSON.stringify({ dependencies: [port], "vcpkg-configuration": overlays }),
    "description.yml": descriptor.replace(/^extension:\n/m, `$&  vcpkg_url: "${url}"\n  vcpkg_commit: "${commit}"\n`),
  });
  appendFileSync(join(dir, "CMakeLists.txt"), cmake);
  appendFileSync(join(dir, "src/extension.c"), code);
  commitAll(dir);
  return dir;
}

test("vcpkg is installed as the pipeline has it, and a port is built once for all projects and rows", () => {
  const vcpkg = vcpkgStandIn();
  const env = { ...vcpkg.env, DUCKEXT_CACHE_DIR: freshCache() };
  const first = preflight(projectWith("pond", vcpkg), ["--platform", "osx_arm64"], env);
  expect(first.statuses, first.stdout).toEqual({ linux_amd64: "tested", osx_arm64: "compiled" });
  expect(first.status).toBe(0);
  expect(first.stderr).toMatch(/Installing vcpkg \w{10} from .*vcpkg: Installing 1\/1 pond/s);

  const second = duckext(["build"], { cwd: projectWith("pond", vcpkg), env });
  expect(second.status, second.stderr).toBe(0);
  const [bootstrap, built, ...more] = vcpkg.events();
  expect([bootstrap.event, built.event, more]).toEqual(["bootstrap -disableMetrics", "built", []]);
  expect(built.prefix).toMatch(/\/x64-linux-release$/);
  expect(built.env).toMatchObject({
    VCPKG_DISABLE_METRICS: "1",
    OPENSSL_ROOT_DIR: built.prefix,
    OPENSSL_USE_STATIC_LIBS: "true",
  });
});

test("the author's own vcpkg is used, with the pipeline's overlay, and none is installed", () => {
  const vcpkg = vcpkgStandIn();
  copyFileSync(join(vcpkg.url, "program.cjs"), join(vcpkg.url, "vcpkg"));
  const dir = writeFiles(projectWith("pond", vcpkg), { "extension-ci-tools/vcpkg_ports/README": "" });
  const env = { ...vcpkg.env, DUCKEXT_CACHE_DIR: freshCache(), VCPKG_ROOT: vcpkg.url };
  const { status, stderr } = duckext(["build"], { cwd: dir, env });
  expect(status, stderr).toBe(0);
  expect(vcpkg.events()).toMatchObject([{ env: { VCPKG_OVERLAY_PORTS: join(dir, "extension-ci-tools/vcpkg_ports") } }]);
  expect(existsSync(join(env.DUCKEXT_CACHE_DIR, "vcpkg"))).toBe(false);
  const wrong = duckext(["build"], { cwd: dir, env: { ...env, VCPKG_ROOT: tempDir() } });
  expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining("VCPKG_ROOT does not lead to a vcpkg") });
});

test.for([
  ["swamp", "not checked", 2, "building swamp:here failed"],
  ["ponf", "failed", 1, "ponf does not exist"],
])("a failed install of %s shows vcpkg's own error", ([port, verdict, exitCode, said]) => {
  const vcpkg = vcpkgStandIn();
  const env = { ...vcpkg.env, DUCKEXT_CACHE_DIR: freshCache() };
  const { status, rows } = preflight(projectWith(port, vcpkg), ["--platform", "linux_amd64"], env);
  expect(rows.linux_amd64).toMatchObject({ status: verdict, error: { message: expect.stringContaining(said) } });
  expect(status).toBe(exitCode);
});

test("where vcpkg cannot be had, this machine's library stands in, and lends its headers to the other rows", (context) => {
  if (!existsSync("/usr/include/zlib.h")) context.skip("zlib's header is not installed");
  const dir = projectWith("zlib", { url: join(tempDir(), "absent"), commit: "a".repeat(40) });
  const env = { DUCKEXT_VCPKG: undefined, DUCKEXT_CACHE_DIR: freshCache() };
  const built = duckext(["build"], { cwd: dir, env });
  expect(built).toMatchObject({ status: 0, stderr: expect.not.stringContaining("Installing vcpkg") });

  const { status, statuses, rows, stdout, stderr } = preflight(dir, ["--platform", "windows_amd64_mingw,wasm_eh"], env);
  expect(statuses, stdout).toEqual({ linux_amd64: "tested", windows_amd64_mingw: "compiled", wasm_eh: "compiled" });
  expect(rows.linux_amd64.notes).toContain("this machine's zlib stood in for vcpkg's");
  expect(stderr.match(/vcpkg could not be set up/g)).toHaveLength(1);
  expect(readdirSync(join(env.DUCKEXT_CACHE_DIR, "vcpkg"))).toEqual([]);
  expect(status).toBe(0);

  appendFileSync(join(dir, "src/extension.c"), "int probe_newer(void) { return Z_FROM_A_NEWER_RELEASE; }\n");
  commitAll(dir);
  const newer = preflight(dir, ["--platform", "linux_amd64"], env);
  expect(newer).toMatchObject({ status: 2, ok: false, statuses: { linux_amd64: "not checked" } });
});
