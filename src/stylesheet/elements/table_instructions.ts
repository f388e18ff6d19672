import type { StyleElementClass } from "../style_element.ts";
import { AttributeElement } from "./attribute.ts";
import { AttributeSetElement } from "./attribute_set.ts";
import { ChooseElement, OtherwiseElement, WhenElement } from "./choose.ts";
import { CommentElement } from "./comment.ts";
import { CopyElement } from "./copy.ts";
import { CopyOfElement } from "./copy_of.ts";
import { DocumentElement } from "./document.ts";
import { ElementElement } from "./element.ts";
import { ForEachElement } from "./for_each.ts";
import { IfElement } from "./if.ts";
import { NamespaceElement } from "./namespace.ts";
import { NamespaceAliasElement } from "./namespace_alias.ts";
import { PerformSortElement } from "./perform_sort.ts";
import { ProcessingInstructionElement } from "./processing_instruction.ts";
import { SequenceElement } from "./sequence.ts";
import { SortElement } from "./sort.ts";
import { TextElement } from "./text.ts";
import { ValueOfElement } from "./value_of.ts";

/** By local name in the XSLT namespace, or by key in any other. */
export const INSTRUCTION_ELEMENTS: Readonly<Record<string, StyleElementClass>> = {
  "attribute": AttributeElement,
  "attribute-set": AttributeSetElement,
  "choose": ChooseElement,
  "comment": CommentElement,
  "copy": CopyElement,
  "copy-of": CopyOfElement,
  "document": DocumentElement,
  "element": ElementElement,
  "for-each": ForEachElement,
  "if": IfElement,
  "namespace": NamespaceElement,
  "namespace-alias": NamespaceAliasElement,
  "otherwise": OtherwiseElement,
  "perform-sort": PerformSortElement,
  "processing-instruction": ProcessingInstructionElement,
  "sequence": SequenceElement,
  "sort": SortElement,
  "text": TextElement,
  "value-of": ValueOfElement,
  "when": WhenElement,
};
