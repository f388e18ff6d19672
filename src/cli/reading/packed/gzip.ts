/** Files and pipes that are compressed with gzip. They are known by their first bytes, whatever their names. */
import { type Limits, XsltError } from "../../../../mod.ts";
import { zlib } from "../../../host/zlib.ts";
import { Input } from "../input.ts";
import { isTooLarge, plainBytes, UnpackingLimit } from "./unpacking.ts";

/** Content that unpacks to no more than this is read whole. */
const SMALL = 1 << 22;
/** Of larger content, this many packed bytes are unpacked at first, to see what it is. */
const PACKED_HEAD = 1 << 13;
/** This many packed bytes of a bomb unpack to more than any file of that size may. */
const SAMPLE = 1 << 17;
/** The most times that deflate can make anything grow. */
const MOST_POSSIBLE_GROWTH = 1032;
const CHUNK = 1 << 18;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1F && bytes[1] === 0x8B;
}

/** Unpacks a whole file, within the limits. */
export function gunzip(packed: Uint8Array, uri: string, limits: Limits): Uint8Array {
  const limit = new UnpackingLimit(uri, limits);
  const unpack = (length: number): Uint8Array => {
    const bytes = gunzipWithin(packed.subarray(0, length), limit.mostHeld(length), length < packed.length);
    limit.checkHeld(length, bytes?.length ?? Infinity);
    return bytes ?? new Uint8Array();
  };
  // The bound grows with the size of the file, so a large bomb is best known by its start.
  if (packed.length > SAMPLE) unpack(SAMPLE);
  return unpack(packed.length);
}

/** The unpacked bytes, or undefined if there are more than `most`. */
function gunzipWithin(packed: Uint8Array, most: number, isPart = false): Uint8Array | undefined {
  const finishFlush = isPart ? zlib().constants.Z_SYNC_FLUSH : undefined;
  try {
    return plainBytes(zlib().gunzipSync(packed, { maxOutputLength: most, chunkSize: CHUNK, finishFlush }));
  } catch (error) {
    if (isTooLarge(error)) return undefined;
    throw damaged(error);
  }
}

function damaged(error: unknown): unknown {
  const { code, message } = Object(error);
  const isFromZlib = !(error instanceof XsltError) && String(code).startsWith("Z_");
  return isFromZlib ? new Error(`its gzip data is damaged or cut short (${message})`) : error;
}

/** An input as it is, or unpacked if it is gzip. */
export function unpacked(input: Input, limits: Limits): Input {
  if (!isGzip(input.head)) return input;
  const most = Math.min(SMALL, new UnpackingLimit(input.uri, limits).mostHeld(input.head.length));
  const small = input.isWhole ? gunzipWithin(input.head, most) : undefined;
  return small ? new Input(input.uri, small) : new GzipInput(input, limits);
}

/** Unpacks another input as it is read. Its size and its progress are those of the packed bytes. */
class GzipInput extends Input {
  private content: Uint8Array | undefined = undefined;

  constructor(private readonly packed: Input, private readonly limits: Limits) {
    const head = gunzipWithin(packed.head.subarray(0, PACKED_HEAD), MOST_POSSIBLE_GROWTH * PACKED_HEAD, true);
    super(packed.uri, head ?? new Uint8Array(), packed.isWhole ? packed.head.length : packed.size);
  }

  override get isWhole(): boolean {
    return false;
  }

  override get isUnpacked(): boolean {
    return true;
  }

  override whole(): Uint8Array {
    return this.content ??= gunzip(this.packed.whole(), this.uri, this.limits);
  }

  override async *chunks(beforeEach: (done: number) => Promise<void>): AsyncGenerator<Uint8Array> {
    const limit = new UnpackingLimit(this.uri, this.limits);
    const stream = zlib().createGunzip({ chunkSize: CHUNK });
    const feed = async (): Promise<void> => {
      for await (const chunk of this.packed.chunks(() => Promise.resolve())) {
        // The callback comes when all of the chunk has been unpacked, so its buffer can be used again.
        await new Promise((resolve) => stream.write(chunk, resolve));
        if (stream.destroyed) return;
      }
      stream.end();
    };
    feed().catch((error) => stream.destroy(error));
    let length = 0;
    try {
      for await (const { buffer, byteOffset, byteLength } of stream as AsyncIterable<Uint8Array>) {
        length += byteLength;
        limit.checkGrowth(stream.bytesWritten, length);
        yield new Uint8Array(buffer, byteOffset, byteLength);
        await beforeEach(stream.bytesWritten);
      }
    } catch (error) {
      throw damaged(error);
    }
  }

  override close(): void {
    this.packed.close();
  }
}
