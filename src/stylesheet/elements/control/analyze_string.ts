import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { compileRegex } from "../../../functions/regex/regex.ts";
import { type Analyzer, AnalyzeString } from "../../../instructions/control/analyze_string.ts";
import { XsltError } from "../../../model/error.ts";
import type { Limits } from "../../../model/limits.ts";
import { madeBy } from "../../../model/recipe.ts";
import { rememberLast } from "../../../model/remember.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { Clause, StyleElement } from "../../style_element.ts";

/** XSLT has its own codes for the errors of regular expressions. */
const ERROR_CODES: Readonly<Record<string, string>> = { FORX0001: "XTDE1145", FORX0002: "XTDE1140" };

export function newAnalyzer(limits: Limits | undefined): Analyzer {
  const regexFor = rememberLast(compileRegex);
  return (input, pattern, flags, budget) => {
    try {
      return regexFor(pattern, flags, limits).segments(input, budget);
    } catch (error) {
      if (!(error instanceof XsltError && error.code in ERROR_CODES)) throw error;
      throw new XsltError(ERROR_CODES[error.code], error.description);
    }
  };
}

/** `xsl:matching-substring` and `xsl:non-matching-substring`. */
export class SubstringElement extends Clause {}

/** `xsl:analyze-string` (XSLT 17.1). */
export class AnalyzeStringElement extends StyleElement {
  private select!: Expression;
  private regex!: Expression;
  private flags!: Expression;

  override get contentModel(): string {
    return "matching-substring? non-matching-substring? fallback*";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.required("select").expression();
    this.regex = attributes.required("regex").valueTemplate();
    this.flags = attributes.optional("flags")?.valueTemplate() ?? new Literal("");
  }

  override validate(): void {
    if (this.children.some((child) => child instanceof SubstringElement)) return;
    throw this.error("XTSE1130", `${this.name} must contain xsl:matching-substring or xsl:non-matching-substring`);
  }

  override compile(): Expression {
    const { select, regex, flags, standard: { backwardsCompatible } } = this;
    const [matching, nonMatching] = ["matching-substring", "non-matching-substring"]
      .map((local) => this.childrenNamed(local)[0]?.compile() ?? new Literal());
    const analyzer = madeBy(newAnalyzer, this.package.settings.limits);
    return new AnalyzeString({ select, regex, flags, matching, nonMatching }, analyzer, backwardsCompatible);
  }
}
