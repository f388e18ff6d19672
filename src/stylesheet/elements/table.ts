/** Which class compiles which element. */
import { dialectFor } from "../../model/dialect.ts";
import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { QName } from "../../model/names/qname.ts";
import { SAXON_NAMESPACE } from "../../model/names/reserved_names.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import type { StandardAttributes } from "../attributes/standard_attributes.ts";
import { Declaration } from "../declaration.ts";
import type { SourcePackage } from "../packages/source_package.ts";
import type { CompilationSettings } from "../settings.ts";
import { Clause, type StyleElement, type StyleElementClass } from "../style_element.ts";
import { AccumulatorElement, AccumulatorRuleElement } from "./declarations/accumulator.ts";
import { AnalyzeStringElement, SubstringElement } from "./control/analyze_string.ts";
import { ApplyImportsElement } from "./calls/apply_imports.ts";
import { ApplyTemplatesElement } from "./calls/apply_templates.ts";
import { AssertElement } from "./results/assert.ts";
import { AttributeElement } from "./constructors/attribute.ts";
import { AttributeSetElement } from "./declarations/attribute_set.ts";
import { CallTemplateElement } from "./calls/call_template.ts";
import { CharacterMapElement, OutputCharacterElement } from "./declarations/character_map.ts";
import { ChooseElement, OtherwiseElement, WhenElement } from "./control/choose.ts";
import { CommentElement } from "./constructors/comment.ts";
import { ContextItemElement } from "./calls/context_item.ts";
import { CopyElement } from "./constructors/copy.ts";
import { CopyOfElement } from "./constructors/copy_of.ts";
import { DecimalFormatElement } from "./declarations/decimal_format.ts";
import { DocumentElement } from "./constructors/document.ts";
import { ElementElement } from "./constructors/element.ts";
import { EvaluateElement } from "./control/evaluate.ts";
import { ExposeElement } from "./modules/expose.ts";
import { ExsltDocumentElement, RedirectOpenElement, RedirectWriteElement } from "./exslt/document.ts";
import { EXSLT_FUNCTIONS_NAMESPACE, ExsltFunctionElement, ExsltResultElement } from "./exslt/function.ts";
import { FallbackElement } from "./control/fallback.ts";
import { ForEachElement } from "./control/for_each.ts";
import { ForEachGroupElement } from "./control/for_each_group.ts";
import { ForkElement } from "./control/fork.ts";
import { FunctionElement, FunctionParamElement } from "./declarations/function.ts";
import { GlobalContextItemElement } from "./declarations/global_context_item.ts";
import { GlobalVariableElement } from "./declarations/global_variable.ts";
import { IfElement } from "./control/if.ts";
import { ImportSchemaElement } from "./declarations/import_schema.ts";
import { IncludeElement } from "./modules/include.ts";
import { ItemTypeElement } from "./declarations/item_type.ts";
import { BreakElement, IterateElement, NextIterationElement, OnCompletionElement } from "./control/iterate.ts";
import { KeyElement } from "./declarations/key.ts";
import { LiteralResultElement } from "./constructors/literal_result_element.ts";
import { MapElement, MapEntryElement } from "./constructors/map.ts";
import { MergeActionElement, MergeElement, MergeKeyElement, MergeSourceElement } from "./control/merge.ts";
import { MessageElement } from "./results/message.ts";
import { ModeElement } from "./declarations/mode.ts";
import { NamespaceElement } from "./constructors/namespace.ts";
import { NamespaceAliasElement } from "./declarations/namespace_alias.ts";
import { NextMatchElement } from "./calls/next_match.ts";
import { NumberElement } from "./constructors/number.ts";
import { OnEmptyElement, OnNonEmptyElement } from "./control/on_empty.ts";
import { OutputElement } from "./declarations/output.ts";
import { ParamElement } from "./calls/param.ts";
import { PerformSortElement } from "./control/perform_sort.ts";
import { ProcessingInstructionElement } from "./constructors/processing_instruction.ts";
import { ResultDocumentElement } from "./results/result_document.ts";
import { SequenceElement } from "./constructors/sequence.ts";
import { SortElement } from "./control/sort.ts";
import { SourceDocumentElement } from "./control/source_document.ts";
import { StripSpaceElement } from "./declarations/strip_space.ts";
import { StylesheetElement } from "./modules/stylesheet.ts";
import { TemplateElement } from "./declarations/template.ts";
import { TextElement } from "./constructors/text.ts";
import { CatchElement, TryElement } from "./control/try.ts";
import { IgnoredElement, UnknownInstruction } from "./unknown.ts";
import { AcceptElement, OverrideElement, UsePackageElement } from "./modules/use_package.ts";
import { ValueOfElement } from "./constructors/value_of.ts";
import { VariableElement } from "./control/variable.ts";
import { WherePopulatedElement } from "./control/where_populated.ts";
import { WithParamElement } from "./calls/with_param.ts";

