/** What a run knows of the other threads that may help it. `threads/` has the rest. */
import type { Sequence } from "../model/sequence.ts";
import type { Task } from "../model/task.ts";
import type { Allocate } from "../model/tree/columns.ts";
import type { Context, Frame } from "./context.ts";
import type { MessageEvent } from "./run.ts";

/** What another thread has made of one item of a loop. */
export interface WorkerResult {
  readonly items: Sequence;
  readonly messages: readonly MessageEvent[];
}

/** One evaluation of a loop, which other threads work ahead in. */
export interface SharedLoop {
  /** Waits for the next item. Undefined if the caller is to evaluate that one itself. */
  next(): Task<WorkerResult | undefined>;
  /** Stops the work ahead. */
  close(): void;
}

export interface LoopToShare {
  /** The expression to evaluate for each item, and the variables from outside it that it reads. */
  readonly action: object;
  readonly variables: readonly { readonly slot: number; peek(frame: Frame): Sequence | undefined }[];
  readonly items: Sequence;
  readonly threads: number;
  /** Whether the results stay items, as opposed to becoming content. */
  readonly isCollected: boolean;
}

export interface LoopSharer {
  /** Makes room for a source and its tree. Undefined where they cannot be shared. */
  readonly allocate: Allocate | undefined;
  /** Undefined if the loop is to run on this thread alone. */
  share(loop: LoopToShare, context: Context): SharedLoop | undefined;
}
