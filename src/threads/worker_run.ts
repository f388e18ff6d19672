/** A run as a worker has it: it has what the main thread has sent, and defers any item that needs more. */
import { IdGenerator } from "../functions/nodes/ids.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { Budget } from "../dynamic_context/budget.ts";
import { Documents } from "../dynamic_context/documents.ts";
import { type MessageEvent, Run } from "../dynamic_context/run.ts";
import type { StripSpace } from "../xml/parser_settings.ts";
import type { WorkerMessage, WorkerSetup } from "./protocol.ts";
import { workerSettings } from "./settings.ts";
import { deferToMainThread } from "./thread_forms.ts";

/** Gives only the documents and texts that the main thread has read. */
class KnownDocuments extends Documents {
  override load(uri: string, stripSpace?: StripSpace): XdmNode {
    return this.views.get(uri)?.get(stripSpace) ?? deferToMainThread();
  }

  override text(uri: string, encoding?: string): string {
    return this.texts.get(Documents.keyOfText(uri, encoding)) ?? deferToMainThread();
  }

  override register(): void {}

  override checkStart(): never {
    deferToMainThread();
  }

  override open(): never {
    deferToMainThread();
  }
}

/** How many ticks pass between two readings of the epoch, in a run that has no time limit. */
const EPOCH_STRIDE = 256;

/** Stops an item that is no longer wanted, and one for which the run has no more time. */
class ChunkBudget extends Budget {
  /** The value of `WorkerSetup.epoch` until the present chunk is cancelled. */
  chunkEpoch = 0;

  constructor(private readonly setup: WorkerSetup) {
    super({ ...setup.settings.data.limits, milliseconds: undefined });
  }

  get isCancelled(): boolean {
    const { epoch } = this.setup;
    return epoch !== undefined && Atomics.load(epoch, 0) !== this.chunkEpoch;
  }

  set timeLeft(milliseconds: number) {
    // With no deadline at all a long sequence would not go in pieces, between which the epoch is read.
    this.deadline = Math.min(performance.now() + milliseconds, Number.MAX_VALUE);
  }

  protected override readClock(): void {
    if (this.isCancelled) deferToMainThread();
    if (this.deadline < Number.MAX_VALUE) super.readClock();
    else this.ticksLeft = EPOCH_STRIDE;
  }
}

export class WorkerRun {
  declare readonly run: Run;
  declare readonly budget: ChunkBudget;
  /** The messages of the present item. */
  readonly messages: WorkerMessage[] = [];
  /** Whether there has been a warning. A run remembers its warnings and omits repeats, so it must then be replaced. */
  hasWarned = false;

  constructor(setup: WorkerSetup) {
    this.budget = new ChunkBudget(setup);
    const settings = workerSettings(setup.settings, {
      onMessage: setup.recordsMessages ? (message) => this.recordMessage(message) : undefined,
      onWarning: () => {
        this.hasWarned = true;
        deferToMainThread();
      },
    });
    this.run = new Run(settings, this.budget);
    Object.assign(this.run, { documents: new KnownDocuments() });
    IdGenerator.of(this.run).newPrefix = deferToMainThread;
  }

  private recordMessage({ content, terminate, error }: MessageEvent): void {
    const { qname, description, module, line, column } = error;
    if (terminate) deferToMainThread();
    this.messages.push([content, qname, description, { module, line, column }]);
  }
}
