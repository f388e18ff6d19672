/** Context functions (Functions and Operators chapter 15), but for those that give the date and time. */
import { ContextPosition, ContextSize } from "../expressions/context_item.ts";
import { TypedString } from "../model/atomic/strings.ts";
import { XS_LANGUAGE } from "../model/types/atomic_type.ts";
import { optionalUri } from "./nodes/accessors.ts";
import { type BuiltIn, define, defineSyntax } from "./built_in.ts";

export const CONTEXT_FUNCTIONS: readonly BuiltIn[] = [
  defineSyntax("fn:position() as xs:integer", () => new ContextPosition()),
  defineSyntax("fn:last() as xs:integer", () => new ContextSize()),
  define("fn:default-collation() as xs:string", (_, site) => site.defaultCollation),
  define("fn:default-language() as xs:language", () => new TypedString("en", XS_LANGUAGE)),
  define("fn:static-base-uri() as xs:anyURI?", (_, site) => optionalUri(site.baseUri, site)),
];
