/** Validates what is in a tree already. */
import type { Sink } from "../../../model/events/sink.ts";
import * as columns from "../../../model/tree/columns.ts";
import type { XdmNode } from "../../../model/tree/node.ts";
import { locateInOriginal } from "../../../model/tree/copied_locations.ts";
import { baseUriOf } from "../../../model/tree/node_properties.ts";
import type { Tree } from "../../../model/tree/tree.ts";
import { TreeBuilder } from "../../../model/tree/tree_builder.ts";
import { TypedBuilder } from "../typed_nodes/typed_builder.ts";
import type { Schema } from "../components/schema.ts";
import { Validator, type ValidatorOptions } from "./validator.ts";

// V8 loads an imported constant at each use, but folds one of this module into the loop below.
// Destructuring would make a bundler write out the whole module as an object.
const ATTRIBUTE = columns.ATTRIBUTE;
const COMMENT = columns.COMMENT;
const DOCUMENT = columns.DOCUMENT;
const ELEMENT = columns.ELEMENT;
const IS_ID = columns.IS_ID;
const IS_IDREFS = columns.IS_IDREFS;
const KIND_MASK = columns.KIND_MASK;
const NAME_SHIFT = columns.NAME_SHIFT;
const TEXT = columns.TEXT;

/**
 * Sends some rows to a validator, giving each node its row as its position.
 * @param open The row of the innermost node that is open before the first row.
 * @returns The row of the innermost node that is open after the last row. An element that a later row could belong to
 * is left open.
 */
export function sendRows(tree: Tree, from: number, to: number, open: number, validator: Validator): number {
  const { tags, parents, starts, ends, names, scopes, source } = tree;
  for (let row = from; row < to; row++) {
    for (const parent = parents[row]; open !== parent; open = parents[open]) validator.endElement();
    const tag = tags[row];
    const start = starts[row];
    validator.nodePosition = row;
    switch (tag & KIND_MASK) {
      case ELEMENT:
        validator.startElement(names[tag >>> NAME_SHIFT], scopes[start]);
        open = row;
        break;
      case TEXT:
        if (start >= 0) validator.textSpan(source, start, ends[row]);
        else validator.text(tree.value(row));
        break;
      case ATTRIBUTE:
        if (start < 0) validator.attribute(tree.name(row), tree.value(row), tag & (IS_ID | IS_IDREFS));
        else validator.attributeSpan(names[tag >>> NAME_SHIFT], source, start, ends[row], tag & (IS_ID | IS_IDREFS));
        break;
      case COMMENT:
        validator.comment(tree.value(row));
        break;
      default:
        validator.processingInstruction(tree.name(row), tree.value(row));
    }
  }
  return open;
}

/**
 * Validates a document, an element or an attribute. The next sink receives the typed node or, for a document, its typed
 * children.
 */
export function validateNode(
  { tree, row, kind }: XdmNode,
  schema: Schema,
  options: Pick<ValidatorOptions, "mode" | "root" | "onError" | "locate" | "isEntity">,
  next?: Sink,
): void {
  const isDocument = kind === DOCUMENT;
  const top = isDocument ? row : tree.parents[row];
  const { details, baseUri } = tree;
  const validator = new Validator(schema, {
    locate: (nodePosition) => details?.locate?.(nodePosition - tree.root) ?? { module: tree.documentUri ?? baseUri },
    isEntity: details && ((name) => details.unparsedEntities?.has(name) ?? false),
    isDocument,
    baseUri,
    ...options,
  }, next);
  let open = sendRows(tree, isDocument ? row + 1 : row, tree.after(row), top, validator);
  for (; open !== top; open = tree.parents[open]) validator.endElement();
  validator.finish();
}

/** A copy of a document or an element, with the types and the defaults that validation gives it. */
export function typedCopy(node: XdmNode, schema: Schema, options: Pick<ValidatorOptions, "mode" | "onError">): XdmNode {
  const { tree, row, kind } = node;
  const builder = new TreeBuilder(baseUriOf(kind === DOCUMENT ? node : node.parent ?? node), tree.after(row) - row);
  builder.adopts(tree.source);
  validateNode(
    node,
    schema,
    options,
    new TypedBuilder(kind === DOCUMENT ? builder.startDocument() : builder, undefined),
  );
  const copy = builder.finish();
  if (kind === DOCUMENT) copy.tree.documentUri = tree.documentUri;
  copy.tree.details = { unparsedEntities: tree.details?.unparsedEntities, locate: locateInOriginal(copy.tree, node) };
  return copy;
}
