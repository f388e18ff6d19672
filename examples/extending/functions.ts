/** Calls JavaScript from XPath, which can catch what it throws. */
import type { ExtensionFunction } from "@jute/xslt";

const host: ExtensionFunction = {
  signature: "function(xs:string) as xs:string",
  call: (url: string) => new URL(url).hostname,
  pure: true,
};

export default { functions: { "Q{urn:my}host": host } };

if (import.meta.main) import("./in_a_program.ts").then(({ demonstrate }) => demonstrate(import.meta.url));
