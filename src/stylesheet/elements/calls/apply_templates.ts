import type { Expression } from "../../../expressions/expression.ts";
import { ApplyTemplates, DefaultSelection } from "../../../instructions/rules/apply_templates.ts";
import type { QName } from "../../../model/names/qname.ts";
import { UNNAMED_MODE } from "../../../model/names/reserved_names.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { LooseEnds } from "../../likely_mistakes.ts";
import { defaultModeOf, modeNamed, Modes } from "../../packages/modes.ts";
import { StyleElement } from "../../style_element.ts";
import { compileWithParams } from "./with_param.ts";

/** `xsl:apply-templates` (XSLT 6.3). */
export class ApplyTemplatesElement extends StyleElement {
  private select: Expression | undefined = undefined;
  private separator: Expression | undefined = undefined;
  /** The name of the mode, or undefined for `#current`. */
  private mode: QName | undefined = undefined;

  override get contentModel(): string {
    return "(sort|with-param)*";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.optional("select")?.expression();
    if (this.standard.version4) this.separator = attributes.optional("separator")?.valueTemplate();
    const mode = attributes.optional("mode");
    if (mode?.token() === "#current") return;
    this.mode = mode ? modeNamed(mode.token(), mode, this) : defaultModeOf(this);
    this.package.part(Modes).use(this.mode, this);
    this.package.part(LooseEnds).noteAppliedMode(this.mode, this);
  }

  override compile(): Expression {
    const select = this.select ?? new DefaultSelection().at(this.location);
    const mode = { component: this.package.part(Modes).get(this.mode ?? UNNAMED_MODE), isCurrent: !this.mode };
    return new ApplyTemplates(this.sorted(select), mode, compileWithParams(this), this.separator);
  }
}
