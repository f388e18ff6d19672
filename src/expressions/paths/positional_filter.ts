/** The filters that need not test each item, because the predicate says which positions it wants. */
import { numberValue } from "../../model/accessors.ts";
import { isNumeric } from "../../model/atomic/numeric.ts";
import type { Location } from "../../model/error.ts";
import { count, EMPTY, head, type Item, itemAt, type Sequence, slice } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { kindOf, MANY, ONE, OPTIONAL, type SequenceType, ZERO } from "../../model/types/sequence_type.ts";
import { untilStopped } from "../../dynamic_context/tasks/coroutines.ts";
import { type Evaluator, type Expression, locatedBoolean } from "../expression.ts";
import { Literal } from "../literal.ts";
import type { Operand, Role } from "../operand.ts";
import { resumableAs, resumableLoop } from "../resumable/operands.ts";
import { emit, itemByItem, type Resumable } from "../resumable/output.ts";
import { Depends } from "../traits.ts";
import { AxisStep } from "./axis_step.ts";
import { NodeSelection } from "./node_selection.ts";
import type { RowWalk } from "./row_walk.ts";

/** What the value of a predicate asks for (XPath 3.1 section 3.2.1): a position, or all or nothing. */
export function positionOrBooleanOf(value: Sequence, location: Location | undefined): number | boolean {
  if (typeof value === "number" || typeof value === "boolean") return value;
  const first = head(value);
  if (first !== undefined && isNumeric(first) && count(value) === 1) {
    // A decimal may be nearer to a whole number than a double can tell.
    return kindOf(first) === Kinds.DECIMAL && String(first).includes(".") ? false : numberValue(first);
  }
  return locatedBoolean(value, location);
}

function elaboratePositionOrBoolean(predicate: Expression): Evaluator<number | boolean> {
  const evaluate = predicate.elaborateSequence();
  const { location } = predicate;
  return (context) => positionOrBooleanOf(evaluate(context), location);
}

/** A filter of any kind: some of the items of its base, in their order. */
export abstract class Selection extends NodeSelection {
  declare readonly base: Operand;
  declare readonly predicate: Operand;

  constructor(base: Expression, predicate: Expression, predicateRole: Role) {
    super();
    this.base = this.operand(base, BASE);
    this.predicate = this.operand(predicate, predicateRole);
  }

  protected override inferType(): SequenceType {
    const { type } = this.base.expression;
    return type.times(type.cardinality | ZERO | (type.cardinality & MANY ? ONE : 0));
  }

  override get properties(): number {
    return super.properties | this.base.expression.properties;
  }

  override toString(): string {
    return `(${this.base.expression}[${this.predicate.expression}])`;
  }
}

const BASE: Role = { setsFocus: true, usage: "transmission" };
/** The role of a predicate that is evaluated once, if there are any items. It may read the context size. */
const ONCE: Role = { newFocus: true, conditional: true, usage: "inspection" };

/** A filter that evaluates its predicate once, and only if there are any items. */
abstract class PositionalFilter extends Selection {
  constructor(base: Expression, predicate: Expression) {
    super(base, predicate, ONCE);
  }

  /** Whether the base finds its items one by one, so that it can stop when there are enough. */
  protected get scansBase(): boolean {
    const base = this.base.expression;
    return base instanceof AxisStep || base.operands().some(({ role }) => role.repeated);
  }

  /**
   * @param ask Evaluates the predicate.
   * @param needed How many items of the base that answer needs.
   * @param pick Takes the result from those items.
   */
  protected elaborateWith<T>(
    ask: Evaluator<T>,
    needed: (answer: T) => number,
    pick: (items: Sequence, answer: T) => Sequence,
  ): Evaluator<Sequence> {
    const base = this.base.expression;
    const needsSize = this.predicate.expression.dependencies & Depends.SIZE;
    if (!needsSize && this.scansBase) {
      const scan = base.elaborateScan();
      return (context) => {
        const items: Item[] = [];
        let answer: T | undefined;
        scan(context, (item) => {
          items.push(item);
          answer ??= ask(context);
          return !(items.length < needed(answer));
        });
        return answer === undefined ? EMPTY : pick(items, answer);
      };
    }
    const evaluate = base.elaborateSequence();
    return (context) => {
      const items = evaluate(context);
      const size = count(items);
      if (size === 0) return EMPTY;
      if (!needsSize) return pick(items, ask(context));
      const inner = context.loop(size);
      inner.item = head(items);
      return pick(items, ask(inner));
    };
  }

