import { contextNodeFor } from "../expressions/context_item.ts";
import { type Evaluator, Expression } from "../expressions/expression.ts";
import type { Role } from "../expressions/operand.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { FixedFilter, PositionRange } from "../expressions/paths/positional_filter.ts";
import { Depends } from "../expressions/traits.ts";
import { count, type Sequence } from "../model/sequence.ts";
import type { Tree } from "../model/tree/tree.ts";
import { Kinds } from "../model/types/item_type.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";

/** Fewer children than this are quicker to find again than to look up. */
const FEWEST = 16;
const STEP: Role = { usage: "transmission", fixed: true };

/** Makes `a[$i]` list the children of a node once, so that it need not count its way along them each time. */
export function listChildren(filter: Expression): Expression | undefined {
  if (!(filter instanceof FixedFilter || filter instanceof PositionRange)) return undefined;
  const step = filter.base.expression, { dependencies, type } = filter.predicate.expression;
  if (!(step instanceof AxisStep) || step.axis !== "child") return undefined;
  if (!(dependencies & Depends.VARIABLES) || !type.item.overlaps(Kinds.NUMERIC)) return undefined;
  filter.base.expression = new ListedChildren(step).at(step.location);
  return filter;
}

export class ListedChildren extends Expression {
  constructor(step: AxisStep) {
    super();
    this.operand(step, STEP);
  }

  private get step(): AxisStep {
    return this.operands()[0].expression as AxisStep;
  }

  protected override inferType(): SequenceType {
    return this.step.type;
  }

  override get properties(): number {
    return this.step.properties;
  }

  protected override label(): string {
    return `listed ${this.step}`;
  }

  override toString(): string {
    return this.step.toString();
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const originOf = contextNodeFor(this), select = this.step.selector();
    const create = (): WeakMap<Tree, Map<number, Sequence>> => new WeakMap();
    return (context) => {
      const origin = originOf(context), { tree, row } = origin;
      if (tree.after(row) - row < FEWEST) return select(origin);
      const all = context.run.store(create);
      let children = all.get(tree)?.get(row);
      if (children !== undefined) return children;
      children = select(origin);
      if (count(children) >= FEWEST) {
        all.set(tree, (all.get(tree) ?? new Map()).set(row, children));
      }
      return children;
    };
  }
}
