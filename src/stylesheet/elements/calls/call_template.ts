import { ErrorExpression } from "../../../expressions/error_expression.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { CallTemplate } from "../../../instructions/components/call_template.ts";
import type { Template } from "../../../instructions/components/template.ts";
import { didYouMean } from "../../../model/suggestion.ts";
import type { Component } from "../../../dynamic_context/component.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { StyleElement } from "../../style_element.ts";
import { compileWithParams, type WithParamElement } from "./with_param.ts";

/** `xsl:call-template` (XSLT 10.1). */
export class CallTemplateElement extends StyleElement {
  private callee: Component<Template> | undefined = undefined;
  /** If the template was not found, the description of the error to raise when the call is reached. */
  private missing = "";

  override get contentModel(): string {
    return "with-param*";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    const attribute = attributes.required("name");
    const name = attribute.qname();
    const callee = this.findComponent<Template>("template", name);
    this.callee = callee;
    if (callee) return;
    const hint = didYouMean(String(name), this.package.components.names("template").map(String));
    this.missing = `There is no template named ${name}${hint}`;
    const error = attribute.error("XTSE0650", this.missing);
    if (!this.toleratesUndeclared(name, error)) throw this.withDialectAdvice(error);
  }

  override validate(): void {
    if (!this.callee) return;
    const { name: callee, implementation: { signature } } = this.callee;
    const declared = signature.parameters.filter(({ tunnel }) => !tunnel);
    const supplied = this.childrenNamed<WithParamElement>("with-param").filter(({ tunnel }) => !tunnel);
    for (const withParam of this.standard.backwardsCompatible ? [] : supplied) {
      const { name } = withParam.binding;
      if (declared.some(({ variable }) => variable.name.key === name.key)) continue;
      const hint = didYouMean(String(name), declared.map(({ variable }) => String(variable.name)));
      this.report(withParam.error("XTSE0680", `The template ${callee} has no non-tunnel parameter $${name}${hint}`));
    }
    for (const { variable: { name }, required } of declared) {
      if (!required || supplied.some(({ binding }) => binding.name.key === name.key)) continue;
      this.report(this.error("XTSE0690", `The template ${callee} requires the parameter $${name}`));
    }
  }

  override compile(): Expression {
    if (!this.callee) return new ErrorExpression("XTSE0650", this.missing);
    return new CallTemplate(this.callee, compileWithParams(this));
  }
}
