import { Namespaces } from "../src/model/names/namespaces.ts";

export function namespacesOf(prefixes: Record<string, string>): Namespaces {
  return Namespaces.NONE.declare(new Map(Object.entries(prefixes)));
}
