/** The number to string conversion attributes of `xsl:number` (XSLT 12.4), and its `start-at`. */
import type { Integer } from "../model/atomic/atomic_value.ts";
import { addIntegers, parseInteger } from "../model/atomic/integer.ts";
import { parseAtomic } from "../model/atomic/lexical.ts";
import { fail, quote } from "../model/error.ts";
import { XS_LANGUAGE } from "../model/types/atomic_type.ts";
import { tokens, trim } from "../model/whitespace.ts";
import { type Grouping, parseDigitPattern } from "./digits.ts";
import { type IntegerFormat, integerFormat, PLAIN_DIGITS } from "./integer_format.ts";

/** The attributes that a {@linkcode ListFormat} is made from. */
export const FORMAT_ATTRIBUTES = [
  "format",
  "lang",
  "letter-value",
  "ordinal",
  "start-at",
  "grouping-separator",
  "grouping-size",
] as const;

export type FormatAttributes<T> = { [Name in typeof FORMAT_ATTRIBUTES[number]]?: T };

function reject(name: string, value: string, expected: string): never {
  return fail("XTDE0030", `The ${name} attribute of xsl:number is ${quote(value)}; expected ${expected}`);
}

function readOrdinal(value = ""): string | undefined {
  const token = trim(value);
  return ["", "no", "false", "0"].includes(token) ? undefined : ["yes", "true", "1"].includes(token) ? "" : token;
}

function readGrouping(separator: string | undefined, text: string | undefined): Grouping | undefined {
  if (text === undefined) return undefined;
  const size = Number(parseInteger(trim(text)) ?? reject("grouping-size", text, "an integer"));
  return separator === undefined || size <= 0 ? undefined : { separators: new Map([[size, separator]]), size };
}

/** What to add to the number at each level. */
function readOffsets(startAt = "1"): Integer[] {
  const starts = tokens(startAt);
  if (starts.length === 0 || !starts.every((start) => /^-?\d+$/.test(start))) {
    reject("start-at", startAt, "one or more integers");
  }
  return starts.map((start) => addIntegers(parseInteger(start)!, -1));
}

/** Writes a list of numbers, such as `2.1.4`. */
export class ListFormat {
  declare private readonly formats: readonly IntegerFormat[];
  /** `start-at` can take a number below zero, which is outside the range of every other format token. */
  declare private readonly negativeFormat: IntegerFormat;
  /** What goes before a number of each format, unless it is the first in the list. */
  declare private readonly separators: readonly string[];
  declare private readonly prefix: string;
  declare private readonly suffix: string;
  declare private readonly offsets: readonly Integer[];

  /** Raises XTDE0030 for a value that its attribute may not have. */
  constructor(attributes: FormatAttributes<string>) {
    const language = trim(attributes.lang ?? "");
    const letters = trim(attributes["letter-value"] ?? "alphabetic");
    if (language !== "" && !parseAtomic(language, XS_LANGUAGE)) reject("lang", language, `a language such as "en"`);
    if (letters !== "alphabetic" && letters !== "traditional") {
      reject("letter-value", letters, `"alphabetic" or "traditional"`);
    }
    const options = {
      language,
      ordinal: readOrdinal(attributes.ordinal),
      traditional: letters === "traditional",
      grouping: readGrouping(attributes["grouping-separator"], attributes["grouping-size"]),
    };
    // Punctuation and format tokens alternate, with punctuation, perhaps empty, at each end.
    const parts = (attributes.format ?? "1").split(/([\p{N}\p{L}]+)/u);
    const formatTokens = parts.length > 1 ? parts.filter((_, i) => i % 2 === 1) : ["1"];
    this.formats = formatTokens.map((token) => integerFormat(parseDigitPattern(token) ?? token, options));
    this.negativeFormat = integerFormat(PLAIN_DIGITS, options);
    this.separators = formatTokens.map((_, i) => i === 0 ? "." : parts[2 * i]);
    this.prefix = parts[0];
    this.suffix = parts.at(-1)!;
    this.offsets = readOffsets(attributes["start-at"]);
  }

  /** A NaN among the numbers is written as such. */
  format(numbers: readonly Integer[]): string {
    const { formats, offsets } = this;
    let text = this.prefix;
    for (let i = 0; i < numbers.length; i++) {
      const index = Math.min(i, formats.length - 1);
      const offset = offsets[Math.min(i, offsets.length - 1)];
      if (i > 0) text += this.separators[index];
      const number = Number.isNaN(numbers[i]) ? undefined : addIntegers(numbers[i], offset);
      text += number === undefined ? "NaN" : number < 0 ? this.negativeFormat(number) : formats[index](number);
    }
    return text + this.suffix;
  }
}
