import { EMPTY, type Item, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { ATTRIBUTE } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { ANY_NODE, type NodeType } from "../../model/types/node_type.ts";
import { SequenceType, unionOf, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import type { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { contextNodeFor } from "../context_item.ts";
import { type Evaluator, Expression, type ItemScanner } from "../expression.ts";
import type { NodeFlow } from "../node_flow.ts";
import { emit, itemByItem, type Resumable } from "../resumable/output.ts";
import { DESCENDS, NO_TRAITS, type Selects, type StreamTraits } from "../resumable/stream_traits.ts";
import { Depends, Nodes } from "../traits.ts";
import { AxisStep } from "./axis_step.ts";

function stepsOf(expression: Expression): readonly AxisStep[] | undefined {
  if (expression instanceof StepUnion) return expression.steps;
  const isLevel = expression instanceof AxisStep && (expression.axis === "child" || expression.axis === "attribute");
  return isLevel ? [expression] : undefined;
}

/** A union of child and attribute steps, such as `@* | node()` or `a | b`: one walk, with nothing to merge. */
export class StepUnion extends Expression {
  private constructor(readonly steps: readonly AxisStep[]) {
    super();
  }

  /** The union of two expressions, if it has this form. */
  static of(left: Expression, right: Expression): StepUnion | undefined {
    const a = stepsOf(left);
    const b = stepsOf(right);
    return a && b && new StepUnion([...a, ...b]);
  }

  protected override inferType(): SequenceType {
    return new SequenceType(this.steps.map(({ type }) => type.item).reduce(unionOf), ZERO_OR_MORE);
  }

  protected override ownDependencies(): number {
    return Depends.ITEM;
  }

  override get properties(): number {
    return Nodes.SORTED | Nodes.PEERS | Nodes.IN_SUBTREE | Nodes.IN_TREE;
  }

  protected override label(): string {
    return this.steps.join(" | ");
  }

  override toString(): string {
    return `(${this.label()})`;
  }

  /** The function that gives the first selected row from `row` up to `end`, or -1. */
  private seeker(): (tree: Tree, row: number, end: number) => number {
    const testsOn = (axis: string): NodeType[] =>
      this.steps.filter((step) => step.axis === axis).map(({ test }) => test);
    const ofAttributes = testsOn("attribute");
    const ofChildren = testsOn("child");
    return (tree, row, end) => {
      for (; row < end; row = tree.after(row)) {
        const tests = tree.kind(row) === ATTRIBUTE ? ofAttributes : ofChildren;
        for (let i = 0; i < tests.length; i++) if (tests[i].matchesRow(tree, row)) return row;
      }
      return -1;
    };
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const origin = contextNodeFor(this);
    const seek = this.seeker();
    return (context) => {
      const { tree, row } = origin(context);
      const end = tree.after(row);
      let first: XdmNode | undefined;
      let nodes: Item[] | undefined;
      for (let found = seek(tree, row + 1, end); found >= 0; found = seek(tree, tree.after(found), end)) {
        if (first) (nodes ??= [first]).push(new XdmNode(tree, found));
        else first = new XdmNode(tree, found);
      }
      return nodes ?? first ?? EMPTY;
    };
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    const origin = contextNodeFor(this);
    const seek = this.seeker();
    return (context) => {
      const { tree, row } = origin(context);
      const found = seek(tree, row + 1, tree.after(row));
      return found < 0 ? undefined : new XdmNode(tree, found);
    };
  }

  override elaborateScan(): ItemScanner {
    const origin = contextNodeFor(this);
    const seek = this.seeker();
    return (context, visit) => {
      const { tree, row } = origin(context);
      const end = tree.after(row);
      for (let found = seek(tree, row + 1, end); found >= 0; found = seek(tree, tree.after(found), end)) {
        if (visit(new XdmNode(tree, found)) === true) return true;
      }
      return false;
    };
  }

  override streamTraits(): StreamTraits {
    return this.steps.some(({ axis }) => axis === "child") ? DESCENDS : NO_TRAITS;
  }

  override elaborateStreamed(): Resumable {
    const seek = this.seeker();
    const isSelected = ({ tree, row }: XdmNode): boolean => seek(tree, row, row + 1) >= 0;
    return itemByItem(this, function* (context, consume): Task {
      const origin = context.item as OpenNode;
      yield* emit(origin.attributes().filter(isSelected), context, consume);
      yield* origin.readChildren(ANY_NODE, (child) => isSelected(child as XdmNode) ? consume(child) : undefined);
    });
  }

  override elaborateSelects(): Selects | undefined {
    const steps = this.steps.map((step) => step.elaborateSelects());
    if (!steps.every((selects) => selects !== undefined)) return undefined;
    return (...args) => steps.some((selects) => selects(...args));
  }

  override flow(): NodeFlow {
    return { focus: { steps: this.steps, returns: true, ignoresBarren: "inherited" } };
  }
}
