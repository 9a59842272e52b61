import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "./files.js";
import { DESCRIPTOR } from "./fixtures.js";
import { commitAll, git } from "./run.js";

export const REGISTRY_REPOSITORY = "duckdb/community-extensions";
export const OWN_REPOSITORY = /github: (\S+)/.exec(DESCRIPTOR)[1];

export const entryOf = (name, repository) => ({
  [`extensions/${name}/description.yml`]: DESCRIPTOR.replace(/name: \S+/, `name: ${name}`).replace(
    OWN_REPOSITORY,
    repository,
  ),
});

/**
 * Bare repositories in GitHub's place, a registry among them. Under `env`, git finds them there, and may use no
 * transport that reaches a host.
 */
export function localGithub(registryFiles = {}) {
  const root = tempDir();
  const config = join(tempDir({ gitconfig: `[url "${root}/"]\n\tinsteadOf = https://github.com/\n` }), "gitconfig");
  const bare = (repository) => join(root, `${repository}.git`);
  const github = {
    root,
    config,
    bare,
    env: {
      ...{ GIT_CONFIG_GLOBAL: config, GIT_CONFIG_NOSYSTEM: "1", GIT_ALLOW_PROTOCOL: "file" },
      // A gh that is signed out asks nobody.
      ...{ GH_CONFIG_DIR: tempDir(), GH_TOKEN: undefined, GITHUB_TOKEN: undefined },
    },

    /** Pushes HEAD of `dir` as the repository's `main`. */
    push(dir, repository = OWN_REPOSITORY) {
      if (!existsSync(bare(repository))) {
        mkdirSync(bare(repository), { recursive: true });
        git(bare(repository), "init", "--quiet", "--bare", "--initial-branch=main");
        git(bare(repository), "config", "uploadpack.allowFilter", "true");
      }
      git(dir, "push", "--quiet", "--force", bare(repository), "HEAD:refs/heads/main");
    },

    /** Commits all of `dir` and pushes it. Gives the hash. */
    publish(dir, repository) {
      const hash = commitAll(dir);
      github.push(dir, repository);
      return hash;
    },

    clone(repository) {
      const dir = tempDir();
      git(dir, "clone", "--quiet", bare(repository), ".");
      git(dir, "remote", "set-url", "origin", `https://github.com/${repository}.git`);
      return dir;
    },
  };
  github.publish(tempDir({ ...entryOf("heron", "elsewhere/heron"), ...registryFiles }), REGISTRY_REPOSITORY);
  return github;
}

/** Commits a submodule at `commit` without cloning it. Gives the new commit's hash. */
export function commitSubmodule(dir, path, url, commit) {
  git(dir, "config", "--file=.gitmodules", `submodule.${path}.path`, path);
  git(dir, "config", "--file=.gitmodules", "--", `submodule.${path}.url`, url);
  mkdirSync(join(dir, path), { recursive: true });
  git(dir, "update-index", "--add", "--cacheinfo", `160000,${commit},${path}`);
  return commitAll(dir);
}
