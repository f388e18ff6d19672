/** A run as a worker has it: it knows what the main thread has told it, and leaves any item that needs more. */
import { IdGenerator } from "../functions/nodes/ids.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { Budget } from "../dynamic_context/budget.ts";
import { Documents } from "../dynamic_context/documents.ts";
import { type MessageEvent, Run } from "../dynamic_context/run.ts";
import type { StripSpace } from "../xml/options.ts";
import type { Said, Setup } from "./protocol.ts";
import { workerError } from "./thread.ts";
import { leave } from "./thread_forms.ts";

class KnownDocuments extends Documents {
  override load(uri: string, stripSpace?: StripSpace): XdmNode {
    return this.views.get(uri)?.get(stripSpace) ?? leave();
  }

  override text(uri: string, encoding?: string): string {
    return this.texts.get(Documents.keyOfText(uri, encoding)) ?? leave();
  }

  override register(): void {}

  override checkStart(): never {
    leave();
  }

  override open(): never {
    leave();
  }
}

/** How many ticks pass between two readings of the epoch, in a run that has no time limit. */
const EPOCH_STRIDE = 256;

/** Stops an item that is no longer wanted, and one for which the run has no more time. */
class ChunkBudget extends Budget {
  /** The value of `Setup.epoch` for as long as the present chunk is wanted. */
  wanted = 0;

  constructor(private readonly setup: Setup) {
    super({ ...setup.settings.limits, milliseconds: undefined });
  }

  get isCancelled(): boolean {
    const { epoch } = this.setup;
    return epoch !== undefined && Atomics.load(epoch, 0) !== this.wanted;
  }

  set timeLeft(milliseconds: number) {
    // With no deadline at all a long sequence would not go in pieces, between which the epoch is read.
    this.deadline = Math.min(performance.now() + milliseconds, Number.MAX_VALUE);
  }

  protected override readClock(): void {
    if (this.isCancelled) leave();
    if (this.deadline < Number.MAX_VALUE) super.readClock();
    else this.ticksLeft = EPOCH_STRIDE;
  }
}

export class WorkerRun {
  readonly run: Run;
  readonly budget: ChunkBudget;
  /** The messages of the present item. */
  readonly said: Said[] = [];
  /** Whether there has been a warning. A run notes that it has given one, so this one is then of no more use. */
  hasWarned = false;

  constructor(setup: Setup) {
    const { messages, isTraced, hasEnvironment } = setup;
    this.budget = new ChunkBudget(setup);
    this.run = new Run({
      ...setup.settings,
      // What a resolver throws becomes an error that can be caught, so this one must be the kind that cannot.
      resolver: () => {
        throw workerError("Only the main thread reads");
      },
      collections: leave,
      transform: leave,
      environment: hasEnvironment
        ? new Proxy({}, { get: leave, has: leave, ownKeys: leave, getOwnPropertyDescriptor: leave })
        : undefined,
      onTrace: isTraced ? leave : undefined,
      onMessage: messages === "dropped" ? undefined : messages === "left" ? leave : (message) => this.hear(message),
      onWarning: () => {
        this.hasWarned = true;
        leave();
      },
    }, this.budget);
    Object.assign(this.run, { documents: new KnownDocuments() });
    IdGenerator.of(this.run).newPrefix = leave;
  }

  private hear({ content, terminate, error }: MessageEvent): void {
    const { qname, description, module, line, column } = error;
    if (terminate) leave();
    this.said.push([content, qname, description, { module, line, column }]);
  }
}
