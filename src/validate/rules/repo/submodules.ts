import { CI_TOOLS } from "../../../formats/make/upstream.js";
import type { Project } from "../../../project/project.js";
import { quote } from "../../../support/text.js";
import { kindAt } from "../../../tree/walk.js";
import { defineCheck, described, type Fault } from "../../check.js";
import { encodingCause } from "../unreadable.js";

/** GitHub's checkout rewrites `git@github.com:` to HTTPS, and a relative URL takes the repository's own form. */
const ANONYMOUS = /^(?:https?:\/\/|git@github\.com:|\.\.?\/|git:\/\/(?!github\.com))/i;

function httpsForm(url: string): string | undefined {
  const [, host, path] = /^(?:\w+:\/\/)?(?:[\w.-]+@)?([\w-]+(?:\.[\w-]+)+)(?::\d+\/|[:/])(.+)$/.exec(url) ?? [];
  return host && `https://${host}/${path}`;
}

const addCommand = (repository: string, path: string): string =>
  `Run \`git submodule add https://github.com/duckdb/${repository} ${path}\`.`;

function* missingSubmodules(project: Project): Generator<Fault<"repo/submodule-missing">> {
  const { makefile, files } = project;
  const { source } = files.tree;
  // On disk, a clone without --recursive and a new project both have the entry in .gitmodules alone.
  const lacks = (path: string): boolean =>
    !files.has(path) && (source === "commit" || source === "index" || !project.isOutOfSight(path));
  const include = makefile?.includes.find(({ upstream }) => upstream);
  if (!makefile || !include) return;

  if (include.path?.startsWith(`${CI_TOOLS}/`) && lacks(CI_TOOLS)) {
    const message = `\`${CI_TOOLS}\` is not in the repository. The registry fetches its own, but \`make\` fails in a clone.`;
    yield {
      rule: "repo/submodule-missing",
      at: include.at,
      message,
      help: addCommand(CI_TOOLS, CI_TOOLS),
      impact: "advice",
    };
  }
  const sources = project.flavour === "cpp" ? project.pathIn("DUCKDB_SRCDIR") : undefined;
  const getsThemItself =
    makefile.targets.get("set_duckdb_version")?.recipe.length || /\bgit clone\b/.test(makefile.file.text);
  if (
    sources &&
    lacks(sources) &&
    !getsThemItself &&
    !project.submodules.some(({ path }) => sources.startsWith(`${path}/`))
  ) {
    yield {
      rule: "repo/submodule-missing",
      at: include.at,
      message: `There is no ${quote(sources)} submodule, so the registry's build fails when it switches to its DuckDB release there.`,
      help: addCommand("duckdb", sources),
      // A first commit may come before the submodules.
      impact: source === "index" ? "fragile" : undefined,
    };
  }
}

export const submodules = defineCheck({
  needs: ["project"],
  rules: {
    "repo/gitmodules-encoding": {
      impact: "blocker",
      summary: "git cannot parse a `.gitmodules` that is saved as UTF-16, so the registry's checkout fails.",
      example: described("a .gitmodules saved as UTF-16", "the same saved as UTF-8"),
    },
    "repo/submodule-url": {
      impact: "blocker",
      summary:
        "A submodule's URL needs an SSH key or a local path, which the registry's checkout does not have. Of the SSH forms, it rewrites only `git@github.com:` to HTTPS.",
      example: {
        project: "cpp",
        file: ".gitmodules",
        given: { "duckdb/CMakeLists.txt": "" },
        bad: "url = ssh://git@github.com/duckdb/duckdb",
        good: "url = https://github.com/duckdb/duckdb",
      },
    },
    "repo/submodule-undeclared": {
      impact: "blocker",
      summary:
        "A commit holds a submodule that `.gitmodules` has no URL for, so the registry's checkout fails. Only `--ref` and `--staged` find this.",
      example: described("`git add` of a folder that is a clone", "`git submodule add` of the same"),
    },
    "repo/submodule-missing": {
      impact: "blocker",
      summary:
        "A submodule is missing. A C++ build fails without `duckdb`. Without `extension-ci-tools` only local builds fail, so that is a note.",
      example: described("a C++ project without the `duckdb` submodule", "the same after `git submodule add`"),
    },
  },
  *run({ project }) {
    const { repository: files, allSubmodules } = project;
    const list = files.get(".gitmodules");
    const cause = list && list.decoded.encoding !== "legacy" ? encodingCause(list, "git") : undefined;
    if (cause) yield { rule: "repo/gitmodules-encoding", ...cause };
    for (const { path, url, at, skipped } of allSubmodules) {
      if (skipped || url === undefined || ANONYMOUS.test(url)) continue;
      const inUse = kindAt(files.tree, path) !== undefined;
      yield {
        rule: "repo/submodule-url",
        at,
        message: `The registry cannot clone ${quote(url)} anonymously, so its checkout fails${inUse ? "" : " once this submodule is committed"}.`,
        help: `Write ${quote(httpsForm(url) ?? "https://github.com/<owner>/<repo>")}.`,
        impact: inUse ? undefined : "fragile",
      };
    }
    for (const path of files.tree.submodules ?? []) {
      if (allSubmodules.some((declared) => declared.path === path && declared.url)) continue;
      yield {
        rule: "repo/submodule-undeclared",
        at: (list ?? files.named(".gitmodules")).at(),
        message: `${quote(path)} is committed as a submodule, but has no URL here, so the registry's checkout fails.`,
        help: "Run `git rm --cached` on it, then `git submodule add <url>` if the build needs it.",
      };
    }
    yield* missingSubmodules(project);
  },
});
