import { join } from "node:path";
import { expect, test } from "vitest";
import { readMakefile } from "../../src/formats/make/read.js";
import { readCargo } from "../../src/project/cargo/cargo.js";
import { cargoCommandOf } from "../../src/project/cargo/command.js";
import { tempDir } from "../support/files.js";
import { filesOf } from "../support/memory-files.js";
import { mustRun } from "../support/run.js";
import { needs } from "../support/tools.js";

const crate = (dir, name, rest = "") => ({
  [join(dir, "Cargo.toml")]: `[package]\nname = "${name}"\nedition = "2021"\n${rest}\n`,
  [join(dir, "src/lib.rs")]: "",
});

const makefileRunning = (command) => readMakefile(filesOf({ Makefile: `release:\n\t${command}\n` }));

const metadata = (texts, ...flags) =>
  JSON.parse(mustRun("cargo", ["metadata", "--offline", "--format-version=1", ...flags], { cwd: tempDir(texts) }));

test("a workspace has the members, libraries and inherited fields that Cargo finds", (context) => {
  needs(context, "cargo");
  const texts = {
    "Cargo.toml": `[workspace]
      members = ["crates/*", "./tools/one/", "apps/*-x"]
      exclude = ["crates/old", "tools/one"]
      package = { version = "0.3.0" }
      [workspace.dependencies]
      sys = { package = "libduckdb-sys", version = "=1.4.4", features = ["loadable-extension"] }
      helper.path = "helper"`,
    ...crate(
      "crates/ext",
      "my-ext",
      `version.workspace = true
      [lib]
      crate-type = ["rlib", "cdylib"]
      [dependencies]
      sys = { workspace = true, features = ["extra"] }
      helper = { workspace = true, optional = true }
      [target.'cfg(unix)'.dependencies.libc]
      version = "^0.2"
      [dev-dependencies]
      duckdb = "^1"`,
    ),
    ...crate("crates/old", "old"),
    ...crate("tools/one", "one", 'version = "1.0.0"\nlib.name = "named"'),
    ...crate("apps/a-x", "a", 'version = "2.0.0"'),
    ...crate("apps/a-y", "unlisted"),
    ...crate("helper", "helper", 'version = "3.0.0"'),
  };
  const byName = (a, b) => a.name.localeCompare(b.name);
  const real = metadata(texts, "--no-deps").packages.map(({ name, version, targets: [library], dependencies }) => ({
    name,
    version,
    library: [library.name, library.crate_types.includes("cdylib")],
    dependencies: dependencies
      .filter(({ kind }) => kind === null)
      .map((each) => ({
        name: each.name,
        as: [each.rename ?? each.name, each.req, each.optional, each.features.sort()],
      }))
      .sort(byName),
  }));

  const cargo = readCargo(filesOf(texts), undefined, "my_ext");
  const ours = cargo.manifests.slice(1).map((manifest) => ({
    name: manifest.packageName,
    version: manifest.packageField("version").scalar,
    library: [manifest.libraryName, manifest.isSharedLibrary],
    dependencies: manifest.dependencies
      .map((each) => ({
        name: each.crate,
        as: [each.key, each.requirement ?? "*", each.optional, each.features.sort()],
      }))
      .sort(byName),
  }));
  expect(ours.sort(byName)).toEqual(real.sort(byName));
  expect(cargo.crate.packageName).toBe("my-ext");
});

const DEPENDENCIES = ["always", "implicit", "hidden", "twin"];
const WITH_FEATURES = Object.assign(
  crate(
    "",
    "my-ext",
    `[features]
    default = ["chain"]
    chain = ["always/a", "implicit?/a"]
    strong = ["implicit/b"]
    by_dep = ["dep:hidden", "hidden?/b"]
    twin = ["dep:twin", "always/b"]
    via_twin = ["twin/a"]
    [dependencies]
    ${DEPENDENCIES.map((name) => `${name} = { path = "${name}", optional = ${name !== "always"} }`).join("\n")}`,
  ),
  ...DEPENDENCIES.map((name) => crate(name, name, "[features]\na = []\nb = []")),
);

test.for([
  "",
  "--no-default-features",
  "--all-features",
  "--features strong",
  "--features=implicit,by_dep",
  "--no-default-features -F via_twin",
  "--no-default-features --features always/b --features my-ext/by_dep",
])("cargo build %s turns on the dependencies and features that Cargo does", (flags, context) => {
  needs(context, "cargo");
  const args = ["tree", "--offline", "--prefix=none", "--format={lib} {f}", ...flags.split(" ").filter(Boolean)];
  const [, ...real] = mustRun("cargo", args, { cwd: tempDir(WITH_FEATURES) })
    .trimEnd()
    .split("\n");
  const { dependencies } = readCargo(filesOf(WITH_FEATURES), makefileRunning(`cargo build ${flags}`), "my_ext");
  const ours = dependencies.map(({ key, features }) => `${key} ${[...new Set(features)].sort()}`.trim());
  expect(ours.sort()).toEqual(real.map((line) => line.trim()).sort());
});

test.for([
  ['A=1 cargo +stable build --release -p ext --features "a b" && cp x y', { packages: ["ext"], features: ["a", "b"] }],
  ["cargo build --manifest-path=ext/Cargo.toml", { manifestPath: "ext/Cargo.toml", uncertain: false }],
  ["cargo build $(shell cat flags)", { flags: [], uncertain: true }],
  ["cd ext && cargo build", { uncertain: true }],
  ["./build.sh", { uncertain: true }],
])("the recipe %j is read as %j", ([recipe, command]) => {
  expect(cargoCommandOf(makefileRunning(recipe))).toMatchObject(command);
});
