/**
 * A selection of nodes as a walk over the rows of one tree, such as `a/b[@c]/@d`. The walk keeps no state and makes
 * nothing for the nodes that it passes, so each form of the selection costs only what it returns.
 */
import { count, EMPTY, head, type Item, itemAt, scan, type Sequence } from "../../model/sequence.ts";
import { isKnownToLack } from "../../model/tree/element_index.ts";
import { inDocumentOrder, XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Evaluator, Expression, ItemScanner } from "../expression.ts";
import { isRow, type RowEquality, type RowEvaluator, type RowTest, rowTestOf } from "../row_form.ts";
import { Kinds } from "../../model/types/item_type.ts";

/** @internal Finds the next row that is selected from `origin`, or -1. `previous` is the last one found, or -1. */
export type RowSeeker = (tree: Tree, origin: number, previous: number, context: Context) => number;

/** @internal One step of a walk, with its predicates. */
export interface RowStep {
  /** Whether it selects children or attributes, so that its origin is the parent of any row that it has found. */
  readonly isLevel: boolean;
  /** Whether it stays out of its origin's own node and ancestors, and so selects nothing from a namespace node. */
  readonly leavesOrigin: boolean;
  /** Whether it selects at most one node, and in constant time, as `..` does. */
  readonly isHop?: boolean;
  /** The one name that its nodes have, if there is one. */
  readonly key?: string;
  /** Whether it is just `@key`. That is so common that a walk reads the attribute without calling a seeker. */
  readonly isNamedAttribute?: boolean;
  /** Whether it has predicates, which could fail or have effects. */
  readonly isFiltered?: boolean;
  /** Whether it is `descendant-or-self::node()`, which `//` stands for. */
  readonly isEverywhere?: boolean;
  /** For a level step: elaborates the seeker of all that it selects from a node and from the node's descendants. */
  readonly elaborateAtAnyDepth?: () => RowSeeker;
  elaborate(): RowSeeker;
}

/** @internal How the order in which a walk finds its nodes relates to their order in the value. */
export type WalkOrder = "same" | "reversed" | "unsorted";

/** @internal What a {@linkcode RowWalk} consists of. */
export interface WalkPlan {
  /** Every step but the first is level. */
  readonly steps: readonly RowStep[];
  /** The order from one origin. */
  readonly order: WalkOrder;
  /** What gives the origins. Without it, the origin is the context node. */
  readonly origins?: Expression;
  /** Whether the nodes from several origins must be sorted. */
  readonly sorts?: boolean;
  /** Elaborates the selection for a context item that the row form cannot take. */
  readonly byHandles: () => Evaluator<Sequence>;
}

/** Runs through the steps as nested loops would. The row that a step has found tells where the one before it stood. */
function chained(seekers: readonly RowSeeker[]): RowSeeker {
  const last = seekers.length - 1;
  return (tree, origin, previous, context) => {
    let level = previous < 0 ? 0 : last;
    let from = previous < 0 ? origin : tree.parents[previous];
    for (let row = previous;;) {
      row = seekers[level](tree, from, row, context);
      if (row < 0) {
        if (level === 0) return -1;
        row = from;
        from = --level === 0 ? origin : tree.parents[row];
      } else if (level++ === last) return row;
      else {
        from = row;
        row = -1;
      }
    }
  };
}

/** The first row of a walk, given its `attributeKey` and its seeker. */
export function firstRow(
  key: string | undefined,
  seek: RowSeeker,
  tree: Tree,
  origin: number,
  context: Context,
): number {
  return key === undefined ? seek(tree, origin, -1, context) : tree.attribute(origin, key);
}

/** Makes a seeker find nothing in a document that lacks a name, as `ancestor::*[@xml:space]` does in most. */
function unlessAbsent(key: string, seek: RowSeeker): RowSeeker {
  return (tree, origin, previous, context) =>
    previous < 0 && isKnownToLack(tree, tree.root, key) ? -1 : seek(tree, origin, previous, context);
}

/** The seeker of those rows that pass a test of equality. */
function equalling(seek: RowSeeker, { own, wanted }: RowEquality): RowSeeker {
  return (tree, origin, previous, context) => {
    let row = seek(tree, origin, previous, context);
    const text = row < 0 ? undefined : wanted(context);
    if (text === undefined) return -1;
    for (; row >= 0 && own(tree, row, context) !== text; row = seek(tree, origin, row, context)) {
      context.run.budget.tick();
    }
    return row;
  };
}

