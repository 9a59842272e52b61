import {
  C_COMPILER_CRATE,
  CRATES_WITH_C,
  OPENSSL_BINDINGS,
  OPENSSL_CRATES,
  OPENSSL_SOURCES,
} from "../../../ecosystem/crates.js";
import { pinnedRust } from "../../../ecosystem/pipeline.js";
import { compareReleases } from "../../../ecosystem/releases.js";
import { lookUp, stringOf } from "../../../formats/toml.js";
import type { CargoBuild, PlatformBuild } from "../../../project/build/platform-build.js";
import { appliesOn } from "../../../project/build/rust-sources.js";
import { makeText } from "../../../project/build/steps.js";
import { cargoCalls } from "../../../project/cargo/from-cmake.js";
import { isAmong, lockedBehind } from "../../../project/cargo/native.js";
import { vcpkgManifestOf } from "../../../project/vcpkg.js";
import { printable, quote } from "../../../support/text.js";
import { defineCheck, described, type Fault } from "../../check.js";
import { onPlatforms } from "./platforms.js";

const dependenciesOn = (build: PlatformBuild, { cargo }: CargoBuild) =>
  cargo.dependencies.filter((dependency) => appliesOn(dependency, build.cfg) === "yes");

function* opensslFaults(build: PlatformBuild): Generator<Fault<"portability/openssl-crate">> {
  const { project } = build;
  for (const each of build.cargoBuilds()) {
    const { cargo, likely } = each;
    const dependencies = dependenciesOn(build, each);
    const direct = dependencies.find((dependency) => isAmong(dependency, OPENSSL_CRATES));
    const isLocked = cargo.lockFile?.text.includes(`"${OPENSSL_BINDINGS}"`);
    const user =
      direct ?? (isLocked ? dependencies.find((one) => lockedBehind(cargo, one).has(OPENSSL_BINDINGS)) : undefined);
    if (!user) continue;
    const isVendored =
      cargo.locked(OPENSSL_SOURCES).length > 0 ||
      cargo.manifests.some((manifest) =>
        manifest.dependencies.some(
          ({ crate, features }) => /vendored|static-ssl/.test(features.join()) && OPENSSL_CRATES.has(crate),
        ),
      ) ||
      dependencies.some(({ features }) => /vendored/.test(features.join()));
    // The pipeline points `OPENSSL_DIR` at what vcpkg installs.
    const isSupplied =
      (project.flavour === "cpp" && vcpkgManifestOf(project)?.ports.length) || /openssl/i.test(makeText(project));
    if (isVendored || isSupplied) continue;
    const certain = direct !== undefined && !likely && !cargo.command.uncertain;
    yield {
      rule: "portability/openssl-crate",
      at: user.at,
      message: `${quote(user.crate)} needs the system's OpenSSL${direct ? "" : `, through \`${OPENSSL_BINDINGS}\``}. The registry's build gives Cargo none, so the build ${certain ? "fails" : "is likely to fail"}`,
      help: 'Use its `rustls` feature in place of the default ones, or depend on `openssl` with the feature "vendored".',
      impact: certain ? undefined : "fragile",
    };
  }
}

function* mingwFaults(build: PlatformBuild): Generator<Fault<"portability/mingw-crate">> {
  const [own] = build.cargoBuilds();
  if (!own || /windows-gnu|\bCC\b/.test(makeText(build.project))) return;
  const compiler = own.cargo.crate?.get("build-dependencies", C_COMPILER_CRATE);
  const user =
    dependenciesOn(build, own).find((dependency) => isAmong(dependency, CRATES_WITH_C)) ??
    (compiler && !lookUp(compiler, "optional") ? { crate: C_COMPILER_CRATE, at: compiler.at } : undefined);
  if (!user) return;
  yield {
    rule: "portability/mingw-crate",
    at: user.at,
    message: `${quote(user.crate)} brings C code, which the job compiles with GCC and links with MSVC's linker, so the build may fail`,
    help: "Use a crate in pure Rust.",
  };
}

function* versionFaults(
  build: PlatformBuild,
  pinned: string,
  release: string,
): Generator<Fault<"portability/rust-version">> {
  const { files } = build.project;
  if (files.has("rust-toolchain.toml") || files.has("rust-toolchain")) return;
  for (const { cargo, likely } of build.cargoBuilds()) {
    const wanted = cargo.crate?.packageField("rust-version");
    const version = stringOf(wanted);
    if (
      !wanted ||
      !version ||
      !(compareReleases(version, pinned) > 0) ||
      cargo.command.flags.includes("--ignore-rust-version")
    )
      continue;
    yield {
      rule: "portability/rust-version",
      at: wanted.at,
      message: `The crate needs Rust ${printable(version)}, but the registry's build for DuckDB ${release} has ${pinned}, so Cargo refuses to build it`,
      help: `Lower \`rust-version\` to ${pinned.replace(/\.0$/, "")}, and keep the code and its dependencies to that.`,
      impact: likely ? "fragile" : undefined,
    };
  }
}

const adding = (bad: string, good: string) => ({ project: "rust", file: "Cargo.toml", bad, good }) as const;

export const unportableCrates = defineCheck({
  needs: ["project", "descriptor"],
  rules: {
    "portability/openssl-crate": {
      impact: "blocker",
      summary:
        "A crate needs the system's OpenSSL, which the registry's Linux build does not give it. Where only the lock file shows that, this is a warning.",
      example: adding('openssl = "0.10"', 'openssl = { version = "0.10", features = ["vendored"] }'),
    },
    "portability/mingw-crate": {
      impact: "fragile",
      summary: "The MinGW job builds Rust for MSVC but sets `CC=gcc`, so a crate with C code can fail to link.",
      example: adding('zstd = "0.13"', 'ruzstd = "0.8"'),
    },
    "portability/rust-version": {
      impact: "blocker",
      summary:
        "`rust-version` is newer than the Rust that the registry uses. For DuckDB 1.x that is 1.86 on WebAssembly, and for DuckDB 2.0 it is 1.97.1 on WebAssembly and Windows.",
      example: described('`rust-version = "1.88"`, with `wasm_eh` built for DuckDB 1.5', '`rust-version = "1.86"`'),
    },
  },
  *run(subject) {
    const { project, settings } = subject;
    if (!project.cargo() && cargoCalls(project.cmake()).length === 0) return;
    yield* onPlatforms(subject, "manylinux", opensslFaults);
    if (project.makefile?.includeOf("rust")) yield* onPlatforms(subject, "mingw", mingwFaults);
    const pinned = pinnedRust(settings.duckdb);
    if (pinned)
      yield* onPlatforms(subject, pinned.on, (build) => versionFaults(build, pinned.version, settings.duckdb));
  },
});
