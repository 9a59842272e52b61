/** Edits between two words, where swapping neighbours counts as one. It gives up past `limit`. */
function editDistance(a: string, b: string, limit: number): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const swapped = a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      current[column] = Math.min(
        (previous[column] ?? 0) + 1,
        (current[column - 1] ?? 0) + 1,
        (previous[column - 1] ?? 0) + (a[row - 1] === b[column - 1] ? 0 : 1),
        swapped ? (twoBack[column - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    if (Math.min(...current) > limit) return Infinity;
    twoBack = previous;
    previous = current;
  }
  return previous[b.length] ?? 0;
}

/** Each letter that the other word lacks costs an edit. This rules most candidates out, and is far quicker. */
function lacksMoreThan(limit: number, word: string, other: string): boolean {
  let lacking = 0;
  for (let at = 0; at < word.length && lacking <= limit; at++) if (!other.includes(word.charAt(at))) lacking++;
  return lacking > limit;
}

/** The one candidate that `word` is a likely typo of. A tie gives none. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  const allowed = typed.length <= 5 ? 1 : 2;
  let best: string | undefined;
  let bestDistance = allowed + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) > allowed) continue;
    const lower = candidate.toLowerCase();
    if (lacksMoreThan(allowed, typed, lower)) continue;
    const distance = editDistance(typed, lower, allowed);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
    else if (distance === bestDistance && candidate !== best) best = undefined;
  }
  return best;
}
