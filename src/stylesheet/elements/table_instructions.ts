import type { StyleElementClass } from "../style_element.ts";
import { AssertElement } from "./assert.ts";
import { AttributeElement } from "./attribute.ts";
import { AttributeSetElement } from "./attribute_set.ts";
import { ChooseElement, OtherwiseElement, WhenElement } from "./choose.ts";
import { CommentElement } from "./comment.ts";
import { CopyElement } from "./copy.ts";
import { CopyOfElement } from "./copy_of.ts";
import { DocumentElement } from "./document.ts";
import { ElementElement } from "./element.ts";
import { EvaluateElement } from "./evaluate.ts";
import { ForEachElement } from "./for_each.ts";
import { ForEachGroupElement } from "./for_each_group.ts";
import { ForkElement } from "./fork.ts";
import { IfElement } from "./if.ts";
import { BreakElement, IterateElement, NextIterationElement, OnCompletionElement } from "./iterate.ts";
import { MapElement, MapEntryElement } from "./map.ts";
import { MergeActionElement, MergeElement, MergeKeyElement, MergeSourceElement } from "./merge.ts";
import { MessageElement } from "./message.ts";
import { NamespaceElement } from "./namespace.ts";
import { NamespaceAliasElement } from "./namespace_alias.ts";
import { OnEmptyElement, OnNonEmptyElement } from "./on_empty.ts";
import { PerformSortElement } from "./perform_sort.ts";
import { ProcessingInstructionElement } from "./processing_instruction.ts";
import { SequenceElement } from "./sequence.ts";
import { SortElement } from "./sort.ts";
import { TextElement } from "./text.ts";
import { CatchElement, TryElement } from "./try.ts";
import { ValueOfElement } from "./value_of.ts";
import { WherePopulatedElement } from "./where_populated.ts";

/** By local name in the XSLT namespace, or by key in any other. */
export const INSTRUCTION_ELEMENTS: Readonly<Record<string, StyleElementClass>> = {
  "assert": AssertElement,
  "attribute": AttributeElement,
  "attribute-set": AttributeSetElement,
  "break": BreakElement,
  "catch": CatchElement,
  "choose": ChooseElement,
  "comment": CommentElement,
  "copy": CopyElement,
  "copy-of": CopyOfElement,
  "document": DocumentElement,
  "element": ElementElement,
  "evaluate": EvaluateElement,
  "for-each": ForEachElement,
  "for-each-group": ForEachGroupElement,
  "fork": ForkElement,
  "if": IfElement,
  "iterate": IterateElement,
  "map": MapElement,
  "map-entry": MapEntryElement,
  "merge": MergeElement,
  "merge-action": MergeActionElement,
  "merge-key": MergeKeyElement,
  "merge-source": MergeSourceElement,
  "message": MessageElement,
  "namespace": NamespaceElement,
  "namespace-alias": NamespaceAliasElement,
  "next-iteration": NextIterationElement,
  "on-completion": OnCompletionElement,
  "on-empty": OnEmptyElement,
  "on-non-empty": OnNonEmptyElement,
  "otherwise": OtherwiseElement,
  "perform-sort": PerformSortElement,
  "processing-instruction": ProcessingInstructionElement,
  "sequence": SequenceElement,
  "sort": SortElement,
  "text": TextElement,
  "try": TryElement,
  "value-of": ValueOfElement,
  "when": WhenElement,
  "where-populated": WherePopulatedElement,
};
