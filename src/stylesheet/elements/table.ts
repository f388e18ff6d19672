/** Which class compiles which element. */
import { XSLT_NAMESPACE } from "../../model/namespace_uris.ts";
import type { QName } from "../../model/qname.ts";
import { Declaration } from "../declaration.ts";
import type { Package } from "../package.ts";
import { SAXON_NAMESPACE } from "../reserved_names.ts";
import type { CompilationSettings } from "../settings.ts";
import type { StandardAttributes } from "../standard_attributes.ts";
import type { StyleElement, StyleElementClass } from "../style_element.ts";
import { ExposeElement } from "./expose.ts";
import { EXSLT_FUNCTIONS_NAMESPACE, ExsltFunctionElement, ExsltResultElement } from "./exslt_function.ts";
import { FallbackElement } from "./fallback.ts";
import { FunctionElement, FunctionParamElement } from "./function.ts";
import { GlobalContextItemElement } from "./global_context_item.ts";
import { GlobalVariableElement } from "./global_variable.ts";
import { ImportSchemaElement } from "./import_schema.ts";
import { IncludeElement } from "./include.ts";
import { ItemTypeElement } from "./item_type.ts";
import { LiteralResultElement } from "./literal_result_element.ts";
import { StylesheetElement } from "./stylesheet.ts";
import { INSTRUCTION_ELEMENTS } from "./table_instructions.ts";
import { NUMBERING_ELEMENTS } from "./table_numbering.ts";
import { OUTPUT_ELEMENTS } from "./table_output.ts";
import { REGEX_ELEMENTS } from "./table_regex.ts";
import { RULE_ELEMENTS } from "./table_rules.ts";
import { IgnoredElement, UnknownInstruction } from "./unknown.ts";
import { AcceptElement, OverrideElement, UsePackageElement } from "./use_package.ts";
import { VariableElement } from "./variable.ts";

/** By local name in the XSLT namespace, or by key in any other. */
const ELEMENTS: ReadonlyMap<string, StyleElementClass> = new Map(Object.entries({
  ...INSTRUCTION_ELEMENTS,
  ...NUMBERING_ELEMENTS,
  ...OUTPUT_ELEMENTS,
  ...REGEX_ELEMENTS,
  ...RULE_ELEMENTS,
  "accept": AcceptElement,
  "expose": ExposeElement,
  "fallback": FallbackElement,
  "function": FunctionElement,
  "global-context-item": GlobalContextItemElement,
  "import": IncludeElement,
  "import-schema": ImportSchemaElement,
  "include": IncludeElement,
  "item-type": ItemTypeElement,
  "override": OverrideElement,
  "package": StylesheetElement,
  "stylesheet": StylesheetElement,
  "transform": StylesheetElement,
  "use-package": UsePackageElement,
  "variable": VariableElement,
  [`Q{${EXSLT_FUNCTIONS_NAMESPACE}}function`]: ExsltFunctionElement,
  [`Q{${EXSLT_FUNCTIONS_NAMESPACE}}result`]: ExsltResultElement,
  [`Q{${SAXON_NAMESPACE}}item-type`]: ItemTypeElement,
}));

function builtInClass(name: QName, version4: boolean): StyleElementClass | undefined {
  const Class = name.uri === "" ? undefined : ELEMENTS.get(name.uri === XSLT_NAMESPACE ? name.local : name.key);
  return Class === ItemTypeElement && !version4 ? undefined : Class;
}

/** The class for an element of this name in this place. */
export function classFor(
  name: QName,
  parent: StyleElement | undefined,
  standard: StandardAttributes,
  owner: Package,
): StyleElementClass {
  const isXslt = name.uri === XSLT_NAMESPACE, Class = builtInClass(name, standard.version4);
  if (parent instanceof StylesheetElement || parent instanceof OverrideElement) {
    if (isXslt && (name.local === "variable" || name.local === "param")) return GlobalVariableElement;
    return Class?.prototype instanceof Declaration ? Class! : IgnoredElement;
  }
  if (!isXslt) {
    if (!standard.extensionNamespaces.has(name.uri)) return LiteralResultElement;
    return owner.settings.instructions?.get(name.key) ?? Class ?? UnknownInstruction;
  }
  if (name.local === "param" && (parent instanceof FunctionElement || parent instanceof ExsltFunctionElement)) {
    return FunctionParamElement;
  }
  const isMisplaced = parent !== undefined && Class?.prototype instanceof Declaration;
  return Class && !isMisplaced ? Class : UnknownInstruction;
}

export function xsltElementNames(): string[] {
  return [...ELEMENTS.keys()].filter((key) => !key.startsWith("Q{"));
}

/** `fn:element-available`: whether Jute implements the element, be it an instruction or not. */
export function isElementAvailable(name: QName, { version4 = false, instructions }: CompilationSettings): boolean {
  return builtInClass(name, version4) !== undefined || (instructions?.has(name.key) ?? false);
}
