/** The functions by which a stylesheet asks what the processor has (XSLT 24.1 and 24.2). */
import type { StaticContext } from "../../expressions/static_context.ts";
import { FN_NAMESPACE, XS_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { AtomicType } from "../../model/types/atomic_type.ts";
import { type BuiltIn, define } from "../built_in.ts";
import { nameFrom, packageOf } from "./arguments.ts";

/** The built-in types of XML Schema that are not atomic. */
const OTHER_TYPES = ["anyType", "anySimpleType", "untyped", "NMTOKENS", "IDREFS", "ENTITIES"];

function isTypeAvailable(text: string, site: StaticContext): boolean {
  const { uri, local } = nameFrom(text, site, "XTDE1428", site.namespaces.defaultUri);
  return uri === XS_NAMESPACE && (AtomicType.named(local) !== undefined || OTHER_TYPES.includes(local));
}

export const AVAILABILITY_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:function-available($function-name as xs:string, $arity? as xs:integer) as xs:boolean",
    (text, arity, _context, site) => {
      const name = nameFrom(text, site, "XTDE1400", FN_NAMESPACE);
      if (arity === undefined) return site.functions.find(name) !== undefined;
      return arity >= 0 && site.functions.find(name, Number(arity)) !== undefined;
    },
  ),
  define(
    "fn:element-available($element-name as xs:string) as xs:boolean",
    (text, _context, site) =>
      packageOf(site).isElementAvailable(nameFrom(text, site, "XTDE1440", site.namespaces.defaultUri)),
  ),
  define("fn:type-available($type-name as xs:string) as xs:boolean", (text, _, site) => isTypeAvailable(text, site)),
];
