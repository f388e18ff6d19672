import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { ATTRIBUTE } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { ANY_NODE, type NodeType } from "../../model/types/node_type.ts";
import { SequenceType, unionOf, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import type { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import { contextNodeFor } from "../context_item.ts";
import type { Evaluator, Expression } from "../expression.ts";
import type { NodeFlow } from "../node_flow.ts";
import { emit, itemByItem, type Resumable } from "../resumable/output.ts";
import { DESCENDS, NO_TRAITS, type Selects, type StreamTraits } from "../resumable/stream_traits.ts";
import { Depends, Nodes } from "../traits.ts";
import { AxisStep } from "./axis_step.ts";
import { NodeSelection } from "./node_selection.ts";
import { anywhereUnder, type RowStep, RowWalk } from "./row_walk.ts";

function stepsOf(expression: Expression): readonly AxisStep[] | undefined {
  if (expression instanceof StepUnion) return expression.steps;
  const isLevel = expression instanceof AxisStep && (expression.axis === "child" || expression.axis === "attribute");
  return isLevel ? [expression] : undefined;
}

/** A union of child and attribute steps, such as `@* | node()` or `a | b`: one walk, with nothing to merge. */
export class StepUnion extends NodeSelection {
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

  /** The function that tells whether an attribute or child is selected. */
  private matcher(): (tree: Tree, row: number) => boolean {
    const testsOn = (axis: string): NodeType[] =>
      this.steps.filter((step) => step.axis === axis).map(({ test }) => test);
    const ofAttributes = testsOn("attribute");
    const ofChildren = testsOn("child");
    return (tree, row) => {
      const tests = tree.kind(row) === ATTRIBUTE ? ofAttributes : ofChildren;
      for (let i = 0; i < tests.length; i++) if (tests[i].matchesRow(tree, row)) return true;
      return false;
    };
  }

  override rowWalk(): RowWalk {
    const step: RowStep = {
      isLevel: true,
      leavesOrigin: true,
      elaborate: () => {
        const matches = this.matcher();
        return (tree, origin, previous) => {
          const end = tree.after(origin);
          for (let row = previous < 0 ? origin + 1 : tree.after(previous); row < end; row = tree.after(row)) {
            if (matches(tree, row)) return row;
          }
          return -1;
        };
      },
      elaborateAtAnyDepth: () => anywhereUnder(this.matcher()),
    };
    return new RowWalk({ steps: [step], order: "same", byHandles: () => this.sequenceByHandles() });
  }

  /** The walk takes every node but a namespace node, which has no attributes or children. */
  protected override sequenceByHandles(): Evaluator<Sequence> {
    const requireNode = contextNodeFor(this);
    return (context) => {
      requireNode(context);
      return EMPTY;
    };
  }

  override streamTraits(): StreamTraits {
    return this.steps.some(({ axis }) => axis === "child") ? DESCENDS : NO_TRAITS;
  }

  override elaborateStreamed(): Resumable {
    const matches = this.matcher();
    const isSelected = ({ tree, row }: XdmNode): boolean => matches(tree, row);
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
