/** `fn:format-number` (Functions and Operators section 4.7.5). */
import type { DecimalFormat } from "../../model/decimal_format.ts";
import { groupDigits, groupFraction, inFamily } from "../../numbering/digits.ts";
import { toDouble } from "../../model/atomic/cast.ts";
import { Decimal } from "../../model/atomic/decimal.ts";
import { Float, shortestFloat } from "../../model/atomic/floating.ts";
import { POWERS_OF_TEN } from "../../model/atomic/integer.ts";
import { isFloating, type Numeric, promoteToDecimal } from "../../model/atomic/numeric.ts";
import type { NumberRules } from "../../model/dialect.ts";
import { parseNumberPicture, type SubPicture } from "./number_picture.ts";
import { parseXslt1Picture } from "./xslt1_picture.ts";

/** The digits of a double, rounded to some places and without the point; undefined if it is too near a tie to tell. */
function quickDigits(magnitude: number, places: number): string | undefined {
  // Below 1e12, the rounding error of the product is far less than the margin around a tie.
  const scaled = magnitude * POWERS_OF_TEN[places];
  const rounded = Math.round(scaled);
  return scaled < 1e12 && Math.abs(scaled - rounded) < 0.499 ? String(rounded) : undefined;
}

/**
 * The digits of a double as libxslt rounds them: in binary, and a tie upwards. Undefined beyond the digits that a
 * double has.
 */
function libxsltDigits(magnitude: number, places: number): string | undefined {
  const rounded = Math.floor(magnitude * POWERS_OF_TEN[places] + 0.5);
  return Number.isSafeInteger(rounded) ? String(rounded) : undefined;
}

/** A picture string with its decimal format. */
export class NumberFormat {
  private readonly positive: SubPicture;
  private readonly negative: SubPicture;
  declare private readonly zero: number;

  constructor(
    picture: string,
    private readonly symbols: DecimalFormat,
    private readonly rules: NumberRules = "xpath3",
  ) {
    const asInXslt1 = rules === "xpath3" ? undefined : parseXslt1Picture(picture, symbols);
    [this.positive, this.negative] = asInXslt1 ?? parseNumberPicture(picture, symbols);
    this.zero = symbols["zero-digit"].codePointAt(0)!;
  }

  format(value: Numeric | undefined): string {
    if (value === undefined) return this.symbols.NaN;
    if (this.rules === "libxslt") return this.formatDouble(toDouble(value), false);
    if (isFloating(value)) return this.formatDouble(value.value, value instanceof Float);
    const decimal = promoteToDecimal(value);
    const isNegative = decimal.unscaled < 0;
    const picture = isNegative ? this.negative : this.positive;
    const adjusted = decimal.multiply(Decimal.of(isNegative ? -picture.multiplier : picture.multiplier));
    return picture.prefix + this.exactly(adjusted, picture) + picture.suffix;
  }

  private formatDouble(value: number, isFloat: boolean): string {
    if (Number.isNaN(value)) return this.symbols.NaN;
    const picture = value < 0 || (Object.is(value, -0) && this.rules === "xpath3") ? this.negative : this.positive;
    const product = Math.abs(value) * picture.multiplier;
    const adjusted = isFloat ? shortestFloat(Math.fround(product)) : product;
    const isLibxslt = this.rules === "libxslt";
    if (adjusted === Infinity && isLibxslt) {
      return (value < 0 ? this.symbols["minus-sign"] : "") + this.symbols.infinity;
    }
    if (adjusted === Infinity) return picture.prefix + this.symbols.infinity + picture.suffix;
    const round = isLibxslt ? libxsltDigits : quickDigits;
    const digits = picture.minimumExponent === 0 ? round(adjusted, picture.maximumFraction) : undefined;
    const text = digits ? this.mantissa(digits, picture) : this.exactly(Decimal.shortest(adjusted), picture);
    return picture.prefix + text + picture.suffix;
  }

  private exactly(magnitude: Decimal, picture: SubPicture): string {
    const { unscaled, scale } = magnitude;
    const { maximumFraction, minimumExponent } = picture;
    const isScaled = minimumExponent > 0 && unscaled !== 0;
    const exponent = isScaled ? String(unscaled).length - scale - picture.scalingFactor : 0;
    const rounded = Decimal.of(unscaled, scale + exponent).round(maximumFraction, "half-even");
    const mantissa = this.mantissa(String(rounded.scaledTo(maximumFraction)), picture);
    if (minimumExponent === 0) return mantissa;
    return mantissa + this.symbols["exponent-separator"] + (exponent < 0 ? this.symbols["minus-sign"] : "") +
      inFamily(String(Math.abs(exponent)).padStart(minimumExponent, "0"), this.zero);
  }

  /** Lays out ASCII digits, of which the last `maximumFraction` are the fraction. */
  private mantissa(digits: string, picture: SubPicture): string {
    const padded = (digits === "0" ? "" : digits).padStart(picture.minimumInteger + picture.maximumFraction, "0");
    const point = padded.length - picture.maximumFraction;
    let end = padded.length;
    while (end > point + picture.minimumFraction && padded[end - 1] === "0") end--;
    const integer = groupDigits(padded.slice(0, point), this.zero, picture.integerGrouping);
    if (end === point) return integer;
    return integer + this.symbols["decimal-separator"] +
      groupFraction(padded.slice(point, end), this.zero, picture.fractionSeparators);
  }
}
