/** Memory that workers can read where it is. Without it, each gets a copy of all that it is sent. */
import type { Allocate } from "../model/tree/columns.ts";

/** Fewer bytes are quicker to copy than to share. */
const FEWEST_SHARED = 4096;

/** Allocates shared memory. Undefined where the host has none. */
export const allocate: Allocate | undefined = typeof SharedArrayBuffer === "undefined"
  ? undefined
  : (bytes) => new Uint8Array(new (bytes < FEWEST_SHARED ? ArrayBuffer : SharedArrayBuffer)(bytes));

/** Returns `allocate` for bytes that hold text, or undefined if the host's `TextDecoder` refuses shared memory. */
export function textAllocator(): Allocate | undefined {
  if (!allocate) return undefined;
  try {
    new TextDecoder().decode(allocate(FEWEST_SHARED));
    return allocate;
  } catch {
    return undefined;
  }
}

/** Prepares the bytes of a text for posting. They are copied, since posting a view would copy its whole buffer. */
export function shareable(bytes: Uint8Array): Uint8Array {
  const allocate = textAllocator();
  if (allocate && bytes.buffer instanceof SharedArrayBuffer) return bytes;
  const copy = allocate?.(bytes.length) ?? new Uint8Array(bytes.length);
  copy.set(bytes);
  return copy;
}
