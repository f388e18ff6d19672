/** Reading a file that may be too large to hold. */
import { fileSystem } from "./host.ts";

/** A file up to this size is read whole. */
export const LARGE_FILE: number = 1 << 24;
const CHUNK = 1 << 16;

/** The content of a file, in a buffer that is used again for each chunk. */
export function* chunksOfFile(url: URL): Generator<Uint8Array> {
  const file = fileSystem.open(url, "read");
  const buffer = new Uint8Array(CHUNK);
  try {
    for (let length = file.readSync(buffer); length !== null; length = file.readSync(buffer)) {
      yield buffer.subarray(0, length);
    }
  } finally {
    file.close();
  }
}
