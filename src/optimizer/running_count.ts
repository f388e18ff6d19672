import { type Evaluator, Expression } from "../expressions/expression.ts";
import { INSPECTED, type Operand } from "../expressions/operand.ts";
import { nearestFirst } from "../expressions/paths/axis_step.ts";
import { Filter, isPositional } from "../expressions/paths/filter.ts";
import { Depends } from "../expressions/traits.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import { FN_NAMESPACE } from "../model/names/namespace_uris.ts";
import { seekerOf } from "../model/tree/axes.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { Tree } from "../model/tree/tree.ts";
import type { NodeType } from "../model/types/node_type.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";
import { isHorizontalStep } from "./horizontal_axes.ts";

/** Rewrites `count(preceding-sibling::a)` so that it stops at a node that an earlier count has passed. */
export function runningCount(expression: Expression): Expression | undefined {
  if (!(expression instanceof BuiltInCall)) return undefined;
  const { local, uri } = expression.definition;
  if (local !== "count" || uri !== FN_NAMESPACE) return undefined;
  const [argument] = expression.args;
  const walk = nearestFirst(argument) ?? argument;
  let step = walk;
  while (step instanceof Filter && !isPositional(step.predicate.expression)) step = step.base.expression;
  if (!isHorizontalStep(step)) return undefined;
  if ((walk.dependencies & ~Depends.ROOT) !== Depends.ITEM) return undefined;
  return new RunningCount(walk, expression.type, step.axis === "preceding" ? step.test : undefined);
}

/** The count is remembered at every so many nodes of a walk, so nothing is remembered for a shorter walk. */
const STRIDE = 8;

/**
 * Counts the nodes of a preceding or following step. It stops at the first node for which an earlier evaluation has
 * recorded how many remain.
 */
export class RunningCount extends Expression {
  declare private readonly walk: Operand;

  /**
   * @param passedOver The node test, for a `preceding` step. If an ancestor passes it, recorded counts do not apply,
   * because this walk skips a node that another walk would count.
   */
  constructor(walk: Expression, private readonly result: SequenceType, private readonly passedOver?: NodeType) {
    super();
    this.walk = this.operand(walk, INSPECTED);
  }

  protected override inferType(): SequenceType {
    return this.result;
  }

  protected override label(): string {
    return "count";
  }

  override elaborateItem(): Evaluator<number> {
    const walk = this.walk.expression.elaborateScan();
    const { passedOver } = this;
    const seekAncestor = passedOver && seekerOf("ancestor", passedOver);
    const create = (): WeakMap<Tree, Map<number, number>> => new WeakMap();
    return (context) => {
      const { item } = context;
      const all = context.run.store(create);
      const marks: number[] = [];
      const isRegular = item instanceof XdmNode && !item.tree.owner &&
        !(seekAncestor && seekAncestor(item.tree, item.row, -1) >= 0);
      let known = isRegular ? all.get(item.tree) : undefined;
      let total = 0;
      walk(context, (node) => {
        const { row } = node as XdmNode;
        const rest = known?.get(row);
        if (rest !== undefined) {
          total += rest;
          return true;
        }
        if (++total % STRIDE === 0) marks.push(row);
      });
      if (!isRegular || marks.length === 0) return total;
      if (!known) {
        known = new Map();
        all.set(item.tree, known);
      }
      marks.forEach((row, i) => known.set(row, total - (i + 1) * STRIDE + 1));
      return total;
    };
  }
}
