/** What the `validation` and `type` attributes do to the nodes that an instruction makes (XSLT 25.4). */
import { describe } from "../../../model/accessors.ts";
import { atomizeNode } from "../../../model/accessors.ts";
import { QNameValue } from "../../../model/atomic/strings.ts";
import { fail, type XsltError } from "../../../model/error.ts";
import type { Receiver } from "../../../model/events/receiver.ts";
import { toArray } from "../../../model/sequence.ts";
import { annotationOf, type TypeAnnotation } from "../../../model/tree/annotations.ts";
import { ELEMENT, type NodeKind } from "../../../model/tree/columns.ts";
import { XdmNode } from "../../../model/tree/node.ts";
import { attributeCopy } from "../../../model/tree/small_trees.ts";

/** What validation needs to know of a run. */
export interface RunState {
  readonly settings: { readonly warnsOfInvalidResults?: boolean; readonly onWarning?: (warning: XsltError) => void };
  readonly tryDepth: number;
}

/**
 * `validation="strip"`. A receiver strips type annotations unless it is told to keep them, so there is little to do.
 */
export class Typing {
  /** Whether a copy has the types of its original. */
  get preserves(): boolean {
    return false;
  }

  /** Gives the receiver to which one document or element is to be sent, so that it reaches `out`. */
  enter(out: Receiver, _kind: NodeKind, _run: RunState, _baseUri?: string): Receiver {
    return out;
  }

  /** Called when a node whose content is new has been opened in that receiver. */
  opened(_into: Receiver, _kind: NodeKind): void {}

  /** Called when that node has been closed. */
  leave(_into: Receiver): void {}

  /** The attribute to copy in place of this one. */
  attribute(node: XdmNode, _run: RunState): XdmNode {
    return node.tree.annotations ? attributeCopy(node, false) : node;
  }

  /** Fails if a copy of the node without its namespaces would lose its meaning. */
  checkWithoutNamespaces(_node: XdmNode): void {}
}

/** `validation="preserve"`. */
export class Preservation extends Typing {
  /** @param anyType `xs:anyType`, which new elements get. */
  constructor(private readonly anyType: TypeAnnotation) {
    super();
  }

  override get preserves(): boolean {
    return true;
  }

  override opened(into: Receiver, kind: NodeKind): void {
    into.keepTypes(kind === ELEMENT ? this.anyType : undefined);
  }

  override attribute(node: XdmNode): XdmNode {
    this.checkWithoutNamespaces(node);
    return node;
  }

  override checkWithoutNamespaces(node: XdmNode): void {
    checkKeepsMeaning(node);
  }
}

/**
 * Fails if the typed value of a node or of a descendant is a QName, which would lose its meaning in a copy without
 * namespaces.
 */
export function checkKeepsMeaning({ tree, row: top }: XdmNode): void {
  for (let row = top, end = tree.annotations ? tree.after(top) : top; row < end; row++) {
    const node = new XdmNode(tree, row);
    if (annotationOf(node)?.content !== "simple") continue;
    if (!toArray(atomizeNode(node)).some((value) => value instanceof QNameValue)) continue;
    fail(
      "XTTE0950",
      `The value of ${
        describe(node)
      } is a QName, so it cannot keep its type without its namespaces. Use validation="strip"`,
    );
  }
}
