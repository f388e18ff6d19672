/**
 * Bytes that belong to the caller, who may change them once the call has returned. A tree is parsed in place in them, and
 * moves to a copy only if it is to outlive the call.
 */

const borrowed = new WeakSet<ArrayBufferLike>();
/** One copy serves all the trees that point into the same bytes. */
const copies = new WeakMap<Uint8Array, Uint8Array>();

/** Notes that these bytes are the caller's. */
export function borrow(bytes: Uint8Array): Uint8Array {
  borrowed.add(bytes.buffer);
  return bytes;
}

export function isBorrowed(bytes: Uint8Array): boolean {
  return borrowed.has(bytes.buffer);
}

/** The copy of some borrowed bytes, which is made now if there is none yet. */
export function lastingCopy(bytes: Uint8Array): Uint8Array {
  const copy = copies.get(bytes) ?? new Uint8Array(bytes);
  copies.set(bytes, copy);
  return copy;
}

/** The bytes as they were when they were parsed: their copy if one has been made, and otherwise themselves. */
export function asParsed(bytes: Uint8Array): Uint8Array {
  return copies.get(bytes) ?? bytes;
}