/** The seeker of those rows that pass a predicate. */
function passing(seek: RowSeeker, predicate: Expression): RowSeeker {
  const equality = predicate.elaborateRowEquality();
  if (equality) return equalling(seek, equality);
  const test = rowTestOf(predicate);
  return (tree, origin, previous, context) => {
    let row = seek(tree, origin, previous, context);
    for (; row >= 0; row = seek(tree, origin, row, context)) {
      context.run.budget.tick();
      if (test(tree, row, context)) break;
    }
    return row;
  };
}

/** The seeker of the attributes and descendants of the origin that pass a test, which sees only one row. */
export function anywhereUnder(matches: (tree: Tree, row: number) => boolean): RowSeeker {
  return (tree, origin, previous) => {
    for (let row = Math.max(origin, previous) + 1, end = tree.after(origin); row < end; row++) {
      if (matches(tree, row)) return row;
    }
    return -1;
  };
}

/** The step that hops, and then takes another step from there. */
function afterHop(hop: RowStep, step: RowStep): RowStep {
  return {
    isLevel: false,
    leavesOrigin: false,
    isHop: step.isHop,
    isFiltered: step.isFiltered,
    elaborate() {
      const first = hop.elaborate();
      const second = step.elaborate();
      return (tree, origin, previous, context) => {
        const from = first(tree, origin, -1, context);
        return from < 0 ? -1 : second(tree, from, previous, context);
      };
    },
  };
}

/** Whether the items of an expression are all at hand at once, so that nothing is gained by stopping early. */
function isStored(expression: Expression): boolean {
  return !expression.readsFocus && !expression.operands().some(({ role }) => role.repeated);
}

/** @internal See the top of the file. Making one elaborates nothing, so a class may make one and then not use it. */
export class RowWalk {
  private selectByHandles: Evaluator<Sequence> | undefined = undefined;

  constructor(private readonly plan: WalkPlan) {}

  /** Whether it starts from the context node, as its row forms need. */
  get isRelative(): boolean {
    return this.plan.origins === undefined;
  }

  /** The name of the attribute, if all that the walk does from its origin is to take one. */
  get attributeKey(): string | undefined {
    const { steps } = this.plan;
    return steps.length === 1 && steps[0].isNamedAttribute ? steps[0].key : undefined;
  }

  private get isLevel(): boolean {
    return this.plan.steps[0].isLevel;
  }

  /**
   * The walk for `start/this`, if there is one.
   * @param sorts Whether the path must sort the nodes that it finds from one node of `start` after another.
   */
  after(start: Expression, sorts: boolean, byHandles: WalkPlan["byHandles"]): RowWalk | undefined {
    const { steps, order } = this.plan;
    if (!this.isRelative) return undefined;
    const before = start.rowWalk()?.plan;
    const { elaborateAtAnyDepth, key, isFiltered } = steps[0];
    if (before?.steps.length === 1 && before.steps[0].isEverywhere && elaborateAtAnyDepth && steps.length === 1) {
      const step = { isLevel: false, leavesOrigin: true, key, isFiltered, elaborate: elaborateAtAnyDepth };
      return new RowWalk({ steps: [step], order, origins: before.origins, byHandles });
    }
    if (before && this.isLevel) {
      const isInOrder = before.steps[0].isLevel || before.steps[0].isHop && before.steps.length === 1 ||
        (before.order === "same" && !sorts);
      return new RowWalk({
        steps: [...before.steps, ...steps],
        order: isInOrder && order === "same" ? "same" : "unsorted",
        origins: before.origins,
        sorts: sorts || before.sorts,
        byHandles,
      });
    }
    if (before?.steps.length === 1 && before.steps[0].isHop && !before.origins) {
      return new RowWalk({ steps: [afterHop(before.steps[0], steps[0]), ...steps.slice(1)], order, byHandles });
    }
    // The walks from several origins could overlap for long stretches, unless they are level.
    const isSuitable = start.type.allowsMany
      ? this.isLevel && isStored(start)
      : steps[0].leavesOrigin || !start.type.item.overlaps(Kinds.NAMESPACE);
    return isSuitable ? new RowWalk({ steps, order, origins: start, sorts, byHandles }) : undefined;
  }

