import { XsltError } from "../model/error.ts";
import { isStreamed, type Streamed, unlessAborted } from "./streamed.ts";

/** The body of something streamed; as text if its media type has a `charset` other than UTF-8 (RFC 7303 section 3). */
async function bodyOf(input: Streamed): Promise<ReadableStream<Uint8Array | string> | null> {
  if (input instanceof ReadableStream) return input;
  if (input instanceof Blob) return input.stream();
  if (input instanceof Response && !input.ok) {
    await input.body?.cancel();
    throw new XsltError("FODC0002", `The server answered ${input.status}`, {
      location: { module: input.url || undefined },
    });
  }
  const charset = /;\s*charset="?([^";\s]+)/i.exec(input.headers.get("content-type") ?? "")?.[1];
  if (charset === undefined || /^utf-?8$/i.test(charset)) return input.body;
  return input.body?.pipeThrough(new TextDecoderStream(charset)) ?? null;
}

/** The chunks of an input as they arrive. A stream that is not read to its end is cancelled. */
export async function* chunksOf(
  input: Streamed | AsyncIterable<Uint8Array | string>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array | string> {
  if (!isStreamed(input)) {
    for await (const chunk of input) {
      signal?.throwIfAborted();
      yield chunk;
    }
    return;
  }
  const reader = (await bodyOf(input))?.getReader();
  try {
    while (reader) {
      const { done, value } = await unlessAborted(reader.read(), signal);
      if (done) return;
      yield value;
    }
  } finally {
    reader?.cancel().catch(() => {});
  }
}
