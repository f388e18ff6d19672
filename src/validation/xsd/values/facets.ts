/** The constraining facets (Datatypes 4.3), and the test of a value against them. */
import type { Atomic } from "../../../model/atomic/atomic_value.ts";
import { Binary } from "../../../model/atomic/binary.ts";
import type { DateTime } from "../../../model/atomic/date_time.ts";
import type { Decimal } from "../../../model/atomic/decimal.ts";
import { promoteToDecimal } from "../../../model/atomic/numeric.ts";
import { QNameValue } from "../../../model/atomic/strings.ts";
import { quote, rethrowUncatchable } from "../../../model/error.ts";
import type { Sequence } from "../../../model/sequence.ts";
import type { XdmNode } from "../../../model/tree/node.ts";
import type { SchemaTest } from "../components/schema_type.ts";
import { listOf } from "../components/wording.ts";
import type { PatternFacet } from "./pattern.ts";
import { compareValues, keyOf, type SimpleValue } from "./value_space.ts";

/** The facets in force on a type. */
export interface Facets {
  whiteSpace?: "preserve" | "replace" | "collapse";
  length?: number;
  minLength?: number;
  maxLength?: number;
  /** One pattern for each step of the derivation that has pattern facets. */
  patterns?: readonly PatternFacet[];
  /** The text of each value, by its `keyOf`. */
  enumeration?: ReadonlyMap<string, string>;
  minInclusive?: Atomic;
  minExclusive?: Atomic;
  maxInclusive?: Atomic;
  maxExclusive?: Atomic;
  totalDigits?: number;
  fractionDigits?: number;
  explicitTimezone?: "required" | "prohibited" | "optional";
  assertions?: readonly SchemaTest[];
  /** The names of the facets that a restriction may not change. */
  fixed?: readonly string[];
}

/**
 * Why a text is not a value of a type. A union rejects many a valid text for one member before it tries the next, so
 * the words may be left until they are asked for.
 */
export class Rejection {
  /**
   * @param code The constraint that it breaks.
   * @param choices Gives the values of an enumeration, for a suggestion.
   */
  constructor(
    readonly code: string,
    private readonly words: string | (() => string),
    readonly choices: () => string[] = () => [],
  ) {}

  /** What would do, as a noun phrase. */
  get expected(): string {
    return typeof this.words === "string" ? this.words : this.words();
  }
}

function broken(facet: string, expected: string): Rejection {
  return new Rejection(`cvc-${facet}-valid`, expected);
}

/** The first facet that a value breaks, if any. `literal` is its text, with the whitespace normalized. */
export function brokenFacet(facets: Facets, literal: string, value: SimpleValue): Rejection | undefined {
  const { patterns, enumeration, explicitTimezone, assertions } = facets;
  const pattern = patterns?.find((pattern) => !pattern.matches(literal));
  if (pattern) return broken("pattern", `a value that matches the pattern ${pattern.text}`);
  if (enumeration && !enumeration.has(keyOf(value))) {
    const choices = (): string[] => [...enumeration.values()];
    return new Rejection("cvc-enumeration-valid", () => listOf(choices().map(quote)), choices);
  }
  if (explicitTimezone === ((value as DateTime).timezone === undefined ? "required" : "prohibited")) {
    return broken("explicitTimezone", `a value ${explicitTimezone === "required" ? "with" : "without"} a time zone`);
  }
  const rejection = brokenLength(facets, literal, value) ?? brokenBound(facets, value as Atomic) ??
    brokenDigits(facets, value as Decimal);
  if (rejection || !assertions) return rejection;
  for (const assertion of assertions) {
    const failure = failureOf(assertion, undefined, value);
    if (failure !== undefined) return broken("assertions", `a value for which ${assertion.text} holds${failure}`);
  }
  return undefined;
}

/**
 * Returns undefined if a test holds. Otherwise returns a remark on the error that the test raised, or "" if it is just
 * false.
 */
export function failureOf(test: SchemaTest, node: XdmNode | undefined, value: Sequence): string | undefined {
  try {
    return test.holds(node, value) ? undefined : "";
  } catch (error) {
    // An exceeded limit does not mean that the document is invalid.
    rethrowUncatchable(error);
    return ` (the test fails with ${error.code}: ${error.description})`;
  }
}

function brokenLength({ length, minLength, maxLength }: Facets, literal: string, value: SimpleValue) {
  if ((length ?? minLength ?? maxLength) === undefined || value instanceof QNameValue) return undefined;
  const [size, unit] = Array.isArray(value)
    ? [value.length, "item"]
    : value instanceof Binary
    ? [value.octets.length, "octet"]
    : [literal.length - (literal.match(/[\uDC00-\uDFFF]/g)?.length ?? 0), "character"];
  const reject = (facet: string, relation: string, bound: number): Rejection =>
    broken(facet, `${relation} ${bound} ${unit}${bound === 1 ? "" : "s"}, not ${size}`);
  if (length !== undefined && size !== length) return reject("length", "exactly", length);
  if (minLength !== undefined && size < minLength) return reject("minLength", "at least", minLength);
  return maxLength !== undefined && size > maxLength ? reject("maxLength", "at most", maxLength) : undefined;
}

function brokenBound({ minInclusive, minExclusive, maxInclusive, maxExclusive }: Facets, value: Atomic) {
  if (minInclusive !== undefined && !(compareValues(value, minInclusive) >= 0)) {
    return broken("minInclusive", `at least ${minInclusive}`);
  }
  if (minExclusive !== undefined && !(compareValues(value, minExclusive) > 0)) {
    return broken("minExclusive", `more than ${minExclusive}`);
  }
  if (maxInclusive !== undefined && !(compareValues(value, maxInclusive) <= 0)) {
    return broken("maxInclusive", `at most ${maxInclusive}`);
  }
  if (maxExclusive !== undefined && !(compareValues(value, maxExclusive) < 0)) {
    return broken("maxExclusive", `less than ${maxExclusive}`);
  }
  return undefined;
}

function brokenDigits({ totalDigits, fractionDigits }: Facets, value: Decimal) {
  if ((totalDigits ?? fractionDigits) === undefined) return undefined;
  const { unscaled, scale } = promoteToDecimal(value);
  if (fractionDigits !== undefined && scale > fractionDigits) {
    return broken("fractionDigits", `a number with at most ${fractionDigits} digits after the point`);
  }
  if (totalDigits !== undefined && Math.max(String(unscaled).replace("-", "").length, scale) > totalDigits) {
    return broken("totalDigits", `a number with at most ${totalDigits} digits`);
  }
  return undefined;
}