  /** The walk for the nodes that pass a predicate, which must not be positional. */
  filtered(predicate: Expression, byHandles: WalkPlan["byHandles"]): RowWalk {
    const { steps } = this.plan;
    const { isLevel, isHop, isFiltered, leavesOrigin, key, elaborate, elaborateAtAnyDepth } = steps[steps.length - 1];
    const step: RowStep = {
      isLevel,
      leavesOrigin,
      key,
      isFiltered: true,
      elaborate() {
        const seek = passing(elaborate(), predicate);
        const needed = isLevel || isHop || isFiltered ? undefined : predicate.rowWalk();
        return needed?.isRelative && needed.attributeKey !== undefined ? unlessAbsent(needed.attributeKey, seek) : seek;
      },
      elaborateAtAnyDepth: elaborateAtAnyDepth && (() => passing(elaborateAtAnyDepth(), predicate)),
    };
    return new RowWalk({ ...this.plan, steps: steps.with(-1, step), byHandles });
  }

  /** The walk for the node at one position, counted from 1, if the nodes are found in their order. */
  at(position: number, byHandles: WalkPlan["byHandles"]): RowWalk | undefined {
    const { steps, order, origins } = this.plan;
    if (order !== "same" || origins?.type.allowsMany) return undefined;
    const step: RowStep = {
      isLevel: this.isLevel && steps.length === 1,
      leavesOrigin: steps[0].leavesOrigin,
      isFiltered: steps.some(({ isFiltered }) => isFiltered),
      elaborate: () => {
        const seek = this.elaborateSeeker();
        return (tree, origin, previous, context) => {
          let row = previous < 0 ? seek(tree, origin, -1, context) : -1;
          for (let i = 1; i < position && row >= 0; i++) row = seek(tree, origin, row, context);
          return row;
        };
      },
    };
    return new RowWalk({ steps: [step], order, origins, byHandles });
  }

  /** The walk for the same nodes in the opposite order. */
  reversed(byHandles: WalkPlan["byHandles"]): RowWalk | undefined {
    return this.plan.order === "same" && this.isRelative
      ? new RowWalk({ ...this.plan, order: "reversed", byHandles })
      : undefined;
  }

  /** The function that finds the nodes from one origin. */
  elaborateSeeker(): RowSeeker {
    const seekers = this.plan.steps.map((step) => step.elaborate());
    return seekers.length === 1 ? seekers[0] : chained(seekers);
  }

  elaborateRowTest(): RowTest | undefined {
    if (!this.isRelative) return undefined;
    const { attributeKey } = this;
    const seek = this.elaborateSeeker();
    return (tree, row, context) => firstRow(attributeKey, seek, tree, row, context) >= 0;
  }

  elaborateRowString(): RowEvaluator<string | undefined> | undefined {
    if (!this.isRelative || this.plan.order !== "same") return undefined;
    const { attributeKey } = this;
    const seek = this.elaborateSeeker();
    return (tree, origin, context) => {
      const row = firstRow(attributeKey, seek, tree, origin, context);
      return row < 0 ? undefined : tree.stringValue(row);
    };
  }

  elaborateSequence(): Evaluator<Sequence> {
    const { order } = this.plan;
    const { attributeKey } = this;
    const seek = this.elaborateSeeker();
    const origins = this.plan.origins?.elaborateSequence();
    return (context) => {
      const origin = origins === undefined ? context.item : origins(context);
      if (!isRow(origin)) return this.selectOtherwise(seek, origin, context);
      const { tree, row } = origin;
      const first = firstRow(attributeKey, seek, tree, row, context);
      if (first < 0) return EMPTY;
      let found = attributeKey === undefined ? seek(tree, row, first, context) : -1;
      if (found < 0) return new XdmNode(tree, first);
      const nodes = [new XdmNode(tree, first)];
      for (; found >= 0; found = seek(tree, row, found, context)) nodes.push(new XdmNode(tree, found));
      return order === "same" ? nodes : order === "reversed" ? nodes.reverse() : inDocumentOrder(nodes);
    };
  }

  /** Elaborates to the first node, unless that is not the first that the walk finds. */
  elaborateItem(): Evaluator<Item | undefined> | undefined {
    if (this.plan.order !== "same") return undefined;
    const { attributeKey } = this;
    const seek = this.elaborateSeeker();
    const origins = this.plan.origins?.elaborateSequence();
    return (context) => {
      const origin = origins === undefined ? context.item : origins(context);
      if (!isRow(origin)) return head(this.selectOtherwise(seek, origin, context, "first"));
      const row = firstRow(attributeKey, seek, origin.tree, origin.row, context);
      return row < 0 ? undefined : new XdmNode(origin.tree, row);
    };
  }

