import type { XsltError } from "../../model/error.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { appendTo, concatenate, count, EMPTY, type Item, itemAt, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { TEXT } from "../../model/tree/columns.ts";
import { whileProcessing } from "../../model/tree/item_in_hand.ts";
import { NODE_OF_KIND } from "../../model/types/node_type.ts";
import { multiplyCardinalities, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { wholeOf } from "../../dynamic_context/streams/open_node.ts";
import { Copier } from "../copier.ts";
import { type Evaluator, Expression, firstOf, type ItemScanner, type Pusher } from "../expression.ts";
import { collect } from "../instruction.ts";
import {
  ABSORBED,
  FOR_EACH_ITEM,
  ONLY_SETS_FOCUS,
  type Operand,
  RESULT_FOR_EACH_ITEM,
  type Role,
  SETS_FOCUS,
} from "../operand.ts";
import { overridesClosures, resumableLoop, resumableString } from "../resumable/operands.ts";
import { finishCalls, type Output, pushing, type Resumable } from "../resumable/output.ts";
import { resumable } from "../resumable/resumable.ts";
import { Depends, hasAll, Nodes, STRIDING } from "../traits.ts";
import { attempt, resumeAttempt } from "./guards.ts";

const ACTION: Role = { ...RESULT_FOR_EACH_ITEM, tail: true };
/** A subclass may watch the action or catch its errors. */
const WATCHED_ACTION: Role = { ...FOR_EACH_ITEM, errorBarrier: true };
const SEPARATORS = new SequenceType(NODE_OF_KIND[TEXT], ZERO_OR_MORE);

/**
 * `xsl:for-each`, `!`, and `/` with an atomic right side: an action evaluated with each selected item as the focus.
 * A subclass may define the hooks `onItem` and `onItemError`. It counts as having effects, so no rewrite drops it,
 * repeats it or moves anything out of it.
 */
export class ForEach extends Expression {
  /** The items to process. */
  declare readonly select: Operand;
  /** What is evaluated for each of them. */
  declare readonly action: Operand;
  /** The string that goes, as a text node, between the results for one item and the next. */
  declare readonly separator: Operand | undefined;
  private isTail = false;

  /** Makes the loop. The separator is evaluated once, with the outer focus. */
  constructor(select: Expression, action: Expression, separator?: Expression) {
    super();
    this.select = this.operand(select, this.isWatched ? SETS_FOCUS : ONLY_SETS_FOCUS);
    this.separator = separator && this.operand(separator, ABSORBED);
    this.action = this.operand(action, this.isWatched ? WATCHED_ACTION : ACTION);
  }

  /** @internal Whether this is an instance of a user's subclass. */
  protected get isWatched(): boolean {
    return this.constructor !== ForEach;
  }

  /** Hook: called before the action is evaluated for an item. `position` counts from 1 to `size`. */
  protected onItem?(item: Item, position: number, size: number, context: Context): void;

  /** Hook: called when the action fails for an item. Returning true takes back the item's output and goes on. */
  protected onItemError?(error: XsltError, item: Item, position: number, context: Context): boolean;

  /** The action's items, as many times as there are selected items. */
  protected override inferType(): SequenceType {
    const { type } = this.action.expression;
    if (this.onItemError) return this.separator ? SequenceType.ANY : type.times(ZERO_OR_MORE);
    const results = type.times(multiplyCardinalities(this.select.expression.type.cardinality, type.cardinality));
    return this.separator ? results.followedBy(SEPARATORS) : results;
  }

  /**
   * @internal The results for successive items are in document order if they are new nodes, or lie under their items.
   */
  override get properties(): number {
    const action = this.isPlain ? this.action.expression.properties : 0;
    const strides = hasAll(action, STRIDING | Nodes.IN_SUBTREE) && hasAll(this.select.expression.properties, STRIDING);
    return super.properties | (action & Nodes.FRESH ? Nodes.FRESH | STRIDING : strides ? STRIDING : 0);
  }

  /** Separators are new nodes, and a subclass has effects. */
  protected override ownDependencies(): number {
    return (this.separator ? Depends.NEW_NODES : 0) | (this.isWatched ? Depends.EFFECTS : 0);
  }

  /** Notes that the action may leave a tail call. */
  override markTailPosition(): void {
    this.isTail = true;
    super.markTailPosition();
  }

  /**
   * A deep copy. It is made with the constructor of the subclass, so that it has the subclass's `#private` fields; one
   * whose constructor takes other arguments overrides this.
   */
  override copy(copier: Copier = new Copier()): Expression {
    const args = [this.select.expression, this.action.expression, this.separator?.expression];
    return copier.cloneFields(this, Reflect.construct(this.constructor, args));
  }

  /** "for-each", or the name of the subclass. */
  protected override label(): string {
    return this.constructor === ForEach ? "for-each" : this.constructor.name;
  }

  /** The loop as a simple map expression. */
  override toString(): string {
    return `(${this.select.expression} ! ${this.action.expression})`;
  }

  /** Whether there is neither a separator nor a hook, so that the short cuts apply. */
  private get isPlain(): boolean {
    return !this.separator && !this.onItem && !this.onItemError;
  }

  /** Concatenates the action's values. */
  override elaborateSequence(): Evaluator<Sequence> {
    if (!this.isPlain) return collect(this.elaboratePush());
    const select = this.select.expression.elaborateSequence();
    const action = this.action.expression.elaborateSequence();
    return (context) => {
      const selected = select(context);
      const size = count(selected);
      const { run } = context;
      const inner = context.loop(size);
      try {
        if (size === 1) {
          inner.item = itemAt(selected, 0);
          return action(inner);
        }
        const items: Item[] = [];
        for (let i = 0; i < size; i++) {
          if (run.tailCall) appendTo(items, run.finishSequence(EMPTY));
          run.budget.tick();
          inner.item = itemAt(selected, i);
          inner.position = i + 1;
          appendTo(items, action(inner));
        }
        return items;
      } catch (error) {
        throw whileProcessing(error, inner.item);
      }
    };
  }

  /** Whether the items can be taken as they come, and the rest left out. */
  private get canStopEarly(): boolean {
    const needsSize = this.action.expression.dependencies & Depends.SIZE;
    return this.isPlain && !this.isTail && !needsSize && !(this.dependencies & Depends.EFFECTS);
  }

  /** Stops at the first item, where that cannot be observed. */
  override elaborateItem(): Evaluator<Item | undefined> {
    if (!this.canStopEarly) return super.elaborateItem();
    if (this.select.expression.type.allowsMany) return firstOf(this.elaborateScan());
    const select = this.select.expression.elaborateItem();
    const action = this.action.expression.elaborateItem();
    return (context) => {
      const item = select(context);
      return item === undefined ? undefined : action(context.focusOn(item));
    };
  }

  /** Evaluates the action only until the visitor stops, where that cannot be observed. */
  override elaborateScan(): ItemScanner {
    if (!this.canStopEarly) return super.elaborateScan();
    const select = this.select.expression.elaborateScan();
    const action = this.action.expression.elaborateScan();
    return (context, visit) => {
      const inner = context.loop(0);
      inner.position = 0;
      return select(context, (item) => {
        context.run.budget.tick();
        inner.item = item;
        inner.position++;
        return action(inner, visit);
      });
    };
  }

  /** Pushes the action's results. */
  override elaboratePush(): Pusher {
    const select = this.select.expression.elaborateSequence();
    const action = this.withHooks();
    const separator = this.separator?.expression.elaborateString();
    return (context, out) => {
      const selected = select(context);
      const size = count(selected);
      const { run } = context;
      const between = separator?.(context);
      const inner = context.loop(size);
      try {
        for (let i = 0; i < size; i++) {
          if (run.tailCall) run.finishPush(out);
          run.budget.tick();
          if (between !== undefined && i > 0) out.text(between);
          inner.item = itemAt(selected, i);
          inner.position = i + 1;
          action(inner, out);
        }
      } catch (error) {
        throw whileProcessing(error, inner.item);
      }
    };
  }

  /** The action, inside those hooks that the subclass has. */
  private withHooks(): Pusher {
    const action = this.action.expression.elaboratePush();
    if (!this.onItem && !this.onItemError) return action;
    return (context, out) => {
      const item = context.requireItem();
      const { position, size } = context;
      this.onItem?.(item, position, size, context);
      if (!this.onItemError) return action(context, out);
      const error = attempt(action, context, out);
      if (error && !this.onItemError(error, item, position, context)) throw error;
    };
  }

  /** @internal */
  override elaborateResumable(): Resumable | undefined {
    if (overridesClosures(this, ForEach.prototype)) return undefined;
    const needsSize = this.onItem !== undefined || (this.action.expression.dependencies & Depends.SIZE) !== 0;
    const items = resumableLoop(this.select, needsSize);
    const action = this.resumeWithHooks();
    const separator = this.separator && resumableString(this.separator);
    const { isTail } = this;
    const step = function* (inner: Context, out: Output, between: string | undefined, all: { value: Sequence }): Task {
      if (between !== undefined && inner.position > 1) (out as Receiver).text(between);
      try {
        let value = yield* action(inner, out);
        if (inner.run.tailCall && !(isTail && inner.position === inner.size)) {
          value = yield* finishCalls(inner.run, out, value);
        }
        all.value = concatenate(all.value, value);
      } catch (error) {
        throw whileProcessing(error, inner.item);
      }
    };
    const loop: Resumable = function* (context, out): Task<Sequence> {
      const between = separator && (yield* separator(context));
      const all = { value: EMPTY as Sequence };
      yield* items(context, (item, position, size) => step(context.at(item, position, size), out, between, all));
      return all.value;
    };
    return this.isPlain ? loop : pushing(loop);
  }

  /** The resumable form of `withHooks`. */
  private resumeWithHooks(): Resumable {
    const action = resumable(this.action.expression);
    const onItem = this.onItem?.bind(this);
    const onItemError = this.onItemError?.bind(this);
    return !onItem && !onItemError ? action : function* (context, out): Task<Sequence> {
      const item = context.item = yield* wholeOf(context.requireItem());
      const { position, size } = context;
      onItem?.(item, position, size, context);
      if (!onItemError) return yield* action(context, out);
      const error = yield* resumeAttempt(action, context, out as Receiver);
      if (error && !onItemError(error, item, position, context)) throw error;
      return EMPTY;
    };
  }
}
