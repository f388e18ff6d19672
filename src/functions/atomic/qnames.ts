/** Functions related to QNames (Functions and Operators chapter 10). */
import { anyUri, QNameValue, TypedString } from "../../model/atomic/strings.ts";
import { fail, quote } from "../../model/error.ts";
import { splitQName } from "../../model/names/name_syntax.ts";
import { QName } from "../../model/names/qname.ts";
import { XS_NCNAME } from "../../model/types/atomic_type.ts";
import { type BuiltIn, define } from "../built_in.ts";

function split(lexical: string): [prefix: string, local: string] {
  return splitQName(lexical) ?? fail("FOCA0002", `${quote(lexical)} is not a valid QName`);
}

export const QNAME_FUNCTIONS: readonly BuiltIn[] = [
  define("fn:resolve-QName($qname as xs:string?, $element as element()) as xs:QName?", (lexical, element) => {
    if (lexical === undefined) return undefined;
    const [prefix, local] = split(lexical);
    const uri = element.namespaces.uriFor(prefix) ??
      fail("FONS0004", `The prefix ${quote(prefix)} is not declared on the element ${element.name}`);
    return new QNameValue(new QName(uri, local, prefix));
  }, { usage: "AI" }),
  define("fn:QName($paramURI as xs:string?, $paramQName as xs:string) as xs:QName", (uri = "", lexical) => {
    const [prefix, local] = split(lexical);
    if (prefix !== "" && uri === "") fail("FOCA0002", `The name ${quote(lexical)} has a prefix but no namespace URI`);
    return new QNameValue(new QName(uri, local, prefix));
  }),
  define(
    "fn:prefix-from-QName($arg as xs:QName?) as xs:NCName?",
    (value) => value?.name.prefix ? new TypedString(value.name.prefix, XS_NCNAME) : undefined,
  ),
  define(
    "fn:local-name-from-QName($arg as xs:QName?) as xs:NCName?",
    (value) => value && new TypedString(value.name.local, XS_NCNAME),
  ),
  define("fn:namespace-uri-from-QName($arg as xs:QName?) as xs:anyURI?", (value) => value && anyUri(value.name.uri)),
  define(
    "fn:namespace-uri-for-prefix($prefix as xs:string?, $element as element()) as xs:anyURI?",
    (prefix = "", element) => {
      const uri = element.namespaces.uriFor(prefix);
      return uri ? anyUri(uri) : undefined;
    },
    { usage: "AI" },
  ),
  define(
    "fn:in-scope-prefixes($element as element()) as xs:string*",
    (element) => ["xml", ...element.namespaces.bindings.keys()],
    { usage: "I" },
  ),
];
