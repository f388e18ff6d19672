/** The functions of EXSLT's Dates and Times module that work with durations. Bad input gives NaN or "". */
import { Depends } from "../../expressions/traits.ts";
import { Parts, partsOf } from "../../model/atomic/date_time.ts";
import { Duration, NANOSECONDS } from "../../model/atomic/duration.ts";
import { Double } from "../../model/atomic/floating.ts";
import { XsltError } from "../../model/error.ts";
import { XS_DATE, XS_DATE_TIME, XS_DURATION, XS_G_YEAR_MONTH } from "../../model/types/atomic_type.ts";
import type { BuiltIn } from "../built_in.ts";
import { now, parseWith } from "./dates.ts";
import { defineExslt } from "./define.ts";

/** The text of a result; "" if there is none or it is out of range. */
function textOf(compute: () => object | undefined): string {
  try {
    const text = String(compute() ?? "");
    return text === "PT0S" || text === "P0M" ? "P0D" : text;
  } catch (error) {
    if (error instanceof XsltError) return "";
    throw error;
  }
}

function total(texts: readonly string[]): Duration | undefined {
  let months = 0;
  let time = Duration.ofSeconds(0);
  for (const text of texts) {
    const duration = Duration.parse(text, XS_DURATION);
    if (!duration) return undefined;
    months += duration.months;
    time = Duration.ofSeconds(time.seconds + duration.seconds, time.nanoseconds + duration.nanoseconds);
  }
  // No duration has months and seconds of different signs.
  const isDuration = texts.length > 0 && months * (time.seconds || time.nanoseconds) >= 0;
  return isDuration ? new Duration(XS_DURATION, months, time.seconds, time.nanoseconds) : undefined;
}

/** Adds a duration to a date. The sum has the form of the date, or a more precise one if it needs that. */
function add(dateText: string, durationText: string): object | undefined {
  const date = parseWith(Parts.YEAR, dateText);
  const duration = Duration.parse(durationText, XS_DURATION);
  if (!date || !duration) return undefined;
  const sum = date.as(XS_DATE_TIME).plus(Duration.ofMonths(duration.months))
    .plus(Duration.ofSeconds(duration.seconds, duration.nanoseconds));
  const types = [date.type, XS_G_YEAR_MONTH, XS_DATE, XS_DATE_TIME].filter((it) => partsOf(it) >= partsOf(date.type));
  return types.map((type) => sum.as(type)).find((value) => value.compare(sum, 0) === 0);
}

/** The duration between two dates, after both are cut to the precision of the less precise one. */
function difference(startText: string, endText: string): Duration | undefined {
  const first = parseWith(Parts.YEAR, startText);
  const second = parseWith(Parts.YEAR, endText);
  if (!first || !second) return undefined;
  const { type } = partsOf(first.type) < partsOf(second.type) ? first : second;
  const start = first.as(type);
  const end = second.as(type);
  if (partsOf(type) & Parts.DAY) return end.since(start, 0);
  return Duration.ofMonths((end.year - start.year) * 12 + end.month - start.month);
}

/** The seconds of a duration, or those from 1970 to a date. */
function seconds(text: string): number {
  const date = parseWith(Parts.YEAR, text);
  if (date) return date.instant(0) + date.nanosecond / NANOSECONDS;
  const duration = Duration.parse(text, XS_DURATION);
  return duration?.months === 0 ? duration.seconds + duration.nanoseconds / NANOSECONDS : NaN;
}

function durationOf(seconds: number): Duration | undefined {
  if (!Number.isFinite(seconds)) return undefined;
  return Duration.ofSeconds(Math.trunc(seconds), Math.round(seconds % 1 * NANOSECONDS));
}

export const DURATION_FUNCTIONS: readonly BuiltIn[] = [
  defineExslt(
    "date:add($date-time as xs:string, $duration as xs:string) as xs:string",
    (date, duration) => textOf(() => add(date, duration)),
  ),
  defineExslt(
    "date:add-duration($first as xs:string, $second as xs:string) as xs:string",
    (first, second) => textOf(() => total([first, second])),
  ),
  defineExslt(
    "date:sum($nodes as node()*) as xs:string",
    (nodes) => textOf(() => total(nodes.map(({ stringValue }) => stringValue))),
    { usage: "A" },
  ),
  defineExslt(
    "date:difference($start as xs:string, $end as xs:string) as xs:string",
    (start, end) => textOf(() => difference(start, end)),
  ),
  defineExslt(
    "date:seconds($value? as xs:string) as xs:numeric",
    (text, { run }) => {
      const value = text === undefined ? now(run).instant(0) : seconds(text);
      // A double of a million or more would be written with an exponent, which XPath 1.0 never does.
      return Number.isSafeInteger(value) ? value : new Double(value);
    },
    { depends: Depends.RUN },
  ),
  defineExslt(
    "date:duration($seconds? as xs:double) as xs:string",
    (seconds, { run }) => textOf(() => durationOf(seconds ?? now(run).instant(0))),
    { depends: Depends.RUN },
  ),
];
