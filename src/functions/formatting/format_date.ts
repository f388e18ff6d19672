/** `fn:format-dateTime`, `fn:format-date` and `fn:format-time` (Functions and Operators section 9.8.4). */
import { type DigitPattern, groupFraction, hasDigit, parseDigitPattern } from "../../numbering/digits.ts";
import { integerFormat, PLAIN_DIGITS } from "../../numbering/integer_format.ts";
import { dateOfDay, dayNumber, weekdayOf } from "../../model/atomic/calendar.ts";
import { type DateTime, Parts, partsOf } from "../../model/atomic/date_time.ts";
import type { Dialect } from "../../model/dialect.ts";
import { fail, quote } from "../../model/error.ts";
import type { AtomicType } from "../../model/types/atomic_type.ts";
import { type DateNames, dateNames, englishNames, type Name } from "./date_names.ts";
import { type Marker, parseDatePicture, rejectMarker } from "./date_picture.ts";
import { adjustToPlace, timezoneFormat } from "./timezones.ts";

export type DateFormat = (value: DateTime) => string;

/** The settings that the language, calendar and place arguments decide. */
interface Conventions {
  readonly language: string;
  readonly names: DateNames;
  readonly calendar: string;
  readonly place: string;
  readonly dialect: Dialect;
}

/** The designators of section 9.8.4.8. Those in `GREGORIAN` are supported. */
const CALENDARS = /^(?:A[DHMPS]|AME|BE|C[BELS]|[EFJKMSTV]E|ISO|KY|[MNORSV]S|SH)$/;
const GREGORIAN = ["AD", "CE", "ISO"];

/** The Thursday of a date's week, which decides the year and month that the week belongs to. */
const thursdayOf = ({ dayNumber }: DateTime): number => dayNumber + 4 - weekdayOf(dayNumber);

const dayOfYear = (day: number): number => day - dayNumber(dateOfDay(day)[0], 1, 0);

/** The last days of a month stay in its fifth week even if their Thursday is in the next, as the W3C's tests have it. */
function weekOfMonth(value: DateTime): number {
  const thursday = thursdayOf(value);
  const day = value.day + thursday - value.dayNumber;
  return Math.ceil((day >= 1 ? day : dateOfDay(thursday)[2]) / 7);
}

const NUMBERS: Readonly<Record<string, (value: DateTime) => number>> = {
  Y: (value) => Math.abs(value.year),
  M: (value) => value.month,
  D: (value) => value.day,
  d: (value) => dayOfYear(value.dayNumber),
  F: (value) => weekdayOf(value.dayNumber),
  W: (value) => Math.ceil(dayOfYear(thursdayOf(value)) / 7),
  w: weekOfMonth,
  H: (value) => value.hour,
  h: (value) => value.hour % 12 || 12,
  m: (value) => value.minute,
  s: (value) => value.second,
};

const NAMES: Readonly<Record<string, (value: DateTime, conventions: Conventions) => Name>> = {
  M: (value, { names }) => names.months[value.month - 1],
  F: (value, { names }) => names.weekdays[weekdayOf(value.dayNumber) - 1],
  P: (value, { names: { halfDays }, dialect }) =>
    (dialect.saxonDateNames && halfDays[0][0].toLowerCase() === "am" ? DOTTED_HALF_DAYS : halfDays)[
      value.hour < 12 ? 0 : 1
    ],
  C: (_, { calendar }) => [calendar, calendar],
  E: (value, { names, calendar }) => {
    if (calendar === "ISO") return value.year < 0 ? ["-", "-"] : ["", ""];
    if (calendar === "CE") return value.year < 1 ? ["BCE", "BCE"] : ["CE", "CE"];
    return names.eras[value.year < 1 ? 0 : 1];
  },
};

const isNameToken = (token: string): boolean => token === "n" || token === "N" || token === "Nn";

function digitPattern(token: string, marker: Marker): DigitPattern {
  return parseDigitPattern(token) ?? rejectMarker(marker.text, "its digit signs and separators are out of order");
}

function nameFormat({ component, token, minimum, maximum }: Marker, conventions: Conventions): DateFormat {
  const nameOf = NAMES[component];
  const isAbbreviation = component === "C" || component === "E";
  return (value) => {
    const [full, short] = nameOf(value, conventions);
    const fits = short.length >= minimum && short.length <= maximum;
    const name = full.length <= maximum ? full : fits ? short : [...full].slice(0, maximum).join("");
    const cased = token === "N"
      ? name.toUpperCase()
      : token === "Nn" || (token === "" && component === "F" && conventions.dialect.saxonDateNames)
      ? name.replace(/^./u, (letter) => letter.toUpperCase())
      : isAbbreviation && token !== "n"
      ? name
      : name.toLowerCase();
    return component === "P" ? cased : cased.padEnd(minimum);
  };
}

