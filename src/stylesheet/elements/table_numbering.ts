import type { StyleElementClass } from "../style_element.ts";
import { DecimalFormatElement } from "./decimal_format.ts";
import { NumberElement } from "./number.ts";

/** By local name in the XSLT namespace, or by key in any other. */
export const NUMBERING_ELEMENTS: Readonly<Record<string, StyleElementClass>> = {
  "decimal-format": DecimalFormatElement,
  "number": NumberElement,
};
