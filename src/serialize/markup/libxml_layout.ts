/**
 * Where libxml2 breaks lines under `indent="yes"`. Pages depend on it, since each break is a text node of their DOM.
 * Unlike the `Indenter`, it keeps all text as it is, and decides by an element's later children.
 */
import { replay } from "../../model/events/replay.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { ELEMENT, TEXT } from "../../model/tree/columns.ts";
import type { Tree } from "../../model/tree/tree.ts";
import type { Markup } from "./markup.ts";
import { isBlockToBrowsers, isBlockToLibxml } from "./html_vocabulary.ts";
import type { Serializer } from "../serializer.ts";

/** The whitespace before a child of an element, or before its end tag if `child` is the row after it. */
type Layout = (element: number, previous: number | undefined, child: number, depth: number) => string;

const DEEPEST_INDENT = 30;

/** The layout of XML: two spaces a level, except within an element that has text children. */
function xmlLayout(tree: Tree): Layout {
  /** For each depth, whether the open element or one of its ancestors has text children. */
  const isMixed = [false];
  return (element, previous, child, depth) => {
    const end = tree.ends[element];
    if (previous === undefined) {
      isMixed[depth] = isMixed[depth - 1];
      for (let row = child; row < end && !isMixed[depth]; row = tree.after(row)) {
        isMixed[depth] = tree.kind(row) === TEXT;
      }
    }
    return isMixed[depth] ? "" : `\n${"  ".repeat(Math.min(child === end ? depth - 1 : depth, DEEPEST_INDENT))}`;
  };
}

/**
 * The layout of HTML: line breaks around blocks, but never beside text, nor in an element whose name starts with "p",
 * such as `p` or `pre`.
 */
function htmlLayout(tree: Tree, inBrowser: boolean): Layout {
  const isBlock = (row: number): boolean => {
    const { uri, local } = tree.name(row);
    // The `meta` that the serializer adds counts as HTML's even in XHTML.
    const isHtml = uri === "" || (local === "meta" && row === tree.afterAttributes(tree.parents[row]));
    const name = local.toLowerCase();
    return tree.kind(row) === ELEMENT && isHtml && (isBlockToLibxml(name) || (inBrowser && isBlockToBrowsers(name)));
  };
  return (element, previous, child) => {
    const first = tree.afterAttributes(element);
    const end = tree.ends[element];
    if (tree.name(element).local.startsWith("p") || (child < end && tree.kind(child) === TEXT)) return "";
    if (previous !== undefined && child < end) return isBlock(previous) ? "\n" : "";
    const hasSeveral = tree.after(first) < end;
    const followsText = previous !== undefined && tree.kind(previous) === TEXT;
    return hasSeveral && !followsText && isBlock(element) ? "\n" : "";
  };
}

/** Sends a document with its line breaks. */
export function sendLaidOut(tree: Tree, next: Serializer, { isXml, declaration, parameters }: Markup): void {
  const { root, parents } = tree;
  const end = tree.after(root);
  const layout = isXml ? xmlLayout(tree) : htmlLayout(tree, parameters.dialect!.browserOutput);
  let open = root;
  let depth = 0;
  let previous: number | undefined;
  const separate = (child: number): void => {
    const space = open === root ? "" : layout(open, previous, child, depth);
    if (space !== "") next.rawText(space);
  };
  if (declaration !== "" && end > root + 1) next.rawText("\n");
  for (let row = root + 1; row <= end; row = tree.kind(row) === ELEMENT ? tree.afterAttributes(row) : row + 1) {
    for (const parent = row < end ? parents[row] : root; open !== parent; open = parents[open]) {
      if (previous !== undefined) separate(row);
      next.endElement();
      previous = open;
      depth--;
    }
    if (row === end) break;
    separate(row);
    const isElement = tree.kind(row) === ELEMENT;
    previous = isElement ? undefined : row;
    if (isElement) {
      next.startElement(tree.name(row), tree.namespaces(row));
      open = row;
      depth++;
    }
    // Send the attributes of an element, or the whole node if it is of any other kind.
    replay(tree, isElement ? row + 1 : row, isElement ? tree.afterAttributes(row) : row + 1, Namespaces.NONE, next);
  }
  if (previous !== undefined && (isXml ? tree.kind(previous) === ELEMENT : tree.kind(previous) !== TEXT)) {
    next.rawText("\n");
  }
}
