import { XsltError } from "../model/error.ts";
import { count, slice, toArray } from "../model/sequence.ts";
import type { Task } from "../model/task.ts";
import type { Context } from "../dynamic_context/context.ts";
import type { LoopToShare, WorkerResult } from "../dynamic_context/loop_sharing.ts";
import type { MessageEvent } from "../dynamic_context/run.ts";
import { Suspension } from "../dynamic_context/tasks/drivers.ts";
import { Pause } from "../dynamic_context/tasks/fiber.ts";
import type { ChunkResults, EncodedValue, LoopContext, WorkerMessage } from "./protocol.ts";
import type { RunCoordinator } from "./run_coordinator.ts";
import { type SharedObjects, unlessUnwritable } from "./shared_objects.ts";
import type { Thread } from "./thread.ts";
import { packItems } from "./thread_forms.ts";

/** This many chunks keep a worker from waiting for the main thread, while few results wait to be replayed. */
const CHUNKS_PER_THREAD = 3;
/** Each reply takes a core from a worker for a moment, so chunks are long where their results are small. */
const LONGEST_CHUNK = 1024;
const REPLY_BYTES = 1 << 20;

/** After this many items in a row that no worker could finish, ever longer stretches are not offered to them. */
const MOST_MISSES = 4;

/** Some items that a worker has been sent. */
interface PendingChunk {
  readonly start: number;
  readonly end: number;
  /** Settles once `reply` or `failure` is set. */
  readonly arrival: Promise<unknown>;
  reply?: EncodedValue;
  failure?: unknown;
  results?: readonly (WorkerResult | undefined)[];
}

/** Hands out the items of one evaluation of a loop, and takes their results back in order. */
export class Dispatcher {
  /** The time that the workers took for the chunks that have been read. */
  workerMilliseconds = 0;
  declare private readonly size: number;
  private readonly pending: PendingChunk[] = [];
  private chunksSent = 0;
  /** The most items for a chunk. It is cautious until a reply has shown how large their results are. */
  private longest = 64;
  /** The index of the item that the main thread will ask for next. */
  declare private index: number;
  /** The index of the first item that is still to be sent to a worker. */
  declare private unsent: number;
  /** How many items in a row the workers have deferred to the main thread. */
  private misses = 0;
  /** The context as the workers have it, and how many of its variables had a value then. */
  private encodedContext: EncodedValue | undefined = undefined;
  private knownVariables = -1;

  constructor(
    private readonly coordinator: RunCoordinator,
    private readonly objects: SharedObjects,
    private readonly threads: readonly Thread[],
    private readonly loop: LoopToShare,
    private readonly context: Context,
    firstIndex: number,
  ) {
    this.index = firstIndex;
    this.unsent = firstIndex;
    this.size = count(loop.items);
    coordinator.isBusy = true;
  }

  /** Waits for the next item's result. Gives undefined if the main thread must evaluate that item. */
  *next(): Task<WorkerResult | undefined> {
    const { pending } = this;
    const index = this.index++;
    if (pending[0]?.end === index) {
      pending.shift();
      this.context.run.flush?.();
    }
    if (pending.length === 0 && index < this.unsent) return undefined;
    // What the main thread has just computed for one item, the workers have probably lacked for the next ones too.
    if ((this.misses > 0 || pending.length === 0) && this.refreshContext()) this.restartAt(index);
    this.sendChunks();
    const chunk = pending.at(0);
    if (!chunk) return undefined;
    const reply = chunk.reply ?? (yield* this.waitFor(chunk));
    if (!reply) return undefined;
    chunk.results ??= this.read(reply);
    const result = chunk.results[index - chunk.start];
    this.misses = result ? 0 : this.misses + 1;
    if (result) this.coordinator.itemsEvaluated++;
    else if (this.misses > MOST_MISSES) this.restartAt(index + 2 ** (this.misses - MOST_MISSES));
    return result;
  }

