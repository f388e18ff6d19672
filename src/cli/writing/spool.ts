import type { OpenFile } from "../../host/interfaces.ts";
import { Staging } from "./staging.ts";

/** The most bytes that are read back at once. */
const BLOCK = 1 << 20;

/** Some bytes of a spool. */
export interface SpooledRange {
  readonly start: number;
  readonly end: number;
}

/**
 * Keeps the results of a run that is still computing, in a file that has no name. A signal listener cannot run during a
 * computation, so the run must have nothing to clean up: the system frees this file however the process ends.
 */
export class Spool {
  private size = 0;

  private constructor(private readonly file: OpenFile) {}

  /** Makes a spool on the disk that a result will go to. */
  static async beside(uri: string): Promise<Spool> {
    const staging = new Staging();
    try {
      return new Spool(staging.scratchFile(uri));
    } finally {
      await staging.close();
    }
  }

  /** Nothing may be added once anything has been read. */
  add(bytes: Uint8Array): SpooledRange {
    const start = this.size;
    this.file.write(bytes);
    this.size += bytes.length;
    return { start, end: this.size };
  }

  /** The bytes of a range, in blocks that share one buffer. An empty range gives one empty block. */
  *read({ start, end }: SpooledRange): Generator<Uint8Array> {
    const buffer = new Uint8Array(Math.min(end - start, BLOCK));
    let at = start;
    do {
      const count = at < end ? this.file.readAt(buffer.subarray(0, end - at), at) : 0;
      if (count === 0 && at < end) throw new Error("a temporary file has been cut short");
      yield buffer.subarray(0, count);
      at += count;
    } while (at < end);
  }

  close(): void {
    this.file.close();
  }
}
