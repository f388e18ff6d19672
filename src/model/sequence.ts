/** Items and sequences (Data Model section 2.5). */
import type { Atomic } from "./atomic/atomic_value.ts";
import { fail } from "./error.ts";
import type { FunctionItem } from "./function_item.ts";
import type { XdmNode } from "./tree/node.ts";

/** An atomic value, a node, or a function. Maps and arrays are functions. */
export type Item = Atomic | XdmNode | FunctionItem;

/** A lone item, an array of any length, or a view. Never changed once made; read it with the functions below. */
export type Sequence = Item | readonly Item[] | SequenceView;

/** The empty sequence. Any other empty array is as good. */
export const EMPTY: readonly Item[] = [];

/** @internal A sequence that is not held as an array of its own. */
export abstract class SequenceView {
  constructor(readonly length: number) {}

  /** The item at an index from 0 to `length - 1`. */
  abstract at(index: number): Item;
  abstract slice(start: number, end: number): Sequence;
  abstract toArray(): readonly Item[];
}

/** The most items that a range is expanded to. */
export const LONGEST_ARRAY = 100_000_000;

/** Consecutive safe integers. */
export class IntegerRange extends SequenceView {
  constructor(readonly first: number, length: number) {
    super(length);
  }

  override at(index: number): Item {
    return this.first + index;
  }

  override slice(start: number, end: number): Sequence {
    return new IntegerRange(this.first + start, end - start);
  }

  override toArray(): readonly Item[] {
    if (this.length > LONGEST_ARRAY) fail("XPDY0130", `A range of ${this.length} integers is too long to hold`);
    const items: Item[] = [];
    for (let i = 0; i < this.length; i++) items.push(this.first + i);
    return items;
  }
}

/** The used part of an array that only slices can see. A slice that reaches either end of it may extend it in place. */
interface Extent {
  /** The first index in use. The used part runs to the end of the array. */
  first: number;
}

/** A stretch of an array that other sequences share. */
class Slice extends SequenceView {
  /** The items as an array of their own. It is kept so that a cache keyed on the array is hit by the next call too. */
  private own: readonly Item[] | undefined = undefined;

  constructor(readonly items: readonly Item[], readonly start: number, length: number, public extent?: Extent) {
    super(length);
  }

  override at(index: number): Item {
    return this.items[this.start + index];
  }

  override slice(start: number, end: number): Sequence {
    return new Slice(this.items, this.start + start, end - start, this.extent);
  }

  override toArray(): readonly Item[] {
    return this.own ??= this.items.slice(this.start, this.start + this.length);
  }
}

/** Below this length, copying is cheaper than sharing. */
export const SHORTEST_SLICE = 32;

function isArray(sequence: Sequence): sequence is readonly Item[] {
  return Array.isArray(sequence);
}

/** Whether the sequence is a lone item. An array or view of length one is not. */
export function isItem(sequence: Sequence): sequence is Item {
  return typeof sequence !== "object" || !(Array.isArray(sequence) || sequence instanceof SequenceView);
}

export function toArray(sequence: Sequence): readonly Item[] {
  return isArray(sequence) ? sequence : sequence instanceof SequenceView ? sequence.toArray() : [sequence];
}

export function count(sequence: Sequence): number {
  return isItem(sequence) ? 1 : sequence.length;
}

export function head(sequence: Sequence): Item | undefined {
  if (isArray(sequence)) return sequence.length === 0 ? undefined : sequence[0];
  return sequence instanceof SequenceView ? itemAt(sequence, 0) : sequence;
}

/** The item at a whole-numbered index counted from 0, if there is one. */
export function itemAt(sequence: Sequence, index: number): Item | undefined {
  if (isItem(sequence)) return index === 0 ? sequence : undefined;
  if (!(index >= 0 && index < sequence.length)) return undefined;
  return isArray(sequence) ? sequence[index] : sequence.at(index);
}

/** The items from index `start` up to but excluding `end`, both cut to fit. Takes constant time. */
export function slice(sequence: Sequence, start: number, end = Infinity): Sequence {
  const length = count(sequence);
  start = Math.max(start, 0);
  end = Math.min(end, length);
  if (!(start < end)) return EMPTY;
  if (end - start === length || isItem(sequence)) return sequence;
  if (!isArray(sequence)) return sequence.slice(start, end);
  if (end - start === 1) return sequence[start];
  return end - start < SHORTEST_SLICE ? sequence.slice(start, end) : new Slice(sequence, start, end - start);
}

/** Adds the items of a sequence to an array under construction. */
export function appendTo(target: Item[], sequence: Sequence): void {
  if (isItem(sequence)) target.push(sequence);
  else if (sequence instanceof Slice) {
    const { items, start, length } = sequence;
    for (let i = 0; i < length; i++) target.push(items[start + i]);
  } else {
    const items = toArray(sequence);
    for (let i = 0; i < items.length; i++) target.push(items[i]);
  }
}

/** `(a, b)`. Growing a sequence at either end, as a fold does, takes time in proportion to what is added. */
export function concatenate(a: Sequence, b: Sequence): Sequence {
  const lengthOfA = count(a);
  const lengthOfB = count(b);
  const length = lengthOfA + lengthOfB;
  if (lengthOfA === 0) return b;
  if (lengthOfB === 0) return a;
  if (lengthOfA >= lengthOfB && a instanceof Slice && a.extent && a.start + lengthOfA === a.items.length) {
    appendTo(a.items as Item[], b);
    return new Slice(a.items, a.start, length, a.extent);
  }
  if (b instanceof Slice && b.extent?.first === b.start && b.start >= lengthOfA) {
    const start = b.extent.first -= lengthOfA;
    for (let i = 0; i < lengthOfA; i++) (b.items as Item[])[start + i] = itemAt(a, i)!;
    return new Slice(b.items, start, length, b.extent);
  }
  // A sequence that grows at its start is likely to do so again, so reserve as many free slots there as it has items.
  const isLong = length >= SHORTEST_SLICE;
  const items: Item[] = [];
  const room = isLong && b instanceof Slice && lengthOfA < lengthOfB ? length : 0;
  for (let i = 0; i < room; i++) items.push(0);
  appendTo(items, a);
  appendTo(items, b);
  return isLong ? new Slice(items, room, length, { first: room }) : items;
}

/** Stops a sequence from growing in place, so that concatenating it makes a copy. */
export function stopGrowth(sequence: Sequence): void {
  if (sequence instanceof Slice) sequence.extent = undefined;
}

/** Looks at one item of a sequence; returns true to stop there. */
export type Visitor = (item: Item) => boolean | void;

/** Calls the visitor with each item. Returns whether the visitor stopped the scan. */
export function scan(sequence: Sequence, visit: Visitor): boolean {
  if (isItem(sequence)) return visit(sequence) === true;
  const length = sequence.length;
  if (isArray(sequence)) {
    for (let i = 0; i < length; i++) if (visit(sequence[i]) === true) return true;
  } else for (let i = 0; i < length; i++) if (visit(sequence.at(i)) === true) return true;
  return false;
}
