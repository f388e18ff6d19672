/** EXSLT, the extension functions that XSLT 1.0 stylesheets assume. Where it is vague, these mostly follow libexslt. */
import type { BuiltIn } from "../built_in.ts";
import { COMMON_FUNCTIONS } from "./common.ts";
import { DATE_PATTERN_FUNCTIONS } from "./date_patterns.ts";
import { DATE_FUNCTIONS } from "./dates.ts";
import { DURATION_FUNCTIONS } from "./durations.ts";
import { MATH_FUNCTIONS } from "./math.ts";
import { REGEXP_FUNCTIONS } from "./regular_expressions.ts";
import { SET_FUNCTIONS } from "./sets.ts";
import { STRING_FUNCTIONS } from "./strings.ts";

export const EXSLT_FUNCTIONS: readonly BuiltIn[] = [
  ...COMMON_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...SET_FUNCTIONS,
  ...MATH_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...DURATION_FUNCTIONS,
  ...DATE_PATTERN_FUNCTIONS,
  ...REGEXP_FUNCTIONS,
];
