import {
  CONVENTIONAL_PREFIXES,
  FN_NAMESPACE,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  XSI_NAMESPACE,
  XSLT_NAMESPACE,
} from "./namespace_uris.ts";
import { QName } from "./qname.ts";

const RESERVED = new Set([
  ...CONVENTIONAL_PREFIXES.values(),
  XSLT_NAMESPACE,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  XSI_NAMESPACE,
]);

/** Whether a stylesheet may not declare names in this namespace (XSLT 3.2). */
export function isReservedNamespace(uri: string): boolean {
  return RESERVED.has(uri);
}

export const INITIAL_TEMPLATE: QName = new QName(XSLT_NAMESPACE, "initial-template", "xsl");

/** The name by which an overriding component refers to the one that it overrides. */
export const ORIGINAL: QName = new QName(XSLT_NAMESPACE, "original", "xsl");

/** The name under which a package lists its unnamed mode. */
export const UNNAMED_MODE: QName = new QName(XSLT_NAMESPACE, "unnamed", "xsl");

export const SAXON_NAMESPACE = "http://saxon.sf.net/";

/** The name of `fn:current`, and of the variable that holds its value. */
export const CURRENT: QName = new QName(FN_NAMESPACE, "current", "fn");
