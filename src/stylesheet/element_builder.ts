import { ELEMENT, TEXT } from "../model/columns.ts";
import { XSLT_NAMESPACE } from "../model/namespace_uris.ts";
import type { XdmNode } from "../model/node.ts";
import { baseUriOf } from "../model/node_properties.ts";
import { isWhitespace } from "../model/whitespace.ts";
import { LiteralText } from "./elements/literal_text.ts";
import { classFor } from "./elements/table.ts";
import { IgnoredElement } from "./elements/unknown.ts";
import type { StylesheetModule } from "./module.ts";
import { readAttributes } from "./preprocessing.ts";
import { moduleDefaults } from "./standard_attributes.ts";
import type { StyleElement, StyleElementClass } from "./style_element.ts";

/** Whitespace next to these elements is stripped whatever `xml:space` says (XSLT 4.2). */
const NO_SPACE_BEFORE = ["param", "sort", "context-item", "on-completion"];
const NO_SPACE_AFTER = ["catch", "on-completion"];

/** Adjacent text, with the comments and processing instructions between taken out. */
export interface TextRun {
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
  if (node.tree.details?.entityUris?.has(node.row - node.tree.root)) {
    standard = { ...standard, baseUri: baseUriOf(node) };
  }
  const make = (Class: StyleElementClass): StyleElement | undefined => {
    const element = new Class({ node, parent, module, standard });
    const isOpaque = element instanceof IgnoredElement &&
      (element.isXslt() ? standard.forwardsCompatible : node.name.uri !== "");
    return isOpaque || readAttributes(element) ? element : undefined;
  };
  const element = make(classFor(node.name, parent, standard, module.package));
  if (!element || element.standard === standard) return element;
  // Its own attributes can make it an extension instruction, or turn on forwards compatibility.
  const Class = classFor(node.name, parent, element.standard, module.package);
  return Class === element.constructor ? element : make(Class);
}

/** The child elements and the text of a node. */
export function contentOf(node: XdmNode): Part[] {
  const content: Part[] = [];
  let run: TextRun | undefined;
  for (const child of node.children()) {
    if (child.kind === ELEMENT) {
      content.push(child);
      run = undefined;
    } else if (child.kind === TEXT) {
      if (run) run.text += child.stringValue;
      else content.push(run = { node: child, text: child.stringValue });
    }
  }
  return content;
}

/** Builds all that is under an element. */
export function buildChildren(element: StyleElement): void {
  if (element instanceof IgnoredElement) return;
  const { module, children } = element;
  const content = contentOf(element.node);
  content.forEach((part, i) => {
    if (!("text" in part)) {
      const child = buildElement(part, element, module);
      if (!child) return;
      buildChildren(child);
      children.push(child);
    } else if (keepsText(element, part.text, content[i - 1], content[i + 1])) {
      children.push(
        new LiteralText({ node: part.node, parent: element, module, standard: element.standard }, part.text),
      );
    }
  });
}

/** Whitespace is stripped before `use-when` removes any element, so the neighbours are those in the source. */
function keepsText(parent: StyleElement, text: string, previous?: Part, next?: Part): boolean {
  if (!isWhitespace(text) || parent.isXslt("text")) return true;
  if (!parent.standard.preserveSpace) return false;
  const model = parent.contentModel;
  if (model !== "" && !model.includes("%")) return false;
  return !isAmong(next, NO_SPACE_BEFORE) && !isAmong(previous, NO_SPACE_AFTER);
}

function isAmong(part: Part | undefined, locals: readonly string[]): boolean {
  return part !== undefined && "name" in part && part.name.uri === XSLT_NAMESPACE && locals.includes(part.name.local);
}