  /** Reads the base only as far as it must. @param range The first and last position that an answer asks for. */
  protected streamWith<T>(
    elaborate: (predicate: Expression) => Evaluator<T>,
    range: (answer: T) => readonly [first: number, last: number],
  ): Resumable | undefined {
    if (this.predicate.expression.dependencies & Depends.SIZE) return undefined;
    const items = resumableLoop(this.base, false);
    const ask = resumableAs(this.predicate, elaborate);
    return itemByItem(this, (context, consume) => {
      let wanted: ReturnType<typeof range> | undefined;
      return untilStopped((stop) =>
        items(context, function* (item, position): Task {
          wanted ??= range(yield* ask(context));
          if (position >= wanted[0] && position <= wanted[1]) yield* emit(item, context, consume);
          if (!(position < wanted[1])) stop();
        })
      );
    });
  }
}

/** A filter whose predicate has one value for all the items: `[1]`, `[last()]`, `[$i]`, `[$flag]`. */
export class FixedFilter extends PositionalFilter {
  protected override inferType(): SequenceType {
    const type = super.inferType();
    return this.predicate.expression.type.item.within(Kinds.NUMERIC) ? type.times(type.cardinality & OPTIONAL) : type;
  }

  protected override label(): string {
    return "subscript";
  }

  private get isFirst(): boolean {
    const predicate = this.predicate.expression;
    return predicate instanceof Literal && predicate.value === 1;
  }

  override rowWalk(): RowWalk | undefined {
    const predicate = this.predicate.expression;
    const position = predicate instanceof Literal ? predicate.value : undefined;
    if (typeof position !== "number" || position < 1) return undefined;
    return this.base.expression.rowWalk()?.at(position, () => this.sequenceByHandles());
  }

  protected override sequenceByHandles(): Evaluator<Sequence> {
    if (this.isFirst) {
      const first = this.itemByHandles();
      return (context) => first(context) ?? EMPTY;
    }
    const predicate = this.predicate.expression;
    if (!this.scansBase && predicate.type.isOne(Kinds.INTEGER) && !(predicate.dependencies & Depends.SIZE)) {
      const base = this.base.expression.elaborateSequence();
      const position = predicate.elaborateNumber();
      return (context) => {
        const items = base(context);
        return count(items) === 0 ? EMPTY : itemAt(items, position(context) - 1) ?? EMPTY;
      };
    }
    return this.elaborateWith(
      elaboratePositionOrBoolean(this.predicate.expression),
      (answer) => answer === true ? Infinity : Number(answer),
      (items, answer) => {
        if (typeof answer === "boolean") return answer ? items : EMPTY;
        return Number.isInteger(answer) ? itemAt(items, answer - 1) ?? EMPTY : EMPTY;
      },
    );
  }

  protected override itemByHandles(): Evaluator<Item | undefined> {
    return this.isFirst ? this.base.expression.elaborateItem() : super.itemByHandles();
  }

  override elaborateString(): Evaluator<string | undefined> {
    return this.isFirst ? this.base.expression.elaborateString() : super.elaborateString();
  }

  override elaborateStreamed(): Resumable | undefined {
    return this.streamWith(
      elaboratePositionOrBoolean,
      (answer) => answer === true ? [1, Infinity] : [Number(answer), Number(answer)],
    );
  }
}

export type Bound = "lt" | "le" | "gt" | "ge";

/** `[position() > n]` and the like, where the number `n` is the same for all the items: a slice. */
export class PositionRange extends PositionalFilter {
  constructor(base: Expression, private readonly operator: Bound, bound: Expression) {
    super(base, bound);
  }

  protected override label(): string {
    return `position ${this.operator}`;
  }

  override toString(): string {
    return `(${this.base.expression}[position() ${this.operator} ${this.predicate.expression}])`;
  }

  protected override sequenceByHandles(): Evaluator<Sequence> {
    const { operator } = this;
    const isUpper = operator === "lt" || operator === "le";
    return this.elaborateWith(
      this.predicate.expression.elaborateNumber(),
      (bound) => isUpper ? bound : Infinity,
      (items, bound) => isUpper ? slice(items, 0, this.cut(bound)) : slice(items, this.cut(bound)),
    );
  }

  override elaborateStreamed(): Resumable | undefined {
    return this.streamWith(
      (predicate) => predicate.elaborateNumber(),
      (bound) => this.operator.startsWith("l") ? [1, this.cut(bound)] : [this.cut(bound) + 1, Infinity],
    );
  }

  /** The number of items on the lower side of the bound. */
  private cut(bound: number): number {
    return this.operator === "gt" || this.operator === "le" ? Math.floor(bound) : Math.ceil(bound) - 1;
  }
}
