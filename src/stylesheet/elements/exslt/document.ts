/** The instructions by which XSLT 1.0 processors write secondary results. */
import { asText } from "../../../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { simpleContent } from "../../../instructions/constructors/simple_content.ts";
import { exsltParameters } from "../../../instructions/results/parameter_sources.ts";
import { ExsltDocument, RedirectWrite } from "../../../instructions/results/result_document.ts";
import { later, madeBy } from "../../../model/recipe.ts";
import { PARAMETER_NAMES } from "../../../serialize/parameters/parameters.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { OutputDefinitions } from "../../packages/output_definitions.ts";
import { StyleElement } from "../../style_element.ts";
import { vendorAttributes } from "../declarations/output.ts";

/**
 * EXSLT's `exsl:document`, and its equivalents in other namespaces. It takes nothing from `xsl:output`, and an empty
 * attribute counts as not set.
 */
export class ExsltDocumentElement extends StyleElement {
  private href!: Expression;
  private readonly templates = new Map<string, Expression>();

  override prepareAttributes(attributes: AttributeReader): void {
    // Early versions of Saxon call it "file".
    this.href = (attributes.optional("file") ?? attributes.required("href")).valueTemplate();
    for (const name of PARAMETER_NAMES) {
      const template = attributes.optional(name)?.valueTemplate();
      if (template) this.templates.set(name, template);
    }
    for (const it of vendorAttributes(attributes, this.dialect)) this.templates.set(it.name.key, it.valueTemplate());
  }

  override compile(): Expression {
    const { dialect } = this.package;
    const names = [...this.templates.keys()];
    const read = madeBy(exsltParameters, names, this.node.namespaces, later(() => ({ dialect })));
    this.package.writesDocuments = true;
    return new ExsltDocument(this.href, [...this.templates.values()], read, this.sequenceConstructor());
  }
}

/** Whether a package keeps files open. */
class OpenFiles {
  areUsed = false;
}

/** Xalan's `redirect:write`, which writes as `xsl:output` says. */
export class RedirectWriteElement extends StyleElement {
  private href!: Expression;
  private appends = false;

  override prepareAttributes(attributes: AttributeReader): void {
    const select = attributes.optional("select")?.expression();
    const file = (attributes.optional("file") ?? (select ? attributes.optional("href") : attributes.required("href")))
      ?.valueTemplate();
    this.href = select ? simpleContent(asText(select, this.dialect), new Literal(""), true) : file!;
    this.appends = attributes.optional("append")?.boolean() ?? false;
    attributes.optional("mkdirs");
  }

  override compile(): Expression {
    const definitions = this.package.part(OutputDefinitions);
    const read = madeBy(exsltParameters, [], this.node.namespaces, later(() => definitions.find("")!));
    const appends = this.appends || this.package.part(OpenFiles).areUsed;
    this.package.writesDocuments = true;
    return new RedirectWrite(this.href, read, this.sequenceConstructor(), appends);
  }
}

/** `redirect:open` and `redirect:close`. In a stylesheet that has them, every `redirect:write` adds to its file. */
export class RedirectOpenElement extends StyleElement {
  override prepareAttributes(attributes: AttributeReader): void {
    attributes.remaining();
    this.package.part(OpenFiles).areUsed = true;
  }

  override compile(): Expression {
    return new Literal();
  }
}
