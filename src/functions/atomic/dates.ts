/** Functions on durations, dates and times (Functions and Operators sections 8, 9 and 15). */
import { Depends } from "../../expressions/traits.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { SECONDS_PER_DAY } from "../../model/atomic/calendar.ts";
import { DateTime } from "../../model/atomic/date_time.ts";
import { Decimal } from "../../model/atomic/decimal.ts";
import { Duration } from "../../model/atomic/duration.ts";
import { divideIntegers } from "../../model/atomic/integer.ts";
import { fail } from "../../model/error.ts";
import { XS_DATE, XS_DATE_TIME, XS_DATE_TIME_STAMP, XS_TIME } from "../../model/types/atomic_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { type BuiltIn, define } from "../built_in.ts";
import { parseIetfDate } from "../formatting/ietf_date.ts";

const OF_THE_RUN = { depends: Depends.RUN };

function now({ run }: Context): DateTime {
  return DateTime.fromInstant(run.now, run.timezone);
}

function secondsOf(whole: number, nanoseconds: number): Decimal {
  return Decimal.of(whole * 1e9 + nanoseconds + 0, 9);
}

function durationComponent(name: string, result: string, extract: (value: Duration) => Atomic): BuiltIn {
  return define(
    `fn:${name as "name"}-from-duration($arg as xs:duration?) as xs:${result as "integer"}?`,
    (arg) => arg && extract(arg),
  );
}

/** Declares a component extraction function for `xs:dateTime`, and for those of the other types that have the part. */
function component(
  name: string,
  types: string[],
  result: string,
  extract: (value: DateTime) => Atomic | undefined,
): BuiltIn[] {
  return ["dateTime", ...types].map((type) =>
    define(
      `fn:${name as "name"}-from-${type as "date"}($arg as xs:${type as "date"}?) as xs:${result as "integer"}?`,
      (arg) => arg && extract(arg),
    )
  );
}

/** The minutes of a duration that is to be a time zone. */
function timezoneOf(duration: Duration): number {
  const minutes = duration.seconds / 60;
  if (Number.isInteger(minutes) && duration.nanoseconds === 0 && Math.abs(minutes) <= 14 * 60) return minutes;
  return fail("FODT0003", `${duration} is not a time zone, which is whole minutes from -PT14H to PT14H`);
}

/**
 * Declares `fn:adjust-*-to-timezone` for a type. It takes two declarations, as an absent second argument means the
 * implicit time zone and an empty one means none.
 */
function adjusters(type: "dateTime" | "date" | "time"): BuiltIn[] {
  const name = type as "date";
  return [
    define(
      `fn:adjust-${name}-to-timezone($arg as xs:${name}?) as xs:${name}?`,
      (arg, { run }) => arg?.inTimezone(run.timezone),
      OF_THE_RUN,
    ),
    define(
      `fn:adjust-${name}-to-timezone($arg as xs:${name}?, $timezone as xs:dayTimeDuration?) as xs:${name}?`,
      (arg, timezone) => arg?.inTimezone(timezone && timezoneOf(timezone)),
    ),
  ];
}

function combine(date: DateTime, time: DateTime): DateTime {
  const timezone = date.timezone ?? time.timezone;
  if (timezone !== (time.timezone ?? timezone)) fail("FORG0008", `${date} and ${time} are in different time zones`);
  return new DateTime(XS_DATE_TIME, date.year, date.month, date.day, time.time, time.nanosecond, timezone);
}

export const DATE_FUNCTIONS: readonly BuiltIn[] = [
  durationComponent("years", "integer", ({ months }) => divideIntegers(months, 12)),
  durationComponent("months", "integer", ({ months }) => months % 12 + 0),
  durationComponent("days", "integer", ({ seconds }) => divideIntegers(seconds, SECONDS_PER_DAY)),
  durationComponent("hours", "integer", ({ seconds }) => divideIntegers(seconds % SECONDS_PER_DAY, 3600)),
  durationComponent("minutes", "integer", ({ seconds }) => divideIntegers(seconds % 3600, 60)),
  durationComponent("seconds", "decimal", ({ seconds, nanoseconds }) => secondsOf(seconds % 60, nanoseconds)),
  ...component("year", ["date"], "integer", ({ year }) => year),
  ...component("month", ["date"], "integer", ({ month }) => month),
  ...component("day", ["date"], "integer", ({ day }) => day),
  ...component("hours", ["time"], "integer", ({ hour }) => hour),
  ...component("minutes", ["time"], "integer", ({ minute }) => minute),
  ...component("seconds", ["time"], "decimal", ({ second, nanosecond }) => secondsOf(second, nanosecond)),
  ...component(
    "timezone",
    ["date", "time"],
    "dayTimeDuration",
    ({ timezone }) => timezone === undefined ? undefined : Duration.ofSeconds(timezone * 60),
  ),
  ...(["dateTime", "date", "time"] as const).flatMap(adjusters),
  define(
    "fn:dateTime($arg1 as xs:date?, $arg2 as xs:time?) as xs:dateTime?",
    (date, time) => date && time && combine(date, time),
  ),
  define(
    "fn:parse-ietf-date($value as xs:string?) as xs:dateTime?",
    (value) => value === undefined ? undefined : parseIetfDate(value),
  ),
  define("fn:current-dateTime() as xs:dateTimeStamp", (context) => now(context).as(XS_DATE_TIME_STAMP), OF_THE_RUN),
  define("fn:current-date() as xs:date", (context) => now(context).as(XS_DATE), OF_THE_RUN),
  define("fn:current-time() as xs:time", (context) => now(context).as(XS_TIME), OF_THE_RUN),
  define(
    "fn:implicit-timezone() as xs:dayTimeDuration",
    ({ run }) => Duration.ofSeconds(run.timezone * 60),
    OF_THE_RUN,
  ),
];
