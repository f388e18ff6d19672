/** What the functions that XSLT adds have in common. */
import type { StaticContext } from "../../expressions/static_context.ts";
import type { Package } from "../../instructions/components/package.ts";
import { fail, quote } from "../../model/error.ts";
import { resolveEQName } from "../../model/names/eqname.ts";
import { splitQName } from "../../model/names/name_syntax.ts";
import type { QName } from "../../model/names/qname.ts";
import { trim } from "../../model/whitespace.ts";

/** The package that a call is in. */
export function packageOf(site: StaticContext): Package {
  return site.package as Package;
}

/** The name that an argument spells as an EQName, or else the error `code`. */
export function nameFrom(text: string, site: StaticContext, code: string, defaultNamespace = ""): QName {
  const token = trim(text);
  return resolveEQName(token, site.namespaces, defaultNamespace) ??
    fail(code, splitQName(token) ? `The prefix of ${quote(text)} is not declared` : `${quote(text)} is not a QName`);
}
