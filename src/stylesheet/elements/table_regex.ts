import type { StyleElementClass } from "../style_element.ts";
import { AnalyzeStringElement, SubstringElement } from "./analyze_string.ts";

/** By local name in the XSLT namespace, or by key in any other. */
export const REGEX_ELEMENTS: Readonly<Record<string, StyleElementClass>> = {
  "analyze-string": AnalyzeStringElement,
  "matching-substring": SubstringElement,
  "non-matching-substring": SubstringElement,
};
