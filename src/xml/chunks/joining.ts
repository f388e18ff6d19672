/** Content that a caller gives in pieces. */
import { isBytes } from "../../model/built_in_objects.ts";

export function isChunk(value: unknown): value is string | Uint8Array {
  return typeof value === "string" || isBytes(value);
}

export function checkedChunk(value: unknown): string | Uint8Array {
  if (isChunk(value)) return value;
  throw new TypeError(`expected each chunk to be a string or a Uint8Array, but found ${typeof value}`);
}

/** Copies a chunk of bytes, so that it does not change when the caller reuses its buffer. */
export function copyChunk(chunk: string | Uint8Array): string | Uint8Array {
  return typeof chunk === "string" ? chunk : new Uint8Array(chunk);
}

export function joinChunks(chunks: readonly (string | Uint8Array)[]): string | Uint8Array {
  if (chunks.length === 1) return chunks[0];
  if (chunks.every((chunk) => typeof chunk === "string")) return chunks.join("");
  const pieces = chunks.map((chunk) => typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk);
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let length = 0;
  for (const piece of pieces) {
    whole.set(piece, length);
    length += piece.length;
  }
  return whole;
}
