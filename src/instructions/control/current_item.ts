import { ErrorExpression } from "../../expressions/error_expression.ts";
import { type Evaluator, Expression, type TypeChecker } from "../../expressions/expression.ts";
import { type NodeFlow, RETURNS } from "../../expressions/node_flow.ts";
import { RETURNS_FOCUS, type StreamTraits } from "../../expressions/resumable/stream_traits.ts";
import { Depends } from "../../expressions/traits.ts";
import type { Item } from "../../model/sequence.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import { ANY_ITEM, ONE, SequenceType } from "../../model/types/sequence_type.ts";

const ABSENT = "There is no current item for current() to return";

/** The context item at the outermost level of an expression, which `current()` inside it is bound to (XSLT 20.4.1). */
export class CurrentItem extends Expression {
  private itemType: ItemType = ANY_ITEM;

  /** What `current()` is where it cannot be bound. */
  static absent(): Expression {
    return new ErrorExpression("XTDE1360", ABSENT);
  }

  protected override specialize(_checker: TypeChecker, focus: ItemType): Expression {
    this.itemType = focus;
    return this;
  }

  protected override inferType(): SequenceType {
    return new SequenceType(this.itemType, ONE);
  }

  protected override ownDependencies(): number {
    return Depends.ITEM;
  }

  protected override label(): string {
    return "current";
  }

  override toString(): string {
    return ".";
  }

  override elaborateItem(): Evaluator<Item> {
    return ({ item }) => {
      if (item === undefined) throw this.error("XTDE1360", ABSENT);
      return item;
    };
  }

  override streamTraits(): StreamTraits {
    return RETURNS_FOCUS;
  }

  override flow(): NodeFlow {
    return { focus: RETURNS };
  }
}
