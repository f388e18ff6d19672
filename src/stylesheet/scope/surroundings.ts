import type { Surroundings } from "../../expressions/static_context.ts";
import { DOCUMENT } from "../../model/tree/columns.ts";
import type { StyleElement } from "../style_element.ts";

/** The nearest XSLT element of this name that has an element in its content. */
function enclosing(inner: StyleElement, local: string): StyleElement | undefined {
  let element = inner.parent;
  while (element && !element.isXslt(local)) element = element.parent;
  return element;
}

/** What the functions that are called in an element's attributes know about their place. */
export function surroundingsOf(element: StyleElement): Surroundings {
  const { root } = element.node;
  const sources = enclosing(element, "merge-action")?.parent?.childrenNamed("merge-source");
  return {
    module: root.kind === DOCUMENT ? root : undefined,
    isInGrouping: enclosing(element, "for-each-group") !== undefined,
    mergeSources: sources?.flatMap(({ attributes }) => attributes.optional("name")?.token() ?? []),
  };
}
