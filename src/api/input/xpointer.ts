import { XPATH_FUNCTIONS } from "../../functions/library.ts";
import type { Limits } from "../../model/limits.ts";
import { toArray } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Run } from "../../dynamic_context/run.ts";
import type { SelectNodes } from "../../xml/parser_settings.ts";
import { compileXPath } from "../../xpath/standalone.ts";

/**
 * Evaluates XInclude's pointers. A pointer comes from a document, so it gets no resolver and cannot read other
 * documents.
 */
export function xpointer(limits: Limits | undefined): SelectNodes {
  return (xpath, document, namespaces) => {
    const select = compileXPath(xpath, { namespaces, functions: XPATH_FUNCTIONS, backwardsCompatible: true });
    return toArray(select(new Run({ limits }), document, [])).filter((item) => item instanceof XdmNode);
  };
}