  elaborateString(): Evaluator<string | undefined> | undefined {
    if (this.plan.order !== "same") return undefined;
    const { attributeKey } = this;
    const seek = this.elaborateSeeker();
    const origins = this.plan.origins?.elaborateSequence();
    return (context) => {
      const origin = origins === undefined ? context.item : origins(context);
      if (!isRow(origin)) {
        const node = head(this.selectOtherwise(seek, origin, context, "first"));
        return (node as XdmNode | undefined)?.stringValue;
      }
      const row = firstRow(attributeKey, seek, origin.tree, origin.row, context);
      return row < 0 ? undefined : origin.tree.stringValue(row);
    };
  }

  elaborateBoolean(): Evaluator<boolean> {
    const { steps } = this.plan;
    const { attributeKey } = this;
    const seek = this.elaborateSeeker();
    const origins = this.plan.origins?.elaborateSequence();
    // A stylesheet that validates a document searches again and again for nodes that a good document does not have.
    const key =
      steps.slice(0, -1).some(({ isFiltered }) => isFiltered) || (steps.length === 1 && !steps[0].leavesOrigin)
        ? undefined
        : steps[steps.length - 1].key;
    return (context) => {
      const origin = origins === undefined ? context.item : origins(context);
      if (!isRow(origin)) return count(this.selectOtherwise(seek, origin, context, "any")) > 0;
      const { tree, row } = origin;
      return !(key !== undefined && isKnownToLack(tree, row, key)) &&
        firstRow(attributeKey, seek, tree, row, context) >= 0;
    };
  }

  elaborateCount(): Evaluator<number> {
    const seek = this.elaborateSeeker();
    const origins = this.plan.origins?.elaborateSequence();
    return (context) => {
      const origin = origins === undefined ? context.item : origins(context);
      if (!isRow(origin)) return count(this.selectOtherwise(seek, origin, context));
      const { tree, row } = origin;
      let size = 0;
      for (let found = seek(tree, row, -1, context); found >= 0; found = seek(tree, row, found, context)) size++;
      return size;
    };
  }

  elaborateScan(): ItemScanner | undefined {
    if (this.plan.order !== "same" || (this.plan.origins?.type.allowsMany && !this.plan.sorts)) return undefined;
    const seek = this.elaborateSeeker();
    const origins = this.plan.origins?.elaborateSequence();
    return (context, visit) => {
      const origin = origins === undefined ? context.item : origins(context);
      if (!isRow(origin)) return scan(this.selectOtherwise(seek, origin, context), visit);
      const { tree, row } = origin;
      for (let found = seek(tree, row, -1, context); found >= 0; found = seek(tree, row, found, context)) {
        if (visit(new XdmNode(tree, found)) === true) return true;
      }
      return false;
    };
  }

  /**
   * Gives the value for all but a single ordinary node as the origin.
   * @param needed Given if the caller needs only the first node, or any one node. The others may then be left out.
   */
  private selectOtherwise(
    seek: RowSeeker,
    origins: Sequence | undefined,
    context: Context,
    needed?: "first" | "any",
  ): Sequence {
    const { order, sorts, byHandles } = this.plan;
    if (this.isRelative) {
      this.selectByHandles ??= byHandles();
      return this.selectByHandles(context);
    }
    const size = count(origins ?? EMPTY);
    if (origins === undefined || size === 0) return EMPTY;
    const isInOrder = order === "same" && !sorts;
    const stopsEarly = needed === "any" || (needed === "first" && isInOrder);
    const nodes: XdmNode[] = [];
    for (let i = 0; i < size; i++) {
      const { tree, row } = itemAt(origins, i) as XdmNode;
      context.run.budget.tick();
      for (let found = seek(tree, row, -1, context); found >= 0; found = seek(tree, row, found, context)) {
        if (stopsEarly) return new XdmNode(tree, found);
        nodes.push(new XdmNode(tree, found));
      }
    }
    return nodes.length === 1 ? nodes[0] : isInOrder ? nodes : inDocumentOrder(nodes);
  }
}
