import { Atomize } from "../../../expressions/conversion/atomize.ts";
import { asText } from "../../../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Key } from "../../../instructions/components/key.ts";
import type { Pattern } from "../../../instructions/rules/pattern.ts";
import { collationFor, fallbackWarning } from "../../../dynamic_context/collations/collations.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import { standalonePattern } from "../../standalone_pattern.ts";

/** `xsl:key` (XSLT 20.2.1). */
export class KeyElement extends Declaration {
  private key!: Key;
  private pattern!: Pattern;
  private use: Expression | undefined = undefined;

  override declare(attributes: AttributeReader): void {
    const name = attributes.required("name").declaredName();
    const uri = attributes.optional("collation");
    const isComposite = attributes.optional("composite")?.boolean() ?? false;
    const { standard } = this;
    const collation = collationFor(uri?.token() ?? standard.defaultCollation, standard.baseUri);
    if (!collation) throw uri!.invalid("the URI of a known collation", "XTSE1210");
    const warning = fallbackWarning(collation);
    if (warning) this.warn(warning.code, warning.description, warning.description);
    const { keys } = this.package;
    const key = this.key = keys.get(name.key) ?? new Key(name, collation, isComposite, this.location);
    keys.set(name.key, key);
    key.comparesStrings ||= standard.backwardsCompatible && !isComposite;
    if (key.collation.uri !== collation.uri) {
      throw this.error("XTSE1220", `Another declaration of the key ${name} has a different collation`);
    }
    if (key.isComposite !== isComposite) {
      throw this.error("XTSE1222", `The declarations of the key ${name} must all be composite, or none of them`);
    }
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.pattern = attributes.required("match").pattern();
    this.use = attributes.optional("use")?.expression();
  }

  override validate(): void {
    if ((this.use !== undefined) === this.children.length > 0) {
      throw this.error("XTSE1205", "xsl:key needs either a use attribute or content, but not both");
    }
  }

  override install(): void {
    const { key, pattern } = this;
    const { itemType } = pattern;
    const values = new Atomize(this.use ? asText(this.use, this.dialect) : this.sequenceConstructor());
    const use = this.body(`key ${key.name}`, () => [values, { focus: itemType }]);
    const itemTypes = pattern.alternatives.map((term) => term.itemType);
    key.definitions.push({ itemTypes, matcher: standalonePattern(pattern, this)(), use });
  }
}
