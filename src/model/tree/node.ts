import type { Namespaces } from "../names/namespaces.ts";
import type { QName } from "../names/qname.ts";
import { ATTRIBUTE, ELEMENT, type NodeKind } from "./columns.ts";
import type { Tree } from "./tree.ts";

/**
 * A handle on a node: a tree and a row. Handles are made freely, so compare them with {@linkcode XdmNode.is}. Hot code
 * walks the rows of the tree and makes a handle only for what it returns.
 *
 * @internal
 */
export class XdmNode {
  declare readonly tree: Tree;
  declare readonly row: number;

  constructor(tree: Tree, row: number) {
    this.tree = tree;
    this.row = row;
  }

  get kind(): NodeKind {
    return this.tree.kind(this.row);
  }

  /** The node's name; all its parts are empty if it has none. A namespace node's local name is its prefix. */
  get name(): QName {
    return this.tree.name(this.row);
  }

  get stringValue(): string {
    return this.tree.stringValue(this.row);
  }

  /** The in-scope namespaces of an element. */
  get namespaces(): Namespaces {
    return this.tree.namespaces(this.row);
  }

  get parent(): XdmNode | undefined {
    const parent = this.tree.parents[this.row];
    return parent < 0 ? this.tree.owner : new XdmNode(this.tree, parent);
  }

  get root(): XdmNode {
    const tree = this.tree.owner?.tree ?? this.tree;
    return new XdmNode(tree, tree.root);
  }

  children(): XdmNode[] {
    const { tree, row } = this;
    const children: XdmNode[] = [];
    for (let i = tree.afterAttributes(row), end = tree.after(row); i < end; i = tree.after(i)) {
      children.push(new XdmNode(tree, i));
    }
    return children;
  }

  attributes(): XdmNode[] {
    const { tree, row } = this;
    const attributes: XdmNode[] = [];
    if (this.kind !== ELEMENT) return attributes;
    for (let i = row + 1, end = tree.ends[row]; i < end && tree.kind(i) === ATTRIBUTE; i++) {
      attributes.push(new XdmNode(tree, i));
    }
    return attributes;
  }

  /** The value of the attribute whose name has this key. */
  attribute(key: string): string | undefined {
    const row = this.tree.attribute(this.row, key);
    return row < 0 ? undefined : this.tree.value(row);
  }

  /** Whether both handles are on the same node. */
  is(other: XdmNode): boolean {
    const { tree } = this;
    if (tree === other.tree) return this.row === other.row;
    return (tree.owner?.tree ?? tree).placement !== undefined && compareOrder(this, other) === 0;
  }
}

/** Negative if `a` comes before `b` in document order, zero if they are the same node. */
export function compareOrder(a: XdmNode, b: XdmNode): number {
  if (a.tree === b.tree) return a.row - b.row;
  const ownerOfA = a.tree.owner;
  const ownerOfB = b.tree.owner;
  if (!ownerOfA && !ownerOfB) {
    return a.tree.identity.serial - b.tree.identity.serial || a.tree.ordinalOf(a.row) - b.tree.ordinalOf(b.row);
  }
  // A namespace node comes straight after its element.
  const rankOfA = ownerOfA ? a.tree.ordinalOf(a.row) : -1;
  const rankOfB = ownerOfB ? b.tree.ordinalOf(b.row) : -1;
  return compareOrder(ownerOfA ?? a, ownerOfB ?? b) || rankOfA - rankOfB;
}

/** A string that two handles share only if they are on the same node. */
export function identityKey({ tree, row }: XdmNode): string {
  return `${tree.owner ? identityKey(tree.owner) : tree.identity.serial}.${tree.ordinalOf(row)}`;
}

/** The nodes in document order without duplicates: the same array if it is so already. */
export function inDocumentOrder(nodes: readonly XdmNode[]): readonly XdmNode[] {
  let i = 1;
  while (i < nodes.length && compareOrder(nodes[i - 1], nodes[i]) < 0) i++;
  if (i >= nodes.length) return nodes;
  return nodes.toSorted(compareOrder).filter((node, i, sorted) => i === 0 || !node.is(sorted[i - 1]));
}

/** Whether a node is an ancestor of another, even if the two are in different segments of a streamed document. */
export function isAncestor(ancestor: XdmNode, node: XdmNode): boolean {
  const { tree, row } = ancestor;
  const owner = node.tree.owner;
  if (owner) return owner.is(ancestor) || isAncestor(ancestor, owner);
  if (node.tree === tree) return row < node.row && node.row < tree.after(row);
  if (node.tree.identity !== tree.identity) return false;
  for (let each = node.parent; each; each = each.parent) if (each.is(ancestor)) return true;
  return false;
}
