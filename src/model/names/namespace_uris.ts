/** The namespaces that the specifications reserve. */

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";
export const XSLT_NAMESPACE = "http://www.w3.org/1999/XSL/Transform";
export const XS_NAMESPACE = "http://www.w3.org/2001/XMLSchema";
export const XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance";
export const FN_NAMESPACE = "http://www.w3.org/2005/xpath-functions";
const MATH_NAMESPACE = "http://www.w3.org/2005/xpath-functions/math";
const MAP_NAMESPACE = "http://www.w3.org/2005/xpath-functions/map";
const ARRAY_NAMESPACE = "http://www.w3.org/2005/xpath-functions/array";
export const ERROR_NAMESPACE = "http://www.w3.org/2005/xqt-errors";
export const OUTPUT_NAMESPACE = "http://www.w3.org/2010/xslt-xquery-serialization";
export const XHTML_NAMESPACE = "http://www.w3.org/1999/xhtml";

/** The namespace of the errors that no specification defines, such as an exceeded limit. */
export const JUTE_NAMESPACE = "urn:jute:errors";

/** The prefixes that the specifications use, as signatures and stand-alone XPath expressions do here. */
export const CONVENTIONAL_PREFIXES: ReadonlyMap<string, string> = new Map([
  ["xs", XS_NAMESPACE],
  ["fn", FN_NAMESPACE],
  ["math", MATH_NAMESPACE],
  ["map", MAP_NAMESPACE],
  ["array", ARRAY_NAMESPACE],
  ["err", ERROR_NAMESPACE],
]);
