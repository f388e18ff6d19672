/** Turns the nodes of a tree back into events. */
import type { Namespaces } from "../names/namespaces.ts";
import type { QName } from "../names/qname.ts";
import type { Annotations } from "../tree/annotations.ts";
import * as columns from "../tree/columns.ts";
import { COMMENT, IS_ID, IS_IDREFS } from "../tree/columns.ts";
import type { Tree } from "../tree/tree.ts";
import type { Sink } from "./sink.ts";

// These are read for each row. See "Constants in hot loops" in docs/architecture.md.
const ATTRIBUTE = columns.ATTRIBUTE;
const ELEMENT = columns.ELEMENT;
const KIND_MASK = columns.KIND_MASK;
const TEXT = columns.TEXT;

export function replayAttribute(tree: Tree, row: number, name: QName, sink: Sink, keepsType?: boolean): void {
  if (tree.annotations !== undefined) return replayAnnotated(tree, tree.annotations, row, name, sink, keepsType);
  const start = tree.starts[row];
  const flags = tree.tags[row] & (IS_ID | IS_IDREFS);
  if (start < 0) sink.attribute(name, tree.strings[~start], flags);
  else sink.attributeSpan(name, tree.source, start, tree.ends[row], flags);
}

/**
 * Replays an attribute of a typed tree. It is a separate function so that `replayAttribute`, which every untyped copy
 * runs, stays small enough to be inlined.
 */
function replayAnnotated(
  tree: Tree,
  annotations: Annotations,
  row: number,
  name: QName,
  sink: Sink,
  keepsType = true,
): void {
  const start = tree.starts[row];
  const type = annotations.typeOf(row - tree.root);
  // A parentless attribute shares its tag with others, so its flags are among the annotations.
  const flags = (tree.tags[row] | annotations.flagsOf(row - tree.root)) & (IS_ID | IS_IDREFS);
  if (start < 0) sink.attribute(name, tree.strings[~start], flags);
  else sink.attributeSpan(name, tree.source, start, tree.ends[row], flags);
  if (keepsType && type !== undefined) sink.annotateAttribute(type);
}

/** Annotates the element that a sink has just been sent with the type of the element at `row`, if that has one. */
export function replayType({ annotations, root }: Tree, row: number, sink: Sink): void {
  if (annotations === undefined) return;
  const type = annotations.typeOf(row - root);
  if (type !== undefined) sink.annotateElement(type, annotations.flagsOf(row - root));
}

/**
 * Sends a text node in which output escaping is disabled for some part. For any other text node, sends nothing and
 * returns false.
 */
export function replayRawText(tree: Tree, row: number, sink: Pick<Sink, "text" | "rawText">): boolean {
  const switches = tree.details?.escapingSwitches?.get(row - tree.root);
  if (!switches) return false;
  const value = tree.value(row);
  for (let i = 0; i <= switches.length; i++) {
    const piece = value.slice(switches[i - 1], switches[i]);
    if (piece !== "") sink[i % 2 === 0 ? "text" : "rawText"](piece);
  }
  return true;
}

/**
 * Sends the rows from `from` up to `to`, which must be a run of siblings with all that is under them. Each element
 * keeps its namespaces and gains the `inherited` ones.
 */
export function replay(
  tree: Tree,
  from: number,
  to: number,
  inherited: Namespaces,
  sink: Sink,
  keepsTypes = true,
): void {
  const { tags, parents, starts, ends } = tree;
  const top = parents[from];
  const isTyped = keepsTypes && tree.annotations !== undefined;
  let open = top;
  // An element that is in no namespace, or has its own default namespace, keeps the inherited default namespace from
  // itself and its descendants.
  const hasDefault = inherited.defaultUri !== "";
  const shielded = hasDefault ? inherited.with("", "") : inherited;
  let shieldEnd = 0;
  let outermostEnd = 0;
  for (let row = from; row < to; row++) {
    for (const parent = parents[row]; open !== parent; open = parents[open]) sink.endElement();
    switch (tags[row] & KIND_MASK) {
      case ELEMENT: {
        const name = tree.name(row);
        const own = tree.namespaces(row);
        if (open === top) outermostEnd = ends[row];
        if (hasDefault && row >= shieldEnd && (name.uri === "" || own.defaultUri !== "")) shieldEnd = ends[row];
        sink.startElement(name, own.over(row < shieldEnd && own.defaultUri === "" ? shielded : inherited));
        if (isTyped) replayType(tree, row, sink);
        open = row;
        break;
      }
      case ATTRIBUTE:
        replayAttribute(tree, row, tree.name(row), sink, isTyped);
        break;
      case TEXT:
        if (starts[row] >= 0) {
          // The parent of the outermost nodes is not a copy, so a stretch must not start an element directly in it.
          row = sink.stretch(tree, row, open === top ? row + 1 : outermostEnd);
          open = parents[row];
        } else if (!replayRawText(tree, row, sink)) sink.text(tree.value(row));
        break;
      case COMMENT:
        sink.comment(tree.value(row));
        break;
      default:
        sink.processingInstruction(tree.name(row), tree.value(row));
    }
  }
  for (; open !== top; open = parents[open]) sink.endElement();
}
