import type { Finding } from "./finding.js";
import type { AddedFunction } from "./functions.js";

type Cause = Pick<Finding, "function" | "kind" | "severity" | "frames" | "alsoIn">;

const sameLines = (a: Cause, b: Cause, depth: number): boolean => {
  const [left, right] = [a, b].map(({ frames = [] }) =>
    frames.slice(0, depth).map(({ file, line }) => `${file}:${line}`),
  );
  return left?.length !== 0 && String(left) === String(right);
};

/**
 * One finding for each cause. The innermost line alone does not tell, as it may be a helper that aborts for many
 * reasons, so the check or the caller must be the same too.
 */
export function mergeFindings<Found extends Cause>(
  findings: readonly Found[],
  functions: readonly Pick<AddedFunction, "name" | "aliasOf">[],
): Found[] {
  const original = ({ function: name }: Cause): string => functions.find((each) => each.name === name)?.aliasOf ?? name;
  const haveOneCause = (a: Cause, b: Cause): boolean => {
    if (a.severity !== b.severity) return false;
    const isOneFunction = original(a) === original(b);
    return a.kind === b.kind ? isOneFunction || sameLines(a, b, 1) : isOneFunction && sameLines(a, b, 2);
  };
  const merged: Found[] = [];
  for (const finding of findings) {
    const same = merged.find((other) => haveOneCause(other, finding));
    if (!same) merged.push({ ...finding, alsoIn: [] });
    else if (![same.function, ...same.alsoIn].includes(finding.function)) same.alsoIn.push(finding.function);
  }
  return merged;
}
