/** The parts that messages about schemas and documents share. */
import type { QName } from "../../../model/names/qname.ts";
import { nearest } from "../../../model/suggestion.ts";

const LONGEST_LIST = 12;

/** `a, b or c`, cut short if it is long. */
export function listOf(items: readonly string[]): string {
  const shown = items.length > LONGEST_LIST
    ? [...items.slice(0, LONGEST_LIST - 2), `one of ${items.length - LONGEST_LIST + 2} more`]
    : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} or ${shown.at(-1)}`;
}

export function describeNamespace(uri: string): string {
  return uri === "" ? "no namespace" : `the namespace "${uri}"`;
}

/** The candidate that was most likely meant: one that differs only in its namespace, or else a near spelling. */
export function likelyName(name: QName, candidates: readonly QName[]): QName | undefined {
  const others = candidates.filter(({ key }) => key !== name.key);
  const locals = others.map(({ local }) => local);
  const local = locals.includes(name.local) ? name.local : nearest(name.local, locals);
  const spelt = others.filter((other) => other.local === local);
  return spelt.find(({ uri }) => uri === name.uri) ?? spelt[0];
}

/** The end of a message about a wrong name, or "" if no candidate is close. */
export function suggestName(name: QName, candidates: readonly QName[]): string {
  const meant = likelyName(name, candidates);
  if (!meant) return "";
  if (meant.uri === name.uri) return `. Did you mean "${meant.local}"?`;
  return `. Did you mean "${meant.local}" in ${describeNamespace(meant.uri)}? This one is in ${
    describeNamespace(name.uri)
  }`;
}
