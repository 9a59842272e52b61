import { beforeEach, expect, test } from "vitest";
import { POND, scaffold } from "../scaffold/support.js";
import { findingsOf, withChanges } from "../support/fixtures.js";
import { releasedGenerator, upgraded } from "./support.js";

const CI = ".github/workflows/extension-ci.yml";
const TEMPLATES = ["rust", "c", "cpp"];
const pick = (files, ...paths) => paths.map((path) => files[path]);

let released;
/** The next release, whose templates have the repairs. Later ones have gained things that an upgrade does not add. */
let repaired;
beforeEach(async (context) => {
  released ??= await releasedGenerator(context);
  repaired ??= await releasedGenerator(context, "0d0371c");
});

test.for(TEMPLATES)(
  "a %s project of the first release comes out as the next one's, with no finding",
  async (template) => {
    const { files, left, dir } = await upgraded(released({ ...POND, template }));
    const mended = [CI, "description.yml", "CMakeLists.txt", "Makefile", ".gitmodules"];
    expect(pick(files, ...mended)).toEqual(pick(repaired({ ...POND, template }), ...mended));
    expect([left, await findingsOf(dir)]).toEqual([[], []]);
  },
);

test.for(TEMPLATES)("today's %s project needs nothing, even if it builds every platform", async (template) => {
  const { plan } = await upgraded(scaffold({ template, excludedPlatforms: [] }));
  expect([plan.changes, plan.left]).toEqual([[], []]);
});

test("MinGW joins the exclusions that a Rust project has", async () => {
  const { files } = await upgraded(released({ ...POND, excludedPlatforms: ["wasm_mvp"] }));
  const next = repaired({ ...POND, excludedPlatforms: ["wasm_mvp", "windows_amd64_mingw"] });
  expect(pick(files, CI, "description.yml")).toEqual(pick(next, CI, "description.yml"));
});

const NPX = "      - run: npx --yes duckext@0.1.0 validate\n";

test.for([
  ["has a step of the author's", [NPX, `${NPX}      - run: ./lint.sh\n`]],
  ["another job waits for", ["    name: Build and", "    needs: [validate]\n    name: Build and"]],
])("a job that %s loses only the npx step", async ([, change]) => {
  const given = withChanges(released({ ...POND, template: "c" }), { [CI]: change });
  expect((await upgraded(given)).files[CI]).toBe(given[CI].replace(NPX, ""));
});

test("an npx command inside the author's script is left for a person", async () => {
  const given = withChanges(released({ ...POND, template: "c" }), { [CI]: ["0 validate\n", "0 validate && ./more\n"] });
  const { files, left } = await upgraded(given);
  expect([files[CI], left]).toEqual([given[CI], [expect.stringMatching(/yml:\d+ .*Remove the command/)]]);
});
