import { dialectFor } from "../../model/dialect.ts";
import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { ELEMENT, TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf } from "../../model/tree/node_properties.ts";
import { isWhitespace } from "../../model/whitespace.ts";
import { moduleDefaults } from "../attributes/standard_attributes.ts";
import { ImportSchemaElement } from "../elements/declarations/import_schema.ts";
import { LiteralText } from "../elements/constructors/literal_text.ts";
import { classFor } from "../elements/table.ts";
import { IgnoredElement } from "../elements/unknown.ts";
import type { StylesheetModule } from "../module.ts";
import type { Placement, StyleElement, StyleElementClass } from "../style_element.ts";
import { readAttributes } from "./preprocessing.ts";

/** Whitespace next to these elements is stripped whatever `xml:space` says (XSLT 4.2). */
const NO_SPACE_BEFORE = ["param", "sort", "context-item", "on-completion"];
const NO_SPACE_AFTER = ["catch", "on-completion"];

/** Adjacent text, with the comments and processing instructions between taken out. */
interface TextRun {
  readonly node: XdmNode;
  text: string;
}

type Part = XdmNode | TextRun;

/**
 * Makes the element of the right class for a node, without its children. Returns undefined if `use-when` excludes it.
 */
export function buildElement(
  node: XdmNode,
  parent: StyleElement | undefined,
  module: StylesheetModule,
): StyleElement | undefined {
  let standard = parent?.standard ?? moduleDefaults(baseUriOf(node), module.package.settings.version4);
  if (!parent && dialectFor(module.package.settings.dialect, true, true).forcesVersion1) {
    standard = { ...standard, backwardsCompatible: true };
  }
  if (node.tree.details?.entityUris?.has(node.row - node.tree.root)) {
    standard = { ...standard, baseUri: baseUriOf(node) };
  }
  const placement = { node, parent, module, standard };
  const element = make(classFor(node, parent, standard, module.package), placement);
  if (!element || element.standard === standard) return element;
  // Its own attributes can make it an extension instruction, or turn on forwards compatibility.
  const Class = classFor(node, parent, element.standard, module.package);
  return Class === element.constructor ? element : make(Class, placement);
}

function make(Class: StyleElementClass, placement: Placement): StyleElement | undefined {
  const element = new Class(placement);
  const isOpaque = element instanceof IgnoredElement &&
    (element.isXslt() ? placement.standard.forwardsCompatible : element.name.uri !== "");
  return isOpaque || readAttributes(element) ? element : undefined;
}

/** The child elements and the text of an element, without the whitespace that is sure to be stripped. */
export function contentOf(element: StyleElement): Part[] {
  const { tree, row } = element.node;
  const content: Part[] = [];
  const keepsSpace = element.standard.preserveSpace || element.isXslt("text");
  for (let i = tree.afterAttributes(row), end = tree.after(row); i < end;) {
    if (tree.kind(i) === ELEMENT) {
      content.push(new XdmNode(tree, i));
      i = tree.after(i);
      continue;
    }
    let first = -1;
    let text = "";
    for (; i < end && tree.kind(i) !== ELEMENT; i++) {
      if (tree.kind(i) !== TEXT) continue;
      if (first < 0) first = i;
      text += tree.value(i);
    }
    if (keepsSpace ? first >= 0 : !isWhitespace(text)) content.push({ node: new XdmNode(tree, first), text });
  }
  return content;
}

/** Builds all that is under an element. */
export function buildChildren(element: StyleElement): void {
  if (element instanceof IgnoredElement || element instanceof ImportSchemaElement) return;
  const { module, standard } = element;
  const content = contentOf(element);
  if (content.length === 0) return;
  const children = new Array<StyleElement>(content.length);
  let count = 0;
  for (let i = 0; i < content.length; i++) {
    const part = content[i];
    if (part instanceof XdmNode) {
      const child = buildElement(part, element, module);
      if (child) {
        children[count++] = child;
        buildChildren(child);
      }
    } else if (keepsText(element, part.text, content, i)) {
      children[count++] = new LiteralText({ node: part.node, parent: element, module, standard }, part.text);
    }
  }
  element.children = count < children.length ? children.slice(0, count) : children;
}

/** Whitespace is stripped before `use-when` removes any element, so the neighbours are those in the source. */
function keepsText(parent: StyleElement, text: string, content: readonly Part[], index: number): boolean {
  if (!isWhitespace(text) || parent.isXslt("text")) return true;
  const model = parent.contentModel;
  if (model !== "" && !model.includes("%")) return false;
  return !isAmong(content[index + 1], NO_SPACE_BEFORE) && !isAmong(content[index - 1], NO_SPACE_AFTER);
}

function isAmong(part: Part | undefined, locals: readonly string[]): boolean {
  return part !== undefined && "name" in part && part.name.uri === XSLT_NAMESPACE && locals.includes(part.name.local);
}
