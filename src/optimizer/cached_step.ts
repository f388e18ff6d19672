import { contextNodeFor } from "../expressions/context_item.ts";
import { type Evaluator, Expression } from "../expressions/expression.ts";
import type { Role } from "../expressions/operand.ts";
import { AxisStep } from "../expressions/paths/axis_step.ts";
import { parentsOfCandidates, Path, unfiltered } from "../expressions/paths/path.ts";
import { FixedFilter, PositionRange } from "../expressions/paths/positional_filter.ts";
import { Depends } from "../expressions/traits.ts";
import { count, type Sequence, slice } from "../model/sequence.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { Tree } from "../model/tree/tree.ts";
import { Kinds } from "../model/types/item_type.ts";
import type { SequenceType } from "../model/types/sequence_type.ts";
import { candidateListerOf, countBefore, isHorizontalStep } from "./horizontal_axes.ts";
import type { StreamTraits } from "../expressions/resumable/stream_traits.ts";

/** Finding fewer children than this again is quicker than looking them up in the cache. */
const FEWEST = 16;
const STEP: Role = { usage: "transmission", fixed: true };

/**
 * Makes `a[$i]` cache the children of a node in a list, so that it need not walk along them for each position. It does
 * the same for `following-sibling::a[$i]`, `following-sibling::a[last()]` and similar filters.
 */
export function cacheStep(filter: Expression): Expression | undefined {
  if (!(filter instanceof FixedFilter || filter instanceof PositionRange)) return undefined;
  const step = filter.base.expression;
  const { dependencies, type } = filter.predicate.expression;
  if (!(step instanceof AxisStep) || !type.item.overlaps(Kinds.NUMERIC)) return undefined;
  // The preceding axis leaves out the ancestors, so it is not a contiguous slice of a cached list.
  const pays = step.axis === "child"
    ? dependencies & Depends.VARIABLES
    : isHorizontalStep(step) && step.axis !== "preceding" && dependencies & (Depends.VARIABLES | Depends.SIZE);
  if (!pays) return undefined;
  filter.base.expression = new CachedStep(step).at(step.location);
  return filter;
}

/**
 * Makes `$x//a[$i]` start only from nodes that have an `a` child. A loop over `$i` then finds those nodes only once.
 */
export function startFromParents(path: Expression): Expression | undefined {
  if (!(path instanceof Path)) return undefined;
  const cached = unfiltered(path.step.expression);
  const parents = cached instanceof CachedStep && parentsOfCandidates(path.start.expression, cached.step);
  if (!parents) return undefined;
  path.start.expression = parents;
  path.invalidate();
  return path;
}

export class CachedStep extends Expression {
  constructor(step: AxisStep) {
    super();
    this.operand(step, STEP);
  }

  get step(): AxisStep {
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
    return this.step.axis === "child" ? this.elaborateChildren() : this.elaborateSiblingsOrFollowing();
  }

  private elaborateSiblingsOrFollowing(): Evaluator<Sequence> {
    const originOf = contextNodeFor(this);
    const { step } = this;
    const select = step.selector();
    const list = candidateListerOf(step);
    const create = (): WeakMap<readonly XdmNode[], readonly XdmNode[]> => new WeakMap();
    return (context) => {
      const origin = originOf(context);
      const { tree, row } = origin;
      const nodes = list(origin, context);
      if (!nodes) return select(origin);
      const before = countBefore(step.backwards ? row : tree.after(row), nodes.length, (i) => nodes[i]);
      if (!step.backwards) return slice(nodes, before);
      const reversals = context.run.store(create);
      let reversed = reversals.get(nodes);
      if (!reversed) {
        reversed = nodes.toReversed();
        reversals.set(nodes, reversed);
      }
      return slice(reversed, nodes.length - before);
    };
  }

  private elaborateChildren(): Evaluator<Sequence> {
    const originOf = contextNodeFor(this);
    const select = this.step.selector();
    const create = (): WeakMap<Tree, Map<number, Sequence>> => new WeakMap();
    return (context) => {
      const origin = originOf(context);
      const { tree, row } = origin;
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

  override streamTraits(): StreamTraits {
    return { caches: this.step };
  }
}
