import type { CodeFile } from "./code-file.js";

const DIRECTIVE = /^[ \t]*#[ \t]*(?:(ifndef\s+(\w+)\s*#\s*define\s+\2\b)|(if)|endif)/gm;

/** The matches that stand outside every `#if`, which may be there to choose by release. An include guard is none. */
export function outsideConditions<Match extends { at: { start: number } }>(
  { masked }: CodeFile,
  matches: readonly Match[],
): Match[] {
  if (matches.length === 0) return [];
  const directives = masked.matchAll(DIRECTIVE);
  const open: boolean[] = [];
  let next = directives.next().value;
  return matches.filter(({ at }) => {
    for (; next && next.index < at.start; next = directives.next().value) {
      const [, includeGuard, , opens] = next;
      if (includeGuard || opens) open.push(!includeGuard || open.at(-1) === true);
      else open.pop();
    }
    return !open.at(-1);
  });
}
