import type { StyleElementClass } from "../style_element.ts";

/** By local name in the XSLT namespace, or by key in any other. */
export const OUTPUT_ELEMENTS: Readonly<Record<string, StyleElementClass>> = {};
