import { count, EMPTY, isItem, type Item, type Sequence, toArray, type Visitor } from "../../model/sequence.ts";
import { type Axis, isReverse, scanAxis, seekerOf } from "../../model/tree/axes.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ANY_NODE, NodeType } from "../../model/types/node_type.ts";
import { OPTIONAL, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import type { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { contextNodeFor } from "../context_item.ts";
import { type Evaluator, Expression, type ItemScanner } from "../expression.ts";
import type { NodeFlow } from "../node_flow.ts";
import { testsContent } from "../operand.ts";
import { itemByItem, type Resumable } from "../resumable/output.ts";
import { DESCENDS, NO_TRAITS, RETURNS_FOCUS, type Selects, type StreamTraits } from "../resumable/stream_traits.ts";
import { Depends, Nodes } from "../traits.ts";
import { Wrapper } from "../wrapper.ts";

const CHILDREN = Kinds.ELEMENT | Kinds.TEXT | Kinds.COMMENT | Kinds.PROCESSING_INSTRUCTION;

/** The kinds of node that an axis can hold. */
function kindsOn(axis: Axis): number {
  if (axis === "attribute") return Kinds.ATTRIBUTE;
  if (axis === "namespace") return Kinds.NAMESPACE;
  if (axis === "parent" || axis === "ancestor") return Kinds.ELEMENT | Kinds.DOCUMENT;
  return axis.endsWith("self") ? Kinds.NODE : CHILDREN;
}

/** The kind of node that a name test selects on an axis, as a bit of `Kinds`. */
export function principalKind(axis: Axis): number {
  return axis === "attribute" || axis === "namespace" ? kindsOn(axis) : Kinds.ELEMENT;
}

/** A step without predicates, such as `child::a`. Its methods that take a node let a path run it without a context. */
export class AxisStep extends Expression {
  /** @param backwards Whether a reverse axis gives its nodes nearest first, as predicates count them. */
  constructor(readonly axis: Axis, readonly test: NodeType, readonly backwards: boolean = false) {
    super();
  }

  protected override inferType(): SequenceType {
    const { axis, test } = this;
    const isNamed = test.key !== undefined && (axis === "attribute" || axis === "namespace");
    const cardinality = isNamed || axis === "self" || axis === "parent" ? OPTIONAL : ZERO_OR_MORE;
    return new SequenceType(test === ANY_NODE ? new NodeType(kindsOn(axis)) : test, cardinality);
  }

  protected override ownDependencies(): number {
    return Depends.ITEM;
  }

  override get properties(): number {
    const { axis } = this;
    const isLevel = axis === "child" || axis === "attribute" || axis === "namespace" || axis === "self";
    const arePeers = isLevel || axis.endsWith("sibling") || !this.test.overlaps(Kinds.ELEMENT | Kinds.DOCUMENT);
    return super.properties | Nodes.IN_TREE | (this.backwards ? 0 : Nodes.SORTED) | (arePeers ? Nodes.PEERS : 0) |
      (isLevel || axis.startsWith("descendant") ? Nodes.IN_SUBTREE : 0);
  }

  protected override label(): string {
    const { axis, test } = this;
    const isNameTest = test.constructor === NodeType && test.kinds === principalKind(axis);
    return `${axis}::${isNameTest ? test.name : test}`;
  }

  override toString(): string {
    return `${this.backwards ? "reverse" : ""}(${this.label()})`;
  }

  /** Whether the nodes are found in reverse document order, and so must be reversed to give the result. */
  get needsReversing(): boolean {
    return isReverse(this.axis) && this.axis !== "parent" && !this.backwards;
  }

  /** The function that shows a visitor the nodes from an origin, in the order of the axis. */
  scanner(): (origin: XdmNode, visit: Visitor) => boolean {
    const { axis, test } = this;
    const seek = seekerOf(axis, test);
    return (origin, visit) => {
      const { tree, row } = origin;
      if (tree.owner || axis === "namespace") return scanAxis(axis, origin, test, visit);
      for (let found = seek(tree, row, -1, test); found >= 0; found = seek(tree, row, found, test)) {
        if (visit(new XdmNode(tree, found)) === true) return true;
      }
      return false;
    };
  }

  /** The function that adds the nodes from an origin to an array, in the order of the axis. */
  appender(): (origin: XdmNode, nodes: Item[]) => void {
    const { axis, test } = this;
    const seek = seekerOf(axis, test);
    return (origin, nodes) => {
      const { tree, row } = origin;
      if (tree.owner || axis === "namespace") return void scanAxis(axis, origin, test, (node) => void nodes.push(node));
      for (let found = seek(tree, row, -1, test); found >= 0; found = seek(tree, row, found, test)) {
        nodes.push(new XdmNode(tree, found));
      }
    };
  }

  /** The function that gives the step's value from an origin. */
  selector(): (origin: XdmNode) => Sequence {
    const { axis, test, needsReversing } = this;
    const seek = seekerOf(axis, test);
    const append = this.appender();
    const isSingle = !this.type.allowsMany;
    return (origin) => {
      const { tree, row } = origin;
      let nodes: Item[];
      if (tree.owner || axis === "namespace") {
        nodes = [];
        append(origin, nodes);
      } else {
        const first = seek(tree, row, -1, test);
        if (first < 0) return EMPTY;
        let found = isSingle ? -1 : seek(tree, row, first, test);
        if (found < 0) return new XdmNode(tree, first);
        nodes = [new XdmNode(tree, first)];
        for (; found >= 0; found = seek(tree, row, found, test)) nodes.push(new XdmNode(tree, found));
      }
      return needsReversing ? nodes.reverse() : nodes;
    };
  }

  /**
   * The function that gives the row of the first node from an origin, or -1, so that no handle need be made.
   * Undefined if that node could be in another tree than the origin, or is not the first that the walk finds.
   */
  rowFinder(): ((origin: XdmNode) => number) | undefined {
    const { axis, test } = this;
    const { key } = test;
    const seek = seekerOf(axis, test);
    if (
      !(this.properties & Nodes.IN_SUBTREE || axis.endsWith("sibling")) || axis === "namespace" || this.needsReversing
    ) {
      return undefined;
    }
    const isAttributeName = axis === "attribute" && test.constructor === NodeType && test.kinds === Kinds.ATTRIBUTE;
    if (isAttributeName && key !== undefined) return ({ tree, row }) => tree.attribute(row, key);
    return ({ tree, row }) => seek(tree, row, -1, test);
  }

  /** Elaborates to the number of nodes, without a handle for any. */
  elaborateCount(): Evaluator<number> {
    const { axis, test } = this;
    const origin = contextNodeFor(this);
    const seek = seekerOf(axis, test);
    const select = this.selector();
    return (context) => {
      const node = origin(context);
      const { tree, row } = node;
      if (tree.owner || axis === "namespace") return count(select(node));
      let size = 0;
      for (let found = seek(tree, row, -1, test); found >= 0; found = seek(tree, row, found, test)) size++;
      return size;
    };
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const origin = contextNodeFor(this);
    const select = this.selector();
    return (context) => select(origin(context));
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    if (this.needsReversing || this.axis === "namespace") return super.elaborateItem();
    const { test } = this;
    const origin = contextNodeFor(this);
    const seek = seekerOf(this.axis, test);
    const select = this.selector();
    return (context) => {
      const node = origin(context);
      const { tree } = node;
      if (tree.owner) return toArray(select(node))[0];
      const row = seek(tree, node.row, -1, test);
      return row < 0 ? undefined : new XdmNode(tree, row);
    };
  }

  override elaborateBoolean(): Evaluator<boolean> {
    const { axis, test } = this;
    const origin = contextNodeFor(this);
    const seek = seekerOf(axis, test);
    return (context) => {
      const node = origin(context);
      const { tree } = node;
      if (tree.owner || axis === "namespace") return scanAxis(axis, node, test, () => true);
      return seek(tree, node.row, -1, test) >= 0;
    };
  }

  override elaborateString(): Evaluator<string | undefined> {
    const origin = contextNodeFor(this);
    const find = this.rowFinder();
    if (!find) return super.elaborateString();
    return (context) => {
      const node = origin(context);
      const row = find(node);
      return row < 0 ? undefined : node.tree.stringValue(row);
    };
  }

  override elaborateNumber(): Evaluator<number> {
    const origin = contextNodeFor(this);
    const find = this.rowFinder();
    if (!find) return super.elaborateNumber();
    return (context) => {
      const node = origin(context);
      const row = find(node);
      return row < 0 ? NaN : node.tree.numberValue(row);
    };
  }

  override elaborateScan(): ItemScanner {
    if (this.needsReversing) return super.elaborateScan();
    const origin = contextNodeFor(this);
    const scan = this.scanner();
    return (context, visit) => scan(origin(context), visit);
  }

  private get goesDown(): boolean {
    return this.axis === "child" || this.axis.startsWith("descendant");
  }

  override streamTraits(): StreamTraits {
    return this.goesDown ? DESCENDS : this.axis === "self" ? RETURNS_FOCUS : NO_TRAITS;
  }

  override elaborateStreamed(): Resumable | undefined {
    const { axis, test } = this;
    if (!this.goesDown) return undefined;
    return itemByItem(this, ({ item }, consume) => {
      const origin = item as OpenNode;
      return axis === "child"
        ? origin.readChildren(test, consume)
        : origin.readDescendants(test, consume, axis !== "descendant");
    });
  }

  override elaborateSelects(): Selects | undefined {
    const { axis, test } = this;
    if (!this.goesDown && axis !== "self") return undefined;
    return (node, isOrigin) => {
      if (!test.matches(node)) return false;
      if (axis.endsWith("self") && isOrigin(node)) return true;
      for (
        let above = axis === "self" ? undefined : node.parent;
        above;
        above = axis === "child" ? undefined : above.parent
      ) {
        if (isOrigin(above)) return true;
      }
      return false;
    };
  }

  override flow(): NodeFlow {
    return { focus: { steps: [this], returns: true, awaits: testsContent(this.type), ignoresBarren: "inherited" } };
  }
}

/** Puts the nodes of a step on a reverse axis back in document order, after its predicates have counted them. */
export class Reversed extends Wrapper {
  override get properties(): number {
    return this.base.expression.properties | Nodes.SORTED;
  }

  protected override specialize(): Expression {
    return this.type.allowsMany ? this : this.base.expression;
  }

  protected override label(): string {
    return "reverse";
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const base = this.base.expression.elaborateSequence();
    return (context) => {
      const nodes = base(context);
      return isItem(nodes) ? nodes : toArray(nodes).toReversed();
    };
  }

  override elaborateBoolean(): Evaluator<boolean> {
    return this.base.expression.elaborateBoolean();
  }
}

/** For a step on a reverse axis, with or without predicates: the same nodes nearest first, as they are found. */
export function nearestFirst(step: Expression): Expression | undefined {
  if (step instanceof Reversed) return step.base.expression;
  return step instanceof AxisStep && step.needsReversing
    ? new AxisStep(step.axis, step.test, true).at(step.location)
    : undefined;
}
