/** A worker's side of shared loops: it evaluates the chunks of items that the main thread sends. */
import type { Symbols } from "../export/graph_format.ts";
import { GraphReader, type Outside } from "../export/graph_reader.ts";
import { GraphWriter } from "../export/graph_writer.ts";
import { finishCalls } from "../expressions/resumable/output.ts";
import { resumable } from "../expressions/resumable/resumable.ts";
import { IdGenerator } from "../functions/nodes/ids.ts";
import { Receiver } from "../model/events/receiver.ts";
import type { QName } from "../model/names/qname.ts";
import type { Item } from "../model/sequence.ts";
import { ELEMENT } from "../model/tree/columns.ts";
import { XdmNode } from "../model/tree/node.ts";
import { orderNewTreesAfter, Tree } from "../model/tree/tree.ts";
import { TreeBuilder } from "../model/tree/tree_builder.ts";
import { Linkage } from "../dynamic_context/component.ts";
import { Context } from "../dynamic_context/context.ts";
import type { Run } from "../dynamic_context/run.ts";
import { runNow } from "../dynamic_context/tasks/drivers.ts";
import { XsltState } from "../dynamic_context/xslt_state.ts";
import { exportableCompiler } from "../stylesheet/scope/target_expression.ts";
import {
  type ChunkResults,
  type EncodedValue,
  type KnownValue,
  type LoopChunk,
  type LoopContext,
  MOST_SHARED,
  type RunUpdate,
  type WorkerMessage,
  type WorkerSetup,
} from "./protocol.ts";
import { unlessUnwritable } from "./shared_objects.ts";
import { serve } from "./thread.ts";
import { deferToMainThread, threadSymbols, valueForm } from "./thread_forms.ts";
import { WorkerRun } from "./worker_run.ts";

/** After this many items in a row that it has deferred, a worker defers the rest of its chunk without trying. */
const MOST_DEFERRED = 8;

/** A stylesheet as a worker has it. */
class LoadedProgram {
  declare readonly id: number;
  declare readonly symbols: Symbols;
  declare readonly reader: GraphReader;
  /** The ids of the objects that have been read. */
  readonly ids = new Map<object, number>();

  constructor({ program, programId, extensions }: WorkerSetup) {
    const extensionFunctions = {
      find: ({ key }: QName) => extensions.includes(key) ? deferToMainThread() : undefined,
      names: () => [],
    };
    this.id = programId;
    this.symbols = {
      ...threadSymbols(),
      SETTINGS: { extensionFunctions, compilerFor: exportableCompiler },
      TOP_LINKAGE: new Linkage(),
    };
    const onObject = (object: object, id: number): void => {
      this.ids.set(object, id);
      if (object instanceof Tree) orderNewTreesAfter(object);
    };
    this.reader = new GraphReader(program, this.symbols, { onObject });
  }
}

let lastProgram: LoadedProgram | undefined;

/** Evaluates the chunks of one run. */
class ChunkEvaluator {
  private readonly program: LoadedProgram;
  private readonly shared: object[] = [];
  private readonly ids = new Map<object, number>();
  declare private readonly outside: Outside & { idOf(value: object): number | undefined };
  /** The values that the main thread has sent. They are kept for when `workerRun` has to be replaced. */
  private readonly knownValues: KnownValue[] = [];
  declare private workerRun: WorkerRun;
  private loop: LoopContext | undefined = undefined;

  constructor(private readonly setup: WorkerSetup) {
    if (lastProgram?.id !== setup.programId) lastProgram = new LoadedProgram(setup);
    const { reader, ids } = this.program = lastProgram;
    this.workerRun = new WorkerRun(setup);
    this.outside = {
      size: reader.size + MOST_SHARED,
      get: (id) => id < reader.size ? reader.get(id) : this.shared[id - reader.size],
      idOf: (value) => ids.get(value) ?? this.ids.get(value),
    };
  }

  evaluate(chunk: LoopChunk): EncodedValue {
    for (const update of chunk.updates) this.applyUpdate(update);
    if (chunk.context) this.loop = this.read(chunk.context) as LoopContext;
    if (!this.loop) throw new Error("the first chunk of a run has no context");
    if (this.workerRun.hasWarned) {
      this.workerRun = new WorkerRun(this.setup);
      for (const value of this.knownValues) addKnownValue(this.workerRun.run, value);
    }
    this.workerRun.budget.chunkEpoch = chunk.epoch;
    this.workerRun.budget.timeLeft = chunk.milliseconds;
    const results = this.evaluateItems(this.loop, this.read(chunk.items) as Item[], chunk.start);
    // A function item cannot be sent back. That is rare, so the whole chunk is then deferred to the main thread.
    return unlessUnwritable(() => this.write(results)) ??
      this.write({ ...results, results: [], messages: new Map() });
  }

