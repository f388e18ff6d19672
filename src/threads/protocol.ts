/** What passes between a run and the workers that help it. Values go as graphs, as in an export. */
import type { Location } from "../model/error.ts";
import type { Expression } from "../expressions/expression.ts";
import type { Variable } from "../expressions/variable.ts";
import type { QName } from "../model/names/qname.ts";
import type { Item, Sequence } from "../model/sequence.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { RunSettings } from "../dynamic_context/run.ts";
import type { StateChanges } from "../dynamic_context/xslt_state.ts";

export interface Graph {
  readonly bytes: Uint8Array;
  readonly attachments: readonly Uint8Array[];
}

/**
 * Room among the ids, after those of the stylesheet's objects, for the trees and sources that a run shares. They have
 * ids so that they are sent once, and so that a node that comes back is the node that went.
 */
export const MOST_SHARED = 1 << 22;

/** Sent to a worker with its first chunk of a run. */
export interface Setup {
  /** The stylesheet, and a number by which a worker knows the one that it has read last. */
  readonly program: Uint8Array;
  readonly programId: number;
  readonly settings: Pick<RunSettings, "limits" | "now" | "timezone" | "dialect">;
  /** The keys of the names of the extension functions. */
  readonly extensions: readonly string[];
  /** Whether the caller hears messages, and if so whether a worker may hand them on. */
  readonly messages: "dropped" | "replayed" | "left";
  readonly isTraced: boolean;
  readonly hasEnvironment: boolean;
  /** Holds the number of the only chunks that are still wanted. Absent where memory cannot be shared. */
  readonly epoch: Int32Array | undefined;
}

/** Something that the run has come to know. It stays true, so a worker can build on it. */
export type Update =
  /** The next of the shared objects. */
  | { readonly kind: "tree"; readonly graph: Graph }
  | { readonly kind: "source"; readonly bytes: Uint8Array }
  /** A graph of `[target, value]`, `[uri, stripSpace, document]`, `[key, text]` or `[tree, prefix of its ids]`. */
  | { readonly kind: "global" | "document" | "text" | "ids"; readonly graph: Graph };

/** What all the items of one evaluation of a loop have in common. */
export interface LoopContext {
  readonly action: Expression;
  /** A variable that has not been computed has no value. */
  readonly variables: readonly (readonly [variable: Variable, value: Sequence | undefined])[];
  readonly state: StateChanges;
  readonly size: number;
  readonly depth: number;
  readonly isCollected: boolean;
}

/** Some items of a loop, for one worker. */
export interface LoopChunk {
  readonly runId: number;
  readonly setup?: Setup;
  readonly updates: readonly Update[];
  /** A `LoopContext`, if it is not that of the chunk before. */
  readonly context?: Graph;
  readonly items: Graph;
  /** The position of the first item, counted from 0. */
  readonly start: number;
  readonly epoch: number;
  /** The time that the run has left. */
  readonly milliseconds: number;
}

/** A message, as its content, its code, and the place of its instruction. */
export type Said = readonly [content: XdmNode, code: QName, description: string, location: Location];

/** What a worker has made of a chunk. */
export interface Outcomes {
  /**
   * For each item its result; or a number, for that many of the children of `elements`; or nothing, if it is left to the
   * main thread.
   */
  readonly results: readonly (readonly Item[] | number | undefined)[];
  /** One tree costs far less to send than one for each element. */
  readonly elements: XdmNode;
  /** By the index of the item. */
  readonly messages: ReadonlyMap<number, readonly Said[]>;
}
