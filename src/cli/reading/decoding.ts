import { evaluate } from "../../../mod.ts";

/** The text of some bytes in any encoding that the library has; without one, UTF-8. A byte-order mark overrides it. */
export function decoded(bytes: Uint8Array, uri: string, encoding = "UTF-8"): string {
  const options = { variables: { uri, encoding }, resolver: () => bytes, allowsControls: true };
  return evaluate("unparsed-text(iri-to-uri($uri), $encoding)", null, options)[0] as string;
}
