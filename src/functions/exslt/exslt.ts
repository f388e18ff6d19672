/** EXSLT (https://exslt.github.io/), the extension functions that XSLT 1.0 stylesheets assume. */
import type { BuiltIn } from "../built_in.ts";
import { COMMON_FUNCTIONS } from "./common.ts";

export const EXSLT_FUNCTIONS: readonly BuiltIn[] = [...COMMON_FUNCTIONS];
