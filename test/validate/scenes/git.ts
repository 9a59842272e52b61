import { renameSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../../support/files.js";
import { DESCRIPTOR, PINNED, projectDir, projectFiles } from "../../support/fixtures.js";
import { commitAll, git } from "../../support/run.js";

const pinning = (dir, hash) => writeFiles(dir, { "description.yml": DESCRIPTOR.replace(PINNED, hash) });

export default {
  "repo/ref-not-found"(isBad) {
    const dir = projectDir("c");
    const hash = commitAll(dir);
    return pinning(dir, isBad ? hash.slice(0, 7) + PINNED.slice(7) : hash);
  },

  "repo/ref-tag-object"(isBad) {
    const dir = projectDir("c");
    const commit = commitAll(dir);
    git(dir, "tag", "--annotate", "v0.1.0", "--message", "First");
    return pinning(dir, isBad ? git(dir, "rev-parse", "v0.1.0") : commit);
  },

  "repo/ref-before-makefile"(isBad) {
    const dir = projectDir("c", { Makefile: null });
    const before = commitAll(dir);
    const after = commitAll(writeFiles(dir, { Makefile: projectFiles("c").Makefile }));
    return pinning(dir, isBad ? before : after);
  },

  "repo/submodule-undeclared"(isBad) {
    const dir = projectDir("c");
    const tools = projectDir("c");
    commitAll(tools);
    renameSync(tools, join(dir, "extension-ci-tools"));
    pinning(dir, commitAll(dir));
    if (isBad) writeFiles(dir, { ".gitmodules": "" });
    git(dir, "add", "--all");
    return [dir, { staged: true }];
  },
};
