/** Time zones in the date formatting functions (Functions and Operators section 9.8.4.6). */
import { ASCII_ZERO, inFamily, zeroOf } from "../../numbering/digits.ts";
import { type DateTime, timezoneToString } from "../../model/atomic/date_time.ts";
import { rethrowExhaustion } from "../../model/error.ts";
import { remembering } from "../../model/remember.ts";
import { Kinds } from "../../model/types/item_type.ts";
import type { Marker } from "./date_picture.ts";

/** The names that offsets in minutes have where no IANA time zone says otherwise. */
const CONVENTIONAL_NAMES: Readonly<Record<number, string>> = {
  [-600]: "HST",
  [-540]: "AKST",
  [-480]: "PST",
  [-420]: "MST",
  [-360]: "CST",
  [-300]: "EST",
  [-240]: "AST",
  0: "GMT",
  60: "CET",
  120: "EET",
  330: "IST",
  540: "JST",
};

/** Each of these locales abbreviates the time zones of its own region only. */
const NAMING_LOCALES = ["en-US", "en-GB", "en-AU", "en-IN"];

/** The last instant that a JavaScript `Date` can hold, in seconds. */
const LAST_DATE = 8.64e12;

const zoneFormat = remembering((timeZone: string, locale: string, timeZoneName: "short" | "longOffset") => {
  try {
    return new Intl.DateTimeFormat(locale, { timeZone, timeZoneName });
  } catch (error) {
    rethrowExhaustion(error);
    return undefined;
  }
});

/** What an IANA time zone is called at the instant of a value; undefined if the place is not such a zone. */
function zoneAt(value: DateTime, place: string, locale: string, style: "short" | "longOffset"): string | undefined {
  if (value.timezone === undefined || !/\/|^(UTC|GMT)$/.test(place)) return undefined;
  // A time has no date, so it gets standard time: the lesser offset of winter and summer.
  const instants = value.type.kinds === Kinds.TIME ? [Date.UTC(2021, 0), Date.UTC(2021, 6)] : [
    Math.max(-LAST_DATE, Math.min(LAST_DATE, value.instant(0))) * 1000,
  ];
  const nameAt = (instant: number, as: typeof style): string | undefined =>
    zoneFormat(place, locale, as)?.formatToParts(instant).find(({ type }) => type === "timeZoneName")?.value;
  const offsetAt = (instant: number): number => minutesOf(nameAt(instant, "longOffset") ?? "");
  return nameAt(instants.reduce((a, b) => offsetAt(b) < offsetAt(a) ? b : a), style);
}

/** The minutes of an offset such as `GMT-05:00`. */
function minutesOf(offset: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+−-])(\d+):(\d+)/.exec(offset) ?? [];
  return (sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) + 0;
}

/** The value as the clocks of a place show it, if the place is an IANA time zone. */
export function adjustToPlace(value: DateTime, place: string): DateTime {
  const offset = zoneAt(value, place, "en-US", "longOffset");
  return offset === undefined ? value : value.inTimezone(minutesOf(offset));
}

function zoneName(value: DateTime, timezone: number, place: string): string | undefined {
  for (const locale of NAMING_LOCALES) {
    const name = zoneAt(value, place, locale, "short");
    if (name === undefined) return CONVENTIONAL_NAMES[timezone];
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return undefined;
}

function militaryLetter(timezone: number): string | undefined {
  return "YXWVUTSRQPONZABCDEFGHIKLM"[timezone / 60 + 12];
}

/** The format of an offset for a token such as `0`, `01:01` or `0000`. */
function offsetFormat(token: string): (timezone: number) => string {
  const match = /^([\p{Nd}#]+)(?:([^\p{N}\p{L}])\p{Nd}+)?$/u.exec(token);
  if (!match) return (timezone) => timezone === 0 ? "+00:00" : timezoneToString(timezone);
  const signs = [...match[1]];
  const zero = zeroOf(signs.at(-1)!) ?? ASCII_ZERO;
  const isRun = !match[2] && signs.length > 2;
  const hourDigits = signs.filter((sign) => sign !== "#").length - (isRun ? 2 : 0);
  const separator = match[2] ?? (isRun ? "" : ":");
  const alwaysMinutes = isRun || match[2] !== undefined;
  return (timezone) => {
    const minutes = Math.abs(timezone) % 60;
    const hours = (Math.abs(timezone) - minutes) / 60;
    return (timezone < 0 ? "-" : "+") + inFamily(String(hours).padStart(hourDigits, "0"), zero) +
      (alwaysMinutes || minutes > 0 ? separator + inFamily(String(minutes).padStart(2, "0"), zero) : "");
  };
}

/** The format for the component `Z` or `z`. */
export function timezoneFormat(marker: Marker, place: string): (value: DateTime) => string {
  const { token, modifier, minimum } = marker;
  const offset = offsetFormat(token);
  const prefix = marker.component === "z" ? "GMT" : "";
  return (value) => {
    const { timezone } = value;
    if (timezone === undefined) return token === "Z" ? "J" : "";
    const name = token === "Z"
      ? militaryLetter(timezone)
      : token === "N" || token === "Nn"
      ? zoneName(value, timezone, place)
      : token === "n"
      ? zoneName(value, timezone, place)?.toLowerCase()
      : modifier === "t" && timezone === 0
      ? "Z"
      : undefined;
    return (name ?? prefix + offset(timezone)).padEnd(minimum);
  };
}
