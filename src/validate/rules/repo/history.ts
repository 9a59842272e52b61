import { REVISION_KEYS } from "../../../ecosystem/descriptor-keys.js";
import { classifyRevision } from "../../../fields/revision.js";
import { MAKEFILE_NAMES } from "../../../formats/make/read.js";
import { defineCheck, described } from "../../check.js";
import { rewriteScalar } from "../../yaml-edits.js";

export const pinnedCommits = defineCheck({
  needs: ["descriptor", "history"],
  rules: {
    "repo/ref-not-found": {
      impact: "blocker",
      summary:
        "The descriptor names a commit that the repository does not have. In a shallow or single-branch clone, which may merely lack the commit, this is not reported.",
      example: described(
        "a `ref` with the first seven digits right and the rest invented",
        "the hash that `git rev-parse` prints",
      ),
    },
    "repo/ref-tag-object": {
      impact: "fragile",
      summary:
        "The descriptor has the hash of an annotated tag, not of the commit that the tag names. That hash is lost if the tag is moved or deleted.",
      example: described("a `ref` from `git rev-parse v0.1.0`", "one from `git rev-parse v0.1.0^{commit}`"),
    },
    "repo/ref-before-makefile": {
      impact: "blocker",
      summary:
        "The commit that the descriptor names has no Makefile, and the registry builds every extension with `make`.",
      example: described("a `ref` from before the Makefile was added", "a `ref` from after it"),
    },
  },
  *run({ descriptor, history, project }) {
    const pins = REVISION_KEYS.map((key) => ({ key, hash: descriptor.text("repo", key) ?? "" })).filter(
      ({ hash }) => classifyRevision(hash) === "hash",
    );
    const hashes = pins.map(({ hash }) => hash);
    if (hashes.length > 0) history.readAhead?.(hashes, descriptor.buildDirectory ?? "");
    for (const { key, hash } of pins) {
      const at = descriptor.placeOf("repo", key);
      const value = descriptor.entry("repo", key)?.value;
      const short = hash.slice(0, 7);
      const names = history.namesIn(hash, descriptor.buildDirectory ?? "");
      const commit = history.resolve(hash);
      if (commit && commit !== hash.toLowerCase()) {
        yield {
          rule: "repo/ref-tag-object",
          at,
          message: `${short} is the hash of an annotated tag, not of a commit, so it names nothing once that tag is moved or deleted.`,
          help: `Write \`${commit}\`, the commit that it names.`,
          fix: value?.kind === "scalar" ? rewriteScalar(descriptor, value, commit) : undefined,
        };
      }
      if (commit) {
        if (!project?.makefile || !names || MAKEFILE_NAMES.some((name) => names.includes(name))) continue;
        const message = `Commit ${short} has no Makefile, so the registry's build fails at its first step.`;
        yield { rule: "repo/ref-before-makefile", at, message, help: "Name a later commit, as `duckext submit` does." };
        continue;
      }
      const twin = history.resolve(short);
      if (!twin && !history.isComplete()) continue;
      yield {
        rule: "repo/ref-not-found",
        at,
        message: `This repository has no commit ${hash}${twin ? `, only ${twin}` : ""}, so the registry's checkout fails${twin ? "" : " unless the remote has it"}.`,
        help: twin
          ? `The first seven digits match. Write \`${twin}\`.`
          : "Run `git fetch` if it is only on the remote. Otherwise write what `git rev-parse HEAD` prints.",
        // An older line's commit often outlives its branch on GitHub alone.
        impact: twin || key === "ref" ? undefined : "fragile",
      };
    }
  },
});
