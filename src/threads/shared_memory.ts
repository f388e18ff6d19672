/** Memory that workers can read where it is. Without it, each gets a copy of all that it is sent. */
import type { Allocate } from "../model/tree/columns.ts";

/** Fewer bytes are quicker to copy than to share. */
const FEWEST_SHARED = 4096;

/** Undefined where the host has no such memory. */
export const allocate: Allocate | undefined = typeof SharedArrayBuffer === "undefined"
  ? undefined
  : (bytes) => new Uint8Array(new (bytes < FEWEST_SHARED ? ArrayBuffer : SharedArrayBuffer)(bytes));

/** The same for bytes that hold text. Undefined also where the host's `TextDecoder` refuses such memory. */
export function textAllocator(): Allocate | undefined {
  try {
    new TextDecoder().decode(allocate!(FEWEST_SHARED));
    return allocate;
  } catch {
    return undefined;
  }
}

/** The bytes of a text, to send. A mere view would take all of an ordinary buffer with it. */
export function shareable(bytes: Uint8Array): Uint8Array {
  const allocate = textAllocator();
  if (allocate && bytes.buffer instanceof SharedArrayBuffer) return bytes;
  const copy = allocate?.(bytes.length) ?? new Uint8Array(bytes.length);
  copy.set(bytes);
  return copy;
}
