import { type Evaluator, type Expression, firstOf, type ItemScanner } from "../../expressions/expression.ts";
import type { AxisStep } from "../../expressions/paths/axis_step.ts";
import { Filter } from "../../expressions/paths/filter.ts";
import type { RowWalk } from "../../expressions/paths/row_walk.ts";
import { Depends } from "../../expressions/traits.ts";
import { BuiltInCall } from "../../functions/built_in_call.ts";
import { count, type Item, itemAt, scan, type Sequence } from "../../model/sequence.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { isPlainEquality, sidesOf } from "../comparisons.ts";
import { elaborateIndexLookUp, type IndexLookUp } from "./index_look_up.ts";
import { indexedWalk } from "./indexed_walk.ts";
import type { Positions } from "./indexes.ts";
import { searchHistories } from "./search_history.ts";
import { SharedBySiblings } from "../shared_by_siblings.ts";
import { isHorizontalStep } from "../horizontal_axes.ts";
import { CachedPath } from "../cached_path.ts";

/** Gives the positions of the items that pass the filter, or undefined if they have to be searched for. */
type LookUp = (items: Sequence, context: Context) => Positions | undefined;

/**
 * `items[key = value]`, `items[key < value]`, `items[key is node]`, or several such tests joined by `or`. It indexes a
 * sequence that it filters repeatedly. Whatever the index cannot answer exactly, such as mixed types and errors, is
 * left to the ordinary filter.
 */
export class IndexedFilter extends Filter {
  protected override label(): string {
    return this.hasRepeatableBase || this.horizontalStep ? "indexed filter" : super.label();
  }

  /**
   * Whether the base can return the same sequence object twice. That is known only once invariants have been hoisted.
   */
  private get hasRepeatableBase(): boolean {
    const base = this.base.expression;
    return base instanceof CachedPath || base instanceof SharedBySiblings ||
      !(base.dependencies & Depends.FOCUS || base.operands().some(({ role }) => role.repeated));
  }

  /**
   * The base, if it is a preceding or following step whose walk an index can shorten. Building that index also
   * evaluates the keys of nodes that are not on the axis, so the key must not ask the run for anything.
   */
  private get horizontalStep(): AxisStep | undefined {
    const base = this.base.expression;
    const predicate = this.predicate.expression;
    if (!isHorizontalStep(base) || !isPlainEquality(predicate)) return undefined;
    return consultsRun(sidesOf(predicate)[0]) ? undefined : base;
  }

  override rowWalk(): RowWalk | undefined {
    return this.hasRepeatableBase || this.horizontalStep ? undefined : super.rowWalk();
  }

  protected override sequenceByHandles(): Evaluator<Sequence> {
    if (this.horizontalStep) {
      const scan = this.elaborateScan();
      return (context) => {
        const nodes: Item[] = [];
        scan(context, (node) => void nodes.push(node));
        return nodes;
      };
    }
    if (!this.hasRepeatableBase) return super.sequenceByHandles();
    const base = this.base.expression.elaborateSequence();
    const search = this.elaborateSearch();
    const lookUp = this.elaborateLookUp();
    return (context) => {
      const items = base(context);
      const found = lookUp(items, context);
      const kept: Item[] = [];
      if (!found) return search(items, context);
      found.some((position) => void kept.push(itemAt(items, position)!));
      return kept;
    };
  }

  protected override itemByHandles(): Evaluator<Item | undefined> {
    return this.hasRepeatableBase ? firstOf(this.elaborateScan()) : super.itemByHandles();
  }

  protected override scanByHandles(): ItemScanner {
    if (this.horizontalStep) {
      const walk = super.rowWalk()?.elaborateScan() ?? super.scanByHandles();
      return indexedWalk(this.horizontalStep, this.elaborateLookUp(), walk);
    }
    if (!this.hasRepeatableBase) return super.scanByHandles();
    const base = this.base.expression.elaborateSequence();
    const historyOf = searchHistories();
    const lookUp = this.elaborateLookUp(historyOf);
    const test = this.predicate.expression.elaborateBoolean();
    return (context, visit) => {
      const items = base(context);
      const found = lookUp(items, context);
      if (found) return found.some((position) => visit(itemAt(items, position)!) === true);
      const inner = context.loop(0);
      let seen = 0;
      const hasStopped = scan(items, (item) => {
        context.run.budget.tick();
        seen++;
        inner.item = item;
        return test(inner) && visit(item);
      });
      historyOf(items, context)?.discountSearch(seen / count(items));
      return hasStopped;
    };
  }

  private elaborateLookUp(historyOf = searchHistories()): LookUp {
    // Most filters never get as far as an index, so their sides are not elaborated a second time until then.
    let lookUp: IndexLookUp | undefined;
    return (items, context) => {
      const indexes = historyOf(items, context)?.countSearch();
      if (!indexes) return undefined;
      lookUp ??= elaborateIndexLookUp(this.predicate.expression);
      return lookUp(items, indexes, context);
    };
  }
}

/** Whether an expression calls a function that asks the run for something, as `doc` and `accumulator-after` do. */
export function consultsRun(expression: Expression): boolean {
  if (!(expression.dependencies & Depends.RUN)) return false;
  if (expression instanceof BuiltInCall && expression.definition.options.depends) return true;
  return expression.operands().some((operand) => consultsRun(operand.expression));
}
