/**
 * Matches the few patterns that a `RegExp` would get wrong. JavaScript forgets what the groups inside a repetition
 * captured each time that it repeats, where XPath keeps the last substring of each: `(?:(\d+)h|(\d+)m)+` has both
 * groups after "1h30m". And its flag `i` cannot apply to a back-reference while it spares `\p{Lu}`.
 */
import { literal } from "./character_sets.ts";
import type { Atom, Group, Piece } from "./translator.ts";

/** Where each group last matched, by its number. */
export type Spans = readonly (readonly [from: number, to: number] | undefined)[];

/** What is to be done once something has matched up to an offset. */
type Continuation = (offset: number, spans: Spans) => void;

/** Makes the function that gives the spans of the first match at or after an offset. It does not recurse. */
export function backtracker(root: Group, ignoreCase: boolean): (input: string, from: number) => Spans | undefined {
  const stickies = new Map<string, RegExp>();
  return (input, from) => {
    /** The ways that are still to be tried, the most preferred last. */
    const ways: (() => void)[] = [];
    let found: Spans | undefined;

    function matchAtom(atom: Atom, offset: number, spans: Spans, next: Continuation): void {
      if (typeof atom === "object") {
        const { number, branches } = atom;
        const close: Continuation = (end, inner) => next(end, Object.assign([...inner], { [number!]: [offset, end] }));
        for (const branch of branches.toReversed()) {
          matchPieces(branch, 0, 0, offset, spans, number === undefined ? next : close);
        }
        return;
      }
      const sticky = typeof atom === "string"
        ? stickies.get(atom) ?? stickies.set(atom, new RegExp(atom, "uy")).get(atom)!
        : new RegExp(Array.from(input.slice(...spans[atom] ?? [0, 0]), literal).join(""), ignoreCase ? "iuy" : "uy");
      sticky.lastIndex = offset;
      if (sticky.test(input)) next(sticky.lastIndex, spans);
    }

    /** Adds the ways to match the pieces from `index` on, of which the first has matched `times` times already. */
    function matchPieces(
      pieces: readonly Piece[],
      index: number,
      times: number,
      offset: number,
      spans: Spans,
      next: Continuation,
    ): void {
      if (index === pieces.length) return void ways.push(() => next(offset, spans));
      const { atom, least, most, isReluctant } = pieces[index];
      const leave = (): void => matchPieces(pieces, index + 1, 0, offset, spans, next);
      const repeat = (): void =>
        matchAtom(atom, offset, spans, (end, inner) => {
          if (end > offset || times < least) matchPieces(pieces, index, times + 1, end, inner, next);
        });
      if (times < least) ways.push(repeat);
      else if (times === most) ways.push(leave);
      else ways.push(...isReluctant ? [repeat, leave] : [leave, repeat]);
    }

    for (; !found && from <= input.length; from += input.codePointAt(from)! > 0xFFFF ? 2 : 1) {
      matchAtom(root, from, [], (_, spans) => found = spans);
      while (!found && ways.length > 0) ways.pop()!();
    }
    return found;
  };
}
