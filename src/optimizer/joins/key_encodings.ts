/** The ways to convert an atomic value to an index key, so that comparing two values takes only `===` or `<`. */
import { RELATIONS } from "../../expressions/operators/general_comparison.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { tryCast } from "../../model/atomic/cast.ts";
import { DateTime } from "../../model/atomic/date_time.ts";
import { Decimal } from "../../model/atomic/decimal.ts";
import { Double, parseDouble } from "../../model/atomic/floating.ts";
import { DerivedInteger } from "../../model/atomic/numeric.ts";
import { UntypedAtomic } from "../../model/atomic/strings.ts";
import { numberReader } from "../../model/atomic/xpath1_numbers.ts";
import { type AtomicType, XS_DATE, XS_DATE_TIME, XS_TIME } from "../../model/types/atomic_type.ts";

export type IndexKey = string | number;

/** Converts an atomic value to an index key. Returns undefined if this encoding cannot represent the value. */
export type KeyEncoding = (value: Atomic, timezone: number) => IndexKey | undefined;

type EncodingPair = [key: KeyEncoding, value: KeyEncoding];

const asString: KeyEncoding = (value) =>
  typeof value === "string" ? value : value instanceof UntypedAtomic ? value.value : undefined;

/** Decimals of up to fifteen digits compare as their nearest doubles do. */
function isShort({ unscaled, scale }: Decimal): boolean {
  return unscaled < 1e15 && unscaled > -1e15 && scale < 300;
}

function asNumber(value: Atomic): number | undefined {
  if (typeof value === "number") return value;
  if (value instanceof Double) return value.value;
  if (value instanceof DerivedInteger) return asNumber(value.value);
  return value instanceof Decimal && isShort(value) ? value.toNumber() : undefined;
}

/** Against a number, a general comparison casts an untyped value. */
const asCastNumber: KeyEncoding = (value) =>
  value instanceof UntypedAtomic ? parseDouble(value.value) : asNumber(value);
/** Encodes only those untyped values that every dialect reads as the same number. */
const asLegacyNumber: KeyEncoding = (value) =>
  value instanceof UntypedAtomic ? numberReader("xpath1")(value.value) : asNumber(value);

/**
 * Returns two encodings of a date or time of one type as its instant in whole milliseconds. The second one first casts
 * an untyped value to the type.
 */
function instantEncodings(type: AtomicType): [plain: KeyEncoding, casting: KeyEncoding] {
  const plain = (value: Atomic | undefined, timezone: number): number | undefined => {
    if (!(value instanceof DateTime) || value.type.primitive !== type || value.nanosecond % 1e6 !== 0) return undefined;
    const milliseconds = value.instant(timezone) * 1000 + value.nanosecond / 1e6;
    return Number.isSafeInteger(milliseconds) ? milliseconds : undefined;
  };
  return [plain, (value, timezone) => plain(value instanceof UntypedAtomic ? tryCast(value, type) : value, timezone)];
}

/**
 * The pairs of encodings, one for the key and one for the value looked up, under which JavaScript's own comparison
 * gives the XPath result. Two untyped values compare as strings.
 */
export function encodingsFor(operator: string, backwardsCompatible: boolean): EncodingPair[] {
  const isEquality = operator === "=" || operator === "eq";
  const asCast = backwardsCompatible ? asLegacyNumber : asCastNumber;
  const isGeneral = operator in RELATIONS;
  if (isGeneral && backwardsCompatible && !isEquality) return [[asCast, asCast]];
  const strings: EncodingPair[] = isEquality ? [[asString, asString]] : [];
  const others = [[asNumber, asCast], ...[XS_DATE, XS_DATE_TIME, XS_TIME].map(instantEncodings)];
  return strings.concat(
    others.flatMap(([plain, casting]): EncodingPair[] =>
      isGeneral ? [[casting, plain], [plain, casting]] : [[plain, plain]]
    ),
  );
}
