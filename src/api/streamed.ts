/** Reads the bodies and streams that the asynchronous functions accept. */
import { XsltError } from "../model/error.ts";
import { decodeText } from "../xml/decode.ts";

/** Content that arrives over time. */
export type Streamed = Response | Request | Blob | ReadableStream<Uint8Array>;

export function isStreamed(value: unknown): value is Streamed {
  return [Response, Request, Blob, ReadableStream].some((Class) => value instanceof Class);
}

/** Decodes a body by the `charset` of its media type, which yields only to a byte order mark (RFC 7303 section 3). */
function decodeBody(bytes: Uint8Array, { headers }: Response | Request): string | Uint8Array {
  const charset = /;\s*charset="?([^";\s]+)/i.exec(headers.get("content-type") ?? "")?.[1];
  // Servers often claim UTF-8 for every file. Bytes in it are best parsed in place, and others declare what they are.
  return charset === undefined || /^utf-?8$/i.test(charset) ? bytes : decodeText(bytes, charset);
}

export async function contentOf(streamed: Streamed, signal: AbortSignal | undefined): Promise<string | Uint8Array> {
  if (streamed instanceof Response && !streamed.ok) {
    await streamed.body?.cancel();
    throw new XsltError("FODC0002", `The server answered ${streamed.status}`, {
      location: { module: streamed.url || undefined },
    });
  }
  const stream = streamed instanceof ReadableStream
    ? streamed
    : streamed instanceof Blob
    ? streamed.stream()
    : streamed.body;
  const bytes = new Uint8Array(
    await new Response(stream?.pipeThrough(new TransformStream(), { signal })).arrayBuffer(),
  );
  return "headers" in streamed ? decodeBody(bytes, streamed) : bytes;
}

export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
    if (signal.aborted) abort();
  });
}

/** Reads an input that may be streamed. A `Response` brings its own URI. */
export async function readInput<T>(
  input: T | Streamed,
  signal: AbortSignal | undefined,
): Promise<[T | string | Uint8Array, uri: string | undefined]> {
  if (!isStreamed(input)) return [input, undefined];
  return [await unlessAborted(contentOf(input, signal), signal), input instanceof Response && input.url || undefined];
}
