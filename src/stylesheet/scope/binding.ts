import { DeclaredType } from "../../expressions/conversion/declared_type.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { DocumentNode } from "../../instructions/constructors/document_node.ts";
import { TemporaryOutput } from "../../instructions/control/temporary_output.ts";
import type { QName } from "../../model/names/qname.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import type { StyleElement } from "../style_element.ts";

/** The name, type and value that `xsl:variable`, `xsl:param` and `xsl:with-param` have in common (XSLT 9.3). */
export class Binding {
  declare readonly name: QName;
  /** The `as` attribute. */
  declare readonly type: SequenceType | undefined;
  private select: Expression | undefined = undefined;

  /** Reads `name` and `as`, which need no variables or functions to be declared. */
  constructor(private readonly element: StyleElement) {
    const name = element.attributes.required("name");
    this.name = element.isXslt("with-param") ? name.qname() : name.declaredName();
    // With a bad type the name is still bound, or every reference to it would be reported too.
    let type: SequenceType | undefined;
    element.module.diagnostics.attempt(undefined, () => type = element.attributes.optional("as")?.sequenceType());
    this.type = type;
  }

  /** Whether there is a `select` attribute or content. */
  get hasValue(): boolean {
    return this.element.attributes.has("select") || this.element.children.length > 0;
  }

  /** Reads `select`. */
  prepareValue(): void {
    const { element } = this;
    this.select = element.attributes.optional("select")?.expression();
    if (this.select && element.children.length > 0) {
      const error = element.error("XTSE0620", `${element.name} cannot have both a select attribute and content`);
      if (element.tolerate(error, "The content is ignored")) element.children = [];
    }
  }

  /** The value before its conversion to the declared type. */
  compileUnconverted(): Expression {
    const { element } = this;
    if (!this.hasValue) return this.type ? new Literal() : new Literal("");
    const content = this.select ?? element.sequenceConstructor();
    const value = this.select || this.type ? content : new DocumentNode(content, element.standard.baseUri);
    return new TemporaryOutput(value.at(element.location)).at(element.location);
  }

  /** The value, converted to the declared type. `code` is the error for one that does not fit. */
  compileValue(code = "XTTE0570"): Expression {
    const value = this.compileUnconverted().at(this.element.location);
    const { type } = this;
    return type
      ? new DeclaredType(value, { type, code, subject: `The value of $${this.name}` }).at(value.location)
      : value;
  }
}