/** The format of a component that is written as a number (sections 9.8.4.3 and 9.8.4.4). */
function numberFormat(marker: Marker, { language }: Conventions): DateFormat {
  const { component, minimum, maximum, modifier } = marker;
  const numberOf = NUMBERS[component];
  const token = marker.token === "" || isNameToken(marker.token) ? /[ms]/.test(component) ? "01" : "1" : marker.token;
  const pattern = hasDigit(token) ? digitPattern(token, marker) : undefined;
  const format = integerFormat(pattern ? { ...pattern, mandatory: Math.max(pattern.mandatory, minimum) } : token, {
    language,
    ordinal: modifier === "o" ? marker.variant : undefined,
    traditional: modifier === "t",
  });
  const yearDigits = maximum < Infinity
    ? maximum
    : pattern && pattern.signs > 1
    ? Math.max(pattern.signs, minimum)
    : Infinity;
  const modulus = component === "Y" ? 10 ** yearDigits : Infinity;
  return (value) => format(numberOf(value) % modulus).padEnd(minimum);
}

/**
 * The format of fractional seconds (section 9.8.4.5). The pattern is read backwards, so its positions count from the
 * point.
 */
function fractionFormat(marker: Marker): DateFormat {
  const { token, minimum, maximum } = marker;
  const pattern = hasDigit(token) ? digitPattern([...token].reverse().join(""), marker) : PLAIN_DIGITS;
  const least = Math.max(pattern.mandatory, minimum);
  const most = maximum < Infinity
    ? Math.max(pattern.signs, maximum)
    : pattern.signs === 1
    ? Infinity
    : Math.max(pattern.signs, least);
  return ({ nanosecond }) => {
    const digits = String(nanosecond).padStart(9, "0").slice(0, most).replace(/0+$/, "").padEnd(least, "0");
    return groupFraction(digits, pattern.zero, pattern.grouping.separators);
  };
}

function markerFormat(marker: Marker, type: AtomicType, conventions: Conventions): DateFormat {
  const { component, token } = marker;
  const needs = "YMDdFWwE".includes(component) ? Parts.DAY : "HhPmsf".includes(component) ? Parts.TIME : 0;
  if (needs & ~partsOf(type)) fail("FOFD1350", `An ${type} does not have the component ${quote(marker.text)}`);
  if (component === "Z" || component === "z") return timezoneFormat(marker, conventions.place);
  if (component === "f") return fractionFormat(marker);
  const isNamed = component === "F" ? token === "" || isNameToken(token) : component !== "M" || isNameToken(token);
  return isNamed && component in NAMES ? nameFormat(marker, conventions) : numberFormat(marker, conventions);
}

function namesIn({ inflectsMonths }: Dialect, names: DateNames, hasDay: boolean): DateNames {
  return hasDay && inflectsMonths ? { ...names, months: names.monthsWithDay ?? names.months } : names;
}

/** Saxon writes "p.m." where there is room for it. */
const DOTTED_HALF_DAYS: readonly Name[] = [["a.m.", "am"], ["p.m.", "pm"]];

/**
 * The format that the arguments describe, for values of a type.
 * @param calendar The key of the calendar's name.
 */
export function dateFormat(
  type: AtomicType,
  picture: string,
  dialect: Dialect,
  language = "",
  calendar = "AD",
  place = "",
): DateFormat {
  if (!calendar.startsWith("Q{") && !CALENDARS.test(calendar)) {
    fail("FOFD1340", `${quote(calendar)} is not the designator of a calendar, such as "AD" or "ISO"`);
  }
  const names = dateNames(language);
  const isSupported = GREGORIAN.includes(calendar);
  const markers = parseDatePicture(picture);
  const hasDay = markers.some((part) => typeof part !== "string" && part.component === "D");
  const conventions = {
    language,
    names: namesIn(dialect, names ?? englishNames(), hasDay),
    calendar: isSupported ? calendar : "AD",
    place,
    dialect,
  };
  const notice = (isSupported ? "" : "[Calendar: AD]") + (names ? "" : "[Language: en]");
  const parts = markers.map((part) => typeof part === "string" ? part : markerFormat(part, type, conventions));
  return (value) => {
    const local = place === "" ? value : adjustToPlace(value, place);
    let text = notice;
    for (const part of parts) text += typeof part === "string" ? part : part(local);
    return text;
  };
}
