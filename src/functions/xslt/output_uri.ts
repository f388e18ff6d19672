import { Depends } from "../../expressions/traits.ts";
import { anyUri } from "../../model/atomic/strings.ts";
import { type BuiltIn, define } from "../built_in.ts";

/** `fn:current-output-uri` (XSLT 25.3.1). */
export const OUTPUT_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:current-output-uri() as xs:anyURI?",
    ({ state: { outputUri } }) => outputUri === undefined ? undefined : anyUri(outputUri),
    { depends: Depends.STATE },
  ),
];
