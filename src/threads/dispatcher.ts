import { XsltError } from "../model/error.ts";
import { count, slice, toArray } from "../model/sequence.ts";
import type { Task } from "../model/task.ts";
import type { Context } from "../dynamic_context/context.ts";
import type { LoopToShare, SharedLoop, WorkerResult } from "../dynamic_context/loop_sharing.ts";
import type { MessageEvent } from "../dynamic_context/run.ts";
import { Suspension } from "../dynamic_context/tasks/drivers.ts";
import { Pause } from "../dynamic_context/tasks/fiber.ts";
import type { Graph, Outcomes, Said } from "./protocol.ts";
import type { RunCoordinator } from "./run_coordinator.ts";
import { unlessUnwritable } from "./shared_objects.ts";
import type { Thread } from "./thread.ts";
import { packItems } from "./thread_forms.ts";

/** Enough that a worker never waits for the main thread, and so few that the results in hand stay small. */
const CHUNKS_PER_THREAD = 3;
/** Each reply takes a core from a worker for a moment, so chunks are long where their results are small. */
const LONGEST_CHUNK = 1024;
const REPLY_BYTES = 1 << 20;

/** After this many items in a row that no worker could finish, ever longer stretches are not offered to them. */
const PATIENCE = 4;

/** Some items that a worker has been sent. */
interface Sent {
  readonly start: number;
  readonly end: number;
  /** Settles once `reply` or `failure` is set. */
  readonly arrival: Promise<unknown>;
  reply?: Graph;
  failure?: unknown;
  turns?: readonly (WorkerResult | undefined)[];
}

/** Hands out the items of one evaluation of a loop, and takes their results back in order. */
export class Dispatcher implements SharedLoop {
  private readonly size: number;
  private readonly sent: Sent[] = [];
  private chunksSent = 0;
  /** The most items for a chunk. It is cautious until a reply has shown how large their results are. */
  private longest = 64;
  /** The index of the item that is next, and of the first that a worker may be given. */
  private index = 0;
  private unsent = 0;
  private misses = 0;
  /** The context as the workers have it, and how many of its variables had a value then. */
  private written: Graph | undefined = undefined;
  private knownVariables = -1;

  constructor(
    private readonly helpers: RunCoordinator,
    private readonly threads: readonly Thread[],
    private readonly loop: LoopToShare,
    private readonly context: Context,
  ) {
    this.size = count(loop.items);
    helpers.isBusy = true;
  }

  *next(): Task<WorkerResult | undefined> {
    const { sent } = this;
    const index = this.index++;
    if (sent[0]?.end === index) {
      sent.shift();
      this.context.run.flush?.();
    }
    if (sent.length === 0 && index < this.unsent) return undefined;
    // What the main thread has just computed for one item, the workers have probably lacked for the next ones too.
    if ((this.misses > 0 || sent.length === 0) && this.hasNews()) this.restartAt(index);
    this.fill();
    const chunk = sent.at(0);
    if (!chunk || !(chunk.reply || (yield* this.awaited(chunk)))) return undefined;
    chunk.turns ??= this.read(chunk.reply!);
    const turn = chunk.turns[index - chunk.start];
    this.misses = turn ? 0 : this.misses + 1;
    if (turn) this.helpers.itemsEvaluated++;
    else if (this.misses > PATIENCE) this.restartAt(index + 2 ** (this.misses - PATIENCE));
    return turn;
  }

  close(): void {
    this.restartAt(this.size);
    this.helpers.isBusy = false;
  }

  private read(reply: Graph): (WorkerResult | undefined)[] {
    const turns = turnsOf(this.helpers.objects.read(reply) as Outcomes);
    this.longest = Math.min(Math.ceil((turns.length || 1) * REPLY_BYTES / reply.bytes.length), LONGEST_CHUNK);
    return turns;
  }

  private restartAt(index: number): void {
    if (this.sent.splice(0).length > 0) this.helpers.cancel();
    this.unsent = index;
  }

  /** False if the run cannot wait here, as in the index of a key; the rest of the loop then stays on this thread. */
  private *awaited(chunk: Sent): Task<boolean> {
    const start = performance.now();
    try {
      yield new Pause(chunk.arrival);
    } catch (error) {
      if (!(error instanceof Suspension)) throw error;
      this.restartAt(this.size);
      return false;
    }
    // Unlike waiting for a resource, this is the run's own time.
    this.context.run.budget.extend(start - performance.now());
    if (chunk.failure) throw chunk.failure;
    return true;
  }

  private hasNews(): boolean {
    const { helpers, loop, context: { frame, state, run } } = this;
    const variables = loop.variables.map((variable) => [variable, variable.peek(frame)] as const);
    const known = variables.filter(([, value]) => value !== undefined).length;
    const isChanged = known !== this.knownVariables;
    if (isChanged) {
      const { mode, tunnel, group, mergeGroup, captured, outputUri, temporary, linkage } = state;
      this.knownVariables = known;
      this.written = unlessUnwritable(() =>
        helpers.objects.write({
          action: loop.action,
          variables,
          state: { mode, tunnel, group, mergeGroup, captured, outputUri, temporary, linkage },
          size: this.size,
          depth: run.depth,
          isCollected: loop.isCollected,
        })
      );
    }
    return helpers.gatherNews(state.linkage!) || isChanged;
  }

  private fill(): void {
    const { helpers, threads, sent, size, written } = this;
    const most = CHUNKS_PER_THREAD * threads.length;
    while (sent.length < most && this.unsent < size) {
      // Chunks shrink towards the end, so that the workers finish together.
      const start = this.unsent;
      const end = start + Math.min(Math.ceil((size - start) / (2 * most)), this.longest);
      const items = written &&
        unlessUnwritable(() => helpers.objects.write(packItems(toArray(slice(this.loop.items, start, end)))));
      if (!items) {
        // What holds a function item, say, stays here.
        if (sent.length === 0) this.unsent = written ? end : size;
        return;
      }
      const reply = helpers.send(threads[this.chunksSent++ % threads.length], written, items, start);
      const chunk: Sent = {
        start,
        end,
        arrival: reply.then((it) => chunk.reply = it, (error) => chunk.failure = error),
      };
      sent.push(chunk);
      this.unsent = end;
    }
  }
}

function turnsOf({ results, elements, messages }: Outcomes): (WorkerResult | undefined)[] {
  const children = elements.children();
  let taken = 0;
  return results.map((result, i) => {
    if (result === undefined) return undefined;
    if (typeof result === "number") taken += result;
    const items = typeof result === "number" ? children.slice(taken - result, taken) : result;
    return { items, messages: messages.get(i)?.map(eventOf) ?? [] };
  });
}

function eventOf([content, code, description, location]: Said): MessageEvent {
  return { content, terminate: false, error: new XsltError(code, description, { location, value: content }) };
}
