/** The six ways to compare two values, which value comparisons and general comparisons share. */
import type { Atomic } from "./atomic_value.ts";
import { CODEPOINT_COLLATION, type Collation } from "./collation.ts";
import { atomicsEqual, compareAtomics } from "./compare.ts";

export type Relation = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

/** The relation that holds between `b` and `a` when the given one holds between `a` and `b`. */
export const CONVERSES: Readonly<Record<Relation, Relation>> = {
  eq: "eq",
  ne: "ne",
  lt: "gt",
  le: "ge",
  gt: "lt",
  ge: "le",
};

export function isEquality(relation: Relation): boolean {
  return relation === "eq" || relation === "ne";
}

export function relateNumbers(relation: Relation, a: number, b: number): boolean {
  switch (relation) {
    case "eq":
      return a === b;
    case "ne":
      return a !== b;
    case "lt":
      return a < b;
    case "le":
      return a <= b;
    case "gt":
      return a > b;
    case "ge":
      return a >= b;
  }
}

export function relateStrings(relation: Relation, a: string, b: string, collation: Collation): boolean {
  if (collation === CODEPOINT_COLLATION) {
    if (relation === "eq") return a === b;
    if (relation === "ne") return a !== b;
  }
  return relateNumbers(relation, collation.compare(a, b), 0);
}

/** A value comparison: an untyped value is a string, and values that cannot be compared are an error. */
export function relate(relation: Relation, a: Atomic, b: Atomic, collation: Collation, timezone: number): boolean {
  if (isEquality(relation)) return atomicsEqual(a, b, collation, timezone) === (relation === "eq");
  return relateNumbers(relation, compareAtomics(a, b, collation, timezone), 0);
}
