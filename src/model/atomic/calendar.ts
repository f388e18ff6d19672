/** The proleptic Gregorian calendar, with a year 0 as in XSD 1.1. Days are counted from 1970-01-01. */

export const SECONDS_PER_DAY = 86_400;

/** The calendar repeats every 400 years. */
const DAYS_PER_ERA = 146_097;
/** The days from 0000-03-01 to 1970-01-01. Counting years from March puts the leap day last. */
const DAYS_BEFORE_EPOCH = 719_468;

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** The day number of a date. */
export function dayNumber(year: number, month: number, day: number): number {
  const fromMarch = (month + 9) % 12;
  const y = month > 2 ? year : year - 1;
  const leapDays = Math.floor(y / 4) - Math.floor(y / 100) + Math.floor(y / 400);
  return y * 365 + leapDays + Math.floor((153 * fromMarch + 2) / 5) + day - 1 - DAYS_BEFORE_EPOCH;
}

/** The inverse of {@linkcode dayNumber}. */
export function dateOfDay(number: number): [year: number, month: number, day: number] {
  let year = Math.floor((number + DAYS_BEFORE_EPOCH) * 400 / DAYS_PER_ERA) + 1;
  while (dayNumber(year, 3, 1) > number) year--;
  const dayOfYear = number - dayNumber(year, 3, 1);
  const fromMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - Math.floor((153 * fromMarch + 2) / 5) + 1;
  return fromMarch < 10 ? [year, fromMarch + 3, day] : [year + 1, fromMarch - 9, day];
}

/** The day of the week of a day number: 1 for Monday to 7 for Sunday. */
export function weekdayOf(number: number): number {
  return ((number + 3) % 7 + 7) % 7 + 1;
}
