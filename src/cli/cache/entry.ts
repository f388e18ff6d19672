/**
 * The format of the cache's files. Only the engine that wrote one reads it, so it can change freely.
 *
 * A file holds an export, then the content of each file that was compiled, then a `Manifest` as JSON, and last the
 * length and the checksum of that JSON. Each content starts at a multiple of four bytes. An order for the process that
 * fills the cache is the same without the export.
 */
import type { Location, Resolver } from "../../../mod.ts";

/** The value of a static parameter: a string, or the type and text of an atomic value; null if it was not given. */
export type StaticValue = string | readonly [type: string, text: string] | null;

/** One use of the resolver. It had no answer if there is neither `found` nor `failure`. */
export interface Read {
  readonly request: Parameters<Resolver>;
  /** The URI that it gave, and the index of the content. */
  readonly found?: readonly [uri: string, content: number];
  /** The message of what it threw. */
  readonly failure?: string;
}

export interface StoredWarning extends Location {
  readonly code: string;
  readonly description: string;
}

/** All that decided a compilation, but for the content of its files, and what it warned of. */
export interface Manifest {
  /** The JSON of the engine, the kind of compilation and its options. */
  readonly key: string;
  /** Each static parameter whose value the compiler looked for. */
  readonly staticParams: readonly (readonly [name: string, value: StaticValue])[];
  readonly reads: readonly Read[];
  readonly warnings: readonly StoredWarning[];
}

export interface CacheEntry {
  readonly exported: Uint8Array;
  readonly manifest: Manifest;
  /** The first is the principal source. */
  readonly contents: readonly Uint8Array[];
}

const TRAILER = 8;

const aligned = (offset: number): number => Math.ceil(offset / 4) * 4;

/** FNV-1a. Different seeds give unrelated hashes. */
export function hashOf(text: string, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

export function writeEntry({ exported, manifest, contents }: CacheEntry): Uint8Array {
  const parts = [exported, ...contents];
  const json = JSON.stringify({ manifest, lengths: parts.map(({ length }) => length) });
  const encoded = new TextEncoder().encode(json);
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + aligned(length), encoded.length + TRAILER));
  let at = 0;
  for (const part of [...parts, encoded]) {
    bytes.set(part, at);
    at += aligned(part.length);
  }
  const trailer = new DataView(bytes.buffer, bytes.length - TRAILER);
  trailer.setUint32(0, encoded.length);
  trailer.setUint32(4, hashOf(json));
  return bytes;
}

/**
 * Returns undefined if the manifest is damaged. The export has a checksum of its own, and a damaged content will not
 * equal its file.
 */
export function readEntry(bytes: Uint8Array): CacheEntry | undefined {
  const end = bytes.length - TRAILER;
  if (end < 0) return undefined;
  const trailer = new DataView(bytes.buffer, bytes.byteOffset + end);
  const json = new TextDecoder().decode(bytes.subarray(Math.max(0, end - trailer.getUint32(0)), end));
  if (hashOf(json) !== trailer.getUint32(4)) return undefined;
  const { manifest, lengths } = JSON.parse(json) as { manifest: Manifest; lengths: number[] };
  let at = 0;
  const [exported, ...contents] = lengths.map((length) => {
    const part = bytes.subarray(at, at + length);
    at += aligned(length);
    return part;
  });
  return { exported, manifest, contents };
}
