import { isBytes } from "../../model/built_in_objects.ts";
import { checkSourceSize } from "../../model/limits.ts";
import type { Task } from "../../model/task.ts";
import type { Allocate } from "../../model/tree/columns.ts";
import { checkedChunk, copyChunk, isChunk, joinChunks } from "../../xml/chunks/joining.ts";
import { checkHoldable } from "../../xml/parse.ts";
import { readingError } from "../../xml/resolver.ts";
import type { Budget } from "../budget.ts";

/** A piece of a document: text, or bytes in any encoding. It may end anywhere. */
export type Chunk = string | Uint8Array;

/** Content that is read piece by piece. */
export interface ChunkSource {
  /** The URI of the content after any redirection, if that differs from the one that was asked for. */
  readonly uri?: string;
  /** How many bytes to expect, if that is known. */
  readonly size?: number;
  /** The next chunk, or undefined after the last. */
  next(): Task<Chunk | undefined>;
  /** Says that no more will be read. */
  close(): void;
}

/** The size of the pieces in which content that is all there is handed out. */
const PIECE = 1 << 16;

function* piecesOf(content: Chunk): Iterable<Chunk> {
  for (let start = 0; start < content.length; start += PIECE) {
    yield typeof content === "string" ? content.slice(start, start + PIECE) : content.subarray(start, start + PIECE);
  }
}

/** Makes a source of content that needs no waiting. What an iterator throws becomes an error that names the URI. */
export function chunksOf(content: Chunk | Iterable<Chunk>, uri?: string): ChunkSource {
  const chunks = (isChunk(content) ? piecesOf(content) : content)[Symbol.iterator]();
  return {
    uri,
    size: isBytes(content) ? content.length : undefined,
    // deno-lint-ignore require-yield
    *next(): Task<Chunk | undefined> {
      try {
        const { done, value } = chunks.next();
        return done ? undefined : checkedChunk(value);
      } catch (cause) {
        throw readingError(cause, uri ?? "the source", "FODC0002");
      }
    },
    close: () => void chunks.return?.(),
  };
}

/** Reads the rest of a source into one chunk. */
export function* readWhole(source: ChunkSource, budget: Budget, allocate?: Allocate): Task<Chunk> {
  const chunks: Chunk[] = [];
  const { size = 0, uri } = source;
  const check = (length: number): void => {
    checkSourceSize(length, budget.limits, uri);
    checkHoldable(length, uri);
  };
  // Where the size is known, the content need not be held twice.
  let start: Uint8Array;
  let length = 0;
  try {
    check(size);
    start = size > 0 && allocate?.(size) || new Uint8Array(Math.max(0, size));
    for (let chunk = yield* source.next(); chunk !== undefined; chunk = yield* source.next()) {
      check(length + chunk.length);
      budget.tick();
      if (chunks.length > 0 || typeof chunk === "string" || length + chunk.length > size) chunks.push(copyChunk(chunk));
      else start.set(chunk, length);
      length += chunk.length;
    }
  } finally {
    source.close();
  }
  const filled = chunks.reduce((rest, chunk) => rest - chunk.length, length);
  return joinChunks(filled > 0 ? [start.subarray(0, filled), ...chunks] : chunks);
}

/** Reads a source as far as some size. Gives its content if that was all, and otherwise a source that starts afresh. */
export function* wholeIfWithin(source: ChunkSource, size: number): Task<Chunk | ChunkSource> {
  const recording = new Recording(source);
  for (let length = 0; length <= size;) {
    const chunk = yield* recording.next();
    if (chunk === undefined) return joinChunks(recording.chunks);
    length += chunk.length;
  }
  return recording.fromStart();
}

/** Keeps what is read from a source, so that the reading can start afresh. */
export class Recording implements ChunkSource {
  readonly chunks: Chunk[] = [];
  private isKeeping = true;

  constructor(private readonly source: ChunkSource) {}

  *next(): Task<Chunk | undefined> {
    const chunk = yield* this.source.next();
    if (chunk !== undefined && this.isKeeping) this.chunks.push(copyChunk(chunk));
    return chunk;
  }

  close(): void {
    this.source.close();
  }

  /** Lets go of the chunks, and keeps no more. */
  forget(): void {
    this.isKeeping = false;
    this.chunks.length = 0;
  }

  /** The source from its first chunk on. It takes the place of this recording, which must not have forgotten any. */
  fromStart(): ChunkSource {
    const { source } = this;
    const chunks = this.chunks.splice(0).reverse();
    return {
      uri: source.uri,
      size: source.size,
      *next(): Task<Chunk | undefined> {
        return chunks.pop() ?? (yield* source.next());
      },
      close: () => source.close(),
    };
  }
}
