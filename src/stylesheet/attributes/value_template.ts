import { asText } from "../../expressions/conversion/xpath1_values.ts";
import type { Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { StringConcat } from "../../expressions/operators/string_concat.ts";
import { simpleContent } from "../../instructions/constructors/simple_content.ts";
import { fail, type Location } from "../../model/error.ts";
import { parseEnclosed } from "../../xpath/parse.ts";
import type { ElementSite } from "../scope/site.ts";

/**
 * Parses a value template (XSLT 5.6) to an expression that gives one string.
 * @param firstItemOnly Whether an enclosed expression contributes only its first item, as in XSLT 1.0.
 */
export function parseValueTemplate(
  text: string,
  site: ElementSite,
  locate: (offset: number) => Location,
  firstItemOnly: boolean = site.backwardsCompatible,
): Expression {
  if (!text.includes("{") && !text.includes("}")) return new Literal(text);
  const parts: Expression[] = [];
  let fixed = "";
  for (let i = 0; i < text.length;) {
    const char = text[i];
    if (char !== "{" && char !== "}") fixed += text[i++];
    else if (text[i + 1] === char) {
      fixed += char;
      i += 2;
    } else if (char === "}") fail("XTSE0370", `A "}" in a value template must be written as "}}"`, locate(i));
    else {
      if (!text.includes("}", i)) fail("XTSE0350", `This "{" is never closed. Write "{{" for a plain brace`, locate(i));
      const { expression, end } = parseEnclosed(text, i + 1, site, locate);
      i = end;
      if (!expression) continue;
      if (fixed !== "") parts.push(new Literal(fixed));
      fixed = "";
      parts.push(
        simpleContent(asText(expression, site.dialect), new Literal(" "), firstItemOnly).at(expression.location),
      );
    }
  }
  if (fixed !== "" || parts.length === 0) parts.push(new Literal(fixed));
  return site.bindCurrent(parts.length === 1 ? parts[0] : new StringConcat(parts).at(locate(0)));
}