/** The class of each element, by its local name in the XSLT namespace, or by the key of its name in any other. */
const ELEMENTS: ReadonlyMap<string, StyleElementClass> = new Map(Object.entries({
  "accept": AcceptElement,
  "accumulator": AccumulatorElement,
  "accumulator-rule": AccumulatorRuleElement,
  "analyze-string": AnalyzeStringElement,
  "apply-imports": ApplyImportsElement,
  "apply-templates": ApplyTemplatesElement,
  "assert": AssertElement,
  "attribute": AttributeElement,
  "attribute-set": AttributeSetElement,
  "break": BreakElement,
  "call-template": CallTemplateElement,
  "catch": CatchElement,
  "character-map": CharacterMapElement,
  "choose": ChooseElement,
  "comment": CommentElement,
  "context-item": ContextItemElement,
  "copy": CopyElement,
  "copy-of": CopyOfElement,
  "decimal-format": DecimalFormatElement,
  "document": DocumentElement,
  "element": ElementElement,
  "evaluate": EvaluateElement,
  "expose": ExposeElement,
  "fallback": FallbackElement,
  "for-each": ForEachElement,
  "for-each-group": ForEachGroupElement,
  "fork": ForkElement,
  "function": FunctionElement,
  "global-context-item": GlobalContextItemElement,
  "if": IfElement,
  "import": IncludeElement,
  "import-schema": ImportSchemaElement,
  "include": IncludeElement,
  "item-type": ItemTypeElement,
  "iterate": IterateElement,
  "key": KeyElement,
  "map": MapElement,
  "map-entry": MapEntryElement,
  "matching-substring": SubstringElement,
  "merge": MergeElement,
  "merge-action": MergeActionElement,
  "merge-key": MergeKeyElement,
  "merge-source": MergeSourceElement,
  "message": MessageElement,
  "mode": ModeElement,
  "namespace": NamespaceElement,
  "namespace-alias": NamespaceAliasElement,
  "next-iteration": NextIterationElement,
  "next-match": NextMatchElement,
  "non-matching-substring": SubstringElement,
  "number": NumberElement,
  "on-completion": OnCompletionElement,
  "on-empty": OnEmptyElement,
  "on-non-empty": OnNonEmptyElement,
  "otherwise": OtherwiseElement,
  "output": OutputElement,
  "output-character": OutputCharacterElement,
  "override": OverrideElement,
  "package": StylesheetElement,
  "param": ParamElement,
  "perform-sort": PerformSortElement,
  "preserve-space": StripSpaceElement,
  "processing-instruction": ProcessingInstructionElement,
  "result-document": ResultDocumentElement,
  "sequence": SequenceElement,
  "sort": SortElement,
  "source-document": SourceDocumentElement,
  "strip-space": StripSpaceElement,
  "stylesheet": StylesheetElement,
  "template": TemplateElement,
  "text": TextElement,
  "transform": StylesheetElement,
  "try": TryElement,
  "use-package": UsePackageElement,
  "value-of": ValueOfElement,
  "variable": VariableElement,
  "when": WhenElement,
  "where-populated": WherePopulatedElement,
  "with-param": WithParamElement,
  "Q{http://exslt.org/common}document": ExsltDocumentElement,
  // This is exsl:document's name in Saxon 6, which libxslt has too. DocBook puts chunks under `base.dir` only where it
  // is available.
  "Q{http://icl.com/saxon}output": ExsltDocumentElement,
  "Q{http://www.jclark.com/xt}document": ExsltDocumentElement,
  "Q{redirect}write": RedirectWriteElement,
  "Q{redirect}open": RedirectOpenElement,
  "Q{redirect}close": RedirectOpenElement,
  [`Q{${EXSLT_FUNCTIONS_NAMESPACE}}function`]: ExsltFunctionElement,
  [`Q{${EXSLT_FUNCTIONS_NAMESPACE}}result`]: ExsltResultElement,
  [`Q{${SAXON_NAMESPACE}}item-type`]: ItemTypeElement,
}));

