import type { StyleElementClass } from "../style_element.ts";
import { CharacterMapElement, OutputCharacterElement } from "./character_map.ts";
import { OutputElement } from "./output.ts";
import { ExsltDocumentElement, ResultDocumentElement } from "./result_document.ts";

/** By local name in the XSLT namespace, or by key in any other. */
export const OUTPUT_ELEMENTS: Readonly<Record<string, StyleElementClass>> = {
  "character-map": CharacterMapElement,
  "output": OutputElement,
  "output-character": OutputCharacterElement,
  "result-document": ResultDocumentElement,
  "Q{http://exslt.org/common}document": ExsltDocumentElement,
};
