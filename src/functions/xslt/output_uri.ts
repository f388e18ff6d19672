import { Depends } from "../../expressions/traits.ts";
import { optionalUri } from "../nodes/accessors.ts";
import { type BuiltIn, define } from "../built_in.ts";

/** `fn:current-output-uri` (XSLT 25.3.1). */
export const OUTPUT_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:current-output-uri() as xs:anyURI?",
    ({ state }, site) => optionalUri(state.outputUri, site),
    { depends: Depends.STATE },
  ),
];
