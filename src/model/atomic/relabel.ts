/**
 * Values of the atomic types that a schema defines. Each is an instance of the class that represents the nearest
 * built-in type.
 */
import type { QName } from "../names/qname.ts";
import { type AtomicType, atomicTypeOf } from "../types/atomic_type.ts";
import type { Atomic } from "./atomic_value.ts";
import { Binary } from "./binary.ts";
import { DateTime } from "./date_time.ts";
import { Decimal } from "./decimal.ts";
import { Duration } from "./duration.ts";
import { Double, Float } from "./floating.ts";
import { DerivedInteger } from "./numeric.ts";
import { QNameValue, TypedString } from "./strings.ts";

export class DerivedDecimal extends Decimal {
  constructor({ unscaled, scale }: Decimal, private readonly label: AtomicType) {
    super(unscaled, scale);
  }

  override get type(): AtomicType {
    return this.label;
  }
}

export class DerivedDouble extends Double {
  constructor(value: number, private readonly label: AtomicType) {
    super(value);
  }

  override get type(): AtomicType {
    return this.label;
  }
}

export class DerivedFloat extends Float {
  constructor(value: number, private readonly label: AtomicType) {
    super(value);
  }

  override get type(): AtomicType {
    return this.label;
  }
}

/** A value of a type that restricts `xs:QName` or `xs:NOTATION`. */
export class DerivedQName extends QNameValue {
  constructor(name: QName, private readonly label: AtomicType) {
    super(name);
  }

  override get type(): AtomicType {
    return this.label;
  }
}

/**
 * Gives a value a type that restricts its own. A JavaScript boolean cannot carry a type, so it is returned unchanged.
 */
export function relabel(value: Atomic, type: AtomicType): Atomic {
  if (typeof value === "boolean" || atomicTypeOf(value) === type) return value;
  if (typeof value === "string") return new TypedString(value, type);
  if (typeof value !== "object") return new DerivedInteger(value, type);
  if (value instanceof TypedString) return new TypedString(value.value, type);
  if (value instanceof DerivedInteger) return new DerivedInteger(value.value, type);
  if (value instanceof Decimal) return new DerivedDecimal(value, type);
  if (value instanceof DateTime) return value.as(type);
  if (value instanceof Double) return new DerivedDouble(value.value, type);
  if (value instanceof Float) return new DerivedFloat(value.value, type);
  if (value instanceof Duration) return new Duration(type, value.months, value.seconds, value.nanoseconds);
  if (value instanceof Binary) return new Binary(value.octets, type);
  return value instanceof QNameValue ? new DerivedQName(value.name, type) : value;
}
