/** Reads the picture string of `fn:format-number` (Functions and Operators sections 4.7.3 and 4.7.4). */
import type { DecimalFormat } from "../../model/decimal_format.ts";
import { type Grouping, groupingOf } from "../../numbering/digits.ts";
import { fail, quote } from "../../model/error.ts";

/** The variables that the analysis of a sub-picture sets. */
export interface SubPicture {
  readonly prefix: string;
  readonly suffix: string;
  /** 100 for a percentage, 1000 for per-mille, and otherwise 1. */
  readonly multiplier: number;
  readonly minimumInteger: number;
  readonly minimumFraction: number;
  readonly maximumFraction: number;
  /** Zero if there is no exponent. */
  readonly minimumExponent: number;
  readonly scalingFactor: number;
  readonly integerGrouping: Grouping;
  readonly fractionSeparators: ReadonlyMap<number, string>;
}

/** The character of the default decimal format that has the same role as this one, or a space for none. */
export function roleOf(character: string, format: DecimalFormat): string {
  const digit = character.codePointAt(0)! - format["zero-digit"].codePointAt(0)!;
  if (digit >= 0 && digit <= 9) return "0";
  if (character === format.digit) return "#";
  if (character === format["decimal-separator"]) return ".";
  if (character === format["grouping-separator"]) return ",";
  if (character === format["exponent-separator"]) return "e";
  return character === format.percent ? "%" : character === format["per-mille"] ? "‰" : " ";
}

const occurrences = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** The grouping separators among some roles, by the number of digit signs before each. */
function separatorsIn(roles: string[], separator: string): Map<number, string> {
  const separators = new Map<number, string>();
  let signs = 0;
  for (const role of roles) {
    if (role === ",") separators.set(signs, separator);
    else signs++;
  }
  return separators;
}

/** What is wrong with the part from the first active character to the last, if anything is. */
function faultIn(active: string, multipliers: number): string | undefined {
  const [mantissa, exponent] = active.split("e");
  if (!/[0#]/.test(mantissa)) return "it has no digit sign";
  if (/[ %‰]/.test(active)) return "it has a passive character among its digit signs and separators";
  if (/\..*\./.test(active)) return "it has two decimal separators";
  if (multipliers > 1) return "it has more than one percent or per-mille sign";
  if (/,[,.]|\.,|^[^.]*,$/.test(mantissa)) return "a grouping separator is not between digit signs";
  if (/^[^.]*0[^.]*#|\..*#.*0/.test(mantissa)) return "an optional digit sign is nearer the point than a mandatory one";
  if (exponent === undefined) return undefined;
  if (multipliers > 0) return "it has both an exponent and a percent or per-mille sign";
  return /^[^e]*e0+$/.test(active) ? undefined : "its exponent is not just digits";
}

function parseSubPicture(text: string, format: DecimalFormat, reject: (fault: string) => never): SubPicture {
  const characters = [...text];
  const roles = characters.map((character) => roleOf(character, format)).join("");
  const match = /[0#.,](?:.*[0#.,])?/.exec(roles);
  const active = match?.[0] ?? "";
  const start = match?.index ?? 0;
  const fault = faultIn(active, occurrences(roles, /[%‰]/g));
  if (fault) reject(fault);
  const [mantissa, exponent = ""] = active.split("e");
  const [integer, fraction = ""] = mantissa.split(".");
  const scalingFactor = occurrences(integer, /0/g);
  const separator = format["grouping-separator"];
  let minimumInteger = scalingFactor;
  let minimumFraction = occurrences(fraction, /0/g);
  let maximumFraction = occurrences(fraction, /[0#]/g);
  if (minimumInteger === 0 && maximumFraction === 0) {
    if (exponent) minimumFraction = maximumFraction = 1;
    else minimumInteger = 1;
  }
  if (exponent && minimumInteger === 0 && integer.includes("#")) minimumInteger = 1;
  if (minimumInteger === 0 && minimumFraction === 0) minimumFraction = 1;
  return {
    prefix: characters.slice(0, start).join(""),
    suffix: characters.slice(start + active.length).join(""),
    multiplier: roles.includes("%") ? 100 : roles.includes("‰") ? 1000 : 1,
    minimumInteger,
    minimumFraction,
    maximumFraction,
    minimumExponent: exponent.length,
    scalingFactor,
    integerGrouping: groupingOf(separatorsIn([...integer].reverse(), separator), occurrences(integer, /[0#]/g)),
    fractionSeparators: separatorsIn([...fraction], separator),
  };
}

/** The sub-pictures for positive and for negative numbers. */
export function parseNumberPicture(picture: string, format: DecimalFormat): [SubPicture, SubPicture] {
  const reject = (fault: string): never => fail("FODF1310", `The picture ${quote(picture)} is invalid: ${fault}`);
  const texts = picture.split(format["pattern-separator"]);
  if (texts.length > 2) reject("it has more than two sub-pictures");
  const [positive, negative] = texts.map((text) => parseSubPicture(text, format, reject));
  return [positive, negative ?? { ...positive, prefix: format["minus-sign"] + positive.prefix }];
}
