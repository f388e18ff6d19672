/**
 * Bounds the work of a `RegExp`, which nothing can interrupt. A choice that the next character decides adds to the work,
 * and any other multiplies it. So `^(\w+\.)*$` is linear, `\s+$` quadratic and `^(\w+\s?)+$` exponential.
 */
import { type Atom, isGroup, type RegexGroup, type RegexPiece } from "./syntax.ts";

/**
 * A first set says what can come first in a match. It has a bit for each ASCII character, and then these bits: for any
 * other character, for the end of the pattern, and for the empty match.
 */
const BEYOND_ASCII = 1n << 128n;
const END = 1n << 129n;
const EMPTY_MATCH = 1n << 130n;
const ANYTHING = (EMPTY_MATCH << 1n) - 1n;

/** A set may have characters beyond ASCII if it is negated, or names a property or such a character. */
const WIDE_SET = /\[\^|\\[pP]|\\u(?!\{[0-7]?[\da-f]\})|[^ -~]/;

/** The steps that a `RegExp` may take: some tens of milliseconds, and some more for each character. */
const STEPS = 30_000_000;
const STEPS_PER_CHARACTER = 60;
/** Past this many iterations of a group, some engines give up and report no match. */
const MOST_ITERATIONS = 100_000;
/** The lengths of the runs that a long input is searched for. */
const RUN_LENGTHS = [16, 256];

/**
 * The number of steps to try all the ways in which something can match, and how many of those ways get past the next
 * character.
 */
type Cost = readonly [steps: number, ways: number];

/** Tells for which inputs a pattern is safe with a `RegExp`. */
export class WorstCase {
  /** Every input up to this length is known to be safe. */
  safeLength = -1;
  private unsafeLength = Infinity;
  private readonly firsts = new Map<Atom, bigint>();
  private readonly runs = new Map<string, RegExp>();
  /**
   * The parameters of the current estimate: the input's length, whether first sets are compared, and the input if its
   * content counts.
   */
  private length = 0;
  private comparesSets = false;
  private input: string | undefined = undefined;

  constructor(private readonly root: RegexGroup, private readonly flags: string) {}

  /**
   * Whether a `RegExp` is safe on this input. The cheaper estimates come first. Lengths are rounded up to a power of
   * two, so that few are ever estimated.
   */
  allows(input: string): boolean {
    const length = 2 ** Math.ceil(Math.log2(Math.max(input.length, 8)));
    if (length < this.unsafeLength) {
      if (this.fits(length, false) || this.fits(length, true)) {
        this.safeLength = length;
        return true;
      }
      this.unsafeLength = length;
    }
    return input.length > RUN_LENGTHS[1] && this.fits(input.length, true, input);
  }

  private fits(length: number, comparesSets: boolean, input?: string): boolean {
    Object.assign(this, { length, comparesSets, input });
    const isAnchored = this.root.branches.every(([first]) =>
      first?.least > 0 && typeof first.atom === "object" && !isGroup(first.atom) && first.atom.assertion === "^"
    );
    const [steps] = this.costOf(this.root, END, true);
    this.input = undefined;
    return steps * (isAnchored ? 1 : length) <= STEPS + STEPS_PER_CHARACTER * length;
  }

  /**
   * The cost of matching an atom.
   * @param follow The first set of what comes after it.
   * @param isLast Whether a match is certain once the atom has matched.
   */
  private costOf(atom: Atom, follow: bigint, isLast: boolean): Cost {
    if (!isGroup(atom)) return [typeof atom === "number" ? this.length : 1, 1];
    let steps = 0;
    let sum = 0;
    let most = 1;
    let seen = 0n;
    let overlap = 0n;
    for (const branch of atom.branches) {
      const [own, ways] = this.costOfBranch(branch, atom.look ? ANYTHING : follow, isLast && !atom.look);
      const first = firstOfConcatenation(this.firstOfBranch(branch), follow);
      overlap |= seen & first;
      seen |= first;
      steps += own;
      sum += ways;
      most = Math.max(most, ways);
    }
    return [steps, atom.look ? 1 : overlap ? sum : most];
  }

  private costOfBranch(pieces: readonly RegexPiece[], follow: bigint, isLast: boolean): Cost {
    let steps = 0;
    let ways = 1;
    for (const piece of pieces.toReversed()) {
      const [own, choices] = this.costOfPiece(piece, follow, isLast);
      steps = own + choices * steps;
      ways *= choices;
      follow = firstOfConcatenation(this.firstOfPiece(piece), follow);
      isLast &&= piece.least === 0;
    }
    return [steps || 1, ways];
  }

  private costOfPiece({ atom, least, most }: RegexPiece, follow: bigint, isLast: boolean): Cost {
    const isSet = typeof atom === "string";
    const first = this.firstOf(atom);
    // What a final repetition consumes is part of the match, and is never backtracked over.
    if (isSet && isLast) return [least + 1, 1];
    const iterations = Math.min(most, isSet && most > RUN_LENGTHS[0] ? this.longestRun(atom) : this.length + least);
    if (!isSet && iterations > MOST_ITERATIONS) return [Infinity, Infinity];
    const [steps, ways] = this.costOf(atom, most > 1 ? first & ~EMPTY_MATCH | follow : follow, isLast && most === 1);
    const exits = firstOfConcatenation(first, follow) & follow ? Math.max(iterations - least, 0) + 1 : 1;
    return [Math.max(iterations, 1) * steps * ways ** Math.max(iterations - 1, 0), exits * ways ** iterations];
  }

  /** A bound on how many characters of a set stand in a row. */
  private longestRun(set: string): number {
    const { input, runs } = this;
    if (input === undefined) return this.length;
    return RUN_LENGTHS.find((length) => {
      const source = `${set}{${length}}`;
      const run = runs.get(source) ?? new RegExp(source, this.flags);
      runs.set(source, run);
      return !run.test(input);
    }) ?? this.length;
  }

  private firstOf(atom: Atom): bigint {
    if (!this.comparesSets) return ANYTHING;
    let first = this.firsts.get(atom);
    if (first !== undefined) return first;
    if (typeof atom === "string") first = firstOfSet(atom, this.flags);
    else if (typeof atom === "number") first = ANYTHING;
    else if (!isGroup(atom)) first = EMPTY_MATCH;
    else first = atom.look ? ANYTHING : atom.branches.reduce((all, branch) => all | this.firstOfBranch(branch), 0n);
    this.firsts.set(atom, first);
    return first;
  }

  private firstOfPiece({ atom, least }: RegexPiece): bigint {
    return this.firstOf(atom) | (least === 0 ? EMPTY_MATCH : 0n);
  }

  private firstOfBranch(pieces: readonly RegexPiece[]): bigint {
    return pieces.reduceRight((rest, piece) => firstOfConcatenation(this.firstOfPiece(piece), rest), EMPTY_MATCH);
  }
}

/** The first set of a concatenation, from the first sets of its two parts. */
function firstOfConcatenation(first: bigint, follow: bigint): bigint {
  return first & EMPTY_MATCH ? first & ~EMPTY_MATCH | follow : first;
}

function firstOfSet(set: string, flags: string): bigint {
  const ascii = String.fromCharCode(...Array(128).keys());
  let bits = WIDE_SET.test(set) ? BEYOND_ASCII : 0n;
  for (const { index } of ascii.matchAll(new RegExp(set, `g${flags}`))) bits |= 1n << BigInt(index);
  return bits;
}
