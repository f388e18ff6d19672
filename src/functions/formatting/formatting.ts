/** The functions that format numbers and dates (Functions and Operators sections 4.6, 4.7 and 9.8). */
import type { StaticContext } from "../../expressions/static_context.ts";
import type { DateTime } from "../../model/atomic/date_time.ts";
import { fail, located, type Location, quote } from "../../model/error.ts";
import { resolveEQName } from "../../model/names/eqname.ts";
import { remembering } from "../../model/remember.ts";
import { type AtomicType, XS_DATE, XS_DATE_TIME, XS_TIME } from "../../model/types/atomic_type.ts";
import { trim } from "../../model/whitespace.ts";
import { recover } from "../../dynamic_context/recovery.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { type BuiltIn, define } from "../built_in.ts";
import { type DateFormat, dateFormat } from "./format_date.ts";
import { parseIntegerPicture } from "./format_integer.ts";
import { NumberFormat } from "./format_number.ts";
import { fallbackPicture } from "./xslt1_picture.ts";

/**
 * The format for a picture and the name of a decimal format.
 * @param run Where to warn of a bad picture that libxslt would replace by its fallback.
 */
function numberFormat(
  picture: string,
  name: string | undefined,
  site: StaticContext,
  run?: Run,
  location?: Location,
): NumberFormat {
  const key = name === undefined ? "" : resolveEQName(trim(name), site.namespaces)?.key;
  const symbols = key === undefined ? undefined : site.decimalFormat(key);
  if (!symbols) fail("FODF1280", `There is no decimal format named ${quote(name ?? "")}`);
  try {
    return new NumberFormat(picture, symbols, site.dialect.pictures);
  } catch (error) {
    if (!run || site.dialect.pictures === "xpath3") throw error;
    recover(located(error, location), run, `It is read as ${quote(fallbackPicture(symbols))}`);
    return new NumberFormat(fallbackPicture(symbols), symbols, site.dialect.pictures);
  }
}

/** Declares the two forms of one of the three date formatting functions. */
function defineDateFormatter(type: AtomicType): BuiltIn[] {
  const formatFor =
    (site: StaticContext) => (picture: string, language?: string, calendar?: string, place?: string): DateFormat => {
      const key = calendar === undefined ? undefined : resolveEQName(trim(calendar), site.namespaces)?.key ??
        fail("FOFD1340", `The calendar ${quote(calendar)} is not a valid name`);
      return dateFormat(type, picture, site.dialect, language && trim(language), key, place && trim(place));
    };
  const apply =
    (format: ReturnType<typeof formatFor>) =>
    (value: DateTime | undefined, picture: string, language?: string, calendar?: string, place?: string) =>
      value && format(picture, language, calendar, place)(value);
  const name = type.local as "date";
  return [
    define(
      `fn:format-${name}($value as xs:${name}?, $picture as xs:string) as xs:string?`,
      (value, picture, _, site) => apply(formatFor(site))(value, picture),
      {
        prepare({ site }) {
          const format = apply(remembering(formatFor(site)));
          return (value, picture) => format(value, picture);
        },
      },
    ),
    define(
      `fn:format-${name}($value as xs:${name}?, $picture as xs:string, $language as xs:string?, $calendar as xs:string?, $place as xs:string?) as xs:string?`,
      (value, picture, language, calendar, place, _, site) =>
        apply(formatFor(site))(value, picture, language, calendar, place),
      { prepare: ({ site }) => apply(remembering(formatFor(site))) },
    ),
  ];
}

export const FORMAT_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:format-integer($value as xs:integer?, $picture as xs:string, $lang? as xs:string?) as xs:string",
    (value, picture, language) => value === undefined ? "" : parseIntegerPicture(picture, language)(value),
    {
      prepare() {
        const formatFor = remembering(parseIntegerPicture);
        return (value, picture, language) => value === undefined ? "" : formatFor(picture, language)(value);
      },
    },
  ),
  define(
    "fn:format-number($value as xs:numeric?, $picture as xs:string, $decimal-format-name? as xs:string?) as xs:string",
    (value, picture, name, { run }, site) => numberFormat(picture, name, site, run).format(value),
    {
      prepare({ site, location }) {
        const formatFor = remembering((picture: string, name?: string) => numberFormat(picture, name, site));
        return (value, picture, name, { run }) => {
          try {
            return formatFor(picture, name).format(value);
          } catch {
            return numberFormat(picture, name, site, run, location).format(value);
          }
        };
      },
    },
  ),
  ...[XS_DATE_TIME, XS_DATE, XS_TIME].flatMap(defineDateFormatter),
];
