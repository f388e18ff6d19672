/** Functions that manipulate URIs (Functions and Operators chapter 6). */
import { fail, quote } from "../../model/error.ts";
import { isAbsoluteUri, resolveUri } from "../../model/names/uri.ts";
import { isUriReference } from "../../model/names/uri_syntax.ts";
import { optionalUri } from "../nodes/accessors.ts";
import { type BuiltIn, define } from "../built_in.ts";

/** Escapes a character that `encodeURIComponent` has left as it was. */
const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;

/** Percent-encodes, as UTF-8, what a global regular expression matches. */
export function percentEncode(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (run) => encodeURIComponent(run.toWellFormed()).replace(/[!'()*]/g, escape));
}

function resolve(reference: string, base: string | undefined): string {
  if (!isUriReference(reference)) fail("FORG0002", `${quote(reference)} is not a valid URI reference`);
  if (isAbsoluteUri(reference)) return reference;
  if (base === undefined) return fail("FONS0005", `There is no base URI to resolve ${quote(reference)} against`);
  const isUsable = isUriReference(base) && /^[^/#]+:\/[^#]*$/.test(base);
  return (isUsable ? resolveUri(reference, base) : undefined) ??
    fail("FORG0002", `The base URI must be absolute and hierarchic, with no fragment; found ${quote(base)}`);
}

export const URI_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:resolve-uri($relative as xs:string?, $base? as xs:string) as xs:anyURI?",
    (reference, base, _, site) =>
      reference === undefined ? undefined : optionalUri(resolve(reference, base ?? site.baseUri), site),
  ),
  define("fn:encode-for-uri($uri-part as xs:string?) as xs:string", (text = "") => percentEncode(text, /[^\w.~-]+/g)),
  define(
    "fn:iri-to-uri($iri as xs:string?) as xs:string",
    (text = "") => percentEncode(text, /[^!-~]+|[<>"{}|\\^`]/g),
  ),
  define("fn:escape-html-uri($uri as xs:string?) as xs:string", (text = "") => percentEncode(text, /[^ -~]+/g)),
];
