/** What the functions that XSLT adds have in common. */
import type { StaticContext } from "../../expressions/static_context.ts";
import { fail, quote } from "../../model/error.ts";
import { splitQName, splitUriQualifiedName } from "../../model/name_syntax.ts";
import { QName } from "../../model/qname.ts";
import { trim } from "../../model/whitespace.ts";
import type { Package } from "../package.ts";

/** The package that a call is in. */
export function packageOf(site: StaticContext): Package {
  return site.package as Package;
}

/** The name that an argument spells as an EQName, or else the error `code`. */
export function nameFrom(text: string, site: StaticContext, code: string, defaultNamespace = ""): QName {
  const token = trim(text), expanded = splitUriQualifiedName(token);
  if (expanded) return new QName(trim(expanded[0]), expanded[1]);
  const [prefix, local] = splitQName(token) ?? fail(code, `${quote(text)} is not a QName`);
  const uri = prefix === "" ? defaultNamespace : site.namespaces.uriFor(prefix);
  return new QName(uri ?? fail(code, `The prefix of ${quote(text)} is not declared`), local, prefix);
}

/** Wraps a look-up by name so that a call which keeps giving the same name, as most do, makes it only once. */
export function rememberingLast<T>(lookUp: (name: string) => T): (name: string) => T {
  let lastName: string | undefined, lastFound: T;
  return (name) => {
    if (name !== lastName) {
      lastFound = lookUp(name);
      lastName = name;
    }
    return lastFound;
  };
}
