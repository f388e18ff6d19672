import { trim } from "../whitespace.ts";
import { splitQName, splitUriQualifiedName } from "./name_syntax.ts";
import type { Namespaces } from "./namespaces.ts";
import { QName } from "./qname.ts";

/** The name that a lexical QName or `Q{uri}local` stands for; undefined if it is neither, or its prefix is not bound. */
export function resolveEQName(token: string, namespaces: Namespaces, defaultNamespace = ""): QName | undefined {
  const expanded = splitUriQualifiedName(token);
  if (expanded) return new QName(trim(expanded[0]), expanded[1]);
  const parts = splitQName(token);
  if (!parts) return undefined;
  const [prefix, local] = parts;
  const uri = prefix === "" ? defaultNamespace : namespaces.uriFor(prefix);
  return uri === undefined ? undefined : new QName(uri, local, prefix);
}
