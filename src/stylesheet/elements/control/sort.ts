import { ContextItem } from "../../../expressions/context_item.ts";
import { asNumber, NumbersAsText } from "../../../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { fixedString } from "../../../instructions/constructors/simple_content.ts";
import { checkSetting, SORT_SETTINGS, type SortKey, type SortSetting } from "../../../instructions/control/sort_key.ts";
import { TemporaryOutput } from "../../../instructions/control/temporary_output.ts";
import { CODEPOINT_COLLATION_URI } from "../../../model/atomic/collation.ts";
import { Kinds } from "../../../model/types/item_type.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readSelect } from "../../attributes/select_or_content.ts";
import { SortKeyClause } from "../../style_element.ts";

/** `xsl:sort` (XSLT 13.1), and the attributes that `xsl:merge-key` shares with it. */
export class SortElement extends SortKeyClause {
  private select: Expression | undefined;
  private readonly settings: Partial<Record<SortSetting, Expression>> = {};

  override prepareAttributes(attributes: AttributeReader): void {
    const isSort = this.isXslt("sort");
    this.select = readSelect(this, isSort ? "XTSE1015" : "XTSE3200", false);
    for (const name of SORT_SETTINGS) {
      const attribute = isSort || name !== "stable" ? attributes.optional(name) : undefined;
      if (!attribute) continue;
      const template = attribute.valueTemplate();
      const fixed = fixedString(template);
      this.settings[name] = template;
      const expected = fixed === undefined ? undefined : checkSetting(name, fixed);
      if (!expected) continue;
      this.tolerate(attribute.invalid(expected), "It is ignored");
      delete this.settings[name];
    }
    if (this.settings.stable && this.parent!.childrenNamed("sort")[0] !== this) {
      throw this.error("XTSE1017", "Only the first xsl:sort can have a stable attribute");
    }
  }

  /** In XSLT 1.0 a key is text, even a number, unless `data-type` says otherwise. */
  private converted(key: Expression): Expression {
    const { dialect } = this;
    const dataType = this.settings["data-type"];
    if (!dialect.xslt1Values) return key;
    if (!dataType) return new NumbersAsText(key, dialect.numbers, Kinds.NUMERIC);
    return fixedString(dataType)?.trim() === "number" ? asNumber(key, dialect) : key;
  }

  /** Compiles the sort key component. */
  override sortKey(): SortKey {
    const { settings, location, standard: { defaultCollation, baseUri, backwardsCompatible } } = this;
    const { sortLanguage } = this.package.settings;
    if (sortLanguage && this.isXslt("sort") && !settings.collation && defaultCollation === CODEPOINT_COLLATION_URI) {
      settings.lang ??= new Literal(sortLanguage).at(location);
      settings["case-order"] ??= new Literal("upper-first").at(location);
    }
    const value = this.select ?? (this.hasContent ? this.sequenceConstructor() : new ContextItem().at(location));
    const select = new TemporaryOutput(this.converted(value), this.hasContent).at(location);
    return { select, settings, defaultCollation, baseUri, backwardsCompatible, location };
  }
}
