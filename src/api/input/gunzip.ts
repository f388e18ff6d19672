/** Decompresses a stream that turns out to be gzip. */
import { isBytes } from "../../model/built_in_objects.ts";
import { isGzip } from "../../xml/advice.ts";
import { checkedChunk, copyChunk, joinChunks } from "../../xml/chunks/joining.ts";

/** Takes the chunks of some content one at a time. */
export interface ChunkReader {
  read(): Promise<{ done?: boolean; value?: unknown }>;
  cancel(): Promise<unknown> | undefined;
}

/** A host may expand a whole piece at once, and gzip can expand a thousandfold, so the pieces are kept this small. */
const PIECE = 1 << 13;

/** Reads what another reader does, but decompressed if its first two bytes say that it is gzip. */
export class GunzippingReader implements ChunkReader {
  private hasStarted = false;
  private decompressed: AsyncGenerator<Uint8Array> | undefined = undefined;

  constructor(private readonly source: ChunkReader) {}

  read(): ReturnType<ChunkReader["read"]> {
    if (!this.hasStarted) return this.readFirst();
    return this.decompressed?.next() ?? this.source.read();
  }

  cancel(): Promise<unknown> | undefined {
    this.decompressed?.return(undefined).catch(() => {});
    return this.source.cancel();
  }

  private async readFirst(): ReturnType<ChunkReader["read"]> {
    const { source } = this;
    let start: string | Uint8Array = new Uint8Array();
    while (isBytes(start) && start.length < 2) {
      // The source may reuse its buffer for the next chunk.
      const held: string | Uint8Array = copyChunk(start);
      const { done, value } = await source.read();
      if (done) break;
      start = held.length === 0 ? checkedChunk(value) : joinChunks([held, checkedChunk(value)]);
    }
    this.hasStarted = true;
    if (!isBytes(start) || !isGzip(start)) return { value: start };
    if (typeof DecompressionStream === "undefined") {
      throw new TypeError("it is compressed with gzip, and this host has no DecompressionStream");
    }
    this.decompressed = gunzipped(start, source);
    return this.decompressed.next();
  }
}

async function* gunzipped(start: Uint8Array, source: ChunkReader): AsyncGenerator<Uint8Array> {
  const { writable, readable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  const reader = readable.getReader();
  // Node's stream takes any amount of input while its output is unread, so a pipe would hold it all. Here the output is
  // gathered as it comes, and more input is written only when that has been passed on.
  const output: Uint8Array[] = [];
  const gather = async (): Promise<void> => {
    for (let next = await reader.read(); !next.done; next = await reader.read()) output.push(next.value);
  };
  const gathered = gather();
  gathered.catch(() => {});
  try {
    for (let chunk: unknown = start; chunk !== undefined; chunk = (await source.read()).value) {
      if (!isBytes(chunk)) throw new TypeError(`expected each chunk of gzip to be bytes, but found ${typeof chunk}`);
      for (let offset = 0; offset < chunk.length; offset += PIECE) {
        await writer.write(new Uint8Array(chunk.subarray(offset, offset + PIECE))).catch(damaged);
        yield* output.splice(0);
      }
    }
    await Promise.all([writer.close(), gathered]).catch(damaged);
    yield* output;
  } finally {
    reader.cancel().catch(() => {});
  }
}

function damaged(cause: unknown): never {
  throw new TypeError("its gzip data is damaged or cut short, or more follows its end", { cause });
}
