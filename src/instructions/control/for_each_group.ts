import type { Expression, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import {
  ABSORBED,
  FOR_EACH_ITEM,
  KEY_OF_EACH_ITEM,
  type Operand,
  RESULT_FOR_EACH_ITEM,
  type Role,
  SETS_FOCUS,
} from "../../expressions/operand.ts";
import { Depends } from "../../expressions/traits.ts";
import { atomize, atomizeToArray, describe } from "../../model/accessors.ts";
import { isAtomic } from "../../model/atomic/atomic_value.ts";
import { UntypedAtomic } from "../../model/atomic/strings.ts";
import { located, quote } from "../../model/error.ts";
import { count, head, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { multiplyCardinalities, type SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { trim } from "../../model/whitespace.ts";
import { collationFor } from "../../runtime/collations.ts";
import type { Context } from "../../runtime/context.ts";
import type { Run } from "../../runtime/run.ts";
import type { Group } from "../../runtime/xslt_state.ts";
import { stringOf } from "../constructors/simple_content.ts";
import type { Pattern } from "../rules/pattern.ts";
import { groupAdjacent, groupBy, groupByBoundary, groupByComposite } from "./grouping.ts";
import { declareKey, type SortKey } from "./sort_key.ts";
import { elaborateSorter } from "./sort_order.ts";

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

/** A group that is formed in a streamable construct, where the templates that it calls cannot see it (XSLT 14.2.1). */
export class StreamedGroup implements Group {
  constructor(readonly items: Sequence, readonly key: Sequence | undefined) {}
}

type Grouper = (context: Context, items: readonly Item[]) => Group[];

const FOR_EACH_GROUP: Role = { ...RESULT_FOR_EACH_ITEM, newState: true };

/** The atomized value, with strings in place of untyped values unless the dialect keeps those. */
function groupingKeys(value: Sequence, { dialect }: Run): Sequence {
  if (typeof value !== "object") return value;
  const only = count(value) === 1 ? head(value) : undefined;
  if (dialect.untypedGroupingKeys) return atomize(only ?? value);
  if (only instanceof XdmNode) return only.stringValue;
  if (only !== undefined && isAtomic(only)) return only instanceof UntypedAtomic ? only.value : only;
  return atomizeToArray(value).map((key) => key instanceof UntypedAtomic ? key.value : key);
}

/** `xsl:for-each-group` (XSLT 14). */
export class ForEachGroup extends Instruction {
  readonly select: Operand;
  readonly grouping: KeyGrouping<Operand> | PatternGrouping<Operand>;
  readonly sortKeys: readonly SortKey<Operand>[];
  readonly action: Operand;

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

  /** The implicit time zone. */
  protected override ownDependencies(): number {
    return Depends.RUN;
  }

  protected override label(): string {
    return `for-each-group ${this.grouping.method}`;
  }

  override elaboratePush(): Pusher {
    const select = this.select.expression.elaborateSequence(), action = this.action.expression.elaboratePush();
    const { grouping, sortKeys } = this, sort = sortKeys.length > 0 ? elaborateSorter(sortKeys) : undefined;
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
      const order = sort?.(context, groups.length, focus), inner = context.loop(groups.length);
      for (let i = 0; i < groups.length; i++) {
        context.run.budget.tick();
        inner.position = i + 1;
        focus(inner, order ? order[i] : i);
        action(inner, out);
      }
    };
  }

  private byPattern({ method, pattern }: PatternGrouping<Operand>): Grouper {
    const matches = (pattern.expression as Pattern).matcher(), offset = method === "group-ending-with" ? 1 : 0;
    return (context, items) => groupByBoundary(items, (index) => matches(items[index - offset], context));
  }

  private byKey({ method, key, composite, collation, baseUri }: KeyGrouping<Operand>): Grouper {
    const evaluate = key.expression.elaborateSequence(), collationUri = stringOf(collation);
    const allocate = method === "group-adjacent" ? groupAdjacent : composite ? groupByComposite : groupBy;
    const needsOneKey = method === "group-adjacent" && !composite;
    return (context, items) => {
      const uri = trim(collationUri(context)),
        collation = collationFor(uri, baseUri),
        inner = context.loop(items.length);
      if (!collation) throw this.error("XTDE1110", `The collation ${quote(uri)} is not known`);
      const keysAt = (index: number): Sequence => {
        context.run.budget.tick();
        inner.item = items[index];
        inner.position = index + 1;
        const keys = groupingKeys(evaluate(inner), context.run);
        if (!needsOneKey || count(keys) === 1) return keys;
        throw this.error("XTTE1100", `The group-adjacent key must be one value, but is ${describe(keys)}`);
      };
      try {
        return allocate(items, keysAt, { collation, timezone: context.run.timezone });
      } catch (error) {
        throw located(error, this.location);
      }
    };
  }
}
