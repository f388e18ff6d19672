/** The main thread's side of a run that has workers: it tracks what each worker has been sent, and sends the rest. */
import { IdGenerator } from "../functions/nodes/ids.ts";
import { Package } from "../instructions/components/package.ts";
import type { Allocate } from "../model/tree/columns.ts";
import { count } from "../model/sequence.ts";
import type { Linkage } from "../dynamic_context/component.ts";
import type { Context } from "../dynamic_context/context.ts";
import type { LoopSharer, LoopToShare, SharedLoop } from "../dynamic_context/loop_sharing.ts";
import type { Run } from "../dynamic_context/run.ts";
import { Dispatcher } from "./dispatcher.ts";
import type { EncodedValue, KnownValue, LoopChunk, WorkerSetup } from "./protocol.ts";
import { portableSettings } from "./settings.ts";
import { programOf, SharedObjects, type SharedStylesheet, unlessUnwritable } from "./shared_objects.ts";
import { allocate, textAllocator } from "./shared_memory.ts";
import type { Thread } from "./thread.ts";
import { LoopHistory, TimedLoop } from "./timed_loop.ts";

let runsMade = 0;

/** What one worker has been sent of this run. */
interface WorkerProgress {
  readonly updateCount: number;
  readonly context: EncodedValue;
}

export class RunCoordinator implements LoopSharer {
  /** How many items the workers have evaluated. */
  itemsEvaluated = 0;
  /** Whether a loop is being shared. Any loop that the main thread enters meanwhile runs there alone. */
  isBusy = false;
  readonly allocate: Allocate | undefined = textAllocator();
  private readonly id = runsMade++;
  private readonly progress = new Map<Thread, WorkerProgress>();
  private readonly epoch = allocate && new Int32Array(new SharedArrayBuffer(4));
  /** The globals, documents, texts and numbered trees that have been looked at, whether or not they could be written. */
  private readonly seen = new Set<unknown>();
  /** The history of each loop, by its action. */
  private readonly histories = new Map<object, LoopHistory>();
  /** This is made for the first loop that can be shared. */
  objects: SharedObjects | undefined = undefined;

  constructor(private readonly threads: readonly Thread[], private readonly compiled: Package, readonly run: Run) {}

  share(loop: LoopToShare, context: Context): SharedLoop | undefined {
    const program = this.isBusy ? undefined : programOf(this.compiled);
    // A copy can have the accumulator values of its original, which only the thread that made it knows.
    if (!program?.ids.has(loop.action) || (loop.isCollected && program.hasAccumulators)) return undefined;
    const objects = this.objects ??= new SharedObjects(program);
    const history = this.histories.get(loop.action) ?? new LoopHistory();
    this.histories.set(loop.action, history);
    return new TimedLoop(
      count(loop.items),
      history,
      (index) =>
        this.isBusy
          ? undefined
          : new Dispatcher(this, objects, this.threads.slice(0, loop.threads), loop, context, index),
    );
  }

  /** Adds an update for each value that the run has computed or loaded since the last call. Returns whether it added any. */
  collectUpdates(objects: SharedObjects, linkage: Linkage | undefined): boolean {
    const { run } = this;
    const before = objects.updates.length;
    const add = (key: unknown, ...value: KnownValue): void => {
      if (this.seen.has(key)) return;
      this.seen.add(key);
      const graph = unlessUnwritable(() => objects.write(value));
      if (graph) objects.updates.push({ kind: "value", graph });
    };
    for (const target of linkage?.allTargets ?? []) {
      const value = run.globals[target.slot];
      if (value !== undefined) add(target, "global", target, value);
    }
    for (const [uri, views] of run.documents.views) {
      for (const [stripSpace, document] of views) {
        add(`${uri} ${[...views.keys()].indexOf(stripSpace)}`, "document", uri, stripSpace, document);
      }
    }
    for (const [key, text] of run.documents.texts) add(`text\n${key}`, "text", key, text);
    const generator = IdGenerator.of(run);
    for (const tree of generator.treeCount === 0 ? [] : objects.trees) {
      const prefix = generator.prefixes.get(tree.identity);
      if (prefix) add(tree, "ids", tree, prefix);
    }
    return objects.updates.length > before;
  }

  /** Has a worker evaluate some items. */
  send(
    objects: SharedObjects,
    thread: Thread,
    context: EncodedValue,
    items: EncodedValue,
    start: number,
  ): Promise<EncodedValue> {
    const progress = this.progress.get(thread);
    const { updates, program } = objects;
    this.progress.set(thread, { updateCount: updates.length, context });
    return thread.request(
      "chunk",
      {
        runId: this.id,
        setup: progress ? undefined : this.setupFor(program),
        updates: updates.slice(progress?.updateCount),
        context: progress?.context === context ? undefined : context,
        items,
        start,
        epoch: this.epoch?.[0] ?? 0,
        milliseconds: this.run.budget.remaining,
      } satisfies LoopChunk,
    );
  }

  /** Makes the workers drop what they have been sent, also an item that would never end. */
  cancel(): void {
    if (this.epoch) Atomics.add(this.epoch, 0, 1);
  }

  /** Lets the workers forget the run. */
  close(): void {
    this.cancel();
    for (const thread of this.progress.keys()) thread.request("forget", this.id).catch(() => {});
  }

  private setupFor(program: SharedStylesheet): WorkerSetup {
    const libraries = program.objects.filter((it) => it instanceof Package);
    return {
      program: program.bytes,
      programId: program.id,
      settings: portableSettings(this.run),
      extensions: libraries.flatMap((it) =>
        Array.from(it.settings.extensionFunctions?.names() ?? [], ({ key }) => key)
      ),
      recordsMessages: !program.mayRepeatMessages,
      epoch: this.epoch,
    };
  }
}
