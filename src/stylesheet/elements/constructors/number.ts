import { asNumber } from "../../../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { FORMAT_ATTRIBUTES, type FormatAttributes, ListFormat } from "../../../numbering/list_format.ts";
import type { NumberingLevel } from "../../../instructions/constructors/node_counter.ts";
import { NumberText } from "../../../instructions/constructors/number.ts";
import { PlaceMarker } from "../../../instructions/constructors/place_marker.ts";
import { fixedString } from "../../../instructions/constructors/simple_content.ts";
import { ValueOf } from "../../../instructions/constructors/value_of.ts";
import type { Pattern } from "../../../instructions/rules/pattern.ts";
import { XsltError } from "../../../model/error.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { StyleElement } from "../../style_element.ts";

/** `xsl:number` (XSLT 12). */
export class NumberElement extends StyleElement {
  private value: Expression | undefined;
  private select: Expression | undefined;
  private level: NumberingLevel | undefined;
  private count: Pattern | undefined;
  private from: Pattern | undefined;
  private readonly format: FormatAttributes<Expression> = {};

  override get contentModel(): string {
    return "";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.value = attributes.optional("value")?.expression();
    this.select = attributes.optional("select")?.expression();
    this.level = attributes.optional("level")?.oneOf("single", "multiple", "any");
    this.count = attributes.optional("count")?.pattern();
    this.from = attributes.optional("from")?.pattern();
    if (this.value && (this.select || this.level || this.count || this.from)) {
      this.tolerate(this.error("XTSE0975", "xsl:number cannot have select, level, count or from as well as value"));
    }
    for (const name of FORMAT_ATTRIBUTES) {
      const attribute = attributes.optional(name);
      if (!attribute) continue;
      const template = attribute.valueTemplate();
      const text = fixedString(template);
      this.format[name] = template;
      try {
        if (text !== undefined && name !== "format") new ListFormat({ [name]: text });
      } catch (error) {
        if (!(error instanceof XsltError)) throw error;
        this.tolerate(attribute.error("XTSE0020", error.description), "It is ignored");
        delete this.format[name];
      }
    }
  }

  override compile(): Expression {
    const { value, location } = this;
    const numbers = value
      ? asNumber(value, this.dialect)
      : new PlaceMarker(this.level ?? "single", this.select, this.count, this.from, this.dialect.countsBelowFrom).at(
        location,
      );
    const backwardsCompatible = value !== undefined && this.standard.backwardsCompatible;
    const libxsltLevel = this.dialect.libxsltNumbering ? this.level ?? "single" : undefined;
    return new ValueOf(new NumberText(numbers, this.format, backwardsCompatible, libxsltLevel).at(location));
  }
}
