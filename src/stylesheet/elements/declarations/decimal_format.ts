import { type DecimalFormat, DEFAULT_DECIMAL_FORMAT } from "../../../model/decimal_format.ts";
import { zeroOf } from "../../../numbering/digits.ts";
import { quote } from "../../../model/error.ts";
import type { Attribute } from "../../attributes/attribute.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import type { PackagePart, SourcePackage } from "../../packages/source_package.ts";

type Property = keyof DecimalFormat;

const PROPERTIES = Object.keys(DEFAULT_DECIMAL_FORMAT) as Property[];

/** The properties that have a role in a picture string, apart from the digits. */
const PICTURE_SIGNS = PROPERTIES.filter((name) => !["infinity", "NaN", "minus-sign", "zero-digit"].includes(name));

/** A value that a declaration gives to a property. */
interface Setting {
  readonly element: DecimalFormatElement;
  readonly attribute: Attribute;
}

/** All the `xsl:decimal-format` declarations of a package. */
class DecimalFormats implements PackagePart {
  /** By the key of the format's name and by property: the settings that have the highest precedence. */
  private readonly formats = new Map<string, Map<Property, Setting[]>>();

  constructor(private readonly owner: SourcePackage) {}

  /** Takes a declaration's settings, and brings the package's format up to date. */
  add(key: string, settings: ReadonlyMap<Property, Setting>): void {
    const winners = this.formats.get(key) ?? new Map<Property, Setting[]>();
    this.formats.set(key, winners);
    for (const [property, setting] of settings) {
      const rivals = winners.get(property) ?? [];
      const lead = setting.element.precedence - (rivals[0]?.element.precedence ?? -Infinity);
      if (lead >= 0) winners.set(property, lead > 0 ? [setting] : [...rivals, setting]);
    }
    const values = [...winners].map(([property, [{ attribute }]]) => [property, attribute.value]);
    this.owner.decimalFormats.set(key, { ...DEFAULT_DECIMAL_FORMAT, ...Object.fromEntries(values) });
  }

  finish(): void {
    for (const [key, winners] of this.formats) {
      for (const [property, [first, ...rivals]] of winners) {
        const { value } = first.attribute;
        const rival = rivals.find(({ attribute }) => attribute.value !== value);
        const description = `Another xsl:decimal-format of this name sets ${property} to ${quote(value)}`;
        rival?.element.tolerate(rival.attribute.error("XTSE1290", description), "That one counts");
      }
      this.checkDistinct(this.owner.decimalFormats.get(key)!, winners);
    }
  }

  private checkDistinct(format: DecimalFormat, winners: ReadonlyMap<Property, Setting[]>): void {
    const zero = format["zero-digit"].codePointAt(0)!;
    const roles = new Map<string, Property>();
    for (let digit = 0; digit <= 9; digit++) roles.set(String.fromCodePoint(zero + digit), "zero-digit");
    for (const property of PICTURE_SIGNS) {
      const other = roles.get(format[property]);
      roles.set(format[property], property);
      if (!other) continue;
      const [{ element, attribute }] = winners.get(property) ?? winners.get(other)!;
      element.tolerate(attribute.error("XTSE1300", `${other} and ${property} both use ${quote(format[property])}`));
    }
  }
}

/** `xsl:decimal-format` (XSLT 5.4). */
export class DecimalFormatElement extends Declaration {
  override get contentModel(): string {
    return "";
  }

  /** Everything is read at this early step, as a call of `fn:format-number` may be evaluated at compile time. */
  override declare(attributes: AttributeReader): void {
    const key = attributes.optional("name")?.declaredName().key ?? "";
    const settings = new Map<Property, Setting>();
    for (const property of PROPERTIES) {
      const attribute = attributes.optional(property);
      if (!attribute) continue;
      const { value } = attribute;
      if (property !== "infinity" && property !== "NaN" && [...value].length !== 1) {
        this.tolerate(attribute.invalid("a single character"), "It is ignored");
      } else if (property === "zero-digit" && zeroOf(value) !== value.codePointAt(0)) {
        if (this.tolerate(attribute.invalid("a digit whose value is zero", "XTSE1295"))) {
          settings.set(property, { element: this, attribute });
        }
      } else settings.set(property, { element: this, attribute });
    }
    this.package.part(DecimalFormats).add(key, settings);
  }
}
