/** Accumulators (XSLT 18.2). */
import type { Body } from "../../expressions/body.ts";
import { fail, type Location, XsltError } from "../../model/error.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Sequence } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { Context, NO_FRAME } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { failAsAlreadyStreamed } from "../../dynamic_context/streams/open_node.ts";
import type { StreamListener } from "../../dynamic_context/streams/streamed_document.ts";
import type { PlacedSegment, SpanningNode } from "../../dynamic_context/streams/placed_segment.ts";
import { retryAfterWaits } from "../../dynamic_context/tasks/drivers.ts";
import type { Matcher, MatcherSource } from "../rules/pattern.ts";
import { leaveCall } from "./call_chain.ts";

export type AccumulatorPhase = "start" | "end";

/** An `xsl:accumulator-rule`. Its body has one parameter, `$value`. */
export interface AccumulatorRule {
  readonly phase: AccumulatorPhase;
  readonly matcher: MatcherSource;
  readonly body: () => Body;
}

/** The value of a `use-accumulators` attribute. */
export type Applicable = readonly Accumulator[] | "all";

/** What a run knows about the accumulators of a tree. */
interface TreeRecord {
  applicable: Applicable;
  /** For a copy that keeps its accumulator values: the node that a row was copied from. */
  original?: (row: number) => XdmNode;
  readonly traversals: Map<Accumulator, Traversal>;
}

const treeRecords = (): WeakMap<Tree, TreeRecord> => new WeakMap();

const activeTraversals = (): Set<Traversal> => new Set();

function recordOf(run: Run, tree: Tree): TreeRecord {
  const records = run.store(treeRecords);
  let record = records.get(tree);
  if (!record) {
    record = { applicable: "all", traversals: new Map() };
    records.set(tree, record);
  }
  return record;
}

/** Makes only some accumulators apply to a tree (section 18.2.2). */
export function restrictAccumulators(run: Run, tree: Tree, applicable: Applicable): void {
  recordOf(run, tree).applicable = applicable;
}

/**
 * Gives a copy the accumulator values of its original.
 * @param ancestors For a snapshot, the rows of the original's ancestors by the rows of their copies.
 */
export function copyAccumulators(
  run: Run,
  original: XdmNode,
  copy: XdmNode,
  ancestors?: ReadonlyMap<number, number>,
): void {
  recordOf(run, copy.tree).original = (row) =>
    new XdmNode(original.tree, ancestors?.get(row) ?? row - copy.row + original.row);
}

/** The state of one accumulator at the point up to which a streamed document has been read. */
interface Progress {
  value: Sequence | undefined;
  /** An error in a rule, which is raised again whenever a later value is read. */
  error: XsltError | undefined;
  /** The values at the nodes that span several segments of the document. */
  readonly spanning: WeakMap<SpanningNode, Partial<Record<AccumulatorPhase, Sequence>>>;
}

/** Computes the accumulators that apply to a streamed document, a segment at a time as it is read. */
export function accumulating(accumulators: readonly Accumulator[], { run, state }: Context): StreamListener {
  const context = new Context(run, NO_FRAME, state.cleared);
  const progress = accumulators.map((): Progress => ({ value: undefined, error: undefined, spanning: new WeakMap() }));
  return {
    *afterReading(segment): Task {
      const { tree } = segment;
      const record = recordOf(run, tree);
      record.applicable = accumulators;
      accumulators.forEach((accumulator, i) => {
        record.traversals.set(
          accumulator,
          new Traversal(accumulator, tree, context, { segment, progress: progress[i] }),
        );
      });
      for (const traversal of record.traversals.values()) yield* retryAfterWaits(run, () => traversal.complete());
    },
    afterJoining(tree, original): void {
      const record = recordOf(run, tree);
      record.applicable = accumulators;
      if (accumulators.length > 0) record.original = original;
    },
  };
}

/** A body as a function of a node and, for a rule, the accumulator's old value. */
type Computation = (node: XdmNode, context: Context, value?: Sequence) => Sequence;

function computationOf(body: Body): Computation {
  const evaluate = body.prepare().elaborateSequence();
  return (node, { run, state }, value) => {
    const frame = body.newFrame();
    if (value !== undefined) frame[0] = value;
    return evaluate(new Context(run, frame, state, node));
  };
}

interface Elaborated {
  readonly initial: Computation;
  /** The rules of each phase, with the last declared first. */
  readonly rules: Readonly<Record<AccumulatorPhase, readonly { matches: Matcher; compute: Computation }[]>>;
}

/** An `xsl:accumulator`. */
export class Accumulator {
  initialValue!: () => Body;
  rules: readonly AccumulatorRule[] = [];
  /** Whether it is declared streamable. The analysis clears this unless it is guaranteed to be. */
  streamable = false;
  private elaborated: Elaborated | undefined = undefined;

  constructor(readonly name: QName, readonly location: Location) {}

