import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import type { SourcePackage } from "../../packages/source_package.ts";
import { parseVersion } from "../../packages/version.ts";
import { Clause } from "../../style_element.ts";

/** The `input-type-annotations` that the modules of a package have asked for. */
class InputTypeAnnotations {
  value: string | undefined = undefined;
  constructor(_owner: SourcePackage) {}
}

/** `xsl:stylesheet`, `xsl:transform` and `xsl:package`. The compilation deals with their children. */
export class StylesheetElement extends Clause {
  /** Whether it is the outermost element of the package's principal module. */
  isPrincipal = false;

  override prepareAttributes(attributes: AttributeReader): void {
    if (this.isPrincipal) {
      this.package.defaultMode = this.standard.defaultMode;
      this.package.backwardsCompatible = this.standard.backwardsCompatible;
    }
    if (this.isXslt("package")) this.preparePackage(attributes);
    if (this.standard.backwardsCompatible && !attributes.has("version")) {
      this.tolerate(this.error("XTSE0010", `${this.name} needs the attribute version`), "It counts as 1.0");
    } else attributes.required("version");
    attributes.optional("id");
    const annotations = attributes.optional("input-type-annotations")?.oneOf("preserve", "strip", "unspecified");
    if (!annotations || annotations === "unspecified") return;
    const declared = this.package.part(InputTypeAnnotations);
    declared.value ??= annotations;
    this.package.stripsTypes = declared.value === "strip";
    if (declared.value !== annotations) {
      throw this.error("XTSE0265", `One module has input-type-annotations="strip" and another has "preserve"`);
    }
  }

  protected override prepareContent(): void {}

  protected override prepareChildren(): void {}

  private preparePackage(attributes: AttributeReader): void {
    const compiled = this.package;
    const version = attributes.optional("package-version");
    compiled.isExplicit = true;
    compiled.name = attributes.optional("name")?.token();
    compiled.declaredModes = attributes.optional("declared-modes")?.boolean() ?? true;
    if (version && !parseVersion(version.value)) throw version.invalid("a version such as 1.0.2 or 2-beta");
    compiled.version = version?.token() ?? "1";
  }
}
