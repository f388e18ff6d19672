/** Standard streams that another program has put in non-blocking mode, as Node does with its pipes. */
import { wouldBlock } from "./errors.ts";

/** Repeats a read or write for as long as the stream is not ready for it. */
export function whenReady<T>(action: () => T): T {
  for (let milliseconds = 0.1;; milliseconds = Math.min(2 * milliseconds, 20)) {
    try {
      return action();
    } catch (error) {
      if (!wouldBlock(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    }
  }
}

/** Repeats an asynchronous read or write for as long as the stream is not ready for it. */
export async function whenReadyLater<T>(action: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await action();
    } catch (error) {
      if (!wouldBlock(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
  }
}

/** Repeats a write, which gives how many bytes it has taken, until all are taken. */
export function writeAll(write: (bytes: Uint8Array) => number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) written += whenReady(() => write(bytes.subarray(written)));
}
