/** Gives short names to the methods that only the code itself calls. */
import type { AnyNode } from "acorn";
import { methodName } from "./class_members.ts";
import { Script } from "./script.ts";
import { isPropertyName, stringValue, walk } from "./syntax.ts";

/** The property names of the standard objects that the engine uses, as this host has them. */
function hostNames(): Set<string> {
  const names = new Set<string>();
  const seen = new Set<unknown>();
  const visit = (value: unknown, depth: number): void => {
    if (value !== Object(value) || seen.has(value)) return;
    seen.add(value);
    for (const [name, { value: member }] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
      names.add(name);
      if (depth > 0) visit(member, depth - 1);
    }
    visit(Object.getPrototypeOf(value), depth);
  };
  const webClasses = [URL, TextDecoder, TextEncoder, Response, Headers, ReadableStream, ReadableStreamDefaultReader];
  const more = [ReadableStreamDefaultController, AbortSignal, AbortController, Blob, performance];
  const plain = [Object, Array, String, Number, BigInt, Map, Set, WeakMap, Promise, RegExp, Date, Error, Function];
  const others = [Uint8Array, ArrayBuffer, DataView, Math, JSON, Reflect, Intl, Symbol, (function* () {})()];
  for (const value of [...webClasses, ...more, ...plain, ...others]) visit(value, 2);
  return names;
}

/** Counts A to Z, then A0 to Z0, and so on, so that the shortest names come first. */
function shortName(index: number): string {
  const letter = String.fromCharCode(65 + index % 26);
  return index < 26 ? letter : letter + (Math.floor(index / 26) - 1).toString(36);
}

/**
 * A method is renamed if its name occurs only where methods are declared and called. A name that is also a key, a
 * string or a property that is read may belong to an object from outside, and so stays.
 *
 * @param publicClasses The top-level names of the classes whose methods the caller sees.
 * @param reserved The strings in the stylesheet's graph, among which are the names of fields.
 */
export function withShortMethodNames(
  code: string,
  publicClasses: readonly string[],
  reserved: Iterable<string>,
): string {
  const script = new Script(code);
  const fixed = new Set([...hostNames(), ...reserved]);
  /** The identifiers that declare or call a method. */
  const renamable = new Set<AnyNode>();
  const occurrences = new Map<string, AnyNode[]>();
  for (const declaration of script.declarations) {
    for (const member of declaration.class?.body.body ?? []) {
      const name = methodName(member);
      if (name === undefined || member.type !== "MethodDefinition") continue;
      if (member.kind !== "method" || publicClasses.includes(declaration.names[0])) fixed.add(name);
      renamable.add(member.key);
      occurrences.set(name, []);
    }
  }
  for (const declaration of script.declarations) {
    walk(declaration.node, (node, parent) => {
      if (node.type === "CallExpression" && !node.optional && node.callee.type === "MemberExpression") {
        renamable.add(node.callee.property);
      }
      const text = stringValue(node);
      if (text !== undefined) fixed.add(text);
      if (node.type !== "Identifier" || !isPropertyName(node, parent)) return;
      const known = renamable.has(node) ? occurrences.get(node.name) : undefined;
      if (known) known.push(node);
      else fixed.add(node.name);
    });
  }
  const commonestFirst = [...occurrences].filter(([name]) => !fixed.has(name)).sort(([, a], [, b]) =>
    b.length - a.length
  );
  const replacements = new Map<AnyNode, string>();
  let next = 0;
  for (const [, nodes] of commonestFirst) {
    while (fixed.has(shortName(next))) next++;
    for (const node of nodes) replacements.set(node, shortName(next));
    next++;
  }
  return script.replacing(replacements);
}
