/** Whitespace stripping (XSLT 4.4.2) for a tree that exists already. The parser strips as it reads. */
import { XML_SPACE } from "../model/names/qname.ts";
import { Columns, ELEMENT, TEXT } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";
import { type DocumentDetails, Tree } from "../model/tree/tree.ts";
import { isWhitespace, trim } from "../model/whitespace.ts";
import { isAllSpace } from "./characters.ts";
import type { StripSpace } from "./parser_settings.ts";

/**
 * The node that corresponds to this one in a copy of its tree without the stripped text nodes. It is the node itself if
 * there is nothing to strip, or if the copy would not have it.
 */
export function stripDocument(node: XdmNode, stripSpace: StripSpace): XdmNode {
  const { tree } = node;
  const { root } = tree;
  const kept = keptRows(tree, stripSpace);
  const size = tree.after(root) - root;
  if (kept.length === size || !kept.includes(node.row)) return node;
  // For each old row and the one past the end, counted from the root, how many kept rows come before it.
  const moved = new Int32Array(size + 1);
  for (let old = 0, row = 0; old <= size; old++) moved[old] = kept[row] === old + root ? row++ : row;
  const columns = new Columns(kept.length);
  kept.forEach((old, row) => {
    columns.tags[row] = tree.tags[old];
    columns.parents[row] = row === 0 ? -1 : moved[tree.parents[old] - root];
    columns.starts[row] = tree.starts[old];
    columns.ends[row] = tree.kind(old) <= ELEMENT ? moved[tree.ends[old] - root] : tree.ends[old];
  });
  const copy = new Tree(columns, 0, tree.names, tree.scopes, tree.strings, tree.source);
  copy.baseUri = tree.baseUri;
  copy.documentUri = tree.documentUri;
  copy.annotations = tree.annotations?.select(kept.map((row) => row - root), true);
  copy.details = tree.details && renumbered(tree.details, moved, (row) => kept[row] - root);
  return new XdmNode(copy, moved[node.row - root]);
}

/**
 * The same node in a copy of its tree without type annotations (XSLT 4.4.1), or the node itself if the tree has none.
 */
export function stripTypes(node: XdmNode): XdmNode {
  return node.tree.annotations ? new XdmNode(node.tree.memo(untypedTwin), node.row) : node;
}

function untypedTwin(tree: Tree): Tree {
  const twin = tree.twin();
  const rows = Array.from({ length: tree.after(tree.root) - tree.root }, (_, row) => row);
  twin.annotations = tree.annotations!.select(rows, false);
  return twin;
}

/** Whether the validity of an element may depend on its whitespace: it has a value, or is under an assertion. */
function needsSpace({ annotations, parents, root }: Tree, element: number): boolean {
  if (!annotations) return false;
  for (let row = element; row >= 0; row = parents[row]) {
    if (annotations.typeOf(row - root)?.assertions?.length) return true;
  }
  return annotations.typeOf(element - root)?.content === "simple";
}

function keptRows(tree: Tree, stripSpace: StripSpace): number[] {
  const { root, parents, starts, ends } = tree;
  const end = tree.after(root);
  const kept = [root];
  const isPreserved = new Uint8Array(end - root);
  const stripsByName = new Map<string, boolean>();
  const strips = (element: number): boolean => {
    if (needsSpace(tree, element)) return false;
    const name = tree.name(element);
    let isStripped = stripsByName.get(name.key);
    if (isStripped === undefined) {
      isStripped = stripSpace(name);
      stripsByName.set(name.key, isStripped);
    }
    return isStripped;
  };
  for (let row = root + 1; row < end; row++) {
    const parent = parents[row];
    const kind = tree.kind(row);
    if (kind === ELEMENT) isPreserved[row - root] = isPreserved[parent - root];
    else if (kind === TEXT) {
      const isBlank = starts[row] < 0 ? isWhitespace(tree.value(row)) : isAllSpace(tree.source, starts[row], ends[row]);
      if (isBlank && !isPreserved[parent - root] && tree.kind(parent) === ELEMENT && strips(parent)) continue;
    } else if (tree.name(row).key === XML_SPACE.key) {
      const value = trim(tree.value(row));
      if (value === "preserve" || value === "default") isPreserved[parent - root] = Number(value === "preserve");
    }
    kept.push(row);
  }
  return kept;
}

function renumbered(details: DocumentDetails, moved: Int32Array, oldRow: (row: number) => number): DocumentDetails {
  const { unparsedEntities, entityUris, locate } = details;
  return {
    unparsedEntities,
    entityUris: entityUris && new Map(Array.from(entityUris, ([row, uri]) => [moved[row], uri])),
    locate: locate && ((row, offset) => locate(oldRow(row), offset)),
  };
}
