/**
 * A graph of objects as bytes. Only the engine that wrote one reads it, so the format is free to change.
 *
 * The bytes are records, then the offset of every `BLOCK`th as four bytes, then their number as four bytes. A record
 * stands for one string or object, and is a run of numbers in base 128. The first is the length of the rest, and the
 * second its
 * `Kind`, or `Kind.OBJECT` plus the id of a shape. The others are mostly values: a `Tag` in the two lowest bits, with
 * its operand above them. Arrays have no identity, and stand where they are used.
 */

export const BLOCK = 8;

export const Tag = {
  /** The id of a record. The lowest ids are for what writer and reader both know already. */
  REFERENCE: 0,
  NATURAL: 1,
  /** The length of an array, whose values follow. */
  ARRAY: 2,
  /**
   * An index into `CONSTANTS`. A larger operand is the length of `CONSTANTS` plus the distance from this record to the
   * one that it is the first to refer to. Unlike ids, distances are short and repeat, so a bundle compresses well.
   */
  CONSTANT: 3,
} as const;

export const CONSTANTS: readonly unknown[] = [undefined, null, false, true, -1];

export const Kind = {
  /** Bytes of UTF-8. */
  STRING: 0,
  /** The JSON of a string that UTF-8 cannot hold. */
  JSON: 1,
  /** The digits of a number, or of a bigint. */
  NUMBER: 2,
  BIGINT: 3,
  /** The key of a class, function or constant in the table of symbols. */
  SYMBOL: 4,
  BYTES: 5,
  /** The place of a typed array in the list that travels beside the bytes. */
  ATTACHMENT: 6,
  /** An array of keys and values in turn, or of members. */
  MAP: 7,
  SET: 8,
  /** A value that is read when the function that stands for it is first called. */
  LATER: 9,
  /** A factory and its arguments, which are read when the function that it makes is first used. */
  RECIPE: 10,
  /** A function, or a class, and the arguments from which it makes the object. */
  CALL: 11,
  NEW: 12,
  /** A class, or undefined for a plain object, and the names of its fields. */
  SHAPE: 13,
  /** The value of each field of the shape. */
  OBJECT: 14,
} as const;

/** In a shape, this prefix marks a field that is read on first use. The value of such a field is a `Kind.LATER`. */
export const ON_DEMAND = "~";

/** The classes, functions and constants that a graph can name. */
export type Symbols = Readonly<Record<string, unknown>> | readonly unknown[];
