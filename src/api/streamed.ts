/** Reads the bodies and streams that the asynchronous functions accept. */
import { XsltError } from "../model/error.ts";
import type { Task } from "../model/task.ts";
import type { Chunk, ChunkSource } from "../runtime/streams/chunk_source.ts";
import { awaiting } from "../runtime/tasks/drivers.ts";
import { checkedChunk, joinChunks, kept } from "../xml/chunks/joining.ts";
import { decodeText } from "../xml/decode.ts";
import { readingError } from "../xml/resolver.ts";

/** Content that arrives over time. */
export type Streamed = Response | Request | Blob | ReadableStream<Uint8Array>;

/** The same, or chunks that arrive over time, such as those of a stream of Node. */
export type Arriving = Streamed | AsyncIterable<string | Uint8Array>;

export function isArriving(value: unknown): value is Arriving {
  return [Response, Request, Blob, ReadableStream].some((Class) => value instanceof Class) ||
    Symbol.asyncIterator in Object(value);
}

/** The `charset` of a body's media type, which yields only to a byte order mark (RFC 7303 section 3). */
function charsetOf(streamed: Arriving): string | undefined {
  if (!(streamed instanceof Response || streamed instanceof Request)) return undefined;
  const charset = /;\s*charset="?([^";\s]+)/i.exec(streamed.headers.get("content-type") ?? "")?.[1];
  // Servers often claim UTF-8 for every file. Bytes in it are best parsed in place, and others declare what they are.
  return charset === undefined || /^utf-?8$/i.test(charset) ? undefined : charset;
}

/** Takes the chunks of some content one at a time. */
interface ChunkReader {
  read(): Promise<{ done?: boolean; value?: unknown }>;
  cancel(): Promise<unknown> | undefined;
}

function readerOf(streamed: Arriving): ChunkReader {
  if (streamed instanceof Response && !streamed.ok) {
    streamed.body?.cancel().catch(() => {});
    const location = { module: streamed.url || undefined };
    throw new XsltError("FODC0002", `The server answered ${streamed.status}`, { location });
  }
  if (streamed instanceof ReadableStream) return streamed.getReader();
  if (streamed instanceof Blob) return streamed.stream().getReader();
  if (streamed instanceof Response || streamed instanceof Request) return readerOf(streamed.body ?? new Blob());
  const iterator = streamed[Symbol.asyncIterator]();
  return { read: () => iterator.next(), cancel: () => iterator.return?.() };
}

/** The chunks of some content as they arrive. Content that is not read to its end is cancelled. */
export async function* arrivals(streamed: Arriving, signal: AbortSignal | undefined): AsyncGenerator<Chunk> {
  const reader = readerOf(streamed), charset = charsetOf(streamed), held: Chunk[] = [];
  try {
    for (;;) {
      const { done, value } = await unlessAborted(reader.read(), signal);
      if (done) break;
      if (charset === undefined) yield checkedChunk(value);
      else held.push(checkedChunk(value));
    }
  } finally {
    reader.cancel()?.catch(() => {});
  }
  if (charset !== undefined && held.length > 0) yield decodeText(joinChunks(held) as Uint8Array, charset);
}

/** Reads some content to its end. */
export async function contentOf(streamed: Arriving, signal: AbortSignal | undefined): Promise<Chunk> {
  const chunks: Chunk[] = [];
  for await (const chunk of arrivals(streamed, signal)) chunks.push(kept(chunk));
  return joinChunks(chunks);
}

/** Reads some content as the run asks for it. */
export function streamedChunks(
  streamed: Arriving,
  uri: string | undefined,
  signal: AbortSignal | undefined,
): ChunkSource {
  const chunks = arrivals(streamed, signal);
  return {
    uri,
    *next(): Task<Chunk | undefined> {
      try {
        return (yield* awaiting(chunks.next())).value;
      } catch (cause) {
        throw signal?.aborted ? cause : readingError(cause, uri ?? "the source", "FODC0002");
      }
    },
    close: () => void chunks.return(undefined),
  };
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
  input: T | Arriving,
  signal: AbortSignal | undefined,
): Promise<[T | string | Uint8Array, uri: string | undefined]> {
  if (!isArriving(input)) return [input, undefined];
  return [await unlessAborted(contentOf(input, signal), signal), input instanceof Response && input.url || undefined];
}
