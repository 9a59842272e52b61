import type { Project } from "../../project/project.js";
import type { Submodule } from "../../project/submodules.js";
import type { Place } from "../../tree/source-file.js";
import type { Rewrite, Upgrading } from "../step.js";
import { linesAfter, textAt } from "./edits.js";
import { isBehind } from "./pins.js";

const UPSTREAM_URL = /[/:]duckdb\/(duckdb|extension-ci-tools)(?:\.git)?\/?$/i;

/** DuckDB and its pipeline, unless they come from a fork, which may lack the new branch. */
export function upstreamSubmodules(project: Project): (Submodule & { isDuckdb: boolean })[] {
  return project.allSubmodules.flatMap((submodule) => {
    const name = UPSTREAM_URL.exec(submodule.url ?? "")?.[1];
    return name ? { ...submodule, isDuckdb: name.toLowerCase() === "duckdb" } : [];
  });
}

/** The value of `branch` in the section that holds `at`. */
function branchNear({ file, start }: Place): Place | undefined {
  const headers = Array.from(file.text.matchAll(/^[ \t]*\[/gm), ({ index }) => index);
  const from = headers.findLast((index) => index <= start) ?? 0;
  const section = file.text.slice(
    from,
    headers.find((index) => index > start),
  );
  const match = /^([ \t]*branch[ \t]*=[ \t]*"?)([^\s"#;]+)/im.exec(section);
  if (!match) return undefined;
  const end = from + match.index + match[0].length;
  return file.at(end - (match[2] ?? "").length, end);
}

/** Makes `git submodule update --remote` follow the new line. */
export function* gitmodules({ project, release, line }: Upgrading): Generator<Rewrite> {
  const summary = `the branch ${line.ciToolsBranch}`;
  for (const { at, isDuckdb } of upstreamSubmodules(project)) {
    const branch = branchNear(at);
    if (!branch) {
      if (!isDuckdb) yield { summary, edits: [linesAfter(at, [`branch = ${line.ciToolsBranch}`])] };
      continue;
    }
    const pin = textAt(branch);
    if (isBehind(pin, release) || (!isDuckdb && pin === "main")) {
      yield { summary, edits: [{ at: branch, text: line.ciToolsBranch }] };
    }
  }
}
