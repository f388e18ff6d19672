/**
 * Recognizes JavaScript's built-in objects whichever realm made them. `instanceof` knows only those of its own realm,
 * and a test runner such as Jest, or a frame, hands over those of another.
 */

function hasTag(value: unknown, tag: string): boolean {
  return typeof value === "object" && Object.prototype.toString.call(value) === `[object ${tag}]`;
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || ArrayBuffer.isView(value) && hasTag(value, "Uint8Array");
}

export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return hasTag(value, "ArrayBuffer");
}

export function isDate(value: unknown): value is Date {
  return hasTag(value, "Date");
}

export function isJavaScriptMap(value: unknown): value is Map<unknown, unknown> {
  return hasTag(value, "Map");
}

export function isPromise(value: unknown): value is Promise<unknown> {
  return hasTag(value, "Promise");
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || hasTag(value, "Error");
}

/** Whether an object is an instance of no class: its prototype is null, or the `Object.prototype` of some realm. */
export function isPlainObject(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, "hasOwnProperty");
}

/** A view of an `ArrayBuffer`. Any other value is returned as it is. */
export function bytesIfBuffer<T>(value: T): Exclude<T, ArrayBuffer> | Uint8Array {
  return isArrayBuffer(value) ? new Uint8Array(value) : value as Exclude<T, ArrayBuffer>;
}
