import { priorityOfName } from "../../instructions/rules/patterns/step.ts";
import type { NameTest } from "../../model/types/node_type.ts";
import type { AttributeReader } from "../attributes/attribute_reader.ts";
import { Declaration } from "../declaration.ts";
import type { PackagePart, SourcePackage } from "../packages/source_package.ts";

interface SpaceRule {
  readonly test: NameTest;
  readonly strips: boolean;
  readonly precedence: number;
}

/** The rules by which a package strips whitespace from source documents (XSLT 4.4.2). */
class SpaceRules implements PackagePart {
  /** By the text of their test; for each, the one of the highest precedence. In declaration order. */
  readonly rules = new Map<string, SpaceRule>();

  constructor(private readonly owner: SourcePackage) {}

  finish(): void {
    const all = [...this.rules.values()].reverse();
    if (!all.some(({ strips }) => strips)) return;
    const wildcards = all.filter(({ test }) => test.key === undefined)
      .sort((a, b) => b.precedence - a.precedence || priorityOfName(b.test) - priorityOfName(a.test));
    this.owner.stripSpace = (name) => {
      const exact = this.rules.get(name.key), wildcard = wildcards.find(({ test }) => test.matches(name));
      return (exact && exact.precedence >= (wildcard?.precedence ?? -Infinity) ? exact : wildcard)?.strips ?? false;
    };
  }
}

/** `xsl:strip-space` and `xsl:preserve-space`. */
export class StripSpaceElement extends Declaration {
  override get contentModel(): string {
    return "";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    const elements = attributes.required("elements"), { rules } = this.package.part(SpaceRules);
    const strips = this.isXslt("strip-space"), { precedence } = this;
    for (const token of elements.tokens()) {
      const test = elements.nameTest(token, this.standard.xpathDefaultNamespace), earlier = rules.get(String(test));
      // XSLT 1.0 lets the later declaration win.
      if (earlier?.precedence === precedence && earlier.strips !== strips && !this.standard.backwardsCompatible) {
        throw elements.error("XTSE0270", `"${token}" is in both xsl:strip-space and xsl:preserve-space`);
      }
      rules.delete(String(test));
      rules.set(String(test), { test, strips, precedence });
    }
  }
}
