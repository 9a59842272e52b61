import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { ROOT, tempDir } from "../support/files.js";
import { git, mustRun } from "../support/run.js";
import { inTerminal, KEYS } from "../support/terminal.js";
import { needs } from "../support/tools.js";
import { githubAt, gitSettings, localSubmodules, readTree, scaffold } from "./support.js";

const { enter, space, down, ctrlC, ctrlD, eraseLine } = KEYS;
const create = (args, steps, options) => inTerminal("create-duckdb-ext", args, steps, options);
const hasHook = (cwd) => existsSync(join(cwd, "pond/.git/hooks/pre-commit"));

/** Waits for the echo before Enter, as a person does. */
const type = (prompt, text) => [
  [prompt, eraseLine + text],
  [text, enter],
];

beforeEach((context) => needs(context, "python"));

test("each answer is checked as it is given, and the printed flags repeat the run", () => {
  const cwd = tempDir();
  const description = `Ponds: "deep" & it's #1 🦆`;
  const { status, screen } = create(
    [],
    [
      ...type("Extension name", "parquet"),
      ...type("is reserved", "h3"),
      ...type("is taken", "my-pond"),
      ...type("has a hyphen", "pond"),
      ["C on the stable C API", down + enter],
      ["rows for a FROM clause", down + space + enter],
      ...type("Description", description),
      ...type("Version", "one"),
      ...type("`one` is not", "1.0.0"),
      ["Apache-2.0", "mozilla 2.0"],
      ["Mozilla Public License 2.0", enter],
      ...type("Maintainers", "example, @example-two"),
      ...type("GitHub repository", "no-owner"),
      ...type("is not `owner/repo`", "example/pond"),
      ["wasm_threads", space + enter],
      ["Add the git submodules", enter],
      ...type("Install a git hook", "y"),
    ],
    { cwd },
  );
  const expected = scaffold({
    ...{ template: "c", starters: ["scalar", "table"], description, version: "1.0.0", license: "MPL-2.0" },
    ...{ maintainers: ["example", "example-two"], excludedPlatforms: ["linux_amd64"] },
  });
  expect([status, readTree(join(cwd, "pond"))]).toEqual([0, expected]);

  const again = tempDir();
  const [, flags] = /To repeat this: create-duckdb-ext (.*)/.exec(screen);
  // What is under test here is that a shell reads the printed quoting back.
  mustRun("sh", ["-c", `"$0" "$1" ${flags}`, process.execPath, join(ROOT, "bin/create-duckdb-ext.js")], { cwd: again });
  expect(readTree(join(again, "pond"))).toEqual(expected);
  expect([hasHook(cwd), hasHook(again)]).toEqual([true, true]);
});

test("Enter alone takes the defaults of the folder and git", () => {
  const cwd = tempDir();
  const prompts = ["(pond)", "Template", "Starter functions", "(The pond extension", "(0.1.0)", "MIT License"];
  const rest = ["(example)", "(example/pond)", "Platforms to exclude", "Add the git submodules", "Install a git hook"];
  const steps = [...prompts, ...rest].map((prompt) => [prompt, enter]);
  const { status } = create(["pond"], steps, { cwd, env: gitSettings({ "github.user": "example" }) });
  expect([status, readTree(join(cwd, "pond"))]).toEqual([0, scaffold()]);
  expect(hasHook(cwd)).toBe(false);
});

test("a question that a flag has answered is not asked", () => {
  const flags = ["--name=pond", "--template=rust", "--with=scalar", "--description=Ponds", "--ext-version=0.1.0"];
  const rest = ["--license=MIT", "--maintainer=example", "--github=example/pond", "--exclude-platforms="];
  const { status, screen } = create([...flags, ...rest, "--no-submodules", "--no-hook"], [], { cwd: tempDir() });
  expect([status, screen]).toEqual([0, expect.not.stringContaining("?")]);
});

test.for([
  ["Ctrl-C", ctrlC],
  ["Ctrl-D", ctrlD],
])("%s at a prompt exits with 130, writes nothing and gives the cursor back", ([, key]) => {
  const cwd = tempDir({ "full/notes.txt": "mine" });
  const steps = [...type("Extension name", "full"), ...type("is not empty", "pond"), ["Template", key]];
  const { status, screen, output } = create([], steps, { cwd });
  expect([status, readdirSync(cwd)]).toEqual([130, ["full"]]);
  expect(screen).toMatch(/Cancelled\.\n$/);
  expect(output.lastIndexOf("\x1b[?25h")).toBeGreaterThan(output.lastIndexOf("\x1b[?25l"));
});

/** Presses Ctrl-C once the files are written and the submodule is cloned, while a git hook holds up its checkout. */
function interruptClone(dir, cwd) {
  const hooks = tempDir({ "post-checkout": "#!/bin/sh\necho checking-out >&2\nexec sleep 50\n" });
  chmodSync(join(hooks, "post-checkout"), 0o755);
  const config = tempDir({ config: `[core]\nhooksPath = ${hooks}\n` });
  const env = { ...githubAt(localSubmodules("rust")), GIT_CONFIG_GLOBAL: join(config, "config") };
  return create([dir, "--name=pond", "--yes", "--submodules"], [["checking-out", ctrlC]], { cwd, env }).status;
}

test("Ctrl-C while writing removes every folder that was made", () => {
  const cwd = tempDir();
  expect([interruptClone("deep/er/pond", cwd), readdirSync(cwd)]).toEqual([130, []]);
});

test("Ctrl-C while writing leaves the user's own repository as it was", () => {
  const cwd = tempDir();
  git(cwd, "init", "--quiet");
  const config = readFileSync(join(cwd, ".git/config"), "utf8");
  expect([interruptClone(".", cwd), readdirSync(cwd)]).toEqual([130, [".git"]]);
  expect([git(cwd, "status", "--porcelain"), readFileSync(join(cwd, ".git/config"), "utf8")]).toEqual(["", config]);
  expect(readdirSync(join(cwd, ".git/modules"))).toEqual([]);
});
