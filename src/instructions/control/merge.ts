import type { Evaluator, Expression, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import { CURRENT_MERGE_GROUP, type NodeFlow, type NodeUse } from "../../expressions/node_flow.ts";
import {
  FOR_EACH_ITEM,
  ONLY_SETS_FOCUS,
  type Operand,
  RESULT_FOR_EACH_ITEM,
  type Role,
  SETS_FOCUS,
} from "../../expressions/operand.ts";
import type { Resumable } from "../../expressions/resumable/output.ts";
import { Depends } from "../../expressions/traits.ts";
import { stringValue } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { fail, located } from "../../model/error.ts";
import { type Item, toArray } from "../../model/sequence.ts";
import { XS_STRING } from "../../model/types/atomic_type.ts";
import { multiplyCardinalities, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { runNow } from "../../dynamic_context/tasks/drivers.ts";
import type { Group } from "../../dynamic_context/xslt_state.ts";
import { failAsUnsorted, mergeGroupOf, type MergeSource } from "./merge_source.ts";
import { declareKey, elaborateKey, elaborateOrdering, type Ordering, SORT_SETTINGS } from "./sort_key.ts";
import { comparatorOf, type KeyColumn, sortedIndexes } from "./sort_order.ts";
import { ON_DOCUMENT, readSourceDocument } from "./source_document.ts";
import { streamedMerge } from "./streamed_merge.ts";

const URIS: Role = {
  required: { type: new SequenceType(XS_STRING, ZERO_OR_MORE), subject: "The for-each-source attribute" },
};
const AT_EACH_ANCHOR: Role = { ...FOR_EACH_ITEM, setsFocus: true };
const IN_EACH_DOCUMENT: Role = { ...AT_EACH_ANCHOR, ...ON_DOCUMENT };

/** The items of all the inputs, concatenated, with the index of the source of each, and their keys. */
interface Rows {
  readonly items: Item[];
  readonly sources: number[];
  readonly columns: readonly (KeyColumn & { readonly values: (Atomic | undefined)[] })[];
  /** The rows that must not be less than the row before, because both come from the same presorted input. */
  readonly successors: number[];
}

/**
 * `xsl:merge` (XSLT 15). It concatenates the inputs and sorts the result. JavaScript's sort finds the runs that are in
 * order and merges them, and it is stable, which gives each group the order that `current-merge-group` needs.
 */
export class Merge extends Instruction {
  declare readonly sources: readonly MergeSource<Operand>[];
  declare readonly action: Operand;

  constructor(sources: readonly MergeSource[], action: Expression) {
    super();
    // The action sees the items of every source, so it is declared before any operand that would set the type of its
    // focus.
    this.action = this.operand(action, { ...RESULT_FOR_EACH_ITEM, newState: true });
    this.sources = sources.map((source) => ({
      ...source,
      anchors: source.anchors && this.operand(source.anchors, source.reading ? URIS : ONLY_SETS_FOCUS),
      select: this.operand(
        source.select,
        source.reading ? IN_EACH_DOCUMENT : source.anchors ? AT_EACH_ANCHOR : SETS_FOCUS,
      ),
      keys: source.keys.map((key) => declareKey(key, FOR_EACH_ITEM, this.operand.bind(this))),
    }));
  }

  protected override inferType(): SequenceType {
    const { type } = this.action.expression;
    return type.times(multiplyCardinalities(ZERO_OR_MORE, type.cardinality));
  }

  /** A merge depends on the implicit time zone, and on the documents that it reads. */
  protected override ownDependencies(): number {
    return Depends.RUN | (this.sources.some(({ reading }) => reading) ? Depends.WAITS | Depends.NEW_NODES : 0);
  }

  protected override label(): string {
    return "merge";
  }

  override elaboratePush(): Pusher {
    const streamed = this.elaborateResumable();
    if (streamed) return (context, out) => void runNow(context.run, streamed(context, out));
    const read = this.elaborateRows();
    const action = this.action.expression.elaboratePush();
    return (context, out) => {
      const groups = this.groupsOf(read(context), context.run.timezone);
      const inner = context.loop(groups.length);
      groups.forEach((mergeGroup, i) => {
        context.run.budget.tick();
        inner.item = toArray(mergeGroup.items)[0];
        inner.position = i + 1;
        inner.state = context.state.with({ mergeGroup });
        action(inner, out);
      });
    };
  }

  override elaborateResumable(): Resumable | undefined {
    const { sources, action, location } = this;
    if (!sources.some(({ reading }) => reading?.streamable)) return undefined;
    return streamedMerge(sources, action, this.elaborateOrderings(), location);
  }

  private elaborateRows(): Evaluator<Rows> {
    const orderings = this.elaborateOrderings();
    const readers = this.sources.map(elaborateSource);
    return (context) => {
      const columns = orderings(context).map((ordering) => ({ ordering, values: [], location: this.location }));
      const rows: Rows = { items: [], sources: [], columns, successors: [] };
      for (const read of readers) read(context, rows);
      return rows;
    };
  }

  /** Elaborates to the settings of each merge key, which every source must agree on. */
  private elaborateOrderings(): Evaluator<Ordering[]> {
    const bySource = this.sources.map(({ keys }) => keys.map(elaborateOrdering));
    return (context) => {
      const [first, ...others] = bySource.map((keys) => keys.map((ordering) => ordering(context)));
      for (const [source, orderings] of others.entries()) {
        for (const [key, { values }] of orderings.entries()) {
          const name = SORT_SETTINGS.find((name) => values[name] !== first[key].values[name]);
          const { location } = this.sources[source + 1].keys[key];
          if (name) fail("XTDE2210", `Corresponding merge keys have different ${name} attributes`, location);
        }
      }
      return first;
    };
  }

  private groupsOf({ items, sources, columns, successors }: Rows, timezone: number): Group[] {
    const compare = comparatorOf(columns, timezone, "XTTE2230");
    const keyAt = (row: number): Atomic[] => columns.flatMap(({ values }) => values[row] ?? []);
    const misplaced = successors.find((row) => compare(row - 1, row) > 0);
    if (misplaced !== undefined) {
      failAsUnsorted(keyAt(misplaced - 1), keyAt(misplaced), this.sources[sources[misplaced]].location);
    }
    const order = sortedIndexes(items.length, compare);
    const groups: Group[] = [];
    for (let start = 0, end = 1; start < order.length; start = end++) {
      while (end < order.length && compare(order[start], order[end]) === 0) end++;
      const rows = order.slice(start, end).map((row) => ({ item: items[row], source: sources[row] }));
      groups.push(mergeGroupOf(rows, keyAt(order[start]), this.sources));
    }
    return groups;
  }

  override flow(): NodeFlow {
    const operands = new Map<Operand, NodeUse>([[this.action, { focus: CURRENT_MERGE_GROUP, returns: true }]]);
    const isStreamed = this.sources.some(({ reading }) => reading?.streamable);
    for (const { select, reading, needsSorting } of this.sources) {
      operands.set(select, {
        focus: reading && { loaded: "documents or their elements", isStreamed: reading.streamable },
        binds: CURRENT_MERGE_GROUP,
        buildsEach: true,
        retains: needsSorting || !isStreamed ? "sorts a selection" : undefined,
        retainsSome: "keeps the current merge group",
      });
    }
    return { operands };
  }
}

/** Elaborates to something that adds the input sequences of a source to the rows. */
function elaborateSource(source: MergeSource<Operand>, index: number): (context: Context, rows: Rows) => void {
  const anchors = source.anchors?.expression.elaborateSequence();
  const select = source.select.expression.elaborateSequence();
  const keys = source.keys.map(elaborateKey);
  const addInput = (context: Context, rows: Rows): void => {
    const inner = context.loop(1);
    const start = rows.items.length;
    for (const item of toArray(select(context))) {
      context.run.budget.tick();
      if (!source.needsSorting && rows.items.length > start) rows.successors.push(rows.items.length);
      inner.item = item;
      rows.items.push(item);
      rows.sources.push(index);
      rows.columns.forEach(({ values, ordering }, key) => values.push(keys[key](inner, ordering)));
    }
  };
  if (!anchors) return addInput;
  const { reading, location } = source;
  const anchorsIn = (context: Context): readonly Item[] => {
    const items = toArray(anchors(context));
    try {
      return reading ? items.flatMap((uri) => readSourceDocument(stringValue(uri), reading, context.run) ?? []) : items;
    } catch (error) {
      throw located(error, location);
    }
  };
  return (context, rows) => {
    const items = anchorsIn(context);
    const inner = context.loop(items.length);
    items.forEach((item, i) => {
      inner.item = item;
      inner.position = i + 1;
      addInput(inner, rows);
    });
  };
}
