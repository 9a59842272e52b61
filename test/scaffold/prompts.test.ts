import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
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

/** A prompt redraws itself by erasing, with no line end. */
const drawnLines = (output) => output.split(/\r?\n|\x1b\[\d*[GK]/).map(stripVTControlCharacters);

beforeEach((context) => needs(context, "python"));

test("each answer is checked as it is given, and the printed flags repeat the run", () => {
  const cwd = tempDir();
  const description = `Ponds: "deep" & it's #1 🦆`;
  const { status, screen, output } = create(
    [],
    [
      ...type("Extension name", "parquet"),
      ...type("is reserved", "h3"),
      ...type("is taken", "my-pond"),
      ...type("has a hyphen", "pond"),
      ["C on the stable C API", down + enter],
      ["rows for a FROM clause", down + space + enter],
      ...type("Description", description),
      ...type("Maintainers", "@my handle!"),
      ...type("`handle!` is not a GitHub handle", "example, @example-two"),
      ...type("Accept these defaults?", "n"),
      ...type("Version", "one"),
      ...type("`one` is not", "1.0.0"),
      ["Apache-2.0", "mozilla 2.0"],
      ["Mozilla Public License 2.0", enter],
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

  // The prompt breaks a line that is too long at the last column, in the middle of a word.
  const asked = screen.slice(0, screen.indexOf("To repeat this"));
  expect(asked).toMatch(/^> `my-pond` has a hyphen.*\n {2}\S/m);
  expect(drawnLines(output.slice(0, output.indexOf("To repeat this"))).filter((line) => line.length >= 80)).toEqual([]);

  const again = tempDir();
  const [, flags] = /To repeat this:\n {2}create-duckdb-ext (.*)/.exec(screen);
  // What is under test here is that a shell reads the printed quoting back.
  mustRun("sh", ["-c", `"$0" "$1" ${flags}`, process.execPath, join(ROOT, "bin/create-duckdb-ext.js")], { cwd: again });
  expect(readTree(join(again, "pond"))).toEqual(expected);
  expect([hasHook(cwd), hasHook(again)]).toEqual([true, true]);
});

test("Enter alone, five times, takes the defaults of the folder and git, and shows them first", () => {
  const cwd = tempDir();
  const prompts = ["(pond)", "Template", "Sample functions", "(The pond extension", "Accept these defaults?"];
  const steps = prompts.map((prompt) => [prompt, enter]);
  const { status, screen, output } = create(["pond"], steps, { cwd, env: gitSettings({ "github.user": "example" }) });
  expect([status, readTree(join(cwd, "pond"))]).toEqual([0, scaffold()]);
  expect(hasHook(cwd)).toBe(false);
  expect(screen).toContain(`
  Version         0.1.0
  License         MIT
  Maintainers     example
  Repository      example/pond
  Not built for   windows_amd64_mingw
  Git submodules  no
  Git hook        no
`);
  expect(drawnLines(output).filter((line) => line.length >= 80)).toEqual([]);
});

test("MinGW can be kept at the prompt, and the printed flags say so", () => {
  const cwd = tempDir();
  const flags = ["--name=pond", "--template=rust", "--with=scalar", "--description=Ponds", "--ext-version=0.1.0"];
  const rest = ["--license=MIT", "--maintainer=example", "--github=example/pond", "--no-git"];
  const steps = [...type("Accept these", "n"), ["wasm_threads", down.repeat(5) + space + enter]];
  const { screen } = create([...flags, ...rest], steps, { cwd });
  expect(readTree(join(cwd, "pond"))).toEqual(scaffold({ description: "Ponds", excludedPlatforms: [] }));
  expect(screen).toMatch(/windows_amd64_mingw is not excluded.*--exclude-platforms=none/s);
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
