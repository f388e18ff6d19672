import { type Evaluator, Expression } from "../../expressions/expression.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { FORMAT_ATTRIBUTES, type FormatAttributes, ListFormat } from "../../numbering/list_format.ts";
import { atomizeToArray, describe } from "../../model/accessors.ts";
import type { Atomic, Integer } from "../../model/atomic/atomic_value.ts";
import { toDouble } from "../../model/atomic/cast.ts";
import { Decimal } from "../../model/atomic/decimal.ts";
import { truncateDouble } from "../../model/atomic/integer.ts";
import { DerivedInteger } from "../../model/atomic/numeric.ts";
import { located } from "../../model/error.ts";
import { remembering } from "../../model/remember.ts";
import { ONE_STRING, type SequenceType } from "../../model/types/sequence_type.ts";
import type { NumberingLevel } from "./node_counter.ts";
import { stringOf } from "./simple_content.ts";

/** The nearest integer, without a detour through `xs:double` for a value that has more digits; or NaN. */
function nearestInteger(value: Atomic): Integer {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (value instanceof DerivedInteger) return value.value;
  if (value instanceof Decimal) return value.round(0, "half-up").unscaled;
  const number = toDouble(value);
  return Number.isFinite(number) ? truncateDouble(Math.round(number)) : NaN;
}

/** The text that `xsl:number` makes of its `value`, or of a `PlaceMarker` (XSLT 12). */
export class NumberText extends Expression {
  declare private readonly value: Operand;
  declare private readonly names: readonly (keyof FormatAttributes<string>)[];
  declare private readonly templates: readonly Operand[];

  /**
   * @param attributes Value templates.
   * @param libxsltLevel Given if it is to number as libxslt does.
   */
  constructor(
    value: Expression,
    attributes: FormatAttributes<Expression>,
    private readonly backwardsCompatible: boolean,
    private readonly libxsltLevel?: NumberingLevel,
  ) {
    super();
    this.value = this.operand(value, ABSORBED);
    this.names = FORMAT_ATTRIBUTES.filter((name) => attributes[name]);
    this.templates = this.names.map((name) => this.operand(attributes[name]!, ABSORBED));
  }

  protected override inferType(): SequenceType {
    return ONE_STRING;
  }

  protected override label(): string {
    return "xsl:number";
  }

  override elaborateItem(): Evaluator<string> {
    const { names, location } = this;
    const value = this.value.expression.elaborateSequence();
    const templates = this.templates.map(stringOf);
    const formatFor = remembering((...texts: string[]) =>
      new ListFormat(Object.fromEntries(names.map((name, i) => [name, texts[i]])))
    );
    return (context) => {
      try {
        const numbers = this.numbersOf(atomizeToArray(value(context)));
        if (numbers.length === 0 && this.libxsltLevel === "any") numbers.push(0);
        else if (numbers.length === 0 && this.libxsltLevel) return "";
        return formatFor(...templates.map((template) => template(context))).format(numbers);
      } catch (error) {
        throw located(error, location);
      }
    };
  }

  private numbersOf(values: readonly Atomic[]): Integer[] {
    if (this.backwardsCompatible) {
      const number = values.length === 0 ? NaN : nearestInteger(values[0]);
      return [number >= 0 ? number : number < 0 && this.libxsltLevel ? 0 : NaN];
    }
    return values.map((value) => {
      const number = nearestInteger(value);
      if (number >= 0) return number;
      throw this.error("XTDE0980", `xsl:number needs numbers that are not negative, but found ${describe(value)}`);
    });
  }
}
