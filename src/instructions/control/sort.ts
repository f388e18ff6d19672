import { type Evaluator, Expression } from "../../expressions/expression.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import { KEY_OF_EACH_ITEM, type Operand, SETS_FOCUS } from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import { type Sequence, toArray } from "../../model/sequence.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import { declareKey, type SortKey } from "./sort_key.ts";
import { elaborateSorter } from "./sort_order.ts";

/** The items of a sequence in the order of a sort key specification (XSLT 13). */
export class Sort extends Expression {
  declare readonly select: Operand;
  declare readonly keys: readonly SortKey<Operand>[];

  constructor(select: Expression, keys: readonly SortKey[]) {
    super();
    this.select = this.operand(select, SETS_FOCUS);
    this.keys = keys.map((key) => declareKey(key, KEY_OF_EACH_ITEM, this.operand.bind(this)));
  }

  protected override inferType(): SequenceType {
    return this.select.expression.type;
  }

  /** Comparing sort keys may depend on the implicit time zone. */
  protected override ownDependencies(): number {
    return Depends.RUN;
  }

  protected override label(): string {
    return "sort";
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const select = this.select.expression.elaborateSequence();
    const sort = elaborateSorter(this.keys);
    return (context) => {
      const items = toArray(select(context));
      return sort(context, items.length, (inner, index) => inner.item = items[index]).map((index) => items[index]);
    };
  }

  override flow(): NodeFlow {
    return { operands: new Map([[this.select, { returns: true, retains: "sorts a selection" }]]) };
  }
}
