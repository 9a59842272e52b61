import semver from "semver";
import { describe, expect, test } from "vitest";
import { RELEASE_LINES } from "../../src/ecosystem/releases.js";
import { CORE_EXTENSIONS, EXTENSION_ALIASES } from "../../src/ecosystem/reserved-names.js";
import { toExtensionName } from "../../src/fields/name.js";
import { classifyRevision } from "../../src/fields/revision.js";
import {
  classifyExtensionVersion,
  validateExcludedPlatforms,
  validateExtensionName,
  validateExtensionVersion,
  validatePlatform,
  validateSpdxLicense,
} from "../../src/index.js";
import { seededRandom } from "../support/random.js";
import { run } from "../support/run.js";
import { needs, queryDuckdb } from "../support/tools.js";

const rules = ({ problems }) => problems.map(({ rule }) => rule);

describe("a name", () => {
  test.for([
    ["a", []],
    ["my_ext2", []],
    ["a".repeat(64), []],
    ["a".repeat(65), ["name/too-long"]],
    ["", ["name/pattern"]],
    ["2fast", ["name/pattern"]],
    ["_x", ["name/pattern"]],
    ["Café", ["name/pattern"]],
    ["my_ext\n", ["name/pattern"]],
    ["my-ext", ["name/hyphen"]],
    ["s3", ["name/reserved"]],
    ["json", ["name/reserved"]],
    ["h3", ["name/taken"]],
    ["constructor", []],
  ])("%j gives %j", ([name, expected]) => expect(rules(validateExtensionName(name))).toEqual(expected));

  test("is not taken by its own repository, however that is written", () => {
    for (const repository of [
      "isaacbrodsky/h3-duckdb",
      "IsaacBrodsky/H3-duckdb",
      "https://github.com/isaacbrodsky/h3-duckdb.git",
    ]) {
      expect(validateExtensionName("h3", { repository })).toEqual({ valid: true, problems: [] });
    }
  });

  test("that is suggested is always well formed", () => {
    const { below, pick } = seededRandom(3);
    for (let round = 0; round < 500; round++) {
      const text = Array.from({ length: below(90) }, () => pick([..."aZ9_- .é日🦆"])).join("");
      expect(toExtensionName(text) ?? "a").toMatch(/^[a-z][a-z0-9_]{0,63}$/);
    }
  });

  test.for(RELEASE_LINES)("that DuckDB $duckdb knows is reserved", ({ duckdb }, context) => {
    needs(context, "python", duckdb);
    const [{ rows }] = queryDuckdb(duckdb, [
      "SELECT unnest(list_append(aliases, extension_name)) FROM duckdb_extensions() WHERE NOT installed OR loaded",
    ]);
    expect(rows.length).toBeGreaterThan(20);
    expect(rows.flat().filter((name) => !CORE_EXTENSIONS.has(name) && !EXTENSION_ALIASES.has(name))).toEqual([]);
  });
});

test.for([
  ["0.1.0", "pre-release", []],
  ["1.0.0", "stable", []],
  ["1.0.0+build.5", "stable", []],
  ["1.0.0-rc.1", "pre-release", []],
  ["abc1234", "unstable", []],
  ["1234567", "unstable", []],
  ["f".repeat(40), "unstable", []],
  ["v1.2.3", "stable", ["version/v-prefix"]],
  ["2025120401", null, ["version/date-stamp"]],
  ["20251204", null, ["version/date-stamp"]],
  ["2026.08.15", null, ["version/date-stamp"]],
  ...["abc123", "f".repeat(41), "ABC1234", "1.0", "0.1.5.5", "01.2.3", "=1.2.3", " 1.2.3", ""].map((text) => [
    text,
    null,
    ["version/not-a-version"],
  ]),
])("the version %j is %s, and gives %j", ([version, tier, expected]) => {
  expect(classifyExtensionVersion(version)).toBe(tier);
  expect(rules(validateExtensionVersion(version))).toEqual(expected);
});

describe("a licence", () => {
  test.for([
    "MIT",
    "MIT OR Apache-2.0",
    "(MIT AND BSD-3-Clause) OR ISC",
    "Apache-2.0 WITH LLVM-exception",
    "LicenseRef-Mine",
  ])("%s is valid", (expression) => expect(validateSpdxLicense(expression).problems).toEqual([]));

  test.for([
    ["BSL 1.1", "`BUSL-1.1`"],
    ["Apache 2.0", "`Apache-2.0`"],
    ["MIT License", "`MIT`"],
    ["GPLv3", "`GPL-3.0-only` or `GPL-3.0-or-later`"],
    ["MIT/Apache-2.0", "`MIT OR Apache-2.0`"],
  ])("%s gets the suggestion %s, and no fix", ([text, meant]) => {
    const [problem] = validateSpdxLicense(text).problems;
    expect(problem).toMatchObject({ rule: "license/not-spdx", help: `Did you mean ${meant}?` });
    expect(problem.replacement).toBeUndefined();
  });

  test.for(["", "MIT OR", "MIT WITH MIT", "(".repeat(100_000)])("that is malformed is refused (%#)", (text) =>
    expect(rules(validateSpdxLicense(text))).toEqual(["license/not-spdx"]),
  );
});

test("platforms are checked one by one, as a string and as a list", () => {
  expect(validatePlatform("linux_arm64_musl").problems).toEqual([]);
  expect(validatePlatform("darwin-aarch64").problems[0].help).toBe("Did you mean `osx_arm64`?");
  expect(validatePlatform("linux_riscv64", { extraPlatforms: ["linux_riscv64"] }).valid).toBe(true);
  expect(validateExcludedPlatforms("wasm_eh;osx_amd64;").problems).toEqual([]);
  expect(rules(validateExcludedPlatforms(["wasm", "nope"]))).toEqual(["platform/group", "platform/unknown"]);
});

test("a revision is malformed just when git refuses it as a name", (context) => {
  needs(context, "git");
  const { below, pick } = seededRandom(4);
  for (let round = 0; round < 150; round++) {
    const name = `r${Array.from({ length: below(4) }, () => pick([..."g/.~^: @{*-é", ".lock", ".."])).join("")}`;
    const refused = run("git", ["check-ref-format", `refs/heads/${name}`]).status !== 0;
    expect(classifyRevision(name) === "malformed", name).toBe(refused);
  }
});

test.for([
  ["v1.5-variegata", "branch"],
  ["duckdb-v1.4-andium", "branch"],
  ["v1.5", "tag"],
  ["v1.5-rc1", "tag"],
  ["v0.3.1-variegata", "tag"],
])("the revision %s is taken for a %s", ([revision, kind]) => {
  expect(classifyRevision(revision)).toBe(kind);
});

test("a version has the tier that the semver package's reading gives", () => {
  const { below, pick } = seededRandom(7);
  const number = () => pick(["0", "1", "12", "0", "3", "01", ""]);
  const tail = () => Array.from({ length: below(5) }, () => pick(["-", "+", ".", "0", "07", "rc", "-x", "_"])).join("");
  const tiers = new Set();
  for (let round = 0; round < 5000; round++) {
    const version = `${pick(["", "v"])}${number()}.${number()}.${number()}${tail()}`;
    const parsed = semver.parse(version);
    const tier = parsed && (parsed.major === 0 || parsed.prerelease.length > 0 ? "pre-release" : "stable");
    expect(classifyExtensionVersion(version), version).toBe(tier);
    tiers.add(tier);
  }
  expect(tiers.size).toBe(3);
});
