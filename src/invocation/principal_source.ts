/** Decides how the principal source is read: streamed, or whole. */
import { needsOf } from "../expressions/resumable/needs.ts";
import { GlobalVariable } from "../instructions/components/global_variable.ts";
import type { Package } from "../instructions/components/package.ts";
import type { ResultForm } from "../instructions/results/result_set.ts";
import type { Mode } from "../instructions/rules/mode.ts";
import { sourceLimit } from "../model/limits.ts";
import type { Task } from "../model/task.ts";
import type { Component } from "../dynamic_context/component.ts";
import type { Run } from "../dynamic_context/run.ts";
import { type Chunk, chunksOf, type ChunkSource, wholeIfWithin } from "../dynamic_context/streams/chunk_source.ts";
import { DEFAULT_WINDOW } from "../dynamic_context/streams/streamed_document.ts";
import { obstacleToStreaming } from "../streaming/verdict.ts";
import { isChunk } from "../xml/chunks/joining.ts";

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

/** Whether templates can be applied in a mode to a source that is being streamed. */
export function canStream(compiled: Package, mode: Component<Mode>, delivery: ResultForm, { settings }: Run): boolean {
  if (settings.xinclude) return false;
  if (mode.implementation.properties.streamable) return !isReadByGlobals(compiled);
  // A raw result can hold nodes of the source, and the caller can navigate anywhere from those.
  return delivery !== "raw" && obstacleToStreaming(compiled, mode) === undefined;
}
