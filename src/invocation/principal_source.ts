/** Decides how the principal source is read: streamed, or whole. */
import { needsOf } from "../expressions/resumable/needs.ts";
import { GlobalVariable } from "../instructions/components/global_variable.ts";
import type { Package } from "../instructions/components/package.ts";
import type { ResultForm } from "../instructions/results/result_set.ts";
import type { Mode } from "../instructions/rules/mode.ts";
import { XsltError } from "../model/error.ts";
import { sourceLimit } from "../model/limits.ts";
import type { Task } from "../model/task.ts";
import type { Component } from "../dynamic_context/component.ts";
import type { Run } from "../dynamic_context/run.ts";
import {
  type Chunk,
  chunksOf,
  type ChunkSource,
  Recording,
  wholeIfWithin,
} from "../dynamic_context/streams/chunk_source.ts";
import { DEFAULT_WINDOW } from "../dynamic_context/streams/streamed_document.ts";
import { obstacleToStreaming } from "../streaming/verdict.ts";
import { isChunk } from "../xml/chunks/joining.ts";
import type { QName } from "../model/names/qname.ts";
import { type Segment, SegmentReader } from "../xml/segments.ts";
import { ELEMENT } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";

/** An XML source that has not been parsed. */
export interface UnreadSource {
  readonly content: Chunk | ChunkSource;
  readonly uri: string | undefined;
}

/** Content that is in memory anyway is streamed only from this size on, where its tree would be a burden. */
const LARGE = 1 << 24;

/** Gives a small source in one piece, and a large one in chunks. */
export function* bySize(
  { content, uri }: UnreadSource,
  { settings: { streamWindow, limits } }: Run,
): Task<Chunk | ChunkSource> {
  const size = Math.min(streamWindow ?? (isChunk(content) ? LARGE : DEFAULT_WINDOW), sourceLimit(limits));
  if (!isChunk(content)) return yield* wholeIfWithin(content, size);
  return content.length > size ? chunksOf(content, uri) : content;
}

/** Whether a global variable would see more of a streamed source than its start. */
function isReadByGlobals(compiled: Package): boolean {
  return compiled.components.all().some(({ implementation, origin }) =>
    implementation instanceof GlobalVariable && !origin && implementation.staticValue === undefined &&
    implementation.body !== undefined && needsOf(implementation.body().prepare()).uses.has("focus")
  );
}

/** A large source of which nothing has been consumed. */
export interface OpenedSource {
  readonly chunks: ChunkSource;
  /** The name of its outermost element, if that can be told without reading an external DTD. */
  readonly outermost?: QName;
}

/** A start tag is looked for in blocks of no more than this many bytes. */
const PEEK = 256;

export function outermostOf({ tree }: Segment): QName | undefined {
  return new XdmNode(tree, tree.root).children().find(({ kind }) => kind === ELEMENT)?.name;
}

/** Looks ahead for the outermost element. Any fault is left for the real reading to report. */
export function* peekAt(source: ChunkSource, { settings }: Run): Task<OpenedSource> {
  const recording = new Recording(source);
  const options = { ...settings, resolver: undefined, onWarning: undefined };
  const reader = new SegmentReader(options, Math.min(settings.streamWindow ?? PEEK, PEEK));
  let outermost: QName | undefined;
  for (let hasEnded = false; !outermost;) {
    let segment: Segment | undefined;
    try {
      segment = reader.read();
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      break;
    }
    if (segment) outermost = outermostOf(segment);
    else if (hasEnded) break;
    else {
      const chunk = yield* recording.next();
      hasEnded = chunk === undefined;
      if (chunk === undefined) reader.end();
      else reader.push(chunk);
    }
  }
  return { chunks: recording.fromStart(), outermost };
}

/** Whether templates can be applied in a mode to a source that is being streamed, and that is worth doing. */
export function canStream(
  compiled: Package,
  mode: Component<Mode>,
  delivery: ResultForm,
  { settings }: Run,
  outermost?: QName,
): boolean {
  if (settings.xinclude) return false;
  if (mode.implementation.properties.streamable) return !isReadByGlobals(compiled);
  // A raw result can hold nodes of the source, and the caller can navigate anywhere from those.
  return delivery !== "raw" && obstacleToStreaming(compiled, mode, outermost) === undefined;
}
