import { FunctionItem } from "../function_item.ts";
import { count, IntegerRange, isItem, type Item, scan, type Sequence } from "../sequence.ts";
import { XdmNode } from "../tree/node.ts";
import { AtomicType, atomicTypeOf, XS_ANY_ATOMIC, XS_BOOLEAN, XS_ERROR, XS_INTEGER, XS_STRING } from "./atomic_type.ts";
import { ItemType, Kinds } from "./item_type.ts";

/**
 * How many items a sequence can have: a set of the three bits below. With no bit set, it is the cardinality of an
 * expression that never returns.
 * @internal
 */
export type Cardinality = number;
export const ZERO = 1;
export const ONE = 2;
/** Two or more. */
export const MANY = 4;
export const OPTIONAL = 3;
export const ONE_OR_MORE = 6;
export const ZERO_OR_MORE = 7;

/** What each occurrence indicator stands for. */
export const OCCURRENCES: ReadonlyMap<string, Cardinality> = new Map([["?", OPTIONAL], ["*", ZERO_OR_MORE], [
  "+",
  ONE_OR_MORE,
]]);

export function cardinalityOf(length: number): Cardinality {
  return length === 0 ? ZERO : length === 1 ? ONE : MANY;
}

/** The cardinality of one sequence followed by another. */
function addCardinalities(a: Cardinality, b: Cardinality): Cardinality {
  return (a & ZERO ? b : 0) | (b & ZERO ? a : 0) | (a & ONE_OR_MORE && b & ONE_OR_MORE ? MANY : 0);
}

/** The cardinality of a sequence of `b` items for each of `a` items. */
export function multiplyCardinalities(a: Cardinality, b: Cardinality): Cardinality {
  return (a & ZERO) | (a & ONE ? b : 0) | (a & MANY ? addCardinalities(b, b) : 0);
}

/** The bit of `Kinds` for an item. */
export function kindOf(item: Item): number {
  if (item instanceof XdmNode) return 1 << item.kind;
  if (item instanceof FunctionItem) return item.kind;
  const kinds = atomicTypeOf(item).kinds;
  return kinds === (Kinds.DECIMAL | Kinds.INTEGER) ? Kinds.DECIMAL : kinds;
}

/**
 * The type of all items of some kinds. It represents `item()`, and the type that is inferred for a mixture of kinds.
 */
export class KindsType extends ItemType {
  constructor(kinds: number) {
    super(kinds, true);
  }

  override matches(item: Item): boolean {
    return this.kinds === Kinds.ITEM || (kindOf(item) & this.kinds) !== 0;
  }

  override toString(): string {
    return this.within(Kinds.NODE) ? "node()" : this.within(Kinds.ATOMIC) ? XS_ANY_ATOMIC.toString() : "item()";
  }
}

/** `item()`. */
export const ANY_ITEM: ItemType = new KindsType(Kinds.ITEM);

const typesByKinds = new Map<number, ItemType>([[Kinds.ITEM, ANY_ITEM]]);
for (const type of AtomicType.all()) if (type.complete) typesByKinds.set(type.kinds, type);

/** The type of all items of these kinds. */
export function typeOfKinds(kinds: number): ItemType {
  return typesByKinds.get(kinds) ?? new KindsType(kinds);
}

/** A type that holds the instances of both. */
export function unionOf(a: ItemType, b: ItemType): ItemType {
  return a.subsumes(b) ? a : b.subsumes(a) ? b : typeOfKinds(a.kinds | b.kinds);
}

/** A sequence type (XPath 3.1 section 2.5.3); also the static type of an expression. */
export class SequenceType {
  /** `item()*`. */
  static readonly ANY: SequenceType = new SequenceType(ANY_ITEM, ZERO_OR_MORE);
  /** `empty-sequence()`. */
  static readonly EMPTY: SequenceType = new SequenceType(XS_ERROR, ZERO);
  /** The type of an expression that always raises an error. */
  static readonly NEVER: SequenceType = new SequenceType(XS_ERROR, 0);

  /** Makes the type of `cardinality` items of type `item`. */
  constructor(readonly item: ItemType, readonly cardinality: Cardinality) {}

  /** Whether an instance can be empty. */
  get allowsZero(): boolean {
    return (this.cardinality & ZERO) !== 0;
  }

  /** Whether an instance can have several items. */
  get allowsMany(): boolean {
    return (this.cardinality & MANY) !== 0;
  }

  /** Whether every instance is exactly one item, of one of these kinds. */
  isOne(kinds: number): boolean {
    return this.cardinality === ONE && this.item.within(kinds);
  }

  /** Whether the sequence is an instance of this type. */
  matches(sequence: Sequence): boolean {
    if (!(cardinalityOf(count(sequence)) & this.cardinality)) return false;
    const type = this.item;
    if (isItem(sequence)) return type.matches(sequence);
    if (type === ANY_ITEM || (sequence instanceof IntegerRange && type.subsumes(XS_INTEGER))) return true;
    return !scan(sequence, (item) => !type.matches(item));
  }

  /** Whether every instance of `other` is known to be an instance of this type. */
  subsumes(other: SequenceType): boolean {
    const cardinality = other.item.kinds === 0 ? other.cardinality & ZERO : other.cardinality;
    return (cardinality & ~this.cardinality) === 0 && (cardinality <= ZERO || this.item.subsumes(other.item));
  }

  /** Whether the two types have the same instances. */
  equals(other: SequenceType): boolean {
    return this.subsumes(other) && other.subsumes(this);
  }

  /** The type of an expression that gives this or `other`. */
  or(other: SequenceType): SequenceType {
    return new SequenceType(unionOf(this.item, other.item), this.cardinality | other.cardinality);
  }

  /** The type of this followed by `other`. */
  followedBy(other: SequenceType): SequenceType {
    return new SequenceType(unionOf(this.item, other.item), addCardinalities(this.cardinality, other.cardinality));
  }

  /** The same item type with another cardinality. */
  times(cardinality: Cardinality): SequenceType {
    return cardinality === this.cardinality ? this : new SequenceType(this.item, cardinality);
  }

  /** The type in XPath syntax. */
  toString(): string {
    if (this.cardinality === ZERO) return "empty-sequence()";
    const indicator = this.allowsMany ? (this.allowsZero ? "*" : "+") : this.allowsZero ? "?" : "";
    const item = this.item.toString();
    return indicator !== "" && /^function\((?!\*)/.test(item) ? `(${item})${indicator}` : item + indicator;
  }
}

export const ONE_BOOLEAN: SequenceType = new SequenceType(XS_BOOLEAN, ONE);
export const ONE_STRING: SequenceType = new SequenceType(XS_STRING, ONE);
export const ONE_INTEGER: SequenceType = new SequenceType(XS_INTEGER, ONE);
export const ONE_ATOMIC: SequenceType = new SequenceType(XS_ANY_ATOMIC, ONE);
export const OPTIONAL_STRING: SequenceType = new SequenceType(XS_STRING, OPTIONAL);
export const OPTIONAL_ATOMIC: SequenceType = new SequenceType(XS_ANY_ATOMIC, OPTIONAL);
