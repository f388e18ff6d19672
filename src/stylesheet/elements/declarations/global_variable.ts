import { converterFor } from "../../../expressions/conversion/value_converter.ts";
import { GlobalVariable } from "../../../instructions/components/global_variable.ts";
import type { QName } from "../../../model/names/qname.ts";
import { seal } from "../../../model/seal.ts";
import { EMPTY, type Sequence } from "../../../model/sequence.ts";
import { DOCUMENT } from "../../../model/tree/columns.ts";
import { NODE_OF_KIND } from "../../../model/types/node_type.ts";
import { ONE, SequenceType } from "../../../model/types/sequence_type.ts";
import type { Component, ComponentKind, Implementation } from "../../../dynamic_context/component.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import { Binding } from "../../scope/binding.ts";
import { StaticScope } from "../../scope/static_scope.ts";
import { tracedInstruction } from "../../tracing.ts";

/** A global `xsl:variable` or `xsl:param`. */
export class GlobalVariableElement extends Declaration {
  private binding!: Binding;
  private variable!: GlobalVariable;
  private isStatic = false;

  /** Evaluates a static variable. The module loader calls this in stylesheet tree order. */
  evaluateIfStatic(): void {
    if (!this.attributes.optional("static")?.boolean()) return;
    this.isStatic = true;
    this.readVariable(this.attributes);
    // If the evaluation fails, the variable is still declared, so that later static expressions do not each report it
    // as undeclared.
    let value: Sequence = EMPTY;
    this.module.diagnostics.attempt(this.location, () => value = seal(this.staticValue()));
    this.variable.staticValue = value;
    this.package.part(StaticScope).declare(this.binding.name, value, this);
  }

  override declare(attributes: AttributeReader): void {
    if (this.isOverride && attributes.optional("static")?.boolean()) {
      throw this.error("XTSE0020", "A static variable cannot override another");
    }
    if (!this.isStatic) this.readVariable(attributes);
    const { variable, binding } = this;
    if (variable.isParameter) this.declaredVisibility = this.isStatic ? "private" : "public";
    const { visibility } = this.declareComponent("variable", binding.name, variable);
    if (this.isStatic && visibility !== "private" && visibility !== "final") {
      throw this.error("XTSE0020", "A static variable must be private or final");
    }
    if (visibility === "abstract" && binding.hasValue) {
      throw this.error("XTSE0010", "An abstract variable cannot have a value");
    }
    // No other value can be supplied for this variable or override it, so its content decides its type.
    if (
      !variable.isParameter && !this.package.isExplicit && !binding.type && this.children.length > 0 &&
      visibility === "private"
    ) {
      variable.type = new SequenceType(NODE_OF_KIND[DOCUMENT], ONE);
    }
  }

  override prepareAttributes(): void {
    if (!this.isStatic) this.binding.prepareValue();
  }

  /** A global variable is not in scope in its own declaration (section 9.9). */
  override findComponent<T extends Implementation>(
    kind: ComponentKind,
    name: QName,
    arity?: number,
  ): Component<T> | undefined {
    const found = super.findComponent<T>(kind, name, arity);
    return found === this.component ? undefined : found;
  }

  override install(): void {
    if (this.isStatic || this.component!.isAbstract || this.variable.missingCode) return;
    this.variable.body = this.body(
      `${this.name.local} $${this.binding.name}`,
      () => [tracedInstruction(this, this.binding.compileValue(this.typeErrorCode))],
    );
  }

  private get typeErrorCode(): string {
    return this.variable.isParameter ? "XTTE0590" : "XTTE0570";
  }

  private readVariable(attributes: AttributeReader): void {
    const binding = this.binding = new Binding(this);
    const isParameter = this.isXslt("param");
    const variable = this.variable = new GlobalVariable(binding.name, binding.type, isParameter, this.location);
    if (!isParameter) return;
    if (attributes.optional("tunnel")?.boolean()) {
      throw this.error("XTSE0020", "A global parameter cannot be a tunnel parameter");
    }
    const required = attributes.optional("required")?.boolean();
    if (required && binding.hasValue) throw this.error("XTSE0010", "A required parameter cannot have a default value");
    if (required) variable.missingCode = "XTDE0050";
    else if (!binding.hasValue && binding.type?.allowsZero === false) variable.missingCode = "XTDE0700";
  }

  private staticValue(): Sequence {
    const { variable, binding: { name, type } } = this;
    const select = this.attributes.optional("select");
    if (this.children.length > 0) {
      throw this.error(select ? "XTSE0620" : "XTSE0010", "A static variable cannot have content");
    }
    if (!select && !variable.isParameter) throw this.error("XTSE0010", "A static variable needs a select attribute");
    const supplied = variable.suppliedValue(this.package.settings.staticParameters);
    if (supplied !== undefined) return supplied;
    const value = select ? this.package.part(StaticScope).evaluate(select, this) : type ? EMPTY : "";
    return type ? converterFor({ type, code: this.typeErrorCode, subject: `The value of $${name}` })(value) : value;
  }
}
