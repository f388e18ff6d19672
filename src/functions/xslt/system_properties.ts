/** `fn:system-property` and `fn:available-system-properties` (XSLT 20.4.4 and 20.4.5). */
import { QNameValue } from "../../model/atomic/strings.ts";
import { XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { QName } from "../../model/names/qname.ts";
import { type BuiltIn, define } from "../built_in.ts";
import { nameFrom } from "./arguments.ts";

/** The version of Jute, as `deno.json` has it. */
export const VERSION = "0.1.0";

/** The values of the system properties, by their local name in the XSLT namespace. */
export const SYSTEM_PROPERTIES: ReadonlyMap<string, string> = new Map([
  ["version", "3.0"],
  ["vendor", "Jute"],
  ["vendor-url", "https://jsr.io/@jute/xslt"],
  ["product-name", "Jute"],
  ["product-version", VERSION],
  ["is-schema-aware", "yes"],
  ["supports-serialization", "yes"],
  ["supports-backwards-compatibility", "yes"],
  ["supports-namespace-axis", "yes"],
  ["supports-streaming", "yes"],
  ["supports-dynamic-evaluation", "yes"],
  ["supports-higher-order-functions", "yes"],
  ["xpath-version", "3.1"],
  ["xsd-version", "1.1"],
]);

export const SYSTEM_PROPERTY_FUNCTIONS: readonly BuiltIn[] = [
  define("fn:system-property($property-name as xs:string) as xs:string", (text, _context, site) => {
    const { uri, local } = nameFrom(text, site, "XTDE1390");
    if (site.dialect.forcesVersion1 && uri === XSLT_NAMESPACE && local === "version") return "1.0";
    return (uri === XSLT_NAMESPACE ? SYSTEM_PROPERTIES.get(local) : undefined) ?? "";
  }),
  define(
    "fn:available-system-properties() as xs:QName*",
    () => [...SYSTEM_PROPERTIES.keys()].map((local) => new QNameValue(new QName(XSLT_NAMESPACE, local, "xsl"))),
  ),
];
