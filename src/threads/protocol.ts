/** The messages between the main thread of a run and its workers. */
import type { Location } from "../model/error.ts";
import type { Expression } from "../expressions/expression.ts";
import type { Variable } from "../expressions/variable.ts";
import type { QName } from "../model/names/qname.ts";
import type { Item, Sequence } from "../model/sequence.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { Tree } from "../model/tree/tree.ts";
import type { StripSpace } from "../xml/parser_settings.ts";
import type { Target } from "../dynamic_context/component.ts";
import type { XsltState } from "../dynamic_context/xslt_state.ts";
import type { PortableSettings } from "./settings.ts";

/** A value, written as a graph in the format of an export. */
export interface EncodedValue {
  readonly bytes: Uint8Array;
  readonly attachments: readonly Uint8Array[];
}

/**
 * How many ids are reserved, after those of the stylesheet's objects, for the trees and sources that a run shares. With
 * an id each is sent only once, and a node that a worker returns keeps its identity.
 */
export const MOST_SHARED = 1 << 22;

/** Sent to a worker with its first chunk of a run. */
export interface WorkerSetup {
  /** The stylesheet, and a number by which a worker knows the one that it has read last. */
  readonly program: Uint8Array;
  readonly programId: number;
  readonly settings: PortableSettings;
  /** The keys of the names of the extension functions. */
  readonly extensions: readonly string[];
  /** Whether a worker may record messages for the main thread to replay. If not, it defers an item that sends one. */
  readonly recordsMessages: boolean;
  /**
   * A counter in shared memory, which the main thread increments to cancel all the chunks that it has sent. Undefined
   * where memory cannot be shared.
   */
  readonly epoch: Int32Array | undefined;
}

/** A value that the main thread has computed or loaded. It never changes, so a worker can use it from then on. */
export type KnownValue =
  | readonly [kind: "global", target: Target, value: Sequence]
  | readonly [kind: "document", uri: string, stripSpace: StripSpace | undefined, document: XdmNode]
  | readonly [kind: "text", key: string, text: string]
  | readonly [kind: "ids", tree: Tree, prefix: string];

/** An addition to what the workers have of a run. A tree or a source takes the next of the shared ids. */
export type RunUpdate =
  | { readonly kind: "tree"; readonly graph: EncodedValue }
  | { readonly kind: "source"; readonly bytes: Uint8Array }
  /** The graph holds a `KnownValue`. */
  | { readonly kind: "value"; readonly graph: EncodedValue };

/** What all the items of one evaluation of a loop have in common. */
export interface LoopContext {
  readonly action: Expression;
  /** A variable that has not been computed has no value. */
  readonly variables: readonly (readonly [variable: Variable, value: Sequence | undefined])[];
  readonly state: XsltState["fields"];
  readonly size: number;
  readonly depth: number;
  readonly isCollected: boolean;
}

/** Some items of a loop, for one worker. */
export interface LoopChunk {
  readonly runId: number;
  readonly setup?: WorkerSetup;
  readonly updates: readonly RunUpdate[];
  /** The `LoopContext`. It is left out if the worker's previous chunk had the same one. */
  readonly context?: EncodedValue;
  readonly items: EncodedValue;
  /** The position of the first item, counted from 0. */
  readonly start: number;
  /** The value of `WorkerSetup.epoch` when the chunk was sent. */
  readonly epoch: number;
  /** The time that the run has left. */
  readonly milliseconds: number;
}

/** A message, as its content, its code, and the place of its instruction. */
export type WorkerMessage = readonly [content: XdmNode, code: QName, description: string, location: Location];

/** A worker's reply to a chunk. */
export interface ChunkResults {
  /**
   * Each item has an entry: its result, or the number of children of `elements` that are its result, or undefined if the
   * worker has deferred the item to the main thread.
   */
  readonly results: readonly (readonly Item[] | number | undefined)[];
  /** The results that are only elements, in one tree, which costs far less to send than a tree for each. */
  readonly elements: XdmNode;
  /** The messages that each item has sent, by its index in the chunk. */
  readonly messages: ReadonlyMap<number, readonly WorkerMessage[]>;
  /** The time that the worker took to evaluate the items. */
  readonly milliseconds: number;
}
