import type { StyleElement } from "../style_element.ts";

/** Reads the `streamable` attribute. */
export function readStreamable(element: StyleElement): boolean {
  return element.attributes.optional("streamable")?.boolean() ?? false;
}
