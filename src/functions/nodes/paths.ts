/** The paths of nodes, for callers that may ask for that of every node in a document. */
import { FN_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { ATTRIBUTE, DOCUMENT, ELEMENT, NAMESPACE, PROCESSING_INSTRUCTION } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { KIND_NAMES } from "../../model/types/node_type.ts";

const knownPositions = (): Map<number, number> => new Map();

/**
 * A child's position among the siblings of its kind and name, or 0 if it has no such siblings. All siblings are
 * numbered at once, so that asking for each of them is not quadratic.
 */
function positionAmongLike(tree: Tree, row: number): number {
  const positions = tree.memo(knownPositions);
  const parent = tree.parents[row];
  if (!positions.has(row)) {
    const seen = new Map<string, number[]>();
    for (let child = tree.afterAttributes(parent); child < tree.after(parent); child = tree.after(child)) {
      const like = tree.kind(child) + tree.name(child).key;
      const rows = seen.get(like) ?? [];
      seen.set(like, rows);
      positions.set(child, rows.push(child));
    }
    for (const rows of seen.values()) if (rows.length === 1) positions.set(rows[0], 0);
  }
  return positions.get(row)!;
}

function kindTest({ kind, name }: XdmNode): string {
  return `${KIND_NAMES[kind]}(${kind === PROCESSING_INSTRUCTION ? name.local : ""})`;
}

function exactStep(node: XdmNode): string {
  const { tree, row, kind, name } = node;
  if (kind === ATTRIBUTE) return `@${name.key}`;
  if (kind === NAMESPACE) return `namespace::${name.local || `*[Q{${FN_NAMESPACE}}local-name()=""]`}`;
  return `${kind === ELEMENT ? `Q{${name.uri}}${name.local}` : kindTest(node)}[${positionAmongLike(tree, row) || 1}]`;
}

function readableStep(node: XdmNode): string {
  const { tree, row, kind, name } = node;
  if (kind === ATTRIBUTE) return `@${name.lexical}`;
  if (kind === NAMESPACE) return `namespace::${name.local || "*[not(name())]"}`;
  const position = node.parent ? positionAmongLike(tree, row) : 0;
  return (kind === ELEMENT ? name.lexical : kindTest(node)) + (position === 0 ? "" : `[${position}]`);
}

function stepsTo(node: XdmNode, step: (node: XdmNode) => string): string {
  let steps = "";
  for (let parent = node.parent; parent; parent = node.parent) {
    steps = `/${step(node)}${steps}`;
    node = parent;
  }
  return steps;
}

/** What `fn:path` gives. */
export function exactPath(node: XdmNode): string {
  const steps = stepsTo(node, exactStep);
  return node.root.kind === DOCUMENT ? steps || "/" : `Q{${FN_NAMESPACE}}root()${steps}`;
}

/** The whole path with the document's own prefixes, and positions only where needed: `/shop/order[2]/@id`. */
export function readablePath(node: XdmNode): string {
  const { root } = node;
  const steps = stepsTo(node, readableStep);
  return root.kind === DOCUMENT ? steps || "/" : readableStep(root) + steps;
}
