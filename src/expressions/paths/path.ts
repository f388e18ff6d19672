import { describe } from "../../model/accessors.ts";
import { appendTo, EMPTY, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { inDocumentOrder, XdmNode } from "../../model/tree/node.ts";
import type { DocumentIdentity } from "../../model/tree/tree.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ANY_NODE } from "../../model/types/node_type.ts";
import { MANY, multiplyCardinalities, ONE, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import type { Consumer } from "../../dynamic_context/streams/open_node.ts";
import { ContextItem } from "../context_item.ts";
import { ForEach } from "../control/for_each.ts";
import { RuntimeConversion } from "../conversion/runtime_conversion.ts";
import { type Evaluator, type Expression, firstOf, type Form, type ItemScanner } from "../expression.ts";
import type { NodeFlow, NodeUse } from "../node_flow.ts";
import { type Operand, RESULT_FOR_EACH_ITEM, type Role } from "../operand.ts";
import { isStridingFeed } from "../resumable/needs.ts";
import { resumableLoop } from "../resumable/operands.ts";
import { emit, itemByItem, type Resumable } from "../resumable/output.ts";
import { resumable } from "../resumable/resumable.ts";
import { byOutermostOrigin, remembering } from "../resumable/scanning.ts";
import type { Selects, StreamTraits } from "../resumable/stream_traits.ts";
import { Depends, hasAll, Nodes, STRIDING } from "../traits.ts";
import { AxisStep } from "./axis_step.ts";
import { Filter, isPositional } from "./filter.ts";
import { overlaps, selectorFromMany } from "./many_origins.ts";
import { NodeSelection } from "./node_selection.ts";
import { ParentsOfCandidates } from "./parents_of_candidates.ts";
import { Selection } from "./positional_filter.ts";
import type { RowWalk } from "./row_walk.ts";
import { StepUnion } from "./step_union.ts";

const START: Role = {
  setsFocus: true,
  usage: "inspection",
  required: { type: new SequenceType(ANY_NODE, ZERO_OR_MORE), subject: 'The left side of "/"', code: "XPTY0019" },
};

/** `start/step` (XPath 3.1 section 3.3.1.1). */
export class Path extends NodeSelection {
  declare readonly start: Operand;
  declare readonly step: Operand;
  /** Whether the parent cares about order and duplicates. The optimizer clears it. */
  ordered = true;
  private knownProperties: number | undefined = undefined;

  constructor(start: Expression, step: Expression) {
    super();
    this.start = this.operand(start, START);
    this.step = this.operand(step, RESULT_FOR_EACH_ITEM);
  }

  protected override inferType(): SequenceType {
    const { type } = this.step.expression;
    const cardinality = multiplyCardinalities(this.start.expression.type.cardinality, type.cardinality);
    // Several nodes may turn out to be the same one.
    return type.times(cardinality & MANY ? cardinality | ONE : cardinality);
  }

  override get properties(): number {
    return this.knownProperties ??= this.inferProperties();
  }

  override invalidate(): void {
    super.invalidate();
    this.knownProperties = undefined;
  }

  private inferProperties(): number {
    const start = this.start.expression;
    const step = this.step.expression.properties;
    const both = start.properties & step;
    const keepsPeers = !start.type.allowsMany || (start.properties & Nodes.PEERS && step & Nodes.IN_SUBTREE);
    return (both & (Nodes.IN_SUBTREE | Nodes.IN_TREE)) | (keepsPeers ? step & Nodes.PEERS : 0) |
      (this.staysOnElement || step & Nodes.FRESH ? Nodes.PEERS : 0) |
      (this.ordered || this.isNaturallySorted ? Nodes.SORTED : 0);
  }

  /** Whether the step gives only attributes or namespaces of its origin. */
  private get staysOnElement(): boolean {
    const step = this.step.expression;
    return step instanceof AxisStep && (step.axis === "attribute" || step.axis === "namespace");
  }

  /** Whether the results of the step, one origin after another, are in document order without duplicates. */
  private get isNaturallySorted(): boolean {
    const start = this.start.expression;
    const origins = start.properties;
    const step = this.step.expression.properties;
    if (step & Nodes.FRESH) return true;
    if (!(step & Nodes.SORTED)) return false;
    if (!start.type.allowsMany) return true;
    if (!(origins & Nodes.SORTED)) return false;
    return this.staysOnElement || ((origins & Nodes.PEERS) !== 0 && (step & Nodes.IN_SUBTREE) !== 0);
  }

  /** Whether the nodes are sorted at run time. */
  get sorts(): boolean {
    return this.ordered && !this.isNaturallySorted;
  }

  private get givesOnlyNodes(): boolean {
    return this.step.expression.type.item.within(Kinds.NODE);
  }

  protected override specialize(): Expression {
    const start = this.start.expression;
    const step = this.step.expression;
    if (!step.type.item.overlaps(Kinds.NODE)) return new ForEach(start, step);
    if (step instanceof Filter && !isPositional(step.predicate.expression) && isAxisBased(step)) {
      // `a/b[p]` is `(a/b)[p]`: one loop over all the nodes, and a path that needs no context.
      return new Filter(this.joined(start, step.base.expression), step.predicate.expression);
    }
    if (!(step instanceof AxisStep)) return this;
    if (start instanceof ContextItem) return step;
    if (step.axis !== "child" && step.axis !== "descendant") return this;
    // `//a` is `/descendant::a`.
    const descendants = new AxisStep("descendant", step.test).at(step.location);
    if (isAllDescendants(start)) return descendants;
    const isShorthand = start instanceof Path && isAllDescendants(start.step.expression);
    return isShorthand ? this.joined(start.start.expression, descendants) : this;
  }

  private joined(start: Expression, step: Expression): Expression {
    return new Path(start, step).at(this.location).specialize().at(this.location);
  }

  protected override label(): string {
    return this.sorts ? "path (sorts)" : "path";
  }

  override toString(): string {
    return `(${this.start.expression}/${this.step.expression})`;
  }

  override rowWalk(): RowWalk | undefined {
    return this.step.expression.rowWalk()?.after(this.start.expression, this.sorts, () => this.sequenceByHandles());
  }

  protected override sequenceByHandles(): Evaluator<Sequence> {
    const step = this.step.expression;
    const parents = step instanceof Selection
      ? parentsOfCandidates(this.start.expression, unfiltered(step))
      : undefined;
    const start = (parents ?? this.start.expression).elaborateSequence();
    const finish = this.finisher();
    if (step instanceof AxisStep) {
      const select = this.selectorOf(step);
      const selectAll = selectorFromMany(step);
      return (context) => {
        const origins = start(context);
        if (origins instanceof XdmNode) return select(origins, context);
        const all = toArray(origins) as readonly XdmNode[];
        if (all.length <= 1) return all.length === 0 ? EMPTY : select(all[0], context);
        return finish(selectAll(all, context.run.budget));
      };
    }
    const evaluate = step.elaborateSequence();
    const isSorted = this.givesOnlyNodes && step.properties & Nodes.SORTED;
    return (context) => {
      const origins = start(context);
      if (isSorted && origins instanceof XdmNode) return evaluate(context.focusOn(origins));
      const all = toArray(origins);
      const inner = context.loop(all.length);
      const items: Item[] = [];
      for (let i = 0; i < all.length; i++) {
        context.run.budget.tick();
        inner.item = all[i];
        inner.position = i + 1;
        appendTo(items, evaluate(inner));
      }
      return finish(items);
    };
  }

  /** The function that gives the value of the path where there is only one origin. */
  protected selectorOf(step: AxisStep): (origin: XdmNode, context: Context) => Sequence {
    return step.selector();
  }

  /** The function that makes the value from the results of the step. */
  private finisher(): (items: Item[]) => Sequence {
    const { sorts, givesOnlyNodes } = this;
    return (items) => {
      if (items.length <= 1) return items.length === 0 ? EMPTY : items[0];
      if (!givesOnlyNodes) {
        const other = items.find((item) => !(item instanceof XdmNode));
        if (other !== undefined && !items.some((item) => item instanceof XdmNode)) return items;
        if (other !== undefined) {
          throw this.error("XPTY0018", `The last step of a path gives both nodes and ${describe(other)}`);
        }
      }
      return sorts ? inDocumentOrder(items as XdmNode[]) : items;
    };
  }

  /** Whether the step can be evaluated for each origin as it comes. */
  private get goesByOrigin(): boolean {
    const step = this.step.expression;
    if (step instanceof AxisStep) return this.isNaturallySorted || !overlaps(step.axis);
    return this.givesOnlyNodes && !(step.dependencies & Depends.SIZE);
  }

  protected override scanByHandles(): ItemScanner {
    if (this.sorts || !this.goesByOrigin) return super.scanByHandles();
    return this.forOrigins(this.start.expression.elaborateScan(), this.step.expression.elaborateScan());
  }

  /** Evaluates the step, in some form, for each origin until it returns true. */
  private forOrigins<A>(start: ItemScanner, step: Form<A, boolean>): Form<A, boolean> {
    return (context, argument) => {
      const inner = context.loop(0);
      inner.position = 0;
      return start(context, (origin) => {
        context.run.budget.tick();
        inner.item = origin;
        inner.position++;
        return step(inner, argument);
      });
    };
  }

  protected override itemByHandles(): Evaluator<Item | undefined> {
    return this.sorts || !this.goesByOrigin ? super.itemByHandles() : firstOf(this.elaborateScan());
  }

  protected override booleanByHandles(): Evaluator<boolean> {
    if (!this.goesByOrigin) return super.booleanByHandles();
    return this.forOrigins<void>(this.start.expression.elaborateScan(), this.step.expression.elaborateBoolean());
  }

  /** Whether the origins come in document order, and the step gives only nodes of the subtree of each. */
  private get staysUnderSortedOrigins(): boolean {
    return this.givesOnlyNodes && hasAll(this.step.expression.properties, Nodes.IN_SUBTREE) &&
      hasAll(this.start.expression.properties, Nodes.SORTED);
  }

  override streamTraits(): StreamTraits {
    // Even where their order does not matter, a scan finds the nodes without going back into an origin.
    return { sorts: !this.isNaturallySorted };
  }

  override elaborateResumable(): Resumable {
    const needsSize = (this.step.expression.dependencies & Depends.SIZE) !== 0;
    const finish = this.finisher();
    const origins = resumableLoop(this.start, needsSize);
    const step = resumable(this.step.expression);
    const steps = (context: Context, consume: Consumer): Task<unknown> =>
      origins(context, (origin, position, size) => step(context.at(origin, position, size), consume));
    const inOrder = itemByItem(this, steps);
    const { sorts } = this;
    if (!sorts && this.givesOnlyNodes) return inOrder;
    const gather = itemByItem(this, (context, consume) => steps(context, sorts ? withoutRepeats(consume) : consume));
    const sorted: Resumable = function* (context, out): Task<Sequence> {
      return yield* emit(finish([...toArray(yield* gather(context, undefined))]), context, out);
    };
    const nested = this.staysUnderSortedOrigins ? itemByItem(this, byOutermostOrigin(origins, step, finish)) : sorted;
    const followsOrigins = this.givesOnlyNodes &&
      hasAll(this.step.expression.properties, Nodes.SORTED | Nodes.IN_SUBTREE);
    return (context, out) =>
      (followsOrigins && isStriding(this.start.expression, context) ? inOrder : nested)(context, out);
  }

  override elaborateSelects(): Selects | undefined {
    const { expression } = this.step;
    const selects = this.start.expression.elaborateSelects();
    const step = expression.dependencies & Depends.ROOT ? undefined : expression.elaborateSelects();
    if (!selects || !step) return undefined;
    const start = expression instanceof AxisStep && !overlaps(expression.axis) ? selects : remembering(selects);
    return (node, isOrigin, context) => step(node, (origin) => start(origin, isOrigin, context), context);
  }

  override flow(): NodeFlow {
    const step = this.step.expression;
    const results: NodeUse = {
      returns: true,
      compares: this.sorts,
      retains: this.sorts && !this.staysUnderSortedOrigins ? "puts a selection in document order" : undefined,
      // Only a bare step is sure to do nothing but select, and to care nothing for the position of its origin.
      ignoresBarren: step instanceof AxisStep && "inherited",
    };
    return { operands: new Map([[this.start, { ignoresBarren: goesDown(unfiltered(step)) }], [this.step, results]]) };
  }
}

/** Whether a step selects only from under its origin. */
function goesDown(step: Expression): boolean {
  return step instanceof StepUnion || step instanceof AxisStep && /^(child|descendant|attribute)$/.test(step.axis);
}

/** Whether the expression is `descendant-or-self::node()`, which `//` stands for. */
function isAllDescendants(step: Expression): boolean {
  return step instanceof AxisStep && step.axis === "descendant-or-self" && step.test === ANY_NODE;
}

/** If `start` is what `//` stands for: those of its nodes that have a child which the step selects. */
export function parentsOfCandidates(start: Expression, step: Expression): Expression | undefined {
  const isPath = start instanceof Path;
  const search = isPath ? start.step.expression : start;
  if (!(step instanceof AxisStep) || step.axis !== "child" || !isAllDescendants(search)) return undefined;
  const tops = isPath ? start.start.expression : new AxisStep("self", ANY_NODE).at(start.location);
  return new ParentsOfCandidates(tops, step.test).at(start.location);
}

/** A step without its predicates. */
export function unfiltered(step: Expression): Expression {
  return step instanceof Selection ? unfiltered(step.base.expression) : step;
}

/** Whether the expression is a step in document order, with or without predicates. */
function isAxisBased(step: Expression): boolean {
  return step instanceof Filter ? isAxisBased(step.base.expression) : step instanceof AxisStep && !step.backwards;
}

/**
 * Whether the nodes will be in document order with none inside another. For a streamed group or argument, that is known
 * only at run time.
 */
export function isStriding(nodes: Expression, context: Context): boolean {
  if (hasAll(nodes.properties, STRIDING)) return true;
  const { root } = nodes.streamTraits();
  const [base, step] = nodes.operands().map(({ expression }) => expression);
  if (nodes instanceof Path) return hasAll(step.properties, STRIDING | Nodes.IN_SUBTREE) && isStriding(base, context);
  if (nodes instanceof Selection || nodes instanceof RuntimeConversion) return isStriding(base, context);
  return root !== undefined && isStridingFeed(root, context);
}

/**
 * Drops duplicate streamed nodes. Each copy of an ancestor keeps its segment in memory, so `a/..` must not keep a copy
 * for each `a`.
 */
function withoutRepeats(consume: Consumer): Consumer {
  const seen = new Map<DocumentIdentity, Set<number>>();
  return (item) => {
    if (item instanceof XdmNode && item.tree.placement) {
      const { tree, row } = item;
      const ordinals = seen.get(tree.identity) ?? new Set();
      if (ordinals.has(tree.ordinalOf(row))) return;
      seen.set(tree.identity, ordinals.add(tree.ordinalOf(row)));
    }
    return consume(item);
  };
}
