import { rethrowExhaustion } from "../model/error.ts";

/** How a language writes numbers in words. All words are in lower case, and all numbers are safe integers from 0. */
export interface Language {
  cardinal(value: number): string;
  /** @param variant An ending such as `-er`, a CLDR rule set such as `%spellout-ordinal-feminine`, or anything else. */
  ordinal(value: number, variant: string): string;
  /** What follows the digits of an ordinal number. */
  ordinalSuffix(value: number, variant: string): string;
}

/** The groups of three digits of a number that are not zero, highest first, each with its power of a thousand. */
export function thousands(value: number): [group: number, power: number][] {
  const groups: [number, number][] = [];
  for (let power = 0; value > 0; power++, value = Math.floor(value / 1000)) {
    if (value % 1000 > 0) groups.unshift([value % 1000, power]);
  }
  return groups;
}

/** Whether the platform has the names of dates in a language. */
export function isKnownToIntl(language: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(language).length > 0;
  } catch (error) {
    rethrowExhaustion(error);
    return false;
  }
}
