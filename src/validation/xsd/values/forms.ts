import { type AtomicType, XS_INTEGER } from "../../../model/types/atomic_type.ts";
import { INTEGER_RANGES } from "../../../model/atomic/lexical.ts";

const EXAMPLES: Readonly<Record<string, string>> = {
  boolean: "true or false",
  decimal: "-12.5",
  integer: "-12",
  float: "1.5E3",
  double: "1.5E3",
  duration: "P1Y2M3DT4H",
  yearMonthDuration: "P1Y2M",
  dayTimeDuration: "P3DT4H",
  dateTime: "2024-12-31T23:59:00",
  dateTimeStamp: "2024-12-31T23:59:00Z",
  date: "2024-12-31",
  time: "23:59:00",
  gYearMonth: "2024-12",
  gYear: "2024",
  gMonthDay: "--12-31",
  gMonth: "--12",
  gDay: "---31",
  hexBinary: "0FB7",
  language: "en-GB",
};

/** What the text of a built-in type looks like, to follow the word "expected". */
export function describeForm(type: AtomicType): string {
  if (type !== XS_INTEGER && type.derivesFrom(XS_INTEGER)) {
    const [least, greatest] = INTEGER_RANGES[type.local];
    const range = (least > -Infinity ? ` from ${least}` : "") + (greatest < Infinity ? ` up to ${greatest}` : "");
    return `an ${type} (a whole number${range})`;
  }
  if (type.local === "QName" || type.local === "NOTATION") return `an ${type} (a name whose prefix is declared)`;
  return type.local in EXAMPLES ? `an ${type} (such as ${EXAMPLES[type.local]})` : `an ${type}`;
}
