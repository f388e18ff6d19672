/** The names of months, days and eras. English needs no `Intl`, which is slow to start. */
import { isKnownToIntl } from "../../numbering/language.ts";
import { remembering } from "../../model/remember.ts";

/** A name in full, and its conventional abbreviation. */
export type Name = readonly [full: string, short: string];

export interface DateNames {
  readonly months: readonly Name[];
  /** The names of the months as they stand beside a day, in languages where that takes another grammatical case. */
  readonly monthsWithDay?: readonly Name[];
  /** The names of the days, starting with Monday. */
  readonly weekdays: readonly Name[];
  /** The names for the time before noon and the time from noon on. */
  readonly halfDays: readonly Name[];
  /** The names of the era before the year 1 and of the era from it on. */
  readonly eras: readonly Name[];
}

const abbreviated = (names: string): Name[] => names.split(" ").map((name) => [name, name.slice(0, 3)]);

function makeEnglishNames(): DateNames {
  return {
    months: abbreviated("January February March April May June July August September October November December"),
    weekdays: abbreviated("Monday Tuesday Wednesday Thursday Friday Saturday Sunday"),
    halfDays: abbreviated("am pm"),
    eras: abbreviated("BC AD"),
  };
}

let english: DateNames | undefined;

/** The names in English, which every platform has. */
export function englishNames(): DateNames {
  return english ??= makeEnglishNames();
}

function intlNames(language: string): DateNames {
  const names = (
    type: Intl.DateTimeFormatPartTypes,
    options: Intl.DateTimeFormatOptions[],
    instants: number[],
  ): Name[] => {
    const formats = options.map((more) =>
      new Intl.DateTimeFormat(language, { timeZone: "UTC", calendar: "gregory", ...more })
    );
    return instants.map((instant) => {
      const [full, short = full] = formats.map((format) => {
        // Some languages have a number and a sign for a month, as two parts.
        const name = format.formatToParts(instant).find((part) => part.type === type)?.value;
        return name === undefined || (type === "month" && !options[0].day) ? format.format(instant) : name;
      });
      return [full, short.replace(/\.$/, "")];
    });
  };
  const each = (length: number, instant: (index: number) => number): number[] =>
    Array.from({ length }, (_, i) => instant(i));
  const starts = each(12, (i) => Date.UTC(2001, i));
  const months = names("month", [{ month: "long" }, { month: "short" }], starts);
  const withDay = names("month", [{ month: "long", day: "numeric" }, { month: "short", day: "numeric" }], starts);
  return {
    months,
    monthsWithDay: withDay.map((name, i) =>
      /\d/.test(name[0]) ? months[i] : [name[0], /\d/.test(name[1]) ? months[i][1] : name[1]]
    ),
    // 2001 began on a Monday.
    weekdays: names("weekday", [{ weekday: "long" }, { weekday: "short" }], each(7, (i) => Date.UTC(2001, 0, i + 1))),
    halfDays: names("dayPeriod", [{ hour: "numeric", hour12: true }], each(2, (i) => Date.UTC(2001, 0, 1, 9 + 6 * i))),
    eras: names("era", [{ era: "short" }], [Date.UTC(-100, 0), 0]),
  };
}

/** The names in a language; undefined if the platform does not have it. */
export const dateNames: (language: string) => DateNames | undefined = remembering((language: string) =>
  /^(en(-|$)|$)/i.test(language) ? englishNames() : isKnownToIntl(language) ? intlNames(language) : undefined
);
