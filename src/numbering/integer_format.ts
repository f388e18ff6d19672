/** Format tokens, which `fn:format-integer`, the date formatting functions and `xsl:number` share. */
import type { Integer } from "../model/atomic/atomic_value.ts";
import { ASCII_ZERO, type DigitPattern, groupDigits, type Grouping, NO_GROUPING } from "./digits.ts";
import { ENGLISH } from "./english.ts";
import { FRENCH } from "./french.ts";
import { GERMAN } from "./german.ts";
import { ITALIAN } from "./italian.ts";
import { isKnownToIntl, type Language } from "./language.ts";
import { type NumberingSequence, sequenceFor } from "./sequences.ts";

export interface NumberingOptions {
  /** A language tag. The default, also for a language that has no words here, is English. */
  readonly language?: string;
  /** Undefined for cardinal numbers; otherwise the variant of the ordinal ones, which may be "". */
  readonly ordinal?: string;
  readonly traditional?: boolean;
  /** The grouping of decimal digits, in place of the pattern's. */
  readonly grouping?: Grouping;
}

export type IntegerFormat = (value: Integer) => string;

const LANGUAGES = new Map([["de", GERMAN], ["fr", FRENCH], ["it", ITALIAN]]);

function languageFor(tag = ""): Language {
  return LANGUAGES.get(tag.split("-")[0].toLowerCase()) ?? ENGLISH;
}

/** Whether a tag names a language that the platform knows, other than English. */
function isAnotherLanguage(tag = ""): boolean {
  return !/^(en(-|$)|$)/i.test(tag) && isKnownToIntl(tag);
}

/** The pattern `1`, which is also what an unknown token means. */
export const PLAIN_DIGITS: DigitPattern = { zero: ASCII_ZERO, mandatory: 1, signs: 1, grouping: NO_GROUPING };

/** The text with the first letter of each word in upper case, apart from the conjunctions in numbers. */
function titleCase(text: string): string {
  return text.replace(/(?<![^ -])(?!and |et )\p{Ll}/gu, (letter) => letter.toUpperCase());
}

function words(token: string, { language: tag, ordinal }: NumberingOptions): NumberingSequence | undefined {
  if (token !== "w" && token !== "W" && token !== "Ww") return undefined;
  const language = languageFor(tag);
  const isOrdinal = ordinal !== undefined && !ordinal.startsWith("%spellout-cardinal");
  return (value) => {
    const text = isOrdinal ? language.ordinal(value, ordinal) : language.cardinal(value);
    return token === "w" ? text : token === "W" ? text.toUpperCase() : titleCase(text);
  };
}

function digits(pattern: DigitPattern, options: NumberingOptions): IntegerFormat {
  const { zero, mandatory } = pattern;
  const { grouping = pattern.grouping } = options;
  const language = languageFor(options.language);
  // Digits can be read in any language, so where a language's ordinal suffixes are not known, none is added.
  const ordinal = options.ordinal !== undefined && language === ENGLISH && isAnotherLanguage(options.language)
    ? undefined
    : options.ordinal;
  return (value) => {
    const text = groupDigits(String(value).padStart(mandatory, "0"), zero, grouping);
    if (ordinal === undefined) return text;
    // For a number beyond the safe integers, only the last digits decide the suffix.
    return text + language.ordinalSuffix(typeof value === "number" ? value : Number(value % 100n) + 100, ordinal);
  };
}

/**
 * The format for a primary format token (Functions and Operators section 4.6.1). A decimal digit pattern is passed
 * already parsed.
 */
export function integerFormat(token: string | DigitPattern, options: NumberingOptions = {}): IntegerFormat {
  const decimal = digits(typeof token === "string" ? PLAIN_DIGITS : token, options);
  const sequence = typeof token === "string"
    ? words(token, options) ?? sequenceFor(token, options.traditional ?? false)
    : undefined;
  const format: IntegerFormat = (value) =>
    value < 0 ? `-${format(-value)}` : (typeof value === "number" ? sequence?.(value) : undefined) ?? decimal(value);
  return format;
}
