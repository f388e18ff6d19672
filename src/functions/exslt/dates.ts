/** The functions of EXSLT's Dates and Times module that read a date or time. Bad input gives NaN or "". */
import { Depends } from "../../expressions/traits.ts";
import { dayNumber, daysInMonth, weekdayOf } from "../../model/atomic/calendar.ts";
import { DateTime, Parts, partsOf } from "../../model/atomic/date_time.ts";
import { parseDateTime } from "../../model/atomic/date_time_syntax.ts";
import { NANOSECONDS } from "../../model/atomic/duration.ts";
import { Double } from "../../model/atomic/floating.ts";
import type { Item } from "../../model/sequence.ts";
import {
  XS_DATE,
  XS_DATE_TIME,
  XS_G_DAY,
  XS_G_MONTH,
  XS_G_MONTH_DAY,
  XS_G_YEAR,
  XS_G_YEAR_MONTH,
  XS_TIME,
} from "../../model/types/atomic_type.ts";
import type { Run } from "../../dynamic_context/run.ts";
import type { BuiltIn } from "../built_in.ts";
import { englishNames, type Name } from "../formatting/date_names.ts";
import { defineExslt } from "./define.ts";

const TYPES = [XS_DATE_TIME, XS_DATE, XS_TIME, XS_G_YEAR_MONTH, XS_G_YEAR, XS_G_MONTH_DAY, XS_G_MONTH, XS_G_DAY];
const { YEAR, MONTH, DAY, TIME } = Parts;
const DATE = YEAR | MONTH | DAY;

const monthName = (date: DateTime): Name => englishNames().months[date.month - 1];
const dayName = (date: DateTime): Name => englishNames().weekdays[weekdayOf(date.dayNumber) - 1];

/** The current time, in whole seconds. */
export function now(run: Run): DateTime {
  return DateTime.fromInstant(Math.floor(run.now / 1000) * 1000, run.timezone);
}

/** The value of text in the form of any date or time type that has these `Parts`. */
export function parseWith(parts: number, text: string): DateTime | undefined {
  for (const type of TYPES) {
    const value = (partsOf(type) & parts) === parts ? parseDateTime(text, type) : undefined;
    if (value) return value;
  }
  return undefined;
}

export function dayInYear(date: DateTime): number {
  return date.dayNumber - dayNumber(date.year, 1, 1) + 1;
}

/** A week belongs to the year of its Thursday (ISO 8601). */
export function weekInYear(date: DateTime): number {
  const thursday = date.dayNumber + 4 - weekdayOf(date.dayNumber);
  const newYear = [1, 0, -1].map((offset) => dayNumber(date.year + offset, 1, 1)).find((day) => day <= thursday)!;
  return Math.floor((thursday - newYear) / 7) + 1;
}

/** Weeks start on Monday, and the first is the one with the first day of the month. */
export function weekInMonth(date: DateTime): number {
  return Math.ceil((date.day - weekdayOf(date.dayNumber)) / 7) + 1;
}

/** Declares a function of a date or time that has some `Parts`. Its argument defaults to the current time. */
function component(
  name: string,
  result: string,
  parts: number,
  read: (date: DateTime) => Item,
  invalid: Item,
): BuiltIn {
  return defineExslt(`date:${name as "name"}($date-time? as xs:string) as ${result as "item()"}`, (text, { run }) => {
    const date = text === undefined ? now(run) : parseWith(parts, text);
    return date ? read(date) : invalid;
  }, { depends: ({ args }) => args.length === 0 ? Depends.RUN : 0 });
}

function number(name: string, parts: number, read: (date: DateTime) => number): BuiltIn {
  return component(name, "xs:double", parts, read, NaN);
}

function string(name: string, parts: number, read: (date: DateTime) => string): BuiltIn {
  return component(name, "xs:string", parts, read, "");
}

export const DATE_FUNCTIONS: readonly BuiltIn[] = [
  defineExslt("date:date-time() as xs:string", ({ run }) => String(now(run)), { depends: Depends.RUN }),
  string("date", DATE, (date) => String(date.as(XS_DATE))),
  string("time", TIME, (date) => String(date.as(XS_TIME))),
  number("year", YEAR, ({ year }) => year),
  component("leap-year", "xs:anyAtomicType", YEAR, ({ year }) => daysInMonth(year, 2) === 29, new Double(NaN)),
  number("month-in-year", MONTH, ({ month }) => month),
  string("month-name", MONTH, (date) => monthName(date)[0]),
  string("month-abbreviation", MONTH, (date) => monthName(date)[0].slice(0, 3)),
  number("week-in-year", DATE, weekInYear),
  number("week-in-month", DATE, weekInMonth),
  number("day-in-year", DATE, dayInYear),
  number("day-in-month", DAY, ({ day }) => day),
  number("day-of-week-in-month", DATE, ({ day }) => Math.ceil(day / 7)),
  number("day-in-week", DATE, (date) => weekdayOf(date.dayNumber) % 7 + 1),
  string("day-name", DATE, (date) => dayName(date)[0]),
  string("day-abbreviation", DATE, (date) => dayName(date)[0].slice(0, 3)),
  number("hour-in-day", TIME, ({ hour }) => hour),
  number("minute-in-hour", TIME, ({ minute }) => minute),
  number("second-in-minute", TIME, ({ second, nanosecond }) => second + nanosecond / NANOSECONDS),
];
