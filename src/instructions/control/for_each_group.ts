import type { Expression, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import { CURRENT_GROUP, type NodeFlow, type NodeUse } from "../../expressions/node_flow.ts";
import {
  ABSORBED,
  FOR_EACH_ITEM,
  KEY_OF_EACH_ITEM,
  type Operand,
  RESULT_FOR_EACH_ITEM,
  type Role,
  SETS_FOCUS,
} from "../../expressions/operand.ts";
import { resumableLoop, resumableString } from "../../expressions/resumable/operands.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import type { StreamTraits } from "../../expressions/resumable/stream_traits.ts";
import { Depends, hasAll, STRIDING } from "../../expressions/traits.ts";
import { atomize, describe } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { LenientString, UntypedAtomic } from "../../model/atomic/strings.ts";
import { located, quote } from "../../model/error.ts";
import { count, head, isItem, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { multiplyCardinalities, type SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { trim } from "../../model/whitespace.ts";
import { collationFor, warnedIfFallback } from "../../dynamic_context/collations/collations.ts";
import { whileProcessing } from "../../model/tree/item_in_hand.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { wholeOf } from "../../dynamic_context/streams/open_node.ts";
import { retryAfterWaits } from "../../dynamic_context/tasks/drivers.ts";
import type { Group } from "../../dynamic_context/xslt_state.ts";
import { stringOf } from "../constructors/simple_content.ts";
import type { Pattern } from "../rules/pattern.ts";
import {
  byAdjacentKeys,
  byMatches,
  groupAdjacent,
  groupBy,
  groupByComposite,
  groupInSuccession,
  type KeyEquality,
} from "./grouping.ts";
import { declareKey, type SortKey } from "./sort_key.ts";
import { elaborateSorter } from "./sort_order.ts";
import { type Allocation, onWholeGroup, StreamedGroup, StreamedGroups } from "./streamed_grouping.ts";

/** Grouping by the value of an expression. */
export interface KeyGrouping<Part = Expression> {
  readonly method: "group-by" | "group-adjacent";
  readonly key: Part;
  readonly composite: boolean;
  /** Gives the URI of the collation, which may be relative to `baseUri`. */
  readonly collation: Part;
  readonly baseUri: string | undefined;
}

/** Grouping by a pattern. */
export interface PatternGrouping<Part = Pattern> {
  readonly method: "group-starting-with" | "group-ending-with";
  readonly pattern: Part;
}

type Allocator = (context: Context) => Task<Allocation>;
type Grouper = (context: Context, items: readonly Item[]) => Group[];

const FOR_EACH_GROUP: Role = { ...RESULT_FOR_EACH_ITEM, newState: true };

/** The atomized value, with strings in place of untyped values unless the dialect keeps those. */
function groupingKeys(value: Sequence, { dialect }: Run): Sequence {
  if (typeof value !== "object") return value;
  const only = count(value) === 1 ? head(value) : undefined;
  if (dialect.groupingKeys === "untyped") return atomize(only ?? value);
  const keyOf = (key: Atomic): Atomic =>
    !(key instanceof UntypedAtomic)
      ? key
      : dialect.groupingKeys === "lenient"
      ? new LenientString(key.value)
      : key.value;
  const atomized = atomize(only ?? value);
  return isItem(atomized) ? keyOf(atomized as Atomic) : (toArray(atomized) as readonly Atomic[]).map(keyOf);
}

/** `xsl:for-each-group` (XSLT 14). */
export class ForEachGroup extends Instruction {
  declare readonly select: Operand;
  declare readonly grouping: KeyGrouping<Operand> | PatternGrouping<Operand>;
  declare readonly sortKeys: readonly SortKey<Operand>[];
  declare readonly action: Operand;

  constructor(
    select: Expression,
    grouping: KeyGrouping | PatternGrouping,
    sortKeys: readonly SortKey[],
    action: Expression,
    private readonly isStreamable: boolean,
  ) {
    super();
    this.select = this.operand(select, SETS_FOCUS);
    this.grouping = "pattern" in grouping
      ? { ...grouping, pattern: this.operand(grouping.pattern, { ...FOR_EACH_ITEM, fixed: true, usage: "inspection" }) }
      : {
        ...grouping,
        collation: this.operand(grouping.collation, ABSORBED),
        key: this.operand(grouping.key, KEY_OF_EACH_ITEM),
      };
    this.sortKeys = sortKeys.map((key) => declareKey(key, FOR_EACH_GROUP, this.operand.bind(this)));
    this.action = this.operand(action, FOR_EACH_GROUP);
  }

  protected override inferType(): SequenceType {
    const { type } = this.action.expression;
    return type.times(multiplyCardinalities(ZERO_OR_MORE, type.cardinality));
  }

  /** Comparing grouping keys may depend on the implicit time zone. */
  protected override ownDependencies(): number {
    return Depends.RUN;
  }

  protected override label(): string {
    return `for-each-group ${this.grouping.method}`;
  }

  override elaboratePush(): Pusher {
    const select = this.select.expression.elaborateSequence();
    const action = this.action.expression.elaboratePush();
    const { grouping, sortKeys } = this;
    const sort = sortKeys.length > 0 ? elaborateSorter(sortKeys) : undefined;
    const allocate = "pattern" in grouping ? this.byPattern(grouping) : this.byKey(grouping);
    return (context, out) => {
      const groups = allocate(context, toArray(select(context)));
      const focus = (inner: Context, index: number): void => {
        const group = groups[index];
        inner.item = head(group.items);
        inner.state = context.state.with({
          group: this.isStreamable ? new StreamedGroup(group.items, group.key) : group,
        });
      };
      const order = sort?.(context, groups.length, focus);
      const inner = context.loop(groups.length);
      try {
        for (let i = 0; i < groups.length; i++) {
          context.run.budget.tick();
          inner.position = i + 1;
          focus(inner, order ? order[i] : i);
          action(inner, out);
        }
      } catch (error) {
        throw whileProcessing(error, inner.item);
      }
    };
  }

  private byPattern({ method, pattern }: PatternGrouping<Operand>): Grouper {
    const matches = (pattern.expression as Pattern).matcher();
    return (context, items) => {
      const place = byMatches(method);
      return groupInSuccession(items, (index) => place(matches(items[index], context)));
    };
  }

  private byKey(grouping: KeyGrouping<Operand>): Grouper {
    const { method, key, composite } = grouping;
    const evaluate = key.expression.elaborateSequence();
    const collationUri = stringOf(grouping.collation);
    const allocate = method === "group-adjacent" ? groupAdjacent : composite ? groupByComposite : groupBy;
    return (context, items) => {
      const equality = this.equalityOf(collationUri(context), grouping, context);
      const inner = context.loop(items.length);
      const keysAt = (index: number): Sequence => {
        context.run.budget.tick();
        inner.item = items[index];
        inner.position = index + 1;
        return this.keysOf(evaluate(inner), grouping, context);
      };
      try {
        return allocate(items, keysAt, equality);
      } catch (error) {
        throw whileProcessing(located(error, this.location), inner.item);
      }
    };
  }

  private equalityOf(uri: string, { baseUri }: KeyGrouping<Operand>, { run }: Context): KeyEquality {
    const collation = collationFor(trim(uri), baseUri);
    if (!collation) throw this.error("XTDE1110", `The collation ${quote(trim(uri))} is not known`);
    return { collation: warnedIfFallback(collation, run, this.location), timezone: run.timezone };
  }

  private keysOf(value: Sequence, { method, composite }: KeyGrouping<Operand>, context: Context): Sequence {
    const keys = groupingKeys(value, context.run);
    if (method !== "group-adjacent" || composite || count(keys) === 1) return keys;
    throw this.error("XTTE1100", `The group-adjacent key must be one value, but is ${describe(keys)}`);
  }

  override streamTraits(): StreamTraits {
    return { setsGroup: true };
  }

  /**
   * Groups that are sorted or counted must all be held in memory, so they have no streamed form. The actions of several
   * groups are interleaved only where streaming is declared.
   */
  private get formsGroupsAsItReads(): boolean {
    const needsSize = this.operands().some(({ role, expression }) =>
      role.newFocus && expression.dependencies & Depends.SIZE
    );
    return !needsSize && this.sortKeys.length === 0 && (this.isStreamable || this.grouping.method !== "group-by");
  }

  override elaborateStreamed(): Resumable | undefined {
    if (!this.formsGroupsAsItReads) return undefined;
    const items = resumableLoop(this.select, false);
    const given = resumable(this.action.expression);
    const action = this.isStreamable ? given : onWholeGroup(given);
    const isStriding = hasAll(this.select.expression.properties, STRIDING);
    const allocator = (context: Context): Task<Allocator> => this.allocator(context);
    return pushing(function* (context, out): Task {
      const groups = new StreamedGroups(action, context, out, isStriding);
      const allocate = yield* allocator(context);
      yield* items(context, function* (given, position): Task {
        const item = yield* wholeOf(given);
        yield* groups.add(item, yield* allocate(context.at(item, position, 0)));
      });
      yield* groups.end();
    });
  }

  /** Makes the function that allocates each successive item to its groups. */
  private *allocator(context: Context): Task<Allocator> {
    const { grouping } = this;
    const { run } = context;
    if ("pattern" in grouping) {
      const matches = (grouping.pattern.expression as Pattern).matcher();
      const place = byMatches(grouping.method);
      return function* ({ item }): Task<Allocation> {
        return place(yield* retryAfterWaits(run, () => matches(item!, context)));
      };
    }
    const equality = this.equalityOf(yield* resumableString(grouping.collation)(context), grouping, context);
    const evaluate = resumable(grouping.key.expression);
    const keysOf = (value: Sequence): Sequence => this.keysOf(value, grouping, context);
    const place = byAdjacentKeys(equality);
    return function* (inner): Task<Allocation> {
      const key = keysOf(yield* evaluate(inner, undefined));
      if (grouping.method === "group-by") return { keys: grouping.composite ? [key] : toArray(key), equality };
      return place(key);
    };
  }

  override flow(): NodeFlow {
    const use: NodeUse = this.formsGroupsAsItReads
      ? {
        binds: CURRENT_GROUP,
        buildsEach: true,
        retainsSome: "keeps what it needs of the groups that are not finished",
      }
      : { binds: CURRENT_GROUP, retains: "groups a selection" };
    return { operands: new Map([[this.select, use]]) };
  }
}
