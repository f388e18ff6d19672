/** Standard streams that another program has put in non-blocking mode, as Node does with its pipes. */

const LINE_FEED = 10;
/** A pipe takes this many bytes whole or not at all. */
const ATOMIC_BYTES = 512;

function wouldBlock(error: unknown): boolean {
  return error instanceof Error && /os error (11|35)\)/.test(error.message) && Deno.build.os !== "windows";
}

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

/**
 * Writes to a standard output that may be non-blocking. Deno buffers it by lines, and a refused write does not tell how
 * much it took, so a plain retry would repeat bytes. So the bytes go in two kinds of piece whose fate is certain. Whole
 * lines that fit a pipe in one write are not taken at all when refused. A short piece with no line feed stays in Deno's
 * buffer, which an empty write flushes.
 */
export function writeNonBlocking(bytes: Uint8Array): void {
  const { stdout } = Deno;
  const isTerminal = stdout.isTerminal();
  for (let start = 0; start < bytes.length;) {
    let piece = bytes.subarray(start, start + ATOMIC_BYTES);
    // A terminal may take a part of any write, so there a line feed goes alone.
    const end = isTerminal ? piece.indexOf(LINE_FEED) || 1 : piece.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) piece = piece.subarray(0, end);
    if (piece.at(-1) === LINE_FEED) start += whenReady(() => stdout.writeSync(piece));
    else start += writeBuffered(piece);
  }
}

function writeBuffered(piece: Uint8Array): number {
  try {
    return Deno.stdout.writeSync(piece);
  } catch (error) {
    if (!wouldBlock(error)) throw error;
    whenReady(() => Deno.stdout.writeSync(new Uint8Array()));
    return piece.length;
  }
}
