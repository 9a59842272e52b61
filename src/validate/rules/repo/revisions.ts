import { REVISION_KEYS } from "../../../ecosystem/descriptor-keys.js";
import { classifyRevision } from "../../../fields/revision.js";
import { describeNode, textOf } from "../../../formats/yaml/nodes.js";
import { quote, withoutLastBreaks } from "../../../support/text.js";
import { defineCheck } from "../../check.js";
import { rewriteScalar } from "../../yaml-edits.js";

const GOOD = "ref: 5f0c9a7e3b1d4c6a8e2f7b9d0a1c3e5f7a9b2d4c";
const WRITE_A_HASH = "Write the 40 digits that `git rev-parse HEAD` prints.";

export const revisions = defineCheck({
  needs: ["descriptor"],
  rules: {
    "repo/ref-invalid": {
      impact: "blocker",
      summary:
        "`ref`, or the key for an older DuckDB release, is empty, a placeholder, or nothing that git could check out.",
      example: { bad: "ref: <commit hash>", good: GOOD },
    },
    "repo/ref-abbreviated": {
      impact: "blocker",
      summary: "A commit hash is abbreviated. The registry's checkout takes it for the name of a branch, and fails.",
      example: { bad: "ref: 5f0c9a7", good: GOOD },
    },
    "repo/ref-read-as-number": {
      impact: "blocker",
      summary: "YAML reads a commit hash or tag as a number and changes it, so the registry checks out something else.",
      example: { bad: "ref: 1.10", good: GOOD },
    },
    "repo/ref-branch": {
      impact: "fragile",
      summary:
        "The descriptor names a branch, and the registry asks for a commit, which cannot change after review. In your own repository `ref` may be a branch, as `duckext submit` replaces it with a hash.",
      example: { bad: "ref: main", good: GOOD },
    },
    "repo/ref-tag": {
      impact: "advice",
      summary:
        "The descriptor names a tag. That works, but the registry prefers a commit hash, as a tag can be moved after review.",
      example: { bad: "ref: v0.1.0", good: GOOD },
    },
  },
  *run({ descriptor, history, project }) {
    for (const key of REVISION_KEYS) {
      const value = descriptor.entry("repo", key)?.value;
      if (!value) continue;
      const at = descriptor.at(value);
      const text = withoutLastBreaks(textOf(value) ?? "");
      // `ref_next` is built only ahead of a release, so it cannot stop a submission.
      const impact = key === "ref_next" ? "invalid" : undefined;
      if (value.kind !== "scalar" || value.type === "null") {
        const message = `\`${key}\` is ${describeNode(value)}, so the registry has nothing to check out.`;
        yield {
          rule: "repo/ref-invalid",
          at,
          message,
          help: key === "ref" ? WRITE_A_HASH : `${WRITE_A_HASH} Or remove it, and nothing is built for that release.`,
          impact,
        };
        continue;
      }
      const written = classifyRevision(text);
      const kind =
        written === "hash" || written === "malformed" || text === "main"
          ? written
          : (history?.kindOfName(text) ?? written);
      const awaitsSubmit =
        key === "ref" && written === "branch" && !descriptor.inRegistry && Boolean(project ?? history);
      if (kind === "placeholder" || kind === "malformed") {
        const message = `${quote(text)} is ${kind === "placeholder" ? "a placeholder" : "not a commit hash, tag or branch"}, so the registry's checkout fails.`;
        yield { rule: "repo/ref-invalid", at, message, help: WRITE_A_HASH, impact };
      } else if (kind === "abbreviated") {
        const full = history?.resolve(text);
        yield {
          rule: "repo/ref-abbreviated",
          at,
          message: `${quote(text)} has ${text.length} of a hash's 40 digits, so the registry's checkout takes it for a branch and fails.`,
          help: full ? `Write \`${full}\`.` : `Write what \`git rev-parse ${text}\` prints.`,
          impact,
          fix: full ? rewriteScalar(descriptor, value, full) : undefined,
        };
      } else if (value.type !== "str" && value.printed !== text) {
        const message = `YAML reads ${quote(text)} as ${describeNode(value)}, so the registry checks out ${quote(value.printed)}.`;
        yield {
          rule: "repo/ref-read-as-number",
          at,
          message,
          help: "Put it in quotes.",
          impact,
          fix: rewriteScalar(descriptor, value, text),
        };
      } else if (kind === "tag") {
        yield {
          rule: "repo/ref-tag",
          at,
          message: `${quote(text)} is a tag, which can be moved after review.`,
          help: "Write the commit's full hash.",
        };
      } else if (kind === "branch" && !awaitsSubmit) {
        yield {
          rule: "repo/ref-branch",
          at,
          message: `${quote(text)} is a branch, and the registry asks for a commit, which cannot change after review.`,
          help:
            descriptor.inRegistry || key !== "ref"
              ? WRITE_A_HASH
              : "`duckext submit` writes the commit's hash into the copy that it sends.",
          impact: descriptor.inRegistry ? undefined : "advice",
        };
      }
    }
  },
});
