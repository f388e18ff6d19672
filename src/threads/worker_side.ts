/** A worker's side of the runs that it helps. */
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
import { Linkage, type Target } from "../dynamic_context/component.ts";
import { Context } from "../dynamic_context/context.ts";
import type { Run } from "../dynamic_context/run.ts";
import { runNow } from "../dynamic_context/tasks/drivers.ts";
import { XsltState } from "../dynamic_context/xslt_state.ts";
import { exportableCompiler } from "../stylesheet/scope/target_expression.ts";
import {
  type Graph,
  type LoopChunk,
  type LoopContext,
  MOST_SHARED,
  type Outcomes,
  type Said,
  type Setup,
  type Update,
} from "./protocol.ts";
import { unlessUnwritable } from "./shared_objects.ts";
import { serve } from "./thread.ts";
import { leave, threadSymbols, valueForm } from "./thread_forms.ts";
import { WorkerRun } from "./worker_run.ts";

/** After this many items in a row that it has left, a worker takes the rest of its chunk to be no different. */
const MOST_LEFT = 8;

/** A stylesheet as a worker has it. */
class LoadedProgram {
  readonly id: number;
  readonly symbols: Symbols;
  readonly reader: GraphReader;
  /** The ids of the objects that have been read. */
  readonly ids = new Map<object, number>();

  constructor({ program, programId, extensions }: Setup) {
    const extensionFunctions = {
      find: ({ key }: QName) => extensions.includes(key) ? leave() : undefined,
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

class HelpedRun {
  private readonly program: LoadedProgram;
  private readonly shared: object[] = [];
  private readonly ids = new Map<object, number>();
  private readonly outside: Outside & { idOf(value: object): number | undefined };
  /** What it has been told of the run, each as the step that makes a run know it. */
  private readonly facts: ((run: Run) => void)[] = [];
  private own: WorkerRun;
  private loop!: LoopContext;

  constructor(private readonly setup: Setup) {
    if (lastProgram?.id !== setup.programId) lastProgram = new LoadedProgram(setup);
    const { reader, ids } = this.program = lastProgram;
    this.own = new WorkerRun(setup);
    this.outside = {
      size: reader.size + MOST_SHARED,
      get: (id) => id < reader.size ? reader.get(id) : this.shared[id - reader.size],
      idOf: (value) => ids.get(value) ?? this.ids.get(value),
    };
  }

  evaluate(chunk: LoopChunk): Graph {
    for (const update of chunk.updates) this.learn(update);
    if (chunk.context) this.loop = this.read(chunk.context) as LoopContext;
    if (this.own.hasWarned) {
      this.own = new WorkerRun(this.setup);
      for (const fact of this.facts) fact(this.own.run);
    }
    this.own.budget.wanted = chunk.epoch;
    this.own.budget.timeLeft = chunk.milliseconds;
    const outcomes = this.outcomesOf(this.read(chunk.items) as Item[], chunk.start);
    // A function item cannot go back, and is rare enough to spoil its chunk.
    return unlessUnwritable(() => this.write(outcomes)) ??
      this.write({ ...outcomes, results: [], messages: new Map() });
  }

  private outcomesOf(items: readonly Item[], start: number): Outcomes {
    const { own, loop } = this;
    const builder = new TreeBuilder(undefined).startDocument();
    const packed = new Receiver(builder);
    const results: (Item[] | number | undefined)[] = [];
    const messages = new Map<number, Said[]>();
    const context = this.contextFor(loop);
    for (let i = 0, left = 0; i < items.length && left < MOST_LEFT && !own.hasWarned && !own.budget.isCancelled; i++) {
      const result = this.resultOf(context.at(items[i], start + i + 1, loop.size));
      const said = own.said.splice(0);
      const isPacked = result && !loop.isCollected &&
        result.every((it) => it instanceof XdmNode && it.kind === ELEMENT);
      if (isPacked) packed.sequence(result);
      if (result && said.length > 0) messages.set(i, said);
      results.push(isPacked ? result.length : result);
      left = result ? 0 : left + 1;
    }
    return { results, elements: builder.finish(), messages };
  }

  private contextFor({ variables, state }: LoopContext): Context {
    const context = new Context(this.own.run, [], XsltState.INITIAL.with(state));
    for (const [variable, value] of variables) {
      if (value === undefined) variable.defer(context, leave);
      else variable.assign(context, value);
    }
    return context;
  }

  /** Undefined for any failure. The main thread will meet that for itself, with all its calls and catches in place. */
  private resultOf(context: Context): Item[] | undefined {
    const { run } = context;
    const { action, depth } = this.loop;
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

  private learn(update: Update): void {
    if (update.kind === "source" || update.kind === "tree") {
      const object = update.kind === "source" ? update.bytes : this.read(update.graph) as Tree;
      if (object instanceof Tree) orderNewTreesAfter(object);
      this.ids.set(object, this.program.reader.size + this.shared.push(object) - 1);
      return;
    }
    const [key, value, document] = this.read(update.graph) as never[];
    const { kind } = update;
    const fact = ({ globals, documents: { views, texts } }: Run, generator: IdGenerator): unknown => {
      if (kind === "global") return globals[(key as Target).slot] = value;
      if (kind === "text") return texts.set(key, value);
      if (kind === "ids") return generator.prefixes.set((key as Tree).identity, value);
      return views.set(key, new Map(views.get(key)).set(value, document));
    };
    this.facts.push((run) => fact(run, IdGenerator.of(run)));
    this.facts.at(-1)!(this.own.run);
  }

  private read({ bytes, attachments }: Graph): unknown {
    return new GraphReader(bytes, this.program.symbols, { outside: this.outside, attachments }).root();
  }

  private write(outcomes: Outcomes): Graph {
    return {
      bytes: new GraphWriter(threadSymbols(), { formOf: valueForm, outside: this.outside }).write(outcomes),
      attachments: [],
    };
  }
}

/** Answers the requests of `RunHelpers`. */
export function serveLoops(): void {
  const runs = new Map<number, HelpedRun>();
  serve({
    ready: () => true,
    chunk(chunk: LoopChunk): Graph {
      if (chunk.setup) runs.set(chunk.runId, new HelpedRun(chunk.setup));
      return runs.get(chunk.runId)!.evaluate(chunk);
    },
    forget: (runId: number) => runs.delete(runId),
  });
}
