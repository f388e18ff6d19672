import { numberValue } from "../model/accessors.ts";
import { count, EMPTY, head, IntegerRange, isItem, type Item, type Sequence, toArray } from "../model/sequence.ts";
import { atomicTypeOf, XS_INTEGER } from "../model/types/atomic_type.ts";
import type { ItemType } from "../model/types/item_type.ts";
import { Kinds } from "../model/types/item_type.ts";
import {
  cardinalityOf,
  kindOf,
  ONE,
  ONE_STRING,
  SequenceType,
  typeOfKinds,
  unionOf,
} from "../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "./expression.ts";
import { valueToXPath } from "./value_syntax.ts";

function typeOfItem(item: Item): ItemType {
  return atomicTypeOf(item) ?? typeOfKinds(kindOf(item));
}

/** A value that is known at compile time. */
export class Literal extends Expression {
  /** Makes the expression that always gives this value. */
  constructor(readonly value: Sequence = EMPTY) {
    super();
  }

  /** The type of the value. */
  protected override inferType(): SequenceType {
    const { value } = this;
    if (typeof value === "string") return ONE_STRING;
    const length = count(value);
    if (length === 0) return SequenceType.EMPTY;
    if (isItem(value)) return new SequenceType(typeOfItem(value), ONE);
    const item = value instanceof IntegerRange ? XS_INTEGER : toArray(value).map(typeOfItem).reduce(unionOf);
    return new SequenceType(item, cardinalityOf(length));
  }

  /** The value in XPath syntax. */
  protected override label(): string {
    return valueToXPath(this.value);
  }

  /** The value in XPath syntax. */
  override toString(): string {
    return this.label();
  }

  /** Gives the value. */
  override elaborateSequence(): Evaluator<Sequence> {
    const value = count(this.value) === 1 ? head(this.value)! : this.value;
    return () => value;
  }

  /** Gives the first item. */
  override elaborateItem(): Evaluator<Item | undefined> {
    const item = head(this.value);
    return () => item;
  }

  /** Gives the first item's string. */
  override elaborateString(): Evaluator<string | undefined> {
    if (!this.type.isOne(Kinds.ATOMIC)) return super.elaborateString();
    const text = String(head(this.value));
    return () => text;
  }

  /** Gives the first item's number. */
  override elaborateNumber(): Evaluator<number> {
    if (!this.type.isOne(Kinds.ATOMIC)) return super.elaborateNumber();
    const number = numberValue(head(this.value));
    return () => number;
  }
}

/** Whether an expression is the literal empty sequence. */
export function isNothing(expression: Expression): boolean {
  return expression instanceof Literal && count(expression.value) === 0;
}
