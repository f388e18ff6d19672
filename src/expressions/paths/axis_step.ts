import { EMPTY, isItem, type Item, type Sequence, toArray } from "../../model/sequence.ts";
import { type Axis, isAttributeName, isReverse, scanAxis, seekerOf } from "../../model/tree/axes.ts";
import { ATTRIBUTE } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ANY_NODE, NodeType } from "../../model/types/node_type.ts";
import { OPTIONAL, SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import type { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { contextNodeFor } from "../context_item.ts";
import type { Evaluator, Expression } from "../expression.ts";
import type { NodeFlow } from "../node_flow.ts";
import { testsContent } from "../operand.ts";
import { itemByItem, type Resumable } from "../resumable/output.ts";
import { DESCENDS, NO_TRAITS, RETURNS_FOCUS, type Selects, type StreamTraits } from "../resumable/stream_traits.ts";
import type { RowTest } from "../row_form.ts";
import { Depends, Nodes } from "../traits.ts";
import { Wrapper } from "../wrapper.ts";
import { NodeSelection } from "./node_selection.ts";
import { anywhereUnder, type RowStep, RowWalk } from "./row_walk.ts";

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
export class AxisStep extends NodeSelection {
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

  /** The function that adds the nodes from an origin to an array, in the order of the axis. */
  appender(): (origin: XdmNode, nodes: Item[]) => void {
    const { axis, test } = this;
    const seek = seekerOf(axis, test);
    return (origin, nodes) => {
      const { tree, row } = origin;
      if (tree.owner || axis === "namespace") return void scanAxis(axis, origin, test, (node) => void nodes.push(node));
      for (let found = seek(tree, row, -1); found >= 0; found = seek(tree, row, found)) {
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
        const first = seek(tree, row, -1);
        if (first < 0) return EMPTY;
        let found = isSingle ? -1 : seek(tree, row, first);
        if (found < 0) return new XdmNode(tree, first);
        nodes = [new XdmNode(tree, first)];
        for (; found >= 0; found = seek(tree, row, found)) nodes.push(new XdmNode(tree, found));
      }
      return needsReversing ? nodes.reverse() : nodes;
    };
  }

  override rowWalk(): RowWalk | undefined {
    const { axis, test } = this;
    if (axis === "namespace") return undefined;
    const isLevel = axis === "child" || axis === "attribute";
    const step: RowStep = {
      isLevel,
      leavesOrigin: isLevel || axis === "descendant" || axis.endsWith("sibling"),
      isHop: axis === "parent" || axis === "self",
      key: test.key,
      isNamedAttribute: isAttributeName(axis, test),
      isEverywhere: axis === "descendant-or-self" && test === ANY_NODE,
      elaborateAtAnyDepth: axis === "attribute"
        ? () => anywhereUnder((tree, row) => tree.kind(row) === ATTRIBUTE && test.matchesRow(tree, row))
        : axis === "child"
        ? () => seekerOf("descendant", test)
        : undefined,
      elaborate: () => seekerOf(axis, test),
    };
    const order = this.needsReversing ? "reversed" : "same";
    return new RowWalk({ steps: [step], order, byHandles: () => this.sequenceByHandles() });
  }

  protected override sequenceByHandles(): Evaluator<Sequence> {
    const origin = contextNodeFor(this);
    const select = this.selector();
    return (context) => select(origin(context));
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

  override rowWalk(): RowWalk | undefined {
    return this.base.expression.rowWalk()?.reversed(() => this.elaborateSequence());
  }

  override elaborateRowTest(): RowTest | undefined {
    return this.base.expression.elaborateRowTest();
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
