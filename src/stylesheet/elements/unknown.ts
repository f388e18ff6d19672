/** The elements that Jute has no class for. */
import { block } from "../../expressions/control/block.ts";
import { ErrorExpression } from "../../expressions/error_expression.ts";
import type { Expression } from "../../expressions/expression.ts";
import type { XsltError } from "../../model/error.ts";
import { didYouMean } from "../../model/suggestion.ts";
import type { AttributeReader } from "../attributes/attribute_reader.ts";
import { Declaration } from "../declaration.ts";
import { foreignExtensionHint } from "../scope/foreign_extensions.ts";
import { StyleElement } from "../style_element.ts";
import { xsltElementNames } from "./table.ts";

/** An extension instruction that is not available, or an instruction of a later XSLT (sections 3.10 and 24.2.3). */
export class UnknownInstruction extends StyleElement {
  override prepareAttributes(attributes: AttributeReader): void {
    attributes.remaining();
    const hasFallback = this.childrenNamed("fallback").length > 0;
    if (!this.isXslt() || (this.standard.forwardsCompatible && hasFallback)) return;
    this.tolerate(unknownElement(this), hasFallback ? "Its fallback is used" : "That is an error if it is reached");
  }

  protected override prepareContent(): void {
    this.prepareChildren();
  }

  /** Prepares only the `xsl:fallback` children, since the others are never evaluated. */
  protected override prepareChildren(): void {
    for (const fallback of this.childrenNamed("fallback")) fallback.prepare(this.scope);
  }

  override compile(): Expression {
    const fallbacks = this.childrenNamed("fallback");
    if (fallbacks.length > 0) return block(fallbacks.map((fallback) => fallback.sequenceConstructor()));
    if (this.isXslt()) return new ErrorExpression("XTDE1450", unknownElement(this).description);
    const hint = foreignExtensionHint(this.name, this, "instructions");
    return new ErrorExpression(
      "XTDE1450",
      `The extension instruction ${this.name} is not available, and has no xsl:fallback${hint}`,
    );
  }
}

/** A top-level element that is not a declaration: user-defined data, or a declaration of a later XSLT. */
export class IgnoredElement extends Declaration {
  override declare(): void {
    if (this.name.uri === "") {
      this.tolerate(
        this.error("XTSE0130", `The top-level element ${this.name} must be in a namespace`),
        "It is ignored",
      );
    } else if (this.isXslt() && !this.standard.forwardsCompatible) throw unknownElement(this);
  }

  override prepare(): void {}
}

function unknownElement(element: StyleElement): XsltError {
  const { name } = element;
  const names = xsltElementNames();
  const fault = name.local === "item-type" && !element.standard.version4
    ? `needs version="4.0"`
    : names.includes(name.local)
    ? "is not allowed here"
    : `is not an XSLT element${didYouMean(name.local, names)}`;
  const code = name.local === "include" ? "XTSE0170" : name.local === "import" ? "XTSE0190" : "XTSE0010";
  return element.error(code, `${name} ${fault}`);
}
