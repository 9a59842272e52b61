import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { slug } from "github-slugger";
import type { MarkdownRenderer } from "vitepress";
import { AREAS } from "../../src/report/rule-docs.js";
import { RULES } from "../../src/validate/rules/index.js";
import { ROOT, RULE_LIST } from "./repository.js";

/** Vue would run what stands between two braces. */
export function keepTextAsText({ renderer }: MarkdownRenderer): void {
  for (const kind of ["text", "code_inline"]) {
    const usual = renderer.rules[kind];
    if (usual) renderer.rules[kind] = (...args) => usual(...args).replaceAll("{{", "&#123;&#123;");
  }
}

/** Files of the repository that stand elsewhere on the site. */
const MOVED: Record<string, string> = {
  "README.md": "/overview.md",
  LICENSE: "/license.md",
  "schemas/description.schema.json": "/description.schema.json",
  [RULE_LIST]: "/rules/index.md",
};

const RULE_ANCHORS = new Map([
  ...Object.keys(AREAS).map((area) => [area, `/rules/${area}/index.md`] as const),
  ...[...RULES.keys()].map((id) => [slug(id), `/rules/${id}.md`] as const),
]);

/** Where a link that was written for the repository leads, or `undefined` if the site lacks that file. */
function targetOf(href: string, page: string): string | undefined {
  if (/^(?:[a-z]+:|[#/])/.test(href)) return href;
  const [file = "", anchor] = href.split("#");
  const path = posix.join(posix.dirname(page), file);
  const fragment = anchor ? `#${anchor}` : "";
  if (path === RULE_LIST && anchor && RULE_ANCHORS.has(anchor)) return RULE_ANCHORS.get(anchor);
  if (MOVED[path]) return MOVED[path] + fragment;
  // A link to nothing stays, so that it fails the build.
  if (path.startsWith("docs/") || !existsSync(join(ROOT, path))) return href;
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository, GITHUB_SHA: commit } = process.env;
  return server && repository && commit ? `${server}/${repository}/blob/${commit}/${path}${fragment}` : undefined;
}

export function mapLinks({ core }: MarkdownRenderer): void {
  core.ruler.push("repository-links", ({ tokens, env }) => {
    let unlinked = false;
    for (const token of tokens.flatMap(({ children }) => children ?? [])) {
      if (token.type === "link_open") {
        const target = targetOf(token.attrGet("href") ?? "", env.relativePath ?? "");
        unlinked = target === undefined;
        if (target) token.attrSet("href", target);
      }
      if (unlinked && token.type.startsWith("link_")) Object.assign(token, { type: "text", content: "" });
    }
  });
}
