import type { Expression } from "../../../expressions/expression.ts";
import { NextMatch } from "../../../instructions/rules/next_match.ts";
import { StyleElement } from "../../style_element.ts";
import { compileWithParams } from "./with_param.ts";

/** `xsl:next-match` (XSLT 6.8). */
export class NextMatchElement extends StyleElement {
  override get contentModel(): string {
    return "(with-param|fallback)*";
  }

  override compile(): Expression {
    return new NextMatch("next-match", compileWithParams(this));
  }
}
