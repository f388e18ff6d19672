/** Reads the bodies and streams that the asynchronous functions accept. */
import { XsltError } from "../../model/error.ts";
import { checkSourceSize, type Limits } from "../../model/limits.ts";
import type { Task } from "../../model/task.ts";
import type { Chunk, ChunkSource } from "../../dynamic_context/streams/chunk_source.ts";
import { awaiting } from "../../dynamic_context/tasks/drivers.ts";
import { CharsetDecoder } from "../../xml/chunks/charset_decoder.ts";
import { checkedChunk, copyChunk, joinChunks } from "../../xml/chunks/joining.ts";
import { type Chunks, readingError } from "../../xml/resolver.ts";
import { type ChunkReader, GunzippingReader } from "./gunzip.ts";

/**
 * Content that arrives over time. If it has a `size` in bytes, as a `Blob` does, less memory is needed when it must be
 * held whole.
 */
export type Streamed = Response | Request | Blob | ReadableStream<Uint8Array>;

/** {@linkcode Streamed} content, or chunks that arrive over time, such as those of a Node.js stream. */
export type Arriving = Streamed | AsyncIterable<string | Uint8Array>;

export function isArriving(value: unknown): value is Arriving {
  return [Response, Request, Blob, ReadableStream].some((Class) => value instanceof Class) ||
    Symbol.asyncIterator in Object(value);
}

function charsetOf(streamed: Arriving | Chunks): string | undefined {
  if (!(streamed instanceof Response || streamed instanceof Request)) return undefined;
  return /;\s*charset\s*=\s*["']?([^"';,\s]+)/i.exec(streamed.headers.get("content-type") ?? "")?.[1];
}

function readerOf(streamed: Arriving | Chunks): ChunkReader {
  if (streamed instanceof Response && !streamed.ok) {
    streamed.body?.cancel().catch(() => {});
    const location = { module: streamed.url || undefined };
    throw new XsltError("FODC0002", `The server answered ${streamed.status}`, { location });
  }
  if (streamed instanceof ReadableStream) return streamed.getReader();
  if (streamed instanceof Blob) return streamed.stream().getReader();
  if (streamed instanceof Response || streamed instanceof Request) {
    if (streamed.bodyUsed) throw new TypeError("its body has been read already. Pass what was read, or a clone");
    return readerOf(streamed.body ?? new Blob());
  }
  const iterator = Symbol.asyncIterator in streamed ? streamed[Symbol.asyncIterator]() : streamed[Symbol.iterator]();
  return { read: async () => await iterator.next(), cancel: async () => await iterator.return?.() };
}

/** The chunks of some content as they arrive, decompressed if it is gzip. Content that is not read to its end is cancelled. */
export async function* arrivals(
  streamed: Arriving | Chunks,
  signal: AbortSignal | undefined,
  isXml = true,
): AsyncGenerator<Chunk> {
  const charset = charsetOf(streamed);
  const decoder = charset === undefined ? undefined : new CharsetDecoder(charset, isXml);
  let reader: ChunkReader | undefined;
  try {
    reader = new GunzippingReader(readerOf(streamed));
    for (let done: boolean | undefined = false; !done;) {
      const next = await unlessAborted(reader.read(), signal);
      done = next.done;
      const given = done ? undefined : checkedChunk(next.value);
      const chunk = decoder ? decoder.take(given as Uint8Array | undefined) : given;
      if (chunk?.length) yield chunk;
    }
  } catch (cause) {
    const name = streamed instanceof Response && streamed.url || "the stream";
    throw signal?.aborted ? cause : readingError(cause, name, isXml ? "FODC0002" : "FOUT1170");
  } finally {
    reader?.cancel()?.catch(() => {});
  }
}

/** Reads some content to its end. */
export async function contentOf(
  streamed: Arriving,
  signal: AbortSignal | undefined,
  limits?: Limits,
  isXml = true,
): Promise<Chunk> {
  const chunks: Chunk[] = [];
  let size = 0;
  for await (const chunk of arrivals(streamed, signal, isXml)) {
    size += chunk.length;
    checkSourceSize(size, limits);
    chunks.push(copyChunk(chunk));
  }
  return joinChunks(chunks);
}

/** Reads some content as the run asks for it. */
export function streamedChunks(
  streamed: Arriving,
  uri: string | undefined,
  signal: AbortSignal | undefined,
): ChunkSource {
  const chunks = arrivals(streamed, signal);
  const { size } = streamed as { size?: unknown };
  return {
    uri,
    size: Number.isSafeInteger(size) ? size as number : undefined,
    *next(): Task<Chunk | undefined> {
      return (yield* awaiting(chunks.next())).value;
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
