import { type ModeProperties, ON_NO_MATCH } from "../../../instructions/rules/mode.ts";
import { parseYesOrNo } from "../../../instructions/yes_or_no.ts";
import type { QName } from "../../../model/names/qname.ts";
import { UNNAMED_MODE } from "../../../model/names/reserved_names.ts";
import type { Attribute } from "../../attributes/attribute.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { readStreamable } from "../../attributes/streamable.ts";
import { Declaration } from "../../declaration.ts";
import { Modes } from "../../packages/modes.ts";
import { relyOnAccumulators } from "../../streamability.ts";
import { readUseAccumulators } from "./accumulator.ts";

/** `xsl:mode` (XSLT 6.6.1). Several may declare one mode, each attribute taken from the highest precedence. */
export class ModeElement extends Declaration {
  private modeName: QName = UNNAMED_MODE;

  override get contentModel(): string {
    return "";
  }

  override declare(attributes: AttributeReader): void {
    const name = attributes.optional("name");
    const visibility = attributes.optional("visibility");
    if (name) this.modeName = name.declaredName();
    const { components } = this.package;
    const component = this.package.part(Modes).get(this.modeName);
    this.declaredVisibility = (name ? visibility?.oneOf("public", "private", "final") : visibility?.oneOf("private")) ??
      components.declarationOf(component)?.declaredVisibility;
    component.visibility = this.declaredVisibility ?? "private";
    components.declare(component, this);
  }

  override prepareAttributes(): void {
    this.read("visibility", (attribute) => [attribute.token(), {}]);
    this.read("streamable", () => [readStreamable(this), { streamable: readStreamable(this) }]);
    this.read("on-no-match", (attribute) => [attribute.token(), { onNoMatch: attribute.oneOf(...ON_NO_MATCH) }]);
    this.read("on-multiple-match", (attribute) => {
      const value = attribute.oneOf("use-last", "fail");
      return [value, { failsOnMultipleMatch: value === "fail" }];
    });
    this.read("warning-on-no-match", (attribute) => [attribute.boolean(), { warnsOnNoMatch: attribute.boolean() }]);
    this.read("warning-on-multiple-match", (attribute) => {
      const value = attribute.boolean();
      return [value, { warnsOnMultipleMatch: value }];
    });
    this.read("typed", (attribute) => {
      const value = parseYesOrNo(attribute.value) ?? attribute.oneOf("yes", "no", "strict", "lax", "unspecified");
      return [value, {
        typed: value === "strict" || value === "lax" || typeof value === "boolean" ? value : undefined,
      }];
    });
    this.read("use-accumulators", () => {
      const accumulators = readUseAccumulators(this);
      const names = accumulators === "all" ? "#all" : accumulators.map(({ name }) => name.key).sort().join(" ");
      return [names, { accumulators }];
    });
  }

  override install(): void {
    const mode = this.package.part(Modes).get(this.modeName).implementation;
    relyOnAccumulators(this, mode, mode.properties.accumulators);
  }

  /**
   * Records an attribute of the mode, if the element has it.
   * @param parse Gives a value by which to compare the attribute with those of other declarations, and its effect on
   * the mode.
   */
  private read(name: string, parse: (attribute: Attribute) => [string | boolean, Partial<ModeProperties>]): void {
    const attribute = this.attributes.optional(name);
    if (!attribute) return;
    const [value, change] = parse(attribute);
    this.package.part(Modes).set(this.modeName, attribute, String(value), this.precedence, change);
  }
}
