/** Casts among the atomic types (Functions and Operators section 19). */
import { quote, XsltError } from "../error.ts";
import { splitQName } from "../names/name_syntax.ts";
import type { Namespaces } from "../names/namespaces.ts";
import {
  type AtomicType,
  atomicTypeOf,
  XS_ANY_ATOMIC,
  XS_DATE_TIME_STAMP,
  XS_DOUBLE,
  XS_NUMERIC,
} from "../types/atomic_type.ts";
import { Kinds } from "../types/item_type.ts";
import { trim } from "../whitespace.ts";
import type { Atomic } from "./atomic_value.ts";
import { Binary } from "./binary.ts";
import { DateTime } from "./date_time.ts";
import { parseDateTime } from "./date_time_syntax.ts";
import { Decimal } from "./decimal.ts";
import { Duration, DURATION_SYNTAX } from "./duration.ts";
import { Double, Float, parseDouble } from "./floating.ts";
import { truncateDouble } from "./integer.ts";
import { parseAtomic, restrictInteger } from "./lexical.ts";
import { isFloating, isNumeric, type Numeric, plainInteger, promoteToDecimal, promoteToDouble } from "./numeric.ts";
import { QNameValue, UntypedAtomic } from "./strings.ts";

const STRINGS = Kinds.STRING | Kinds.UNTYPED;
const NUMBERS = Kinds.NUMERIC | Kinds.BOOLEAN;
const DATES = Kinds.DATE_TIME | Kinds.DATE | Kinds.GREGORIAN;
const NAMES = Kinds.QNAME | Kinds.NOTATION;
const BINARIES = Kinds.HEX_BINARY | Kinds.BASE64_BINARY;

/** Whether the table in section 19.1 allows the cast, at least for some values. */
function isAllowed(source: AtomicType, target: AtomicType): boolean {
  if (source.overlaps(STRINGS) || target.within(STRINGS) || source.primitive === target.primitive) return true;
  if (source.within(NUMBERS)) return target.within(NUMBERS);
  if (source.within(NAMES)) return target.within(NAMES);
  if (source.within(BINARIES)) return target.within(BINARIES);
  if (source.kinds === Kinds.DATE_TIME) return target.within(DATES | Kinds.TIME);
  return source.kinds === Kinds.DATE && target.within(DATES);
}

function castNumeric(value: Numeric, target: AtomicType): Atomic | undefined {
  switch (target.kinds) {
    case Kinds.DOUBLE:
    case Kinds.NUMERIC:
      return new Double(promoteToDouble(value));
    case Kinds.FLOAT:
      return new Float(promoteToDouble(value));
    case Kinds.BOOLEAN:
      return value instanceof Decimal ? value.unscaled !== 0 : Boolean(promoteToDouble(value));
  }
  if (isFloating(value)) {
    if (!Number.isFinite(value.value)) return undefined;
    if (target.kinds !== Kinds.INTEGER) return Decimal.exactly(value.value);
    return restrictInteger(truncateDouble(value.value), target);
  }
  if (target.kinds !== Kinds.INTEGER) {
    return value instanceof Decimal ? Decimal.of(value.unscaled, value.scale) : promoteToDecimal(value);
  }
  return restrictInteger(value instanceof Decimal ? value.toInteger() : plainInteger(value), target);
}

/** The result of a cast, or undefined if it fails. The default namespace in `namespaces` is that of unprefixed names. */
export function tryCast(value: Atomic, target: AtomicType, namespaces?: Namespaces): Atomic | undefined {
  if (target === XS_ANY_ATOMIC) return value;
  if (target.restrict) return target.restrict(value, namespaces);
  if (typeof value === "string") return parseAtomic(value, target, namespaces);
  const source = atomicTypeOf(value);
  if (source === target || (target === XS_NUMERIC && isNumeric(value))) return value;
  if (source.overlaps(STRINGS) || target.within(STRINGS)) return parseAtomic(String(value), target, namespaces);
  if (!isAllowed(source, target)) return undefined;
  if (value instanceof DateTime) {
    return target === XS_DATE_TIME_STAMP && value.timezone === undefined ? undefined : value.as(target);
  }
  if (value instanceof Duration) return value.as(target);
  if (value instanceof Binary) return new Binary(value.octets, target);
  if (value instanceof QNameValue) return new QNameValue(value.name);
  return castNumeric(typeof value === "boolean" ? Number(value) : value as Numeric, target);
}

/** The error code and the reason why some text is not a lexical form of the target type. */
function lexicalFault(text: string, target: AtomicType): [code: string, reason: string] {
  if (target.kinds === Kinds.QNAME && splitQName(text)) return ["FONS0004", "its prefix is not declared"];
  if (target.kinds === Kinds.DURATION) {
    const shortened = text.replace(/\d+/g, "1");
    if (DURATION_SYNTAX.test(text) && Duration.parse(shortened, target)) return ["FODT0002", "it is too long"];
  } else if (target.overlaps(DATES) && /^-?[1-9]\d{8}/.test(text)) {
    if (parseDateTime(text.replace(/\d+/, "2000"), target)) return ["FODT0001", "its year is out of range"];
  }
  return ["FORG0001", "it is not a valid value of that type"];
}

/** The error for a cast that has failed. */
export function castError(value: Atomic, target: AtomicType): XsltError {
  const source = atomicTypeOf(value);
  const text = String(value);
  const expected = target.expectation?.(value);
  const [code, reason] = !isAllowed(source, target)
    ? ["XPTY0004", "no value of its type can be"]
    : expected !== undefined && !target.overlaps(NAMES)
    ? ["FORG0001", `expected ${expected}`]
    : source.overlaps(STRINGS)
    ? lexicalFault(trim(text), target)
    : isFloating(value) && !Number.isFinite(value.value) && target.overlaps(Kinds.INTEGER)
    ? ["FOCA0002", "it is not a finite number"]
    : ["FORG0001", "it is outside that type"];
  return new XsltError(code, `Cannot cast the ${source} ${quote(text)} to ${target}: ${reason}`);
}

/** `value cast as target`. */
export function cast(value: Atomic, target: AtomicType, namespaces?: Namespaces): Atomic {
  const result = tryCast(value, target, namespaces);
  if (result === undefined) throw castError(value, target);
  return result;
}

/** `fn:number`: the value cast to `xs:double`, unboxed, or NaN if it cannot be. */
export function toDouble(value: Atomic): number {
  if (typeof value !== "object") return typeof value === "string" ? parseDouble(value) ?? NaN : Number(value);
  if (value instanceof Double) return value.value;
  if (value instanceof UntypedAtomic) return parseDouble(value.value) ?? NaN;
  if (isNumeric(value)) return promoteToDouble(value);
  return value.type.overlaps(STRINGS) ? parseDouble(String(value)) ?? NaN : NaN;
}

/** Untyped text cast to `xs:double`, unboxed. */
export function untypedToDouble(text: string): number {
  return parseDouble(text) ?? (cast(new UntypedAtomic(text), XS_DOUBLE) as Double).value;
}