  private evaluateItems(loop: LoopContext, items: readonly Item[], start: number): ChunkResults {
    const { workerRun } = this;
    const startTime = performance.now();
    const builder = new TreeBuilder(undefined).startDocument();
    const packed = new Receiver(builder);
    const results: (Item[] | number | undefined)[] = [];
    const messages = new Map<number, WorkerMessage[]>();
    const context = this.contextFor(loop);
    let deferred = 0;
    for (let i = 0; i < items.length && deferred < MOST_DEFERRED; i++) {
      if (workerRun.hasWarned || workerRun.budget.isCancelled) break;
      const result = this.resultOf(loop, context.at(items[i], start + i + 1, loop.size));
      const itemMessages = workerRun.messages.splice(0);
      const isPacked = result && !loop.isCollected &&
        result.every((it) => it instanceof XdmNode && it.kind === ELEMENT);
      if (isPacked) packed.sequence(result);
      if (result && itemMessages.length > 0) messages.set(i, itemMessages);
      results.push(isPacked ? result.length : result);
      deferred = result ? 0 : deferred + 1;
    }
    return { results, elements: builder.finish(), messages, milliseconds: performance.now() - startTime };
  }

  private contextFor({ variables, state }: LoopContext): Context {
    const context = new Context(this.workerRun.run, [], XsltState.from(state));
    for (const [variable, value] of variables) {
      if (value === undefined) variable.defer(context, deferToMainThread);
      else variable.assign(context, value);
    }
    return context;
  }

  /** Gives undefined for any failure. The main thread then raises the error itself, inside its own calls and catches. */
  private resultOf({ action, depth }: LoopContext, context: Context): Item[] | undefined {
    const { run } = context;
    const out = new Receiver();
    run.depth = depth;
    run.tryDepth = 0;
    run.tailCall = undefined;
    try {
      runNow(run, resumable(action)(context, out));
      runNow(run, finishCalls(run, out));
      return out.items;
    } catch {
      return undefined;
    }
  }

  private applyUpdate(update: RunUpdate): void {
    if (update.kind === "source" || update.kind === "tree") {
      const object = update.kind === "source" ? update.bytes : this.read(update.graph) as Tree;
      if (object instanceof Tree) orderNewTreesAfter(object);
      this.ids.set(object, this.program.reader.size + this.shared.push(object) - 1);
      return;
    }
    const value = this.read(update.graph) as KnownValue;
    this.knownValues.push(value);
    addKnownValue(this.workerRun.run, value);
  }

  private read({ bytes, attachments }: EncodedValue): unknown {
    return new GraphReader(bytes, this.program.symbols, { outside: this.outside, attachments }).root();
  }

  private write(results: ChunkResults): EncodedValue {
    return {
      bytes: new GraphWriter(threadSymbols(), { formOf: valueForm, outside: this.outside }).write(results),
      attachments: [],
    };
  }
}

/** Stores a value in a worker's run, where the run would have put it if it had computed or loaded it itself. */
function addKnownValue(run: Run, known: KnownValue): void {
  const { views, texts } = run.documents;
  if (known[0] === "global") {
    const [, target, value] = known;
    run.globals[target.slot] = value;
  } else if (known[0] === "document") {
    const [, uri, stripSpace, document] = known;
    views.set(uri, new Map(views.get(uri)).set(stripSpace, document));
  } else if (known[0] === "text") {
    const [, key, text] = known;
    texts.set(key, text);
  } else {
    const [, tree, prefix] = known;
    IdGenerator.of(run).prefixes.set(tree.identity, prefix);
  }
}

/** Answers the requests of `RunCoordinator`. */
export function serveLoops(): void {
  const runs = new Map<number, ChunkEvaluator>();
  serve({
    ready: () => true,
    chunk(chunk: LoopChunk): EncodedValue {
      if (chunk.setup) runs.set(chunk.runId, new ChunkEvaluator(chunk.setup));
      const evaluator = runs.get(chunk.runId);
      if (!evaluator) throw new Error("the first chunk of a run has no setup");
      return evaluator.evaluate(chunk);
    },
    forget: (runId: number) => runs.delete(runId),
  });
}
