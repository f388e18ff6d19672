import type { StyleElementClass } from "../style_element.ts";
import { AccumulatorElement, AccumulatorRuleElement } from "./accumulator.ts";
import { ApplyImportsElement } from "./apply_imports.ts";
import { ApplyTemplatesElement } from "./apply_templates.ts";
import { CallTemplateElement } from "./call_template.ts";
import { ContextItemElement } from "./context_item.ts";
import { KeyElement } from "./key.ts";
import { ModeElement } from "./mode.ts";
import { NextMatchElement } from "./next_match.ts";
import { ParamElement } from "./param.ts";
import { SourceDocumentElement } from "./source_document.ts";
import { StripSpaceElement } from "./strip_space.ts";
import { TemplateElement } from "./template.ts";
import { WithParamElement } from "./with_param.ts";

/** By local name in the XSLT namespace, or by key in any other. */
export const RULE_ELEMENTS: Readonly<Record<string, StyleElementClass>> = {
  "accumulator": AccumulatorElement,
  "accumulator-rule": AccumulatorRuleElement,
  "apply-imports": ApplyImportsElement,
  "apply-templates": ApplyTemplatesElement,
  "call-template": CallTemplateElement,
  "context-item": ContextItemElement,
  "key": KeyElement,
  "mode": ModeElement,
  "next-match": NextMatchElement,
  "param": ParamElement,
  "preserve-space": StripSpaceElement,
  "source-document": SourceDocumentElement,
  "strip-space": StripSpaceElement,
  "template": TemplateElement,
  "with-param": WithParamElement,
};
