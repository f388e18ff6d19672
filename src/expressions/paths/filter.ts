import { count, EMPTY, type Item, itemAt, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { Kinds } from "../../model/types/item_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { type Consumer, wholeOf } from "../../dynamic_context/streams/open_node.ts";
import { ContextPosition, ContextSize } from "../context_item.ts";
import { type Evaluator, type Expression, firstOf, type ItemScanner } from "../expression.ts";
import { Literal } from "../literal.ts";
import type { NodeFlow } from "../node_flow.ts";
import { FOR_EACH_ITEM, type Role } from "../operand.ts";
import { GeneralComparison } from "../operators/general_comparison.ts";
import { ValueComparison } from "../operators/value_comparison.ts";
import { needsOf } from "../resumable/needs.ts";
import { resumableAs, resumableLoop } from "../resumable/operands.ts";
import { emit, itemByItem, type Resumable } from "../resumable/output.ts";
import { type Selects, Use } from "../resumable/stream_traits.ts";
import { isRow } from "../row_form.ts";
import { Depends } from "../traits.ts";
import { nearestFirst } from "./axis_step.ts";
import { type Bound, FixedFilter, positionOrBooleanOf, PositionRange, Selection } from "./positional_filter.ts";
import type { RowWalk } from "./row_walk.ts";

const PREDICATE: Role = { ...FOR_EACH_ITEM, unordered: true, usage: "inspection" };
const VARIES_BY_ITEM = Depends.ITEM | Depends.ROOT | Depends.POSITION | Depends.EFFECTS;

/** What `position()` on the left of each comparison operator asks for. */
const BOUNDS: Readonly<Record<string, Bound | "eq" | undefined>> = {
  "=": "eq",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
  "eq": "eq",
  "lt": "lt",
  "le": "le",
  "gt": "gt",
  "ge": "ge",
};

/** Whether a type-checked predicate could depend on where an item stands in its sequence. */
export function isPositional(predicate: Expression): boolean {
  return predicate.type.item.overlaps(Kinds.NUMERIC) ||
    (predicate.dependencies & (Depends.POSITION | Depends.SIZE)) > 0;
}

/** Elaborates to the predicate truth value (XPath 3.1 section 3.2.1). */
export function elaboratePredicate(predicate: Expression): Evaluator<boolean> {
  const { location } = predicate;
  if (!predicate.type.item.overlaps(Kinds.NUMERIC)) return predicate.elaborateBoolean();
  const evaluate = predicate.elaborateSequence();
  return (context) => {
    const answer = positionOrBooleanOf(evaluate(context), location);
    return answer === true || answer === context.position;
  };
}

/** `base[predicate]`, with the predicate evaluated for each item. */
export class Filter extends Selection {
  constructor(base: Expression, predicate: Expression) {
    super(base, predicate, PREDICATE);
  }

  protected override label(): string {
    return "filter";
  }

  protected override specialize(): Expression {
    const base = this.base.expression;
    const predicate = this.predicate.expression;
    const backwards = predicate instanceof ContextSize && nearestFirst(base);
    if (backwards) return new FixedFilter(backwards, new Literal(1));
    if (!(predicate.dependencies & VARIES_BY_ITEM)) return new FixedFilter(base, predicate);
    if (!(predicate instanceof GeneralComparison || predicate instanceof ValueComparison)) return this;
    const operator = BOUNDS[predicate.operator];
    const bound = predicate.right.expression;
    if (!operator || !(predicate.left.expression instanceof ContextPosition)) return this;
    if (bound.dependencies & VARIES_BY_ITEM || !bound.type.isOne(Kinds.INTEGER | Kinds.DOUBLE)) return this;
    return operator === "eq" ? new FixedFilter(base, bound) : new PositionRange(base, operator, bound);
  }

  override rowWalk(): RowWalk | undefined {
    const predicate = this.predicate.expression;
    if (isPositional(predicate)) return undefined;
    return this.base.expression.rowWalk()?.filtered(predicate, () => this.sequenceByHandles());
  }

  protected override sequenceByHandles(): Evaluator<Sequence> {
    const base = this.base.expression.elaborateSequence();
    const search = this.elaborateSearch();
    return (context) => search(base(context), context);
  }

  /** The closure that tests every item of the base's value. */
  protected elaborateSearch(): (items: Sequence, context: Context) => Sequence {
    const predicate = this.predicate.expression;
    const equality = predicate.elaborateRowEquality();
    const rowTest = equality || isPositional(predicate) ? undefined : predicate.elaborateRowTest();
    let test: Evaluator<boolean> | undefined;
    return (items, context) => {
      const size = count(items);
      if (size === 0) return EMPTY;
      const inner = context.loop(size);
      const { budget } = context.run;
      const wanted = equality?.wanted(context);
      let first: Item | undefined;
      let kept: Item[] | undefined;
      for (let i = 0; i < size; i++) {
        budget.tick();
        const item = itemAt(items, i)!;
        if (equality !== undefined && isRow(item)) {
          if (wanted === undefined || equality.own(item.tree, item.row, inner) !== wanted) continue;
        } else if (rowTest !== undefined && isRow(item)) {
          if (!rowTest(item.tree, item.row, inner)) continue;
        } else {
          inner.item = item;
          inner.position = i + 1;
          test ??= elaboratePredicate(predicate);
          if (!test(inner)) continue;
        }
        if (first === undefined) first = item;
        else (kept ??= [first]).push(item);
      }
      return kept ?? first ?? EMPTY;
    };
  }

  private get needsSize(): boolean {
    return (this.predicate.expression.dependencies & Depends.SIZE) !== 0;
  }

  protected override itemByHandles(): Evaluator<Item | undefined> {
    if (this.base.expression.type.allowsMany) {
      return this.needsSize ? super.itemByHandles() : firstOf(this.elaborateScan());
    }
    const base = this.base.expression.elaborateItem();
    const test = elaboratePredicate(this.predicate.expression);
    return (context) => {
      const item = base(context);
      return item !== undefined && test(context.focusOn(item)) ? item : undefined;
    };
  }

  protected override scanByHandles(): ItemScanner {
    if (this.needsSize) return super.scanByHandles();
    const base = this.base.expression.elaborateScan();
    const test = elaboratePredicate(this.predicate.expression);
    return (context, visit) => {
      const inner = context.loop(0);
      const { budget } = context.run;
      inner.position = 0;
      return base(context, (item) => {
        budget.tick();
        inner.item = item;
        inner.position++;
        return test(inner) && visit(item);
      });
    };
  }

  /** Whether the predicate looks at more of an item than a start tag shows. */
  private get readsContent(): boolean {
    return ((needsOf(this.predicate.expression).uses.get("focus") ?? 0) & ~Use.RETURNS) !== 0;
  }

  override elaborateResumable(): Resumable {
    const items = resumableLoop(this.base, this.needsSize);
    const { readsContent } = this;
    const test = resumableAs(this.predicate, elaboratePredicate);
    const select = function* (item: Item, inner: Context, consume: Consumer): Task {
      if (readsContent) item = inner.item = yield* wholeOf(item);
      if (yield* test(inner)) yield* emit(item, inner, consume);
    };
    return itemByItem(
      this,
      (context, consume) =>
        items(context, (item, position, size) => select(item, context.at(item, position, size), consume)),
    );
  }

  override elaborateSelects(): Selects | undefined {
    const base = this.base.expression.elaborateSelects();
    const predicate = this.predicate.expression;
    if (!base || isPositional(predicate) || this.readsContent || predicate.dependencies & Depends.EFFECTS) {
      return undefined;
    }
    if ([...needsOf(predicate).uses].some(([root, use]) => root !== "focus" && use !== Use.RETURNS)) return undefined;
    const test = predicate.elaborateBoolean();
    return (node, isOrigin, context) => base(node, isOrigin, context) && test(context.focusOn(node));
  }

  override flow(): NodeFlow {
    return { operands: new Map([[this.base, { returns: true, buildsEach: this.readsContent }]]) };
  }
}
