/** The eight types of dates and times. */
import { fail } from "../error.ts";
import { type AtomicType, XS_DATE, XS_DATE_TIME, XS_TIME } from "../types/atomic_type.ts";
import { AtomicValue } from "./atomic_value.ts";
import { dateOfDay, dayNumber, daysInMonth, SECONDS_PER_DAY } from "./calendar.ts";
import { Duration, fractionToString, NANOSECONDS } from "./duration.ts";

/**
 * The greatest year that is supported; the least is its negation. In that range, a count of seconds is a safe integer.
 */
export const LAST_YEAR = 99_999_999;

/** The year given to a value whose type has no year. It is a leap year, as in Functions and Operators section 9.4. */
export const REFERENCE_YEAR = 1972;

/** The parts that a value of a date or time type can have, one bit each. */
export const Parts = { YEAR: 1, MONTH: 2, DAY: 4, TIME: 8 } as const;

/** The `Parts` that the values of a date or time type have. */
export function partsOf(type: AtomicType): number {
  type = type.builtIn;
  if (type === XS_DATE) return Parts.YEAR | Parts.MONTH | Parts.DAY;
  if (type === XS_TIME) return Parts.TIME;
  if (type.primitive === XS_DATE_TIME) return Parts.YEAR | Parts.MONTH | Parts.DAY | Parts.TIME;
  const { local } = type;
  return (local.includes("Year") ? Parts.YEAR : 0) | (local.includes("Month") ? Parts.MONTH : 0) |
    (local.includes("Day") ? Parts.DAY : 0);
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : String(value);
}

/** Writes a time zone offset, given in minutes, as it appears at the end of a lexical form. */
export function timezoneToString(timezone: number | undefined): string {
  if (!timezone) return timezone === 0 ? "Z" : "";
  const minutes = Math.abs(timezone);
  return `${timezone < 0 ? "-" : "+"}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

function checkYear(year: number): void {
  if (!(Math.abs(year) <= LAST_YEAR)) fail("FODT0001", `The year is outside the range -${LAST_YEAR} to ${LAST_YEAR}`);
}

/** A date, a time, or both. The components that its type lacks are taken from 1972-01-01T00:00:00. */
export class DateTime extends AtomicValue {
  /**
   * @param time Whole seconds since midnight.
   * @param timezone Minutes east of UTC.
   */
  constructor(
    override readonly type: AtomicType,
    readonly year: number,
    readonly month: number,
    readonly day: number,
    readonly time: number,
    readonly nanosecond: number,
    readonly timezone: number | undefined,
  ) {
    super();
  }

  /** The value whose clock shows this many seconds since 1970-01-01T00:00:00, without the parts that `type` lacks. */
  static fromLocalSeconds(type: AtomicType, seconds: number, nanosecond: number, timezone?: number): DateTime {
    const time = (seconds % SECONDS_PER_DAY + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    if (type === XS_TIME) return new DateTime(type, REFERENCE_YEAR, 1, 1, time, nanosecond, timezone);
    const [year, month, day] = dateOfDay((seconds - time) / SECONDS_PER_DAY);
    checkYear(year);
    if (type === XS_DATE) return new DateTime(type, year, month, day, 0, 0, timezone);
    return new DateTime(type, year, month, day, time, nanosecond, timezone);
  }

  /** The `xs:dateTime` of an instant in milliseconds since 1970, in a time zone. */
  static fromInstant(milliseconds: number, timezone: number): DateTime {
    const seconds = Math.floor(milliseconds / 1000);
    const nanosecond = Math.floor(milliseconds - seconds * 1000) * 1e6;
    return DateTime.fromLocalSeconds(XS_DATE_TIME, seconds + timezone * 60, nanosecond, timezone);
  }

  get hour(): number {
    return Math.floor(this.time / 3600);
  }

  get minute(): number {
    return Math.floor(this.time / 60) % 60;
  }

  /** The whole seconds of the minute. */
  get second(): number {
    return this.time % 60;
  }

  /** Days since 1970-01-01. */
  get dayNumber(): number {
    return dayNumber(this.year, this.month, this.day);
  }

  private get localSeconds(): number {
    return this.dayNumber * SECONDS_PER_DAY + this.time;
  }

  /** The whole seconds from 1970-01-01T00:00:00Z to the starting instant, given the implicit time zone. */
  instant(timezone: number): number {
    return this.localSeconds - (this.timezone ?? timezone) * 60;
  }

  /** Negative, zero or positive as this value starts before, with or after the other. */
  compare(other: DateTime, timezone: number): number {
    return this.instant(timezone) - other.instant(timezone) || this.nanosecond - other.nanosecond;
  }

  /** The time from the other value to this one. */
  since(other: DateTime, timezone: number): Duration {
    return Duration.ofSeconds(this.instant(timezone) - other.instant(timezone), this.nanosecond - other.nanosecond);
  }

  /** The value moved by an `xs:yearMonthDuration` or an `xs:dayTimeDuration`. */
  plus(duration: Duration): DateTime {
    const type = this.type.primitive;
    if (duration.months !== 0) {
      const months = this.year * 12 + this.month - 1 + duration.months;
      const year = Math.floor(months / 12);
      const month = months - year * 12 + 1;
      checkYear(year);
      const day = Math.min(this.day, daysInMonth(year, month));
      return new DateTime(type, year, month, day, this.time, this.nanosecond, this.timezone);
    }
    const nanoseconds = this.nanosecond + duration.nanoseconds;
    const carry = Math.floor(nanoseconds / NANOSECONDS);
    const seconds = this.localSeconds + carry +
      (type === XS_TIME ? duration.seconds % SECONDS_PER_DAY : duration.seconds);
    return DateTime.fromLocalSeconds(type, seconds, nanoseconds - carry * NANOSECONDS, this.timezone);
  }

  /** The same instant in another time zone; the same clock time where either zone is absent. */
  inTimezone(timezone: number | undefined): DateTime {
    const shift = timezone === undefined || this.timezone === undefined ? 0 : timezone - this.timezone;
    return DateTime.fromLocalSeconds(this.type.primitive, this.localSeconds + shift * 60, this.nanosecond, timezone);
  }

  /** Converts the value to another date or time type, dropping the components that the new type lacks. */
  as(type: AtomicType): DateTime {
    const parts = partsOf(type);
    const hasTime = parts & Parts.TIME;
    return new DateTime(
      type,
      parts & Parts.YEAR ? this.year : REFERENCE_YEAR,
      parts & Parts.MONTH ? this.month : 1,
      parts & Parts.DAY ? this.day : 1,
      hasTime ? this.time : 0,
      hasTime ? this.nanosecond : 0,
      this.timezone,
    );
  }

  override toString(): string {
    const parts = partsOf(this.type);
    let text = parts === Parts.TIME ? "" : "-";
    if (parts & Parts.YEAR) text = (this.year < 0 ? "-" : "") + String(Math.abs(this.year)).padStart(4, "0");
    if (parts & Parts.MONTH) text += `-${twoDigits(this.month)}`;
    if (parts & Parts.DAY) text += `${parts & Parts.MONTH ? "-" : "--"}${twoDigits(this.day)}`;
    if (parts & Parts.TIME) {
      text += `${parts & Parts.DAY ? "T" : ""}${twoDigits(this.hour)}:${twoDigits(this.minute)}:` +
        twoDigits(this.second) + fractionToString(this.nanosecond);
    }
    return text + timezoneToString(this.timezone);
  }
}