  /** The value before (`"start"`) or after (`"end"`) the descendants of a node other than an attribute or namespace. */
  valueAt(node: XdmNode, phase: AccumulatorPhase, { run, state }: Context): Sequence {
    let record = recordOf(run, node.tree);
    while (record.original) {
      node = record.original(node.row);
      record = recordOf(run, node.tree);
    }
    if (record.applicable !== "all" && !record.applicable.includes(this)) {
      fail("XTDE3362", `The accumulator ${this.name} does not apply to this tree. List it in use-accumulators`);
    }
    let traversal = record.traversals.get(this);
    if (!traversal) {
      traversal = new Traversal(this, node.tree, new Context(run, NO_FRAME, state.cleared));
      record.traversals.set(this, traversal);
      if (run.store(activeTraversals).size === 0) traversal.complete();
    }
    return traversal.valueAt(node.row, phase);
  }

  /** Its rules, ready to run. */
  elaborate(): Elaborated {
    const inPhase = (phase: AccumulatorPhase) =>
      this.rules.filter((rule) => rule.phase === phase).reverse()
        .map(({ matcher, body }) => ({ matches: matcher(), compute: computationOf(body()) }));
    return this.elaborated ??= {
      initial: computationOf(this.initialValue()),
      rules: { start: inPhase("start"), end: inPhase("end") },
    };
  }
}

/**
 * The walk of one accumulator over one tree. It can stop at any event and go on later, so that accumulators can use
 * each other's earlier values, and an error affects only the values after it.
 */
class Traversal {
  declare private readonly code: Elaborated;
  declare private readonly values: Record<AccumulatorPhase, (Sequence | undefined)[]>;
  declare private readonly progress: Pick<Progress, "value" | "error">;
  /** The row of the next node to start, and that of the innermost node that has not ended. */
  declare private next: number;
  private open = -1;

  /** @param part Given where the tree is a segment of a streamed document. */
  constructor(
    private readonly accumulator: Accumulator,
    private readonly tree: Tree,
    private readonly context: Context,
    private readonly part?: { readonly segment: PlacedSegment; readonly progress: Progress },
  ) {
    const size = tree.after(tree.root) - tree.root;
    this.code = accumulator.elaborate();
    this.values = { start: new Array(size), end: new Array(size) };
    this.progress = part?.progress ?? { value: undefined, error: undefined };
    this.next = tree.root;
    if (!part || part.segment.index === 0) return;
    this.next = part.segment.first;
    this.open = part.segment.openAtStart.at(-1)!;
  }

  valueAt(row: number, phase: AccumulatorPhase): Sequence {
    return this.known(row, phase) ?? this.walk(() => this.known(row, phase) !== undefined).known(row, phase) ??
      failAsAlreadyStreamed(`the node after which the accumulator ${this.accumulator.name} is read`);
  }

  /**
   * Walks the whole tree, which reveals any circularity. Other errors are raised only when a value after them is read.
   */
  complete(): void {
    try {
      this.walk(() => false);
    } catch (error) {
      if (!(error instanceof XsltError) || error.code === "XTDE3400" || error.catchableDepth === 0) throw error;
      // The error is stored, because the walk of a later segment could not return to this node to raise it again.
      if (this.part) this.progress.error = error;
    }
  }

  private known(row: number, phase: AccumulatorPhase): Sequence | undefined {
    const { part } = this;
    const span = part?.segment.spanAt(row);
    return part && span ? part.progress.spanning.get(span)?.[phase] : this.values[phase][row - this.tree.root];
  }

  /** Processes start and end events until `isFarEnough` holds or the tree has no more. */
  private walk(isFarEnough: () => boolean): this {
    const { tree, progress, accumulator: { name, location } } = this;
    const active = this.context.run.store(activeTraversals);
    const end = tree.after(tree.root);
    const lastOpen = this.part?.segment.openAtEnd.at(-1) ?? -1;
    if (progress.error) throw progress.error;
    if (active.has(this)) fail("XTDE3400", `The value of the accumulator ${name} depends on itself`);
    active.add(this);
    try {
      progress.value ??= this.code.initial(new XdmNode(tree, tree.root), this.context);
      while ((this.next < end || this.open !== lastOpen) && !isFarEnough()) this.step();
      return this;
    } catch (error) {
      throw leaveCall(error, `accumulator ${name}`, location);
    } finally {
      active.delete(this);
    }
  }

  /** Processes the next event. If a rule fails, the position does not advance. */
  private step(): void {
    const { tree, open, next } = this;
    if (open >= 0 && next >= tree.after(open)) {
      this.visit(open, "end");
      this.open = tree.parents[open];
    } else {
      this.visit(next, "start");
      this.open = next;
      this.next = tree.afterAttributes(next);
    }
  }

  private visit(row: number, phase: AccumulatorPhase): void {
    const { tree, context, progress, part } = this;
    const node = new XdmNode(tree, row);
    context.run.budget.tick();
    for (const { matches, compute } of this.code.rules[phase]) {
      if (!matches(node, context)) continue;
      progress.value = compute(node, context, progress.value);
      break;
    }
    const span = part?.segment.spanAt(row);
    if (part && span) {
      part.progress.spanning.set(span, { ...part.progress.spanning.get(span), [phase]: progress.value });
    } else this.values[phase][row - tree.root] = progress.value;
  }
}
