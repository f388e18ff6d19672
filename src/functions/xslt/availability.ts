/** The functions by which a stylesheet asks what the processor has (XSLT 24.1 and 24.2). */
import type { StaticContext } from "../../expressions/static_context.ts";
import { FN_NAMESPACE, XS_NAMESPACE, XSLT_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { QName } from "../../model/names/qname.ts";
import { AtomicType } from "../../model/types/atomic_type.ts";
import { type BuiltIn, define } from "../built_in.ts";
import { nameFrom, packageOf } from "./arguments.ts";

/** The built-in types of XML Schema that are not atomic. */
const OTHER_TYPES = ["anyType", "anySimpleType", "untyped", "NMTOKENS", "IDREFS", "ENTITIES"];

/** The functions and the instructions of XSLT 1.0. */
const VERSION_1 = " last position count id local-name namespace-uri name string concat starts-with contains " +
  "substring-before substring-after substring string-length normalize-space translate boolean not true false lang " +
  "number sum floor ceiling round document key format-number current unparsed-entity-uri generate-id system-property " +
  "element-available function-available apply-imports apply-templates attribute call-template choose comment copy " +
  "copy-of element fallback for-each if message processing-instruction text value-of variable ";

/**
 * Whether a function or instruction is reported as unavailable. In a dialect where every version counts as 1.0 the
 * later features work, but a stylesheet that asks for them is told no, so that it takes its 1.0 branch.
 */
function isHiddenByDialect({ uri, local }: QName, { dialect }: StaticContext): boolean {
  return dialect.forcesVersion1 && (uri === FN_NAMESPACE || uri === XSLT_NAMESPACE) &&
    !VERSION_1.includes(` ${local} `);
}

function isTypeAvailable(text: string, site: StaticContext): boolean {
  const { uri, local, key } = nameFrom(text, site, "XTDE1428", site.namespaces.defaultUri);
  if (site.schema?.components.types.has(key)) return true;
  return uri === XS_NAMESPACE && (AtomicType.named(local) !== undefined || OTHER_TYPES.includes(local));
}

export const AVAILABILITY_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:function-available($function-name as xs:string, $arity? as xs:integer) as xs:boolean",
    (text, arity, _context, site) => {
      const name = nameFrom(text, site, "XTDE1400", FN_NAMESPACE);
      if (isHiddenByDialect(name, site)) return false;
      if (arity === undefined) return site.functions.find(name) !== undefined;
      return arity >= 0 && site.functions.find(name, Number(arity)) !== undefined;
    },
  ),
  define(
    "fn:element-available($element-name as xs:string) as xs:boolean",
    (text, _context, site) => {
      const name = nameFrom(text, site, "XTDE1440", site.namespaces.defaultUri);
      return !isHiddenByDialect(name, site) && packageOf(site).isElementAvailable(name);
    },
  ),
  define("fn:type-available($type-name as xs:string) as xs:boolean", (text, _, site) => isTypeAvailable(text, site)),
];
