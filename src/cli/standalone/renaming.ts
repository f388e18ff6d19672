/** Gives short names to the methods that only the code itself calls. */
import { piecesOf } from "./pieces.ts";
import { RuntimeModule } from "./program.ts";
import type { ScriptToken } from "./tokens.ts";

/** Every name that an object of the host may have, as far as this host shows. */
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

/** The shortest names first. */
function shortName(index: number): string {
  const letter = String.fromCharCode(65 + index % 26);
  return index < 26 ? letter : letter + (Math.floor(index / 26) - 1).toString(36);
}

/**
 * A method is renamed if its name stands nowhere but at the head of a method and in a call. Whatever is also a key, a
 * string or a value may belong to an object from outside.
 *
 * @param publicClasses The top-level names of the classes whose methods the caller sees.
 * @param reserved The names that data has.
 */
export function withShortMethodNames(
  code: string,
  publicClasses: readonly string[],
  reserved: Iterable<string>,
): string {
  const program = new RuntimeModule(code);
  const fixed = new Set([...hostNames(), ...reserved]);
  const heads = new Set<ScriptToken>();
  const places = new Map<string, ScriptToken[]>();
  for (const declaration of program.declarations) {
    for (const { method, tokens, codeStart } of piecesOf(declaration)) {
      if (method === undefined) continue;
      if (publicClasses.includes(declaration.name!)) fixed.add(method);
      heads.add(tokens[codeStart! - 1]);
      places.set(method, []);
    }
  }
  const getters = new Set<string>();
  for (const { tokens } of program.declarations) {
    tokens.forEach((token, i) => heads.has(token) && /^[gs]et$/.test(tokens[i - 1].text) && getters.add(token.text));
  }
  for (const { tokens } of program.declarations) {
    tokens.forEach((token, i) => {
      const { text } = token;
      const isCall = tokens[i - 1]?.text === "." && tokens[i + 1]?.text === "(" && !getters.has(text);
      if (heads.has(token) || isCall) places.get(text)?.push(token);
      else fixed.add(text.replace(/^["']|["']$/g, ""));
    });
  }
  const renamed = [...places].filter(([name]) => !fixed.has(name) && !getters.has(name)).sort(([, a], [, b]) =>
    b.length - a.length
  );
  // No property of the engine's or of the host's is a capital with at most a small letter or a digit after it, but `Math.E`.
  const free = Array.from({ length: renamed.length + 1 }, (_, i) => shortName(i)).filter((name) => name !== "E");
  return program.replacing(
    new Map(renamed.flatMap(([, tokens], i) => tokens.map((token) => [[token], free[i]] as const))),
  );
}
