/** Reads a picture of `fn:format-number` as XSLT 1.0 does (section 12.3 there), which is Java's way and libxslt's. */
import type { DecimalFormat } from "../../model/decimal_format.ts";
import { groupingOf, NO_GROUPING } from "../../numbering/digits.ts";
import { roleOf, type SubPicture } from "./number_picture.ts";

/** A prefix, optional and then mandatory digits with separators among them, a fraction, and a suffix. */
const SHAPE = /^([^0#.,]*)([#,]*[0,]*)(\.[0,]*[#,]*)?([^0#.,]*)$/;
const EXPONENT = /[0#.]e0/;

const digitsIn = (roles: string, signs: RegExp): number => roles.match(signs)?.length ?? 0;

/** The characters of each sub-picture, and their roles. What is between apostrophes has none. */
function split(picture: string, format: DecimalFormat): { characters: string[]; roles: string }[] {
  let part: { characters: string[]; roles: string } = { characters: [], roles: "" };
  const parts = [part];
  for (const [token, quoted] of picture.matchAll(/''|'((?:[^']|'')+)'|[^]/gu)) {
    const characters = [...(quoted ?? token).replaceAll("''", "'")];
    if (token === format["pattern-separator"]) {
      part = { characters: [], roles: "" };
      parts.push(part);
    } else {
      part.characters.push(...characters);
      part.roles += token[0] === "'" && token.length > 1 ? " ".repeat(characters.length) : roleOf(token, format);
    }
  }
  return parts;
}

/** The sub-pictures for positive and for negative numbers; undefined if XSLT 1.0 has no such picture. */
export function parseXslt1Picture(picture: string, format: DecimalFormat): [SubPicture, SubPicture] | undefined {
  const [first, second] = split(picture, format);
  const match = SHAPE.exec(first.roles);
  if (!match || EXPONENT.test(first.roles) || digitsIn(first.roles, /[%‰]/g) > 1) return undefined;
  const [, , integer, fraction = ""] = match;
  const maximumFraction = digitsIn(fraction, /[0#]/g);
  const hasNoZero = !first.roles.includes("0");
  const size = /,([0#]+)$/.exec(integer)?.[1].length;
  const affixes = ({ characters, roles }: typeof first): Pick<SubPicture, "prefix" | "suffix" | "multiplier"> => {
    const start = roles.search(/[0#.,]|$/);
    const end = Math.max(start, roles.search(/[^0#.,]*$/));
    return {
      prefix: characters.slice(0, start).join(""),
      suffix: characters.slice(end).join(""),
      multiplier: roles.includes("%") ? 100 : roles.includes("‰") ? 1000 : 1,
    };
  };
  const hasIntegerDigit = hasNoZero && (integer.includes("#") || maximumFraction === 0);
  const positive: SubPicture = {
    ...affixes(first),
    minimumInteger: hasIntegerDigit ? 1 : digitsIn(integer, /0/g),
    minimumFraction: hasNoZero && !hasIntegerDigit ? 1 : digitsIn(fraction, /0/g),
    maximumFraction,
    minimumExponent: 0,
    scalingFactor: 0,
    integerGrouping: size ? groupingOf(new Map([[size, format["grouping-separator"]]]), size + 1) : NO_GROUPING,
    fractionSeparators: new Map(),
  };
  if (fraction === ".") Object.assign(positive, { suffix: format["decimal-separator"] + positive.suffix });
  // Only the prefix and suffix of the second sub-picture count, and only if they tell it from the first.
  const signed = second && { ...positive, ...affixes(second) };
  const isDistinct = signed && (signed.prefix !== positive.prefix || signed.suffix !== positive.suffix);
  return [positive, isDistinct ? signed : { ...positive, prefix: format["minus-sign"] + positive.prefix }];
}

/** What libxslt uses in place of a picture that it cannot read. */
export function fallbackPicture(format: DecimalFormat): string {
  return format["zero-digit"] + format["decimal-separator"] + format["zero-digit"] + format.digit.repeat(3);
}
