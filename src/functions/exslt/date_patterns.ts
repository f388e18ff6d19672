/** EXSLT's `date:format-date` and `date:parse-date`, whose patterns are those of Java's `SimpleDateFormat`. */
import { weekdayOf } from "../../model/atomic/calendar.ts";
import { type DateTime, Parts, partsOf } from "../../model/atomic/date_time.ts";
import { fail } from "../../model/error.ts";
import type { BuiltIn } from "../built_in.ts";
import { englishNames } from "../formatting/date_names.ts";
import { dayInYear, parseWith, weekInMonth, weekInYear } from "./dates.ts";
import { defineExslt } from "./define.ts";

const { YEAR, MONTH, DAY, TIME } = Parts;
const DATE = YEAR | MONTH | DAY;
const FIELDS = /''|'((?:[^']|'')*)'|([a-zA-Z])\2*|[^]/g;

const literalOf = (field: string, quoted?: string): string => (quoted ?? field).replaceAll("''", "'");

/** For each letter that stands for a number: the `Parts` that it needs, and its value. */
const NUMBERS: Readonly<Record<string, [number, (date: DateTime) => number]>> = {
  y: [YEAR, ({ year }) => Math.abs(year)],
  M: [MONTH, ({ month }) => month],
  d: [DAY, ({ day }) => day],
  h: [TIME, ({ hour }) => hour % 12 || 12],
  H: [TIME, ({ hour }) => hour],
  k: [TIME, ({ hour }) => hour || 24],
  K: [TIME, ({ hour }) => hour % 12],
  m: [TIME, ({ minute }) => minute],
  s: [TIME, ({ second }) => second],
  S: [TIME, ({ nanosecond }) => Math.floor(nanosecond / 1e6)],
  D: [DATE, dayInYear],
  F: [DATE, ({ day }) => Math.ceil(day / 7)],
  w: [DATE, weekInYear],
  W: [DATE, weekInMonth],
};

/** Formats one field of a pattern. A number that the date lacks is zero, and a name that it lacks is empty. */
function formatField(date: DateTime, letter: string, width: number): string {
  const has = (parts: number): boolean => (partsOf(date.type) & parts) === parts;
  const form = width > 3 ? 0 : 1;
  if (letter === "M" && width > 2) return has(MONTH) ? englishNames().months[date.month - 1][form] : "";
  if (letter === "E") return has(DATE) ? englishNames().weekdays[weekdayOf(date.dayNumber) - 1][form] : "";
  if (letter === "a") return !has(TIME) ? "" : date.hour < 12 ? "AM" : "PM";
  if (letter === "G") return !has(YEAR) ? "" : date.year > 0 ? "AD" : "BC";
  if (letter === "z" || letter === "Z") {
    const zone = /[+-]\d\d:\d\d$|Z$/.exec(String(date))?.[0];
    if (!zone) return "";
    return letter === "z" ? `UTC${zone.replace("Z", "")}` : zone.replace("Z", "+0000").replace(":", "");
  }
  const [parts, read] = NUMBERS[letter] ?? fail("XTDE1420", `A pattern of a date cannot have the letter ${letter}`);
  const value = has(parts) ? read(date) : 0;
  return String(letter === "y" && width === 2 ? value % 100 : value).padStart(width, "0");
}

function formatDate(text: string, pattern: string): string {
  const date = parseWith(0, text);
  if (!date) return "";
  return pattern.replace(
    FIELDS,
    (field, quoted, letter) => letter ? formatField(date, letter, field.length) : literalOf(field, quoted),
  );
}

/** The text of each field, by its letter; undefined if the text does not fit the pattern. */
function readFields(text: string, pattern: string): Record<string, string> | undefined {
  const values: Record<string, string> = {};
  const fields = [...pattern.matchAll(FIELDS)];
  for (const [i, [field, quoted, letter]] of fields.entries()) {
    const isNumber = letter in NUMBERS && !field.startsWith("MMM");
    // A number that runs into the next field has a fixed width.
    const digits = fields[i + 1]?.[2] ? new RegExp(`^\\d{1,${field.length}}`) : /^\d+/;
    const form = isNumber ? digits : /z/i.test(letter) ? /^(?:GMT|UTC|Z)?(?:[+-]\d\d:?\d\d)?/ : /^[a-z]+/i;
    const found = letter ? form.exec(text)?.[0] : literalOf(field, quoted);
    if (!found || !text.startsWith(found)) return undefined;
    if (letter) values[letter] = found;
    text = text.slice(found.length);
  }
  return text === "" ? values : undefined;
}

/**
 * Parses a date by a pattern. The result has the lexical form of the date or time type that has the pattern's fields.
 */
function parseDate(text: string, pattern: string): string {
  const { y, M, d, H, k, h, K, a = "", m = "0", s = "0", S, z, Z = z } = readFields(text, pattern) ?? {};
  const two = (value: string | number): string => String(value).padStart(2, "0");
  const named = englishNames().months.findIndex((names) =>
    names.some((name) => name.toLowerCase() === M?.toLowerCase())
  );
  const year = y?.length === 2 ? (y < "70" ? "20" : "19") + y : y?.padStart(4, "0");
  const month = M && two(named < 0 ? M : named + 1);
  const day = d && two(d);
  const date = y || M || d ? [year ?? "-", month ?? "", day ?? ""].join("-").replace(/-+$/, "") : "";
  const hour = H ?? (k ? +k % 24 : h || K ? +(h ?? K) % 12 + (/p/i.test(a) ? 12 : 0) : undefined);
  const time = hour === undefined ? "" : `${two(hour)}:${two(m)}:${two(s)}${S ? `.${S.padStart(3, "0")}` : ""}`;
  const zone = Z ? Z.replace(/^[A-Z]+/, "").replace(/:?(\d\d)$/, ":$1") || "Z" : "";
  return String(parseWith(0, [date, time].filter(Boolean).join("T") + zone) ?? "");
}

export const DATE_PATTERN_FUNCTIONS: readonly BuiltIn[] = [
  defineExslt("date:format-date($date-time as xs:string, $pattern as xs:string) as xs:string", formatDate),
  defineExslt("date:parse-date($text as xs:string, $pattern as xs:string) as xs:string", parseDate),
];
