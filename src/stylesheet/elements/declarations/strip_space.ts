import { type SpaceRule, spaceStripper } from "../../../instructions/components/space_rules.ts";
import { priorityOfName } from "../../../instructions/rules/patterns/step.ts";
import { madeBy } from "../../../model/recipe.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Declaration } from "../../declaration.ts";
import type { PackagePart, SourcePackage } from "../../packages/source_package.ts";

/** The rules by which a package strips whitespace from source documents (XSLT 4.4.2). */
class SpaceRules implements PackagePart {
  /** The rule of the highest precedence for each name test, by the text of the test. They are in declaration order. */
  readonly rules = new Map<string, SpaceRule>();

  constructor(private readonly owner: SourcePackage) {}

  finish(): void {
    const all = [...this.rules.values()].reverse();
    if (!all.some(({ strips }) => strips)) return;
    const wildcards = all.filter(({ test }) => test.key === undefined)
      .sort((a, b) => b.precedence - a.precedence || priorityOfName(b.test) - priorityOfName(a.test));
    this.owner.stripSpace = madeBy(spaceStripper, this.rules, wildcards);
  }
}

/** `xsl:strip-space` and `xsl:preserve-space`. */
export class StripSpaceElement extends Declaration {
  override get contentModel(): string {
    return "";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    const elements = attributes.required("elements");
    const { rules } = this.package.part(SpaceRules);
    const strips = this.isXslt("strip-space");
    const { precedence } = this;
    for (const token of elements.tokens()) {
      const test = this.readOrTolerate(() => elements.nameTest(token, this.standard.xpathDefaultNamespace));
      if (!test) continue;
      const earlier = rules.get(String(test));
      // XSLT 1.0 lets the later declaration win.
      if (earlier?.precedence === precedence && earlier.strips !== strips && !this.standard.backwardsCompatible) {
        throw elements.error("XTSE0270", `"${token}" is in both xsl:strip-space and xsl:preserve-space`);
      }
      rules.delete(String(test));
      rules.set(String(test), { test, strips, precedence });
    }
  }
}
