/** Reads the lexical forms of dates and times (XSD 1.1 part 2, sections 3.3.7 to 3.3.14). */
import { type AtomicType, XS_DATE_TIME_STAMP } from "../types/atomic_type.ts";
import { daysInMonth, SECONDS_PER_DAY } from "./calendar.ts";
import { DateTime, LAST_YEAR, Parts, partsOf, REFERENCE_YEAR } from "./date_time.ts";

const PLUS = 43;
const HYPHEN = 45;
const POINT = 46;
const ZERO = 48;
const COLON = 58;
const T = 84;
const Z = 90;

/** The digit at an index; NaN, which fails every test of a range, if there is none. */
function digitAt(text: string, index: number): number {
  const digit = index < text.length ? text.charCodeAt(index) - ZERO : -1;
  return digit >= 0 && digit <= 9 ? digit : NaN;
}

function pairAt(text: string, index: number): number {
  return digitAt(text, index) * 10 + digitAt(text, index + 1);
}

/** The two digits after the separator at an index, or NaN. */
function pairAfter(separator: number, text: string, index: number): number {
  return index < text.length && text.charCodeAt(index) === separator ? pairAt(text, index + 1) : NaN;
}

/**
 * Reads the time zone from an index to the end of the text, as an offset in minutes. Returns undefined if the text ends
 * at the index, and NaN if the time zone is malformed.
 */
function timezoneAt(text: string, index: number): number | undefined {
  if (index === text.length) return undefined;
  const sign = text.charCodeAt(index);
  if (sign === Z && index + 1 === text.length) return 0;
  const minutes = pairAfter(COLON, text, index + 3);
  const offset = pairAt(text, index + 1) * 60 + minutes;
  if (!(index + 6 === text.length && minutes < 60 && offset <= 14 * 60)) return NaN;
  return sign === PLUS ? offset : sign === HYPHEN ? 0 - offset : NaN;
}

/** The value of text in the lexical space of the type; undefined if it is not in it, or its year is out of range. */
export function parseDateTime(text: string, type: AtomicType): DateTime | undefined {
  const parts = partsOf(type);
  let i = 0;
  let year = REFERENCE_YEAR;
  let month = 1;
  let day = 1;
  let time = 0;
  let nanosecond = 0;
  if (parts & Parts.YEAR) {
    const start = text.charCodeAt(0) === HYPHEN ? 1 : 0;
    for (i = start, year = 0; digitAt(text, i) >= 0; i++) year = year * 10 + digitAt(text, i);
    if (i - start < 4 || (i - start > 4 && digitAt(text, start) === 0) || year > LAST_YEAR) return undefined;
    if (start === 1) year = 0 - year;
  } else if (parts !== Parts.TIME) {
    i = parts & Parts.MONTH ? 1 : 2;
    if (!text.startsWith("--")) return undefined;
  }
  if (parts & Parts.MONTH) {
    month = pairAfter(HYPHEN, text, i);
    i += 3;
  }
  if (parts & Parts.DAY) {
    day = pairAfter(HYPHEN, text, i);
    i += 3;
  }
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month))) return undefined;
  if (parts & Parts.TIME) {
    if (parts & Parts.DAY && text.charCodeAt(i++) !== T) return undefined;
    const minute = pairAfter(COLON, text, i + 2);
    const second = pairAfter(COLON, text, i + 5);
    time = pairAt(text, i) * 3600 + minute * 60 + second;
    if (!(minute < 60 && second < 60 && time <= SECONDS_PER_DAY)) return undefined;
    i += 8;
    if (text.charCodeAt(i) === POINT) {
      const start = ++i;
      while (digitAt(text, i) >= 0) i++;
      if (i === start || (time === SECONDS_PER_DAY && Number(text.slice(start, i)) !== 0)) return undefined;
      nanosecond = Number(text.slice(start, Math.min(i, start + 9)).padEnd(9, "0"));
    }
  }
  const timezone = timezoneAt(text, i);
  if (timezone === undefined ? type === XS_DATE_TIME_STAMP : Number.isNaN(timezone)) return undefined;
  if (time === SECONDS_PER_DAY && parts & Parts.DAY && ++day > daysInMonth(year, month)) {
    // 24:00:00 is the start of the next day.
    day = 1;
    month = month % 12 + 1;
    if (month === 1 && ++year > LAST_YEAR) return undefined;
  }
  return new DateTime(type, year, month, day, time % SECONDS_PER_DAY, nanosecond, timezone);
}
