import { type Evaluator, Expression } from "../expression.ts";
import type { NodeFlow, NodeStep } from "../node_flow.ts";
import { FOR_EACH_ITEM, type Operand, type Role } from "../operand.ts";
import { Nodes } from "../traits.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ANY_NODE, NodeType } from "../../model/types/node_type.ts";
import { SequenceType, ZERO_OR_MORE } from "../../model/types/sequence_type.ts";
import { AxisStep } from "./axis_step.ts";
import { selectorFromMany } from "./many_origins.ts";
import { type Sequence, toArray } from "../../model/sequence.ts";
import { inDocumentOrder, type XdmNode } from "../../model/tree/node.ts";

const TOPS: Role = { setsFocus: true };
const SEARCH: Role = { ...FOR_EACH_ITEM, fixed: true, usage: "inspection" };

/**
 * What stands for `tops/descendant-or-self::node()` before a step such as `a[1]`: the only origins from which that can
 * select anything, which are the parents of an `a`.
 */
export class ParentsOfCandidates extends Expression {
  declare private readonly tops: Operand;
  declare private readonly search: Operand;

  /** @param tops Gives only nodes. */
  constructor(tops: Expression, test: NodeType) {
    super();
    this.tops = this.operand(tops, TOPS);
    this.search = this.operand(new AxisStep("descendant", test), SEARCH);
  }

  protected override inferType(): SequenceType {
    return new SequenceType(new NodeType(Kinds.DOCUMENT | Kinds.ELEMENT), ZERO_OR_MORE);
  }

  override get properties(): number {
    return Nodes.SORTED | this.tops.expression.properties & (Nodes.IN_SUBTREE | Nodes.IN_TREE);
  }

  protected override label(): string {
    return "parents of";
  }

  override toString(): string {
    return `(${this.tops.expression}/${this.search.expression}/..)`;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const tops = this.tops.expression.elaborateSequence();
    const candidates = selectorFromMany(this.search.expression as AxisStep);
    return (context) => {
      const nodes = candidates(toArray(tops(context)) as readonly XdmNode[], context.run.budget) as XdmNode[];
      return inDocumentOrder(nodes.map((node) => node.parent!));
    };
  }

  /** It never goes above its tops, as a step to the parent could. */
  override flow(): NodeFlow {
    const steps: NodeStep[] = [{ axis: "descendant-or-self", test: ANY_NODE }];
    return { operands: new Map([[this.tops, { steps, returns: true, ignoresBarren: true, buildsEach: true }]]) };
  }
}
