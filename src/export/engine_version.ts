/**
 * Tells one engine from another, so that a graph is read only by the code that wrote it. The release number cannot: it
 * stays the same over many changes.
 */
import { BLOCK, CONSTANTS, Kind, Tag } from "./graph_format.ts";
import { GraphReader } from "./graph_reader.ts";
import { Depends, Nodes } from "../expressions/traits.ts";
import { builtInFunctions } from "../functions/xslt/function_scope.ts";
import { VERSION } from "../functions/xslt/system_properties.ts";
import { Kinds } from "../model/types/item_type.ts";
import { PARAMETER_NAMES } from "../serialize/parameters/parameters.ts";
import { checksum } from "./envelope.ts";
import { SYMBOLS } from "./symbols.ts";

/** The packaging tasks replace this text with the fingerprint of the source, a space, and a hash of all its files. */
const BUILD = "JUTE_BUILD_STAMP";

let known: string | undefined;

/**
 * A hash of the code of every class and function that a graph can name, and of the flags whose bits it holds. A bundler
 * changes that code, which costs a compilation but never a wrong result.
 */
function fingerprint(): string {
  const parts = new Set<unknown>([Object.keys(SYMBOLS), GraphReader, ...PARAMETER_NAMES]);
  parts.add(JSON.stringify([Depends, Nodes, Kinds, Kind, Tag, CONSTANTS, BLOCK]));
  for (const symbol of Object.values(SYMBOLS)) {
    for (let part = symbol; typeof part === "function" && part !== RegExp && part.prototype;) {
      parts.add(part);
      part = Object.getPrototypeOf(part);
    }
  }
  const text = new TextEncoder().encode([...parts, ...builtInFunctions().names()].join());
  return `${VERSION}+${checksum(text).toString(36)}.${text.length.toString(36)}`;
}

export function engineVersion(): string {
  return known ??= BUILD.startsWith(VERSION) ? BUILD : fingerprint();
}

/** Two builds must be of the very same files. An engine that runs from its source has only the fingerprint to go by. */
export function isThisEngine(version: string): boolean {
  const own = engineVersion().split(" ");
  return version.split(" ").every((part, i) => i >= own.length || part === own[i]);
}
