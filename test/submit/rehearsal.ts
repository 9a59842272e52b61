import { githubApi } from "../support/github-api.js";
import { git } from "../support/run.js";
import { FORK, OWN, world } from "./support.js";

export const PLATFORMS =
  "linux_amd64 linux_arm64 osx_arm64 windows_amd64 windows_amd64_mingw wasm_mvp wasm_eh wasm_threads".split(" ");

/** A job's log as GitHub writes it, with `output` as its failing step. An earlier step was allowed to fail. */
export function logOf(output) {
  const step = (script, text) => [
    `##[group]Run ${script}`,
    `\x1b[36;1m${script}\x1b[0m`,
    "##[endgroup]",
    ...text.split("\n"),
  ];
  const exit = "##[error]Process completed with exit code 2.";
  const lines = [
    ...step("docker rmi", `error: no such image\n${exit}`),
    ...step("make release || echo error: in the script", `${output}\n${exit}`),
    "Post job cleanup.",
  ];
  return `\ufeff${lines.map((line) => `2026-12-01T10:00:00.1234567Z ${line}\r\n`).join("")}`;
}

/** The jobs of a run that passes. `changes` has more for the jobs of some platforms, or `null` to leave one out. */
export const jobsOf = (changes = {}) => [
  { name: "prepare", log: "COMMUNITY_EXTENSION_GITHUB=a/b COMMUNITY_EXTENSION_NAME=my_ext", ...changes.prepare },
  { name: "build / Generate matrix" },
  ...PLATFORMS.filter((each) => changes[each] !== null).map((each) => ({ name: `build / ${each}`, ...changes[each] })),
  { name: "deploy", conclusion: "skipped" },
];

/** A pushed project, a fork of the registry with its clone, and GitHub's API with these runs for a pushed branch. */
export async function rehearsal(context, answers = {}) {
  const made = world({ changes: { "description.yml": OWN.replace(/.*excluded_platforms.*\n/, "") } });
  const { github, checkout, submit, into, hash } = made;
  github.push(checkout, FORK);
  git(checkout, "remote", "set-url", "origin", `https://github.com/${FORK}.git`);
  const api = await githubApi(context, { root: github.root, fork: FORK, runs: [{ jobs: jobsOf() }], ...answers });
  const args = [...into, "--rehearse"];
  return {
    ...made,
    api,
    args,
    env: { ...github.env, ...api.env },
    branch: `add-my_ext-${hash.slice(0, 7)}`,
    rehearse: (flags = [], env = {}) => submit([...args, "--yes", ...flags], { ...api.env, ...env }),
    branchesOf: (repository = FORK) => git(github.bare(repository), "branch", "--format=%(refname:short)").split("\n"),
  };
}
