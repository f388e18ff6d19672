import { atomizeToArray, describe } from "../accessors.ts";
import type { Integer } from "../atomic/atomic_value.ts";
import { cast } from "../atomic/cast.ts";
import { UntypedAtomic } from "../atomic/strings.ts";
import { fail } from "../error.ts";
import { FunctionItem, type Signature } from "../function_item.ts";
import type { Sequence } from "../sequence.ts";
import { XS_INTEGER } from "../types/atomic_type.ts";
import { Kinds } from "../types/item_type.ts";
import { ONE_INTEGER, SequenceType } from "../types/sequence_type.ts";
import { Change, type Changes, findChange, withChange } from "./change_trie.ts";

class MemberChange extends Change {
  constructor(index: number, readonly member: Sequence) {
    super(index, index);
  }
}

/** Below this length, copying is cheaper than sharing. */
const SHORTEST_SHARED = 32;

const SIGNATURE: Signature = { parameters: [ONE_INTEGER], result: SequenceType.ANY };

/**
 * An array (Data Model section 2.8.3). It is a slice of a list that other arrays may share, overlaid with a trie of the
 * members that were put or appended since. Asking for all the members merges the two, which is invisible to callers.
 */
export class XdmArray extends FunctionItem {
  /** The array with no members. */
  static readonly EMPTY: XdmArray = new XdmArray([]);

  /** The number of members. */
  declare readonly length: number;
  declare private list: readonly Sequence[];
  declare private start: number;
  declare private changes: Changes<MemberChange> | undefined;
  /**
   * Whether the list is seen only by `XdmArray` objects, so that an array which ends where the list ends may append to
   * it in place.
   */
  declare private isGrowing: boolean;
  /** A type that every member is known to have. */
  declare private known: SequenceType | undefined;

  /** Makes the array of these members, or of `length` of them from index `start`. It keeps the list. */
  constructor(members: readonly Sequence[], start = 0, length: number = members.length) {
    super();
    this.length = length;
    this.list = members;
    this.start = start;
    this.changes = undefined;
    this.isGrowing = false;
    this.known = undefined;
  }

  /** `Kinds.ARRAY`. */
  override get kind(): number {
    return Kinds.ARRAY;
  }

  /** The signature of an array as a function. */
  override get signature(): Signature {
    return SIGNATURE;
  }

  /** Gets the member at a position. */
  override call(args: readonly Sequence[]): Sequence {
    if (typeof args[0] === "number") return this.get(args[0]);
    const values = atomizeToArray(args[0]);
    const [value] = values;
    if (values.length !== 1 || !(value instanceof UntypedAtomic || XS_INTEGER.matches(value))) {
      fail("XPTY0004", `A position in an array must be one xs:integer, but is ${describe(values)}`);
    }
    return this.get(cast(value, XS_INTEGER) as Integer);
  }

  /** The members, in order. */
  override get members(): readonly Sequence[] {
    if (this.changes !== undefined || this.isGrowing || this.length !== this.list.length) {
      const members: Sequence[] = [];
      for (let index = 0; index < this.length; index++) members.push(this.at(index));
      this.list = members;
      this.start = 0;
      this.changes = undefined;
      this.isGrowing = false;
    }
    return this.list;
  }

  /** The member at a position counted from 1. */
  get(position: Integer): Sequence {
    return this.at(this.indexOf(position));
  }

  /** The index, counted from 0, of a position from 1 up to `last`; an error for any other. */
  indexOf(position: Integer, last: number = this.length): number {
    if (position >= 1 && position <= last) return Number(position) - 1;
    const size = this.length === 0 ? "is empty" : `has ${this.length} member${this.length === 1 ? "" : "s"}`;
    return fail("FOAY0001", `The position ${position} is out of bounds: the array ${size}`);
  }

  /** The array with another member at this position. */
  put(position: Integer, member: Sequence): XdmArray {
    return this.withMember(this.indexOf(position), member);
  }

  /** The array with one more member at its end. */
  append(member: Sequence): XdmArray {
    return this.withMember(this.length, member);
  }

  /** The members from index `start` up to but excluding `end`, which must be within the array. */
  slice(start: number, end: number): XdmArray {
    const array = new XdmArray(this.list, this.start + start, end - start);
    array.changes = this.changes;
    array.isGrowing = this.isGrowing;
    array.known = this.known;
    return array;
  }

  /** Whether every member has this type. Derived arrays inherit the answer, so asking again is cheap. */
  conformsTo(type: SequenceType): boolean {
    const known = this.known;
    if (known === type || this.length === 0 || (known !== undefined && type.subsumes(known))) return true;
    const conforms = this.members.every((member) => type.matches(member));
    if (conforms) this.known = type;
    return conforms;
  }

  private at(index: number): Sequence {
    index += this.start;
    const change = this.changes && findChange(this.changes, index, index);
    return change === undefined ? this.list[index] : change.member;
  }

  private withMember(index: number, member: Sequence): XdmArray {
    let array: XdmArray;
    if (this.length < SHORTEST_SHARED) {
      const members = this.members.slice();
      members[index] = member;
      array = new XdmArray(members);
      array.isGrowing = members.length === SHORTEST_SHARED;
    } else if (this.isGrowing && this.changes === undefined && this.start + index === this.list.length) {
      (this.list as Sequence[]).push(member);
      array = new XdmArray(this.list, this.start, index + 1);
      array.isGrowing = true;
    } else {
      array = new XdmArray(this.list, this.start, Math.max(this.length, index + 1));
      array.changes = withChange(this.changes, new MemberChange(this.start + index, member));
    }
    if (this.known?.matches(member)) array.known = this.known;
    return array;
  }
}
