/**
 * Matches against sequences and choices one step at a time, by partial derivatives: a state is what remains to be
 * matched. Counts stay numbers and are never unrolled, and nothing is computed before it is reached.
 */
import { ModelGroup, type Particle } from "./particle.ts";

/** A particle at one place in the expression. */
export class Position<Leaf> {
  /**
   * The least number of occurrences. It is zero if the term itself is emptiable, since empty occurrences can then make
   * up any number.
   */
  declare readonly min: number;
  declare readonly max: number;
  declare readonly leaf: Leaf | undefined;
  /** Where an occurrence can start: each branch of a choice, or the first of a sequence. */
  declare readonly starts: readonly Position<Leaf>[];
  /** What follows it in its sequence. */
  next: Position<Leaf> | undefined = undefined;
  declare readonly id: number;

  constructor({ min, max, term }: Particle<Leaf>, ids = { count: 0 }) {
    this.id = ids.count++;
    this.min = min;
    this.max = max;
    this.starts = [];
    this.leaf = term instanceof ModelGroup ? undefined : term;
    if (!(term instanceof ModelGroup)) return;
    const children = term.particles.map((particle) => new Position(particle, ids));
    const isChoice = term.compositor === "choice";
    if (isChoice ? children.some(({ min }) => min === 0) : children.every(({ min }) => min === 0)) this.min = 0;
    if (!isChoice) children.forEach((child, i) => child.next = children[i + 1]);
    this.starts = isChoice ? children : children.slice(0, 1);
  }
}

/**
 * What remains to be matched: further occurrences of a position that has occurred `count` times, then the rest of its
 * sequence, and then `outer`. Null means that nothing remains.
 */
export type Remainder<Leaf> =
  | { readonly position: Position<Leaf>; readonly count: number; readonly outer: Remainder<Leaf> }
  | null;

/** A position whose term is not a group. */
export type LeafPosition<Leaf> = Position<Leaf> & { readonly leaf: Leaf };

function isLeaf<Leaf>(position: Position<Leaf>): position is LeafPosition<Leaf> {
  return position.leaf !== undefined;
}

/** Called with a leaf that can match next, and what would remain to be matched after it. */
export type TransitionVisitor<Leaf> = (position: LeafPosition<Leaf>, after: Remainder<Leaf>) => void;

export function startOf<Leaf>(particle: Particle<Leaf>): Remainder<Leaf> {
  return { position: new Position(particle), count: 0, outer: null };
}

/** Visits each possible next step, and returns whether the match may end instead. */
export function visitSteps<Leaf>(remainder: Remainder<Leaf>, visit: TransitionVisitor<Leaf>): boolean {
  for (; remainder; remainder = remainder.outer) {
    if (!visitSequence(remainder.position, remainder.count, remainder.outer, visit)) return false;
  }
  return true;
}

/** Does what `visitSteps` does, for the rest of one sequence. */
function visitSequence<Leaf>(
  first: Position<Leaf>,
  count: number,
  outer: Remainder<Leaf>,
  visit: TransitionVisitor<Leaf>,
) {
  for (let position: Position<Leaf> | undefined = first; position; position = position.next) {
    const { min, max, next }: Position<Leaf> = position;
    if (count < max) {
      // Without an upper bound, all counts from the minimum upwards are equivalent.
      const after = count + 1 < max
        ? { position, count: max === Infinity ? Math.min(count + 1, min) : count + 1, outer }
        : next
        ? { position: next, count: 0, outer }
        : outer;
      if (isLeaf(position)) visit(position, after);
      else for (const start of position.starts) visitSequence(start, 0, after, visit);
    }
    if (count < min) return false;
    count = 0;
  }
  return true;
}

/** A key for a remainder. With `shapeOnly`, it leaves out the counts that have reached their minimum. */
function keyOf<Leaf>(remainder: Remainder<Leaf>, shapeOnly: boolean): string {
  let key = "";
  for (; remainder; remainder = remainder.outer) {
    const { position, count } = remainder;
    key += shapeOnly && count >= position.min ? `${position.id} ` : `${position.id}:${count} `;
  }
  return key;
}

/** Given two remainders that differ only in their counts, whether the first matches everything that the second does. */
function covers<Leaf>(a: Remainder<Leaf>, b: Remainder<Leaf>): boolean {
  for (; a && b; b = b.outer) {
    if (a.count > b.count) return false;
    a = a.outer;
  }
  return true;
}

/** Removes each alternative that another one covers. With nested counts, the alternatives would otherwise pile up. */
export function pruned<Leaf>(remainders: Remainder<Leaf>[]): Remainder<Leaf>[] {
  if (remainders.length < 2) return remainders;
  const byShape = new Map<string, Remainder<Leaf>[]>();
  for (const remainder of remainders) {
    const shape = keyOf(remainder, true);
    const sameShape = byShape.get(shape) ?? [];
    if (sameShape.some((other) => covers(other, remainder))) continue;
    byShape.set(shape, [...sameShape.filter((other) => !covers(remainder, other)), remainder]);
  }
  return [...byShape.values()].flat();
}

/** A string that equal states share. */
export function stateKey<Leaf>(remainders: readonly Remainder<Leaf>[]): string {
  return remainders.map((remainder) => `${keyOf(remainder, false)}|`).sort().join("");
}
