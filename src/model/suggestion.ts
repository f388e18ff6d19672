/**
 * The edit distance, in which swapping two neighbours counts as one edit; or `bound` if it is at least that. The bound is
 * small, so trying each edit at the first difference is quick.
 * @param i Where to start in `a`, as `j` is in `b`.
 */
function distance(a: string, i: number, b: string, j: number, bound: number): number {
  for (; i < a.length && a[i] === b[j]; i++) j++;
  const difference = Math.abs(a.length - i - (b.length - j));
  if (i === a.length || j === b.length || difference >= bound) return Math.min(difference, bound);
  if (bound <= 1) return bound;
  let rest = distance(a, i + 1, b, j + 1, bound - 1);
  rest = distance(a, i + 1, b, j, rest);
  rest = distance(a, i, b, j + 1, rest);
  return 1 + (a[i] === b[j + 1] && a[i + 1] === b[j] ? distance(a, i + 2, b, j + 2, rest) : rest);
}

/** The candidate that `name` is most likely a misspelling of, if any is close. Letter case does not count. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const lower = name.toLowerCase();
  let best: string | undefined;
  let bound = Math.min(3, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bound) continue;
    const edits = distance(lower, 0, candidate.toLowerCase(), 0, bound);
    if (edits < bound) [best, bound] = [candidate, edits];
  }
  return best;
}

/** The end of a message about an unknown name: `. Did you mean "x"?`, or "" if no candidate is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const best = nearest(name, candidates);
  return best === undefined ? "" : `. Did you mean "${best}"?`;
}
