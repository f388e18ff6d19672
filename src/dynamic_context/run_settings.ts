/**
 * What the caller decides about a run, in two halves. A new setting belongs in `RunData` if it is plain data, and a
 * worker thread then gets it with no other change. Anything else belongs in `HostCallbacks`, and `threads/settings.ts`
 * then fails to compile until it says what a worker uses in its place.
 */
import type { Dialect } from "../model/dialect.ts";
import type { XsltError } from "../model/error.ts";
import type { Limits } from "../model/limits.ts";
import type { Sequence } from "../model/sequence.ts";
import type { Task } from "../model/task.ts";
import type { Observe } from "../xml/dtd/observers.ts";
import type { SelectNodes } from "../xml/parser_settings.ts";
import type { ChunkResolver } from "../xml/resolver.ts";
import type { MessageEvent, RunTimeCompiler } from "./run.ts";
import type { ChunkSource } from "./streams/chunk_source.ts";
import type { RunTracer } from "./tracing.ts";

/** The settings that are plain data, and so can be copied to another thread. */
export interface RunData {
  /** The dialect of the stylesheet's outermost element. By default, XSLT 3.0 to the letter. */
  readonly dialect?: Dialect;
  /** Whether documents keep the whitespace in elements that their DTD declares to hold only elements. */
  readonly elementContentWhitespace?: boolean;
  /** About how many bytes of a streamed document are parsed at a time. */
  readonly streamWindow?: number;
  /** How the principal source is validated. */
  readonly validation?: "strict" | "lax";
  /** Whether a result that is not valid gives warnings, and is written all the same. */
  readonly warnsOfInvalidResults?: boolean;
  /** Whether documents lose all whitespace-only text that `xml:space` does not preserve. */
  readonly stripsAllSpace?: boolean;
  /** Whether documents go without the attributes that their DTD gives by default. */
  readonly omitsDefaults?: boolean;
  /** Whether the functions that make strings allow the control characters of XML 1.1. */
  readonly allowsControls?: boolean;
  /** Whether external DTD subsets and external entities may be read through the resolver. */
  readonly externalEntities?: boolean;
  readonly limits?: Limits;
  /** The current time, in milliseconds since 1970. */
  readonly now?: number;
  /** The implicit time zone, in minutes east of UTC. */
  readonly timezone?: number;
}

/** The settings through which a run reaches its host. They work only on the thread that started the run. */
export interface HostCallbacks {
  readonly resolver?: ChunkResolver;
  /** Opens a document that is to be streamed, where that takes more than asking the resolver. */
  readonly openDocument?: (uri: string) => Task<ChunkSource | undefined>;
  /** Turns XInclude on for the documents that the run reads, and evaluates its XPointers. */
  readonly xinclude?: SelectNodes;
  /** Turns DTD validation on for the documents that the run reads. */
  readonly observe?: Observe;
  /** The variables that `fn:environment-variable` may see. The object may be a live view, such as `process.env`. */
  readonly environment?: Readonly<Record<string, string>>;
  /** Gives the URIs of a collection's members, or undefined for an unknown one. The default collection has no URI. */
  readonly collections?: (uri: string | undefined) => readonly string[] | undefined;
  readonly onMessage?: (message: MessageEvent) => void;
  readonly onTrace?: (value: Sequence, label: string | undefined) => void;
  readonly onWarning?: (warning: XsltError) => void;
  readonly tracer?: RunTracer;
  readonly transform?: RunTimeCompiler["transform"];
}

/** All the settings of a run. This is an alias so that nothing can be declared outside the two halves. */
export type RunSettings = RunData & HostCallbacks;
