/** `xs:duration` and its two restrictions. */
import { fail } from "../error.ts";
import { type AtomicType, XS_DAY_TIME_DURATION, XS_YEAR_MONTH_DURATION } from "../types/atomic_type.ts";
import { AtomicValue, type Integer } from "./atomic_value.ts";
import { SECONDS_PER_DAY } from "./calendar.ts";
import { Decimal } from "./decimal.ts";

/** Durations and times keep nine places of a second. */
export const NANOSECONDS = 1_000_000_000;

/** The digits of a fraction of a second, with their point; nothing for zero. */
export function fractionToString(nanoseconds: number): string {
  return nanoseconds === 0 ? "" : `.${String(nanoseconds).padStart(9, "0").replace(/0+$/, "")}`;
}

/** The lexical space of `xs:duration`. */
export const DURATION_SYNTAX =
  /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?$/;

function checked(amount: Integer): number {
  return Number.isSafeInteger(amount) ? Number(amount) + 0 : fail("FODT0002", "The duration is too long to represent");
}

/** A number of months and a number of seconds. Its three fields are safe integers that do not differ in sign. */
export class Duration extends AtomicValue {
  constructor(
    override readonly type: AtomicType,
    readonly months: number,
    readonly seconds: number,
    readonly nanoseconds: number,
  ) {
    super();
  }

  /** An `xs:yearMonthDuration`. */
  static ofMonths(months: Integer): Duration {
    return new Duration(XS_YEAR_MONTH_DURATION, checked(months), 0, 0);
  }

  /** An `xs:dayTimeDuration`, from whole seconds and nanoseconds of any sign. */
  static ofSeconds(seconds: number, nanoseconds = 0): Duration {
    seconds += Math.trunc(nanoseconds / NANOSECONDS);
    nanoseconds %= NANOSECONDS;
    const borrow = seconds * nanoseconds < 0 ? Math.sign(seconds) : 0;
    return new Duration(XS_DAY_TIME_DURATION, 0, checked(seconds - borrow), nanoseconds + borrow * NANOSECONDS + 0);
  }

  /** An `xs:dayTimeDuration`, to the nearest nanosecond. */
  static ofDecimalSeconds(seconds: Decimal): Duration {
    const rounded = seconds.round(9, "half-up");
    const whole = checked(rounded.toInteger());
    return Duration.ofSeconds(whole, Number(rounded.subtract(Decimal.of(whole)).scaledTo(9)));
  }

  /** The value of text in the lexical space of the type; undefined if it is not in it, or is too long a duration. */
  static parse(text: string, type: AtomicType): Duration | undefined {
    const match = DURATION_SYNTAX.exec(text);
    if (!match) return undefined;
    if (type === XS_DAY_TIME_DURATION && (match[2] ?? match[3]) !== undefined) return undefined;
    if (type === XS_YEAR_MONTH_DURATION && /[DT]/.test(text)) return undefined;
    const part = (group: number): number => Number(match[group] ?? 0);
    const sign = match[1] ? -1 : 1;
    const months = part(2) * 12 + part(3);
    const seconds = ((part(4) * 24 + part(5)) * 60 + part(6)) * 60 + part(7);
    if (!Number.isSafeInteger(months) || !Number.isSafeInteger(seconds)) return undefined;
    const nanoseconds = match[8] ? Number(match[8].slice(0, 9).padEnd(9, "0")) : 0;
    return new Duration(type, sign * months + 0, sign * seconds + 0, sign * nanoseconds + 0);
  }

  /** The seconds with their fraction. */
  get decimalSeconds(): Decimal {
    return Decimal.of(this.seconds).add(Decimal.of(this.nanoseconds, 9));
  }

  /** The value cast to another of the duration types. */
  as(type: AtomicType): Duration {
    if (type === XS_YEAR_MONTH_DURATION) return new Duration(type, this.months, 0, 0);
    return new Duration(type, type === XS_DAY_TIME_DURATION ? 0 : this.months, this.seconds, this.nanoseconds);
  }

  negate(): Duration {
    return new Duration(this.type, 0 - this.months, 0 - this.seconds, 0 - this.nanoseconds);
  }

  /**
   * Returns zero if the durations are equal. The sign gives their order if both are year-month durations or both are
   * day-time durations.
   */
  compare(other: Duration): number {
    return this.months - other.months || this.seconds - other.seconds || this.nanoseconds - other.nanoseconds;
  }

  override toString(): string {
    const months = Math.abs(this.months);
    const seconds = Math.abs(this.seconds);
    const nanoseconds = Math.abs(this.nanoseconds);
    const part = (amount: number, unit: string): string => amount >= 1 ? Math.floor(amount) + unit : "";
    const inDay = seconds % SECONDS_PER_DAY;
    const days = (seconds - inDay) / SECONDS_PER_DAY;
    const date = part((months - months % 12) / 12, "Y") + part(months % 12, "M") + part(days, "D");
    const time = part(inDay / 3600, "H") + part(inDay % 3600 / 60, "M") +
      (inDay % 60 > 0 || nanoseconds > 0 ? `${inDay % 60}${fractionToString(nanoseconds)}S` : "");
    if (date === "" && time === "") return this.type.builtIn === XS_YEAR_MONTH_DURATION ? "P0M" : "PT0S";
    const negative = this.months < 0 || this.seconds < 0 || this.nanoseconds < 0;
    return `${negative ? "-" : ""}P${date}${time === "" ? "" : "T"}${time}`;
  }
}