  close(): void {
    this.restartAt(this.size);
    this.coordinator.isBusy = false;
  }

  private read(reply: EncodedValue): (WorkerResult | undefined)[] {
    const chunkResults = this.objects.read(reply) as ChunkResults;
    const results = unpackResults(chunkResults);
    this.workerMilliseconds += chunkResults.milliseconds;
    this.longest = Math.min(Math.ceil((results.length || 1) * REPLY_BYTES / reply.bytes.length), LONGEST_CHUNK);
    return results;
  }

  /** Cancels the pending chunks, and has the next chunk start at this index. */
  private restartAt(index: number): void {
    if (this.pending.splice(0).length > 0) this.coordinator.cancel();
    this.unsent = index;
  }

  /**
   * Waits for a chunk's reply. Gives undefined if the run cannot wait here, as while it builds the index of a key. The
   * rest of the loop then stays on this thread.
   */
  private *waitFor(chunk: PendingChunk): Task<EncodedValue | undefined> {
    const start = performance.now();
    try {
      yield new Pause(chunk.arrival);
    } catch (error) {
      if (!(error instanceof Suspension)) throw error;
      this.restartAt(this.size);
      return undefined;
    }
    // The driver gives back the time of every wait, but waiting for a worker counts against the run's limit.
    this.context.run.budget.extend(start - performance.now());
    if (chunk.failure) throw chunk.failure;
    return chunk.reply;
  }

  /** Brings up to date what the workers are to be sent. Returns whether they lacked any of it. */
  private refreshContext(): boolean {
    const { coordinator, loop, context: { frame, state, run } } = this;
    const variables = loop.variables.map((variable) => [variable, variable.peek(frame)] as const);
    const known = variables.filter(([, value]) => value !== undefined).length;
    const isChanged = known !== this.knownVariables;
    if (isChanged) {
      this.knownVariables = known;
      this.encodedContext = unlessUnwritable(() =>
        this.objects.write(
          {
            action: loop.action,
            variables,
            state: state.fields,
            size: this.size,
            depth: run.depth,
            isCollected: loop.isCollected,
          } satisfies Record<keyof LoopContext, unknown>,
        )
      );
    }
    return coordinator.collectUpdates(this.objects, state.linkage) || isChanged;
  }

  private sendChunks(): void {
    const { coordinator, threads, pending, size, encodedContext } = this;
    const most = CHUNKS_PER_THREAD * threads.length;
    while (pending.length < most && this.unsent < size) {
      // Chunks shrink towards the end, so that the workers finish together.
      const start = this.unsent;
      const end = start + Math.min(Math.ceil((size - start) / (2 * most)), this.longest);
      const items = encodedContext &&
        unlessUnwritable(() => this.objects.write(packItems(toArray(slice(this.loop.items, start, end)))));
      if (!items) {
        // A context or an item that cannot be written, such as a function item, stays on the main thread.
        if (pending.length === 0) this.unsent = encodedContext ? end : size;
        return;
      }
      const reply = coordinator.send(
        this.objects,
        threads[this.chunksSent++ % threads.length],
        encodedContext,
        items,
        start,
      );
      const chunk: PendingChunk = {
        start,
        end,
        arrival: reply.then((it) => chunk.reply = it, (error) => chunk.failure = error),
      };
      pending.push(chunk);
      this.unsent = end;
    }
  }
}

function unpackResults({ results, elements, messages }: ChunkResults): (WorkerResult | undefined)[] {
  const children = elements.children();
  let taken = 0;
  return results.map((result, i) => {
    if (result === undefined) return undefined;
    if (typeof result === "number") taken += result;
    const items = typeof result === "number" ? children.slice(taken - result, taken) : result;
    return { items, messages: messages.get(i)?.map(eventOf) ?? [] };
  });
}

function eventOf([content, code, description, location]: WorkerMessage): MessageEvent {
  return { content, terminate: false, error: new XsltError(code, description, { location, value: content }) };
}