/** The names that Xalan's versions have for the namespace of `redirect:write`. */
const REDIRECT = /^http:\/\/xml\.apache\.org\/xalan\/redirect$|org\.apache\.xalan\.(?:xslt\.extensions|lib)\.Redirect$/;

function builtInClass(name: QName, version4: boolean): StyleElementClass | undefined {
  if (name.uri !== XSLT_NAMESPACE && REDIRECT.test(name.uri)) return ELEMENTS.get(`Q{redirect}${name.local}`);
  const Class = name.uri === "" ? undefined : ELEMENTS.get(name.uri === XSLT_NAMESPACE ? name.local : name.key);
  return Class === ItemTypeElement && !version4 ? undefined : Class;
}

/** The class for an element in this place. */
export function classFor(
  node: XdmNode,
  parent: StyleElement | undefined,
  standard: StandardAttributes,
  owner: SourcePackage,
): StyleElementClass {
  const { name } = node;
  const isXslt = name.uri === XSLT_NAMESPACE;
  const Class = builtInClass(name, standard.version4);
  if (parent instanceof StylesheetElement || parent instanceof OverrideElement) {
    if (isXslt && (name.local === "variable" || name.local === "param")) return GlobalVariableElement;
    return Class && Class.prototype instanceof Declaration ? Class : IgnoredElement;
  }
  if (!isXslt) {
    if (!standard.extensionNamespaces.has(name.uri)) return LiteralResultElement;
    return owner.settings.instructions?.get(name.key) ?? Class ?? UnknownInstruction;
  }
  if (name.local === "param" && (parent instanceof FunctionElement || parent instanceof ExsltFunctionElement)) {
    return FunctionParamElement;
  }
  // An xsl:document with an href is the instruction of XSLT 1.1 that writes a secondary result, which libxslt has.
  if (Class === DocumentElement && standard.backwardsCompatible && node.attribute("href") !== undefined) {
    if (dialectFor(owner.settings.dialect, true).toleratesMistakes) return ExsltDocumentElement;
  }
  // In a later XSLT, what is now only a part of some other element may be an instruction.
  const isMisplaced = parent !== undefined && (Class?.prototype instanceof Declaration ||
    (standard.forwardsCompatible && Class?.prototype instanceof Clause && !parent.contentModel.includes(name.local)));
  return Class && !isMisplaced ? Class : UnknownInstruction;
}

export function xsltElementNames(): string[] {
  return [...ELEMENTS.keys()].filter((key) => !key.startsWith("Q{"));
}

/** The names for which `fn:element-available` is true, in the form that `amongNames` takes. */
export function availableElements({ version4 = false, instructions }: CompilationSettings): string[] {
  const builtIn = [...ELEMENTS].filter(([, Class]) => version4 || Class !== ItemTypeElement).map(([key]) => key);
  return [...builtIn, ...instructions?.keys() ?? []];
}
