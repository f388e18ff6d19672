/**
 * The conversions in which XSLT 1.0 differs from the compatibility mode of 3.0. Type checking removes each one where
 * the type of its operand makes it needless.
 */
import { Double } from "../../model/atomic/floating.ts";
import { isNumeric } from "../../model/atomic/numeric.ts";
import { numberToText, readNumber } from "../../model/atomic/xpath1_numbers.ts";
import type { Dialect, NumberRules } from "../../model/dialect.ts";
import { count, head, isItem, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { leafNode } from "../../model/tree/small_trees.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { kindOf, ONE, SequenceType, typeOfKinds, ZERO } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import { Literal } from "../literal.ts";
import type { Operand, Usage } from "../operand.ts";
import { Depends } from "../traits.ts";

const TEXTUAL = Kinds.NODE | Kinds.STRING | Kinds.UNTYPED;
const XPATH1_VALUES = Kinds.NUMERIC | Kinds.STRING | Kinds.UNTYPED | Kinds.BOOLEAN;

/** Turns the items of some kinds into another kind, and leaves the rest, which XPath 1.0 may not know, as they are. */
abstract class XPath1Conversion extends Expression {
  declare readonly base: Operand;

  constructor(base: Expression, protected readonly from: number, private readonly to: number, usage: Usage) {
    super();
    this.base = this.operand(base, { usage, atomized: usage === "absorption" });
    this.at(base.location);
  }

  protected override inferType(): SequenceType {
    const { item, cardinality } = this.base.expression.type;
    return new SequenceType(typeOfKinds(item.kinds & ~this.from | this.to), cardinality);
  }

  protected override specialize(): Expression {
    const base = this.base.expression;
    return base.type.item.overlaps(this.from) && base.type.cardinality > ZERO ? this : base;
  }

  override toString(): string {
    return String(this.base.expression);
  }
}

/** Numbers as the text that XPath 1.0 gives them. */
export class NumbersAsText extends XPath1Conversion {
  /** @param kinds The kinds of number to convert. Integers and decimals are written alike in every version. */
  constructor(base: Expression, private readonly rules: NumberRules, kinds: number = Kinds.DOUBLE) {
    super(base, kinds, Kinds.STRING, "transmission");
  }

  protected override label(): string {
    return "numbers as text";
  }

  private convert(item: Item): Item {
    if (item instanceof Double) return numberToText(item.value, this.rules);
    return this.from !== Kinds.DOUBLE && isNumeric(item) ? String(item) : item;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const base = this.base.expression.elaborateSequence();
    return (context) => {
      const value = base(context);
      if (typeof value === "string" || value instanceof XdmNode) return value;
      return isItem(value) ? this.convert(value) : toArray(value).map((item) => this.convert(item));
    };
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    const { expression } = this.base;
    const { rules } = this;
    if (expression.type.isOne(Kinds.DOUBLE)) {
      const number = expression.elaborateNumber();
      return (context) => numberToText(number(context), rules);
    }
    const base = expression.elaborateItem();
    return (context) => {
      const item = base(context);
      return typeof item === "string" || item === undefined ? item : this.convert(item);
    };
  }
}

/** The first item, as the number that XPath 1.0 reads from it if it is text or a node. */
export class TextAsNumber extends XPath1Conversion {
  constructor(base: Expression, private readonly rules: NumberRules) {
    super(base, TEXTUAL, Kinds.DOUBLE, "absorption");
  }

  protected override inferType(): SequenceType {
    return new SequenceType(super.inferType().item, ONE);
  }

  protected override label(): string {
    return "text as number";
  }

  override elaborateItem(): Evaluator<Item> {
    const base = this.base.expression.elaborateItem();
    const { rules } = this;
    return (context) => {
      const item = base(context);
      if (typeof item === "number" || item instanceof Double) return item;
      return item === undefined || kindOf(item) & TEXTUAL ? new Double(readNumber(item, rules)) : item;
    };
  }

  override elaborateNumber(): Evaluator<number> {
    return elaborateXPath1Number(this.base.expression, this.rules);
  }
}

/** What `xsl:copy-of` copies in XSLT 1.0 (section 11.3 there): a lone string, number or boolean is a text node. */
export class ValueAsTextNode extends XPath1Conversion {
  constructor(base: Expression) {
    super(base, XPATH1_VALUES, Kinds.TEXT, "transmission");
  }

  protected override inferType(): SequenceType {
    const { type } = this.base.expression;
    return type.allowsMany ? type.or(super.inferType()) : super.inferType();
  }

  protected override ownDependencies(): number {
    return Depends.NEW_NODES;
  }

  protected override label(): string {
    return "value as text node";
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const base = this.base.expression.elaborateSequence();
    return (context) => {
      const value = base(context);
      const only = count(value) === 1 ? head(value) : undefined;
      return only !== undefined && kindOf(only) & XPATH1_VALUES ? leafNode(TEXT, String(only)) : value;
    };
  }
}

/** Works like `Expression.elaborateNumber`, but reads text as a number by the given rules. */
export function elaborateXPath1Number(expression: Expression, rules: NumberRules): Evaluator<number> {
  const { item } = expression.type;
  if (rules === "xpath3" || !item.overlaps(TEXTUAL)) return expression.elaborateNumber();
  if (item.within(TEXTUAL) && expression.dependencies & Depends.NEW_NODES) {
    const string = expression.elaborateString();
    return (context) => readNumber(string(context), rules);
  }
  const first = expression.elaborateItem();
  return (context) => readNumber(first(context), rules);
}

/** An expression whose value is about to be taken as text, in a dialect. */
export function asText(expression: Expression, { numbers }: Dialect): Expression {
  const isText = expression instanceof Literal && typeof expression.value === "string";
  return numbers === "xpath3" || isText ? expression : new NumbersAsText(expression, numbers);
}

/** An expression whose value is about to be taken as a number, in a dialect. */
export function asNumber(expression: Expression, { numbers }: Dialect): Expression {
  const isNumber = expression instanceof Literal && typeof expression.value === "number";
  return numbers === "xpath3" || isNumber ? expression : new TextAsNumber(expression, numbers);
}
