/** The main thread's side of a run that has workers: what each of them has been told, and what it has yet to be. */
import { IdGenerator } from "../functions/nodes/ids.ts";
import { Package } from "../instructions/components/package.ts";
import type { Allocate } from "../model/tree/columns.ts";
import type { Linkage } from "../dynamic_context/component.ts";
import type { Context } from "../dynamic_context/context.ts";
import type { LoopSharer, LoopToShare, SharedLoop } from "../dynamic_context/loop_sharing.ts";
import type { Run } from "../dynamic_context/run.ts";
import { Dispatcher } from "./dispatcher.ts";
import type { Graph, LoopChunk, Setup } from "./protocol.ts";
import { programOf, SharedObjects, type SharedStylesheet, unlessUnwritable } from "./shared_objects.ts";
import { allocate, textAllocator } from "./shared_memory.ts";
import type { Thread } from "./thread.ts";

let runsMade = 0;

/** What one worker has of this run. */
interface Told {
  updates: number;
  context: Graph | undefined;
}

export class RunCoordinator implements LoopSharer {
  /** How many items the workers have evaluated. */
  itemsEvaluated = 0;
  /** Whether a loop is being shared. Those that the main thread meets inside it stay there. */
  isBusy = false;
  readonly allocate: Allocate | undefined = textAllocator();
  private readonly id = runsMade++;
  private readonly told = new Map<Thread, Told>();
  private readonly epoch = allocate && new Int32Array(new SharedArrayBuffer(4));
  /** The globals, documents, texts and numbered trees that have been looked at, whether or not they could be written. */
  private readonly seen = new Set<unknown>();
  private sharing: { readonly program: SharedStylesheet; readonly objects: SharedObjects } | undefined = undefined;

  constructor(private readonly threads: readonly Thread[], private readonly compiled: Package, readonly run: Run) {}

  get objects(): SharedObjects {
    return this.sharing!.objects;
  }

  share(loop: LoopToShare, context: Context): SharedLoop | undefined {
    const program = this.isBusy ? undefined : programOf(this.compiled);
    // A copy can have the accumulator values of its original, which only the thread that made it knows.
    if (!program?.ids.has(loop.action) || (loop.isCollected && program.hasAccumulators)) return undefined;
    this.sharing ??= { program, objects: new SharedObjects(program) };
    return new Dispatcher(this, this.threads.slice(0, loop.threads), loop, context);
  }

  /** Readies for the workers what the run has come to know since it was last asked. Returns whether there is any. */
  gatherNews(linkage: Linkage): boolean {
    const { run, objects } = this;
    const before = objects.updates.length;
    const note = (key: unknown, kind: "global" | "document" | "text" | "ids", ...fact: unknown[]): void => {
      if (this.seen.has(key)) return;
      this.seen.add(key);
      const graph = unlessUnwritable(() => objects.write(fact));
      if (graph) objects.updates.push({ kind, graph });
    };
    for (const target of linkage.allTargets) {
      if (run.globals[target.slot] !== undefined) note(target, "global", target, run.globals[target.slot]);
    }
    for (const [uri, views] of run.documents.views) {
      for (const [stripSpace, document] of views) {
        note(`${uri} ${[...views.keys()].indexOf(stripSpace)}`, "document", uri, stripSpace, document);
      }
    }
    for (const [key, text] of run.documents.texts) note(`text\n${key}`, "text", key, text);
    const generator = IdGenerator.of(run);
    for (const tree of generator.treeCount === 0 ? [] : objects.trees) {
      const prefix = generator.prefixes.get(tree.identity);
      if (prefix) note(tree, "ids", tree, prefix);
    }
    return objects.updates.length > before;
  }

  /** Has a worker evaluate some items. */
  send(thread: Thread, context: Graph, items: Graph, start: number): Promise<Graph> {
    const told = this.told.get(thread);
    const { updates } = this.objects;
    this.told.set(thread, { updates: updates.length, context });
    return thread.request(
      "chunk",
      {
        runId: this.id,
        setup: told ? undefined : this.setup(),
        updates: updates.slice(told?.updates),
        context: told?.context === context ? undefined : context,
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
    for (const thread of this.told.keys()) thread.request("forget", this.id).catch(() => {});
  }

  private setup(): Setup {
    const { settings, budget: { limits }, now, timezone } = this.run;
    const { program } = this.sharing!;
    const libraries = program.objects.filter((it) => it instanceof Package);
    return {
      program: program.bytes,
      programId: program.id,
      settings: { limits: { ...limits }, now, timezone, dialect: settings.dialect },
      extensions: libraries.flatMap((it) =>
        Array.from(it.settings.extensionFunctions?.names() ?? [], ({ key }) => key)
      ),
      messages: !settings.onMessage ? "dropped" : program.mayRepeatMessages ? "left" : "replayed",
      isTraced: settings.onTrace !== undefined,
      hasEnvironment: settings.environment !== undefined,
      epoch: this.epoch,
    };
  }
}
