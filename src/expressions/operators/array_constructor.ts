/** The array constructors (XPath 3.1 section 3.11.2.1). */
import { XdmArray } from "../../model/collections/array.ts";
import { type Item, SHORTEST_SLICE, toArray } from "../../model/sequence.ts";
import { ArrayType } from "../../model/types/function_types.ts";
import { ONE, SequenceType } from "../../model/types/sequence_type.ts";
import { type Evaluator, Expression } from "../expression.ts";
import type { Operand } from "../operand.ts";

/** `[a, b]`: a member for each expression. */
export class SquareArray extends Expression {
  constructor(members: readonly Expression[]) {
    super();
    for (const member of members) this.operand(member);
  }

  protected override inferType(): SequenceType {
    const member = this.operands().reduce((type, { expression }) => type.or(expression.type), SequenceType.NEVER);
    return new SequenceType(new ArrayType(member), ONE);
  }

  protected override label(): string {
    return "array of members";
  }

  override toString(): string {
    return `[${this.operands().map(({ expression }) => expression).join(", ")}]`;
  }

  override elaborateItem(): Evaluator<Item> {
    const members = this.operands().map(({ expression }) => expression.elaborateSequence());
    return (context) => new XdmArray(members.map((member) => member(context)));
  }
}

/** `array { content }`: a member for each item. */
export class CurlyArray extends Expression {
  declare private readonly content: Operand;

  constructor(content: Expression) {
    super();
    this.content = this.operand(content);
  }

  protected override inferType(): SequenceType {
    return new SequenceType(new ArrayType(this.content.expression.type.times(ONE)), ONE);
  }

  protected override label(): string {
    return "array of items";
  }

  override toString(): string {
    return `array { ${this.content.expression} }`;
  }

  override elaborateItem(): Evaluator<Item> {
    const content = this.content.expression.elaborateSequence();
    return (context) => {
      const items = toArray(content(context));
      // A short list that was built item by item has much unused capacity, and arrays tend to live long, so it is
      // copied.
      return new XdmArray(items.length < SHORTEST_SLICE ? items.slice() : items);
    };
  }
}
