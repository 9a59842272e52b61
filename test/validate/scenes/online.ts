import { rmSync } from "node:fs";
import { vi } from "vitest";
import { tempDir, writeFiles } from "../../support/files.js";
import { descriptorFile, PINNED, projectDir, projectFiles } from "../../support/fixtures.js";
import { commitSubmodule, localGithub, REGISTRY_REPOSITORY } from "../../support/github.js";
import { commitAll } from "../../support/run.js";

/** `setUp` gives the hash that the descriptor pins. */
const scene = (setUp) => (isBad, context) => {
  const github = localGithub();
  for (const [name, value] of Object.entries(github.env)) vi.stubEnv(name, value);
  context.onTestFinished(() => vi.unstubAllEnvs());
  return [descriptorFile([PINNED, setUp(github, isBad)]), { online: true }];
};

export default {
  "repo/not-public": scene((github, isBad) => (isBad ? commitAll(projectDir("c")) : github.publish(projectDir("c")))),

  "repo/ref-not-on-remote": scene((github, isBad) => {
    const dir = projectDir("c");
    github.publish(dir);
    return isBad ? commitAll(dir) : github.publish(dir);
  }),

  "repo/remote-lacks-makefile": scene((github, isBad) => {
    const dir = projectDir("c", { Makefile: null });
    const before = commitAll(dir);
    const after = github.publish(writeFiles(dir, { Makefile: projectFiles("c").Makefile }));
    return isBad ? before : after;
  }),

  "repo/submodule-not-on-remote": scene((github, isBad) => {
    const [dir, library] = [projectDir("c"), tempDir()];
    commitAll(dir);
    const pushed = github.publish(library, "myorg/library");
    const hash = commitSubmodule(dir, "library", "../library.git", isBad ? commitAll(library) : pushed);
    github.push(dir);
    return hash;
  }),

  "repo/not-checked": scene((github, isBad) => {
    if (isBad) rmSync(github.bare(REGISTRY_REPOSITORY), { recursive: true });
    return github.publish(projectDir("c"));
  }),
};
