/** The properties of nodes that a tree does not store, because they can be derived when asked for. */
import type { Location } from "../error.ts";
import { XML_BASE, XML_ID } from "../names/qname.ts";
import { isAbsoluteUri, resolveReference } from "../names/uri.ts";
import { trim } from "../whitespace.ts";
import { ATTRIBUTE, COMMENT, DOCUMENT, ELEMENT, IS_ID, NAMESPACE, PROCESSING_INSTRUCTION, TEXT } from "./columns.ts";
import type { XdmNode } from "./node.ts";
import type { Tree } from "./tree.ts";

/** How many steps of a path a message shows. */
const LONGEST_PATH = 8;

/** The base URI of a node, as XML Base defines it. */
export function baseUriOf(node: XdmNode): string | undefined {
  if (node.kind === NAMESPACE) return undefined;
  const tree = node.tree;
  const entityUris = tree.details?.entityUris;
  const references: string[] = [];
  let base: string | undefined;
  for (let row = node.row; row >= 0 && base === undefined; row = tree.parents[row]) {
    const attribute = tree.kind(row) === ELEMENT ? tree.attribute(row, XML_BASE.key) : -1;
    const reference = attribute >= 0 ? trim(tree.value(attribute)) : undefined;
    if (reference !== undefined && isAbsoluteUri(reference)) base = reference;
    else {
      if (reference !== undefined) references.push(reference);
      base = entityUris?.get(row - tree.root);
    }
  }
  return references.reduceRight<string | undefined>(
    (outer, reference) => resolveReference(reference, outer),
    base ?? tree.baseUri,
  );
}

/** A path that tells a reader which node is meant, such as `/shop/order[2]/@id`. */
export function pathOf(node: XdmNode): string {
  const steps: string[] = [];
  let ancestor: XdmNode | undefined = node;
  for (; ancestor && ancestor.kind !== DOCUMENT; ancestor = ancestor.parent) {
    if (steps.length === LONGEST_PATH) return `.../${steps.join("/")}`;
    steps.unshift(stepTo(ancestor));
  }
  return (ancestor ? "/" : "") + steps.join("/");
}

function stepTo({ tree, row, kind, name }: XdmNode): string {
  if (kind === ATTRIBUTE) return `@${name.lexical}`;
  if (kind === NAMESPACE) return `namespace::${name.local || "*[not(name())]"}`;
  const test = kind === TEXT
    ? "text()"
    : kind === COMMENT
    ? "comment()"
    : kind === PROCESSING_INSTRUCTION
    ? `processing-instruction(${name.local})`
    : name.lexical;
  const parent = tree.parents[row];
  // A tree that is only part of a document may lack earlier siblings, so the position is not known.
  if (parent < 0 || tree.placement && parent < (tree.placement.unbrokenFrom ?? Infinity)) return test;
  let position = 0;
  let count = 0;
  for (let i = tree.afterAttributes(parent); i < tree.ends[parent] && (i <= row || count < 2); i = tree.after(i)) {
    if (tree.kind(i) === kind && tree.name(i).key === name.key) count++;
    if (i === row) position = count;
  }
  return count > 1 ? `${test}[${position}]` : test;
}

/**
 * The location of a node in its file or, with `offset`, of that UTF-16 offset into its value. Only the module is known
 * for a node that was constructed, or that is in a streamed or projected document which was read without `locations`.
 */
export function locationOf(node: XdmNode, offset?: number): Location {
  return new NodeLocation(node, offset);
}

/** Every expression has a location and few are ever shown, so the line and column are counted when asked for. */
class NodeLocation implements Location {
  constructor(private readonly node: XdmNode, private readonly offset: number | undefined) {}

  get module(): string | undefined {
    return this.toJSON().module;
  }

  get line(): number | undefined {
    return this.toJSON().line;
  }

  get column(): number | undefined {
    return this.toJSON().column;
  }

  toJSON(): Location {
    const { tree, row } = this.node.tree.owner ?? this.node;
    return tree.details?.locate?.(row - tree.root, this.offset) ?? { module: tree.documentUri ?? tree.baseUri };
  }
}

/** For each ID in a tree, the row of the first element that has it, in an attribute or as its own value. */
export function elementsById(tree: Tree): ReadonlyMap<string, number> {
  return tree.memo(indexIds);
}

/** Like `elementsById`, but an ID that is the value of an element identifies that element's parent. */
export function elementsWithId(tree: Tree): ReadonlyMap<string, number> {
  return tree.annotations ? tree.memo(indexOwners) : elementsById(tree);
}

const indexOwners = (tree: Tree): Map<string, number> => indexIds(tree, true);

function indexIds(tree: Tree, byOwner = false): Map<string, number> {
  const rows = new Map<string, number>();
  for (let row = tree.root + 1, end = tree.after(tree.root); row < end; row++) {
    const isAttribute = tree.kind(row) === ATTRIBUTE;
    const isId = isAttribute
      ? tree.tags[row] & IS_ID || tree.name(row).key === XML_ID.key
      : tree.annotations && tree.annotations.flagsOf(row - tree.root) & IS_ID;
    if (!isId) continue;
    const id = trim(tree.stringValue(row));
    const holder = isAttribute || byOwner ? tree.parents[row] : row;
    if (!rows.has(id) && tree.kind(holder) === ELEMENT) rows.set(id, holder);
  }
  return rows;
}

export function hasChildren(tree: Tree, row: number): boolean {
  return tree.afterAttributes(row) < tree.after(row) || (tree.placement?.populated?.has(row) ?? false);
}
