import { diffArrays } from "diff";

export interface Lines {
  first: number;
  last: number;
}

export const meet = (a: Lines, b: Lines): boolean => a.first <= b.last && b.first <= a.last;

/** The lines of the earlier text that a line comes from. Those of one changed stretch cannot always be told apart. */
export type Origin = Lines & { isChanged: boolean };

export function originsOf(before: string, after: string): (line: number) => Origin {
  const origins: Origin[] = [];
  let [next, removed] = [1, 0];
  for (const change of diffArrays(before.split("\n"), after.split("\n"))) {
    const { count, added } = change;
    for (let at = 0; at < count && !change.removed; at++) {
      const line = next + at - (added ? removed : 0);
      const stretch = { first: next - Math.max(removed, 1), last: next - 1 };
      origins.push({ ...(added && count !== removed ? stretch : { first: line, last: line }), isChanged: added });
    }
    if (!added) next += count;
    removed = change.removed ? count : 0;
  }
  return (line) => origins[line - 1] ?? { first: next, last: next, isChanged: false };
}
