/** The interface through which a loop shares its items with worker threads. `threads/` implements it. */
import type { Sequence } from "../model/sequence.ts";
import type { Task } from "../model/task.ts";
import type { Allocate } from "../model/tree/columns.ts";
import type { Context, Frame } from "./context.ts";
import type { MessageEvent } from "./run.ts";

/** The result of one item of a loop, as a worker has evaluated it. */
export interface WorkerResult {
  readonly items: Sequence;
  readonly messages: readonly MessageEvent[];
}

/** One evaluation of a loop, whose items workers evaluate ahead of the main thread. */
export interface SharedLoop {
  /**
   * Moves to the next item, and gives a task that waits for its result. If there is no task, or the task gives no result,
   * the caller must evaluate the item itself.
   */
  next(): Task<WorkerResult | undefined> | undefined;
  /** Cancels the items that workers have not finished. */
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
  /** Allocates shared memory for a source and its tree. Undefined where the host has none. */
  readonly allocate: Allocate | undefined;
  /** Begins one evaluation of a loop. Returns undefined if it must run on this thread alone. */
  share(loop: LoopToShare, context: Context): SharedLoop | undefined;
}
