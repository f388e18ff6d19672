import { describe } from "../../model/accessors.ts";
import type { Item } from "../../model/sequence.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import { NODE_OF_KIND } from "../../model/types/node_type.ts";
import { ONE, SequenceType } from "../../model/types/sequence_type.ts";
import { contextNodeFor } from "../context_item.ts";
import { type Evaluator, Expression } from "../expression.ts";
import type { NodeFlow } from "../node_flow.ts";
import { RETURNS_FOCUS, type Selects, type StreamTraits } from "../resumable/stream_traits.ts";
import { Depends, Nodes } from "../traits.ts";

const ONE_DOCUMENT = new SequenceType(NODE_OF_KIND[DOCUMENT], ONE);

/** `/` at the start of a path: the document that the context node is in. */
export class Root extends Expression {
  protected override inferType(): SequenceType {
    return ONE_DOCUMENT;
  }

  protected override ownDependencies(): number {
    return Depends.ROOT;
  }

  override get properties(): number {
    return Nodes.SORTED | Nodes.PEERS | Nodes.IN_TREE;
  }

  protected override label(): string {
    return "/";
  }

  override toString(): string {
    return "(/)";
  }

  override elaborateItem(): Evaluator<Item> {
    const origin = contextNodeFor(this);
    return (context) => {
      const { root } = origin(context);
      if (root.kind === DOCUMENT) return root;
      throw this.error("XPDY0050", `A path that starts with "/" needs a document, but the root is ${describe(root)}`);
    };
  }

  override streamTraits(): StreamTraits {
    return RETURNS_FOCUS;
  }

  /** A selection that starts here is scanned only from the document node. */
  override elaborateSelects(): Selects {
    return (node, isOrigin) => isOrigin(node);
  }

  override flow(): NodeFlow {
    return { focus: { steps: [{ axis: "root" }], returns: true } };
  }
}
