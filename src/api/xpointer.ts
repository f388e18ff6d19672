import { XPATH_FUNCTIONS } from "../functions/library.ts";
import { XdmNode } from "../model/node.ts";
import { toArray } from "../model/sequence.ts";
import { Run } from "../runtime/run.ts";
import type { SelectNodes } from "../xml/options.ts";
import { compileXPath } from "../xpath/standalone.ts";
import type { ParseOptions } from "./options.ts";

/** The parser's `xinclude` option for the caller's. A pointer comes from a document, so it can read no other. */
export function xincludeFrom({ xinclude, limits }: ParseOptions): SelectNodes | undefined {
  if (!xinclude) return undefined;
  return (xpath, document, namespaces) => {
    const select = compileXPath(xpath, { namespaces, functions: XPATH_FUNCTIONS, backwardsCompatible: true });
    return toArray(select(new Run({ limits }), document, [])).filter((item) => item instanceof XdmNode);
  };
}
