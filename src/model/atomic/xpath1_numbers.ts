/** Conversions between numbers and text in XPath 1.0 (sections 4.2 and 4.4 there), and in libxslt. */
import { numberValue } from "../accessors.ts";
import type { NumberRules } from "../dialect.ts";
import type { Item } from "../sequence.ts";
import { XdmNode } from "../tree/node.ts";
import { trim } from "../whitespace.ts";
import { Decimal } from "./decimal.ts";
import { parseDouble } from "./floating.ts";
import { UntypedAtomic } from "./strings.ts";

/** Writes a double with as many digits as distinguish it from its neighbours, and no exponent. */
function plainDigits(value: number): string {
  const text = String(value);
  const match = /^(-?)(\d)\.?(\d*)e(.*)$/.exec(text);
  if (!match) return text;
  const [, sign, first, rest, exponent] = match;
  const digits = first + rest;
  const power = Number(exponent);
  return sign + (power < 0 ? `0.${"0".repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, "0"));
}

/**
 * C rounds an exact tie to even, and JavaScript rounds it upwards. This rounds a tie to even before JavaScript sees it.
 */
function withoutTie(value: number, places: number): number {
  const mayTie = /5(?:e|$)/.test(value.toExponential(16).replace(/0+e/, "e"));
  return mayTie ? Decimal.exactly(value).round(places, "half-even").toNumber() : value;
}

/**
 * Writes a number as libxslt does: with fifteen digits, and with an exponent in C's style if it is very large or very
 * small and is not a 32-bit integer.
 */
function libxsltDigits(value: number): string {
  const magnitude = Math.abs(value);
  if (!Number.isFinite(value) || (Number.isInteger(value) && value > -(2 ** 31) && value < 2 ** 31 - 1)) {
    return String(value);
  }
  if (magnitude > 1e9 || magnitude < 1e-5) {
    return withoutTie(value, 14 - Math.floor(Math.log10(magnitude))).toExponential(14).replace(
      /\.?0*e(.)(\d+)/,
      (_, sign, power) => `e${sign}${power.padStart(2, "0")}`,
    );
  }
  const power = Math.trunc(Math.log10(magnitude));
  const places = power > 0 ? 14 - power : 15 - power;
  return withoutTie(value, places).toFixed(places).replace(/\.?0+$/, "");
}

/** `string()` of a number. */
export function numberToText(value: number, rules: NumberRules): string {
  return rules === "libxslt" ? libxsltDigits(value) : plainDigits(value);
}

/**
 * Reads a number in XPath 1.0, which has no plus sign and no "INF". It has no exponent either, but every processor in
 * use reads one.
 */
function readXPath1(text: string): number | undefined {
  const value = parseDouble(text);
  return value === undefined || (text.length > 1 && /^\s*\+|INF/.test(text)) ? undefined : value;
}

/** libxml2 also takes a sign or an exponent that has no digits. */
function readLibxslt(text: string): number | undefined {
  const value = readXPath1(text);
  if (value !== undefined) return value;
  const match = /^(-?(?:\d+\.?\d*|\.\d+))[eE][+-]?$|^-(?:[eE][+-]?\d*)?$/.exec(trim(text));
  return match ? Number(match[1] ?? "-0") : undefined;
}

/** The function that reads a number from text by these rules. It returns undefined for text that is not a number. */
export function numberReader(rules: NumberRules): (text: string) => number | undefined {
  return rules === "xpath3" ? parseDouble : rules === "xpath1" ? readXPath1 : readLibxslt;
}

/** `number()` of an item. */
export function readNumber(item: Item | undefined, rules: NumberRules): number {
  if (typeof item === "number") return item;
  if (item instanceof XdmNode) return item.tree.numberValue(item.row, numberReader(rules));
  const text = item instanceof UntypedAtomic ? item.value : item;
  return typeof text === "string" ? numberReader(rules)(text) ?? NaN : numberValue(text);
}
