/** `fn:parse-ietf-date` (Functions and Operators section 9.9.1). */
import type { DateTime } from "../../model/atomic/date_time.ts";
import { parseDateTime } from "../../model/atomic/date_time_syntax.ts";
import { fail, quote } from "../../model/error.ts";
import { XS_DATE_TIME } from "../../model/types/atomic_type.ts";
import { collapse } from "../../model/whitespace.ts";

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

/** The offset of each named time zone, in hours west of UTC. */
const ZONES: Readonly<Record<string, number>> = {
  ut: 0,
  utc: 0,
  gmt: 0,
  est: 5,
  edt: 4,
  cst: 6,
  cdt: 5,
  mst: 7,
  mdt: 6,
  pst: 8,
  pdt: 7,
};

let forms: RegExp[] | undefined;

/** The grammar's two alternatives, for text in lower case whose whitespace is collapsed. */
function grammar(): RegExp[] {
  const dayName = "(?:(?:mon|tue|wed|thu|fri|sat|sun|(?:mon|tues|wednes|thurs|fri|satur|sun)day),? )?";
  const day = "(?<day>\\d\\d?)";
  const month = `(?<month>${MONTHS.join("|")})`;
  const year = "(?<year>\\d\\d(?:\\d\\d)?)";
  const separator = "(?: | ?- ?)";
  const zone = Object.keys(ZONES).join("|");
  const offset = `(?<sign>[+-])(?<offsetHours>\\d\\d?):?(?<offsetMinutes>\\d\\d)?(?: ?\\( ?(?:${zone}) ?\\))?`;
  const time =
    `(?<hours>\\d\\d?):(?<minutes>\\d\\d)(?::(?<seconds>\\d\\d(?:\\.\\d+)?))?(?: ?(?:(?<zone>${zone})|${offset}))?`;
  return [`${day}${separator}${month}${separator}${year} ${time}`, `${month}${separator}${day} ${time} ${year}`]
    .map((form) => new RegExp(`^${dayName}${form}$`));
}

export function parseIetfDate(text: string): DateTime {
  const input = collapse(text).toLowerCase();
  const pad = (digits: string | number = 0): string => String(digits).padStart(2, "0");
  forms ??= grammar();
  const parts = forms.map((form) => form.exec(input)?.groups).find(Boolean) ??
    fail("FORG0010", `${quote(text)} is not a date of the form "Wed, 06 Jun 1994 07:29:35 GMT"`);
  const { year, month, day, hours, minutes, seconds = "00", sign = "-", zone, offsetHours, offsetMinutes } = parts;
  const lexical = `${year.padStart(4, "19")}-${pad(MONTHS.indexOf(month) + 1)}-${pad(day)}` +
    `T${pad(hours)}:${minutes}:${seconds}${sign}${pad(offsetHours ?? ZONES[zone])}:${pad(offsetMinutes)}`;
  return parseDateTime(lexical, XS_DATE_TIME) ?? fail("FORG0010", `There is no such date and time as ${quote(text)}`);
}
