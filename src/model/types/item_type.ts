import type { Item } from "../sequence.ts";

/**
 * The kinds of item, one bit each. No item is of two kinds, so a set of kinds is a cheap approximation of a type:
 * good for proving that a check is needless or that a fast path applies. A node's bit is `1 << node.kind`.
 */
export const Kinds = {
  DOCUMENT: 1 << 0,
  ELEMENT: 1 << 1,
  ATTRIBUTE: 1 << 2,
  TEXT: 1 << 3,
  COMMENT: 1 << 4,
  PROCESSING_INSTRUCTION: 1 << 5,
  NAMESPACE: 1 << 6,
  UNTYPED: 1 << 7,
  STRING: 1 << 8,
  ANY_URI: 1 << 9,
  BOOLEAN: 1 << 10,
  INTEGER: 1 << 11,
  /** An `xs:decimal` that is not an `xs:integer`. */
  DECIMAL: 1 << 12,
  FLOAT: 1 << 13,
  DOUBLE: 1 << 14,
  DURATION: 1 << 15,
  DATE_TIME: 1 << 16,
  DATE: 1 << 17,
  TIME: 1 << 18,
  /** `xs:gYear` and its four siblings. */
  GREGORIAN: 1 << 19,
  HEX_BINARY: 1 << 20,
  BASE64_BINARY: 1 << 21,
  QNAME: 1 << 22,
  NOTATION: 1 << 23,
  MAP: 1 << 24,
  ARRAY: 1 << 25,
  /** A function that is neither a map nor an array. */
  FUNCTION: 1 << 26,

  NODE: 0x7f,
  /** What compares as a string: `xs:untypedAtomic`, `xs:string` and `xs:anyURI`. */
  TEXTUAL: 0x380,
  NUMERIC: 0x7800,
  ATOMIC: 0xffff80,
  CALLABLE: 0x7000000,
  ITEM: 0x7ffffff,
} as const;

/** @internal An item type (XPath 3.1 section 2.5.5). */
export abstract class ItemType {
  /**
   * @param kinds The kinds that an instance can be of.
   * @param complete Whether every item of those kinds is an instance.
   */
  constructor(readonly kinds: number, readonly complete: boolean) {}

  /** Whether the item is an instance of this type. */
  abstract matches(item: Item): boolean;

  /** The type in XPath syntax. */
  abstract toString(): string;

  /** Whether every instance of `other` is known to be an instance of this type (section 2.5.6.2). */
  subsumes(other: ItemType): boolean {
    if (other === this || other.kinds === 0) return true;
    if (other.alternatives) return other.alternatives.every((alternative) => this.subsumes(alternative));
    return other.within(this.kinds) && (this.complete || this.subsumesOfSameKind(other));
  }

  /** For a choice type, the types to choose from. */
  get alternatives(): readonly ItemType[] | undefined {
    return undefined;
  }

  /** Decides {@linkcode ItemType.subsumes} where the kinds alone do not. */
  protected subsumesOfSameKind(_other: ItemType): boolean {
    return false;
  }

  /** Whether every instance is of one of these kinds. */
  within(kinds: number): boolean {
    return (this.kinds & ~kinds) === 0;
  }

  /** Whether some instance can be of one of these kinds. */
  overlaps(kinds: number): boolean {
    return (this.kinds & kinds) !== 0;
  }
}
