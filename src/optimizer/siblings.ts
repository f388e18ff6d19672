/** What would take quadratic time if each of many siblings worked it out afresh. */
import { ContextSize } from "../expressions/context_item.ts";
import { type Evaluator, Expression, type Scanner } from "../expressions/expression.ts";
import { Literal } from "../expressions/literal.ts";
import type { Operand } from "../expressions/operand.ts";
import { nearestFirst } from "../expressions/paths/axis_step.ts";
import { Filter, isPositional } from "../expressions/paths/filter.ts";
import { FixedFilter } from "../expressions/paths/positional_filter.ts";
import { SetOperation } from "../expressions/paths/set_operation.ts";
import { Depends, Nodes } from "../expressions/traits.ts";
import { Wrapper } from "../expressions/wrapper.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import { FN_NAMESPACE } from "../model/names/namespace_uris.ts";
import type { Item, Sequence } from "../model/sequence.ts";
import { seekerOf } from "../model/tree/axes.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { Tree } from "../model/tree/tree.ts";
import { ANY_NODE, type NodeType } from "../model/types/node_type.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";
import type { Linkage } from "../runtime/component.ts";
import { isSideStep } from "./indexed_walk.ts";
import { SMALLEST_TREE } from "./promotion.ts";

/** The values for some parents, each inside the one before, so that a walk into a subtree forgets none outside it. */
class Lineage<T> {
  tree: Tree | undefined = undefined;
  linkage: Linkage | undefined = undefined;
  readonly values: { readonly parent: number; readonly value: T }[] = [];
}

/** An expression such as `count(../a)` or `../a[last()]`, which has one value for all the children of a node. */
export class SharedBySiblings extends Wrapper {
  protected override label(): string {
    return "shared by siblings";
  }

  override toString(): string {
    return this.base.expression.toString();
  }

  override elaborateSequence(): Evaluator<Sequence> {
    return shared(this.base.expression.elaborateSequence());
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    return shared(this.base.expression.elaborateItem());
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return shared(this.base.expression.elaborateBoolean());
  }

  /** A scan may stop early, so there is nothing to keep. */
  override elaborateScan(): Scanner {
    return this.base.expression.elaborateScan();
  }
}

function shared<T>(evaluate: Evaluator<T>): Evaluator<T> {
  const create = (): Lineage<T> => new Lineage();
  return (context) => {
    const { item, state: { linkage } } = context;
    if (!(item instanceof XdmNode)) return evaluate(context);
    const { tree } = item, parent = tree.parents[item.row];
    if (parent < 0 || tree.after(parent) - parent < SMALLEST_TREE) return evaluate(context);
    const known = context.run.store(create), { values } = known;
    let last = known.tree === tree && known.linkage === linkage ? values.at(-1) : undefined;
    while (last && (parent < last.parent || parent >= tree.after(last.parent))) last = (values.pop(), values.at(-1));
    if (last?.parent === parent) return last.value;
    const value = evaluate(context);
    // The evaluation may have come here again, by way of a global variable.
    if (known.tree !== tree || known.linkage !== linkage) values.length = 0;
    known.tree = tree;
    known.linkage = linkage;
    values.push({ parent, value });
    return value;
  };
}

/** Rewrites `count(preceding-sibling::a)` and `(preceding::a | ancestor::b)[last()]` so that they stop early. */
export function shortenWalk(expression: Expression): Expression | undefined {
  if (expression instanceof FixedFilter) {
    const base = expression.base.expression;
    return expression.predicate.expression instanceof ContextSize && isUnion(base) ? lastOf(base) : undefined;
  }
  if (!(expression instanceof BuiltInCall)) return undefined;
  const { local, uri } = expression.definition;
  if (local !== "count" || uri !== FN_NAMESPACE) return undefined;
  const [argument] = expression.args, walk = nearestFirst(argument) ?? argument;
  let step = walk;
  while (step instanceof Filter && !isPositional(step.predicate.expression)) step = step.base.expression;
  if (!isSideStep(step)) return undefined;
  if ((walk.dependencies & ~Depends.ROOT) !== Depends.ITEM) return undefined;
  return new RunningCount(walk, expression.type, step.axis === "preceding" ? step.test : undefined);
}

function isUnion(expression: Expression): expression is SetOperation {
  return expression instanceof SetOperation && expression.operator === "union";
}

/** The last node of a union is the last of one of its sides. */
function lastOf(nodes: Expression): Expression {
  const backwards = nearestFirst(nodes), { location } = nodes;
  if (backwards) return new FixedFilter(backwards, new Literal(1)).at(location);
  if (isUnion(nodes)) {
    nodes = new SetOperation("union", lastOf(nodes.left.expression), lastOf(nodes.right.expression)).at(location);
  } else if (!(nodes.properties & Nodes.SORTED)) return nodes;
  return new FixedFilter(nodes, new ContextSize()).at(location);
}

/** A walk this short is not worth remembering, and of a longer one it is enough to remember every so many nodes. */
const STRIDE = 8;

/** Counts the nodes of a walk to one side, as far as the first from which it knows the count of the rest. */
class RunningCount extends Expression {
  private readonly walk: Operand;

  /** @param passedOver The test of a `preceding` step, which leaves out the ancestors that another walk would count. */
  constructor(walk: Expression, private readonly result: SequenceType, private readonly passedOver?: NodeType) {
    super();
    this.walk = this.operand(walk);
  }

  protected override inferType(): SequenceType {
    return this.result;
  }

  protected override label(): string {
    return "count";
  }

  override elaborateItem(): Evaluator<number> {
    const walk = this.walk.expression.elaborateScan(),
      { passedOver } = this,
      seekAncestor = seekerOf("ancestor", ANY_NODE);
    const create = (): WeakMap<Tree, Map<number, number>> => new WeakMap();
    return (context) => {
      const { item } = context, all = context.run.store(create), marks: number[] = [];
      const isRegular = item instanceof XdmNode && !item.tree.owner &&
        !(passedOver && seekAncestor(item.tree, item.row, -1, passedOver) >= 0);
      let known = isRegular ? all.get(item.tree) : undefined, total = 0;
      walk(context, (node) => {
        const { row } = node as XdmNode, rest = known?.get(row);
        if (rest !== undefined) return total += rest, true;
        if (++total % STRIDE === 0) marks.push(row);
      });
      if (!isRegular || marks.length === 0) return total;
      if (!known) all.set(item.tree, known = new Map());
      marks.forEach((row, i) => known.set(row, total - (i + 1) * STRIDE + 1));
      return total;
    };
  }
}
