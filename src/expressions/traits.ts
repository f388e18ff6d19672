/** The facts about an expression, besides its type, that decide which rewrites and fast paths are safe. */

/** What the value of an expression depends on, and what evaluating it does. A parent inherits its operands' flags. */
export const Depends = {
  ITEM: 1,
  POSITION: 2,
  SIZE: 4,
  FOCUS: 7,
  /** The tree that the context item is in, but not the item itself: `/`, `key()` and `id()`. Part of the focus. */
  ROOT: 8,
  /** Anything in `XsltState`, or the current template rule. */
  STATE: 16,
  /** Anything that is not known before the run but is stable in it: documents, global variables, the time. */
  RUN: 32,
  /** A local variable, whether or not it is declared inside the expression. */
  VARIABLES: 64,
  /** Each evaluation may return nodes with a new identity. */
  NEW_NODES: 128,
  /** An evaluation may be observed, so it may not be dropped, repeated or moved: messages, result documents, hooks. */
  EFFECTS: 256,
  /** It calls a template or function of the stylesheet or a function item, which may itself have effects. */
  CALLS: 512,
  /** It reads a resource, which an asynchronous run may have to wait for. Comes with `RUN`. */
  WAITS: 1024,
} as const;

/** What is known about the nodes that an expression returns. A parent does not inherit these flags. */
export const Nodes = {
  /** In document order, without duplicates. */
  SORTED: 1,
  /** None is an ancestor of another. */
  PEERS: 2,
  /** Each is the context node, or an attribute, namespace or descendant under it. */
  IN_SUBTREE: 4,
  /** Each is in the tree of the context node. */
  IN_TREE: 8,
  /** Each is in a tree of its own, and the evaluation has made those trees in this order. */
  FRESH: 16,
} as const;

/** In document order, and none inside another: what XSLT 19 calls the striding posture. */
export const STRIDING: number = Nodes.SORTED | Nodes.PEERS;

export function hasAll(flags: number, wanted: number): boolean {
  return (flags & wanted) === wanted;
}
