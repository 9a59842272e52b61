import { expect, test } from "vitest";
import { git, mustRun } from "../support/run.js";
import { inTerminal, KEYS } from "../support/terminal.js";
import { needs } from "../support/tools.js";
import { FORK, OWN, standInGh, stateOf, world } from "./support.js";

const DESCRIPTION = "It's $(touch x) `id` @everyone";

function forkedWorld() {
  const made = world({
    changes: { "description.yml": OWN.replace("Answers one question", JSON.stringify(DESCRIPTION)) },
  });
  made.github.push(made.checkout, FORK);
  const branch = `add-my_ext-${made.hash.slice(0, 7)}`;
  return { ...made, branch, gh: standInGh(), isPushed: () => git(made.github.bare(FORK), "branch").includes(branch) };
}

test("the printed commands do what --open --yes does, and the author's text stays text", () => {
  const { submit, into, checkout, github, gh, branch, isPushed } = forkedWorld();
  git(checkout, "remote", "set-url", "origin", `https://github.com/${FORK}.git`);
  const { stdout } = submit(into, gh.env);
  expect([gh.calls().map(([command]) => command), isPushed()]).toEqual([["api"], false]);

  expect(submit([...into, "--open", "--yes"], gh.env).stdout).toContain("Opened the pull request's address");
  expect(isPushed()).toBe(true);
  const opened = gh.calls().at(-1);
  expect(opened.slice(0, -1).join(" ")).toBe(
    `pr create --repo duckdb/community-extensions --base main --head myhandle:${branch} --title Add my_ext 0.1.0 --body`,
  );
  expect(opened.at(-1)).toContain(`\`\`\`text\n${DESCRIPTION}\n`);

  const pasted = standInGh();
  mustRun("sh", ["-ec", /^cd .*(?=^Committed)/ms.exec(stdout)[0]], { env: { ...github.env, ...pasted.env } });
  expect(pasted.calls()).toEqual([opened]);
});

test("--open asks first, and forks when the checkout is a clone of the registry itself", (context) => {
  needs(context, "python");
  const { into, dir, github, gh, isPushed } = forkedWorld();
  const answer = (keys) =>
    inTerminal("duckext", ["submit", ...into, "--open"], [["Push to a new fork", keys]], {
      cwd: dir,
      env: { ...github.env, ...gh.env },
    });
  expect([answer(KEYS.enter).status, isPushed()]).toEqual([130, false]);
  expect([answer(`y${KEYS.enter}`).status, isPushed()]).toEqual([0, true]);
  expect(gh.calls().map(([command]) => command)).toEqual(["auth", "api", "auth", "api", "repo", "pr"]);
});

test("a gh that is not signed in stops the run before it writes, and one that fails is reported", () => {
  const { submit, into, checkout, gh } = forkedWorld();
  const before = stateOf(checkout);
  const failing = (command) => submit([...into, "--open", "--yes"], { ...gh.env, GH_FAILS: command });
  expect(failing("auth")).toMatchObject({ status: 2, stderr: expect.stringContaining("gh auth login") });
  expect(stateOf(checkout)).toEqual(before);
  expect(failing("pr")).toMatchObject({ status: 1, stderr: expect.stringMatching(/gh says no.*no pull request/s) });
});

test("a gh too old to tell of the active account alone is asked who is signed in", () => {
  const { submit, into, gh } = forkedWorld();
  const open = (env) => submit([...into, "--open", "--yes"], { ...gh.env, GH_IS_OLD: "1", ...env }).status;
  expect([open({ GH_FAILS: "api" }), open()]).toEqual([2, 0]);
});
