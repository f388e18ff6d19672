/** Accumulators (XSLT 18.2). */
import type { Body } from "../../expressions/body.ts";
import { fail, type Location, XsltError } from "../../model/error.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Sequence } from "../../model/sequence.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { Context, NO_FRAME } from "../../runtime/context.ts";
import type { Run } from "../../runtime/run.ts";
import type { Matcher, MatcherSource } from "../rules/pattern.ts";
import { leaveCall } from "./call_chain.ts";

export type Phase = "start" | "end";

/** An `xsl:accumulator-rule`. Its body has one parameter, `$value`. */
export interface AccumulatorRule {
  readonly phase: Phase;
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
  /** The last declared comes first. */
  readonly rules: Readonly<Record<Phase, readonly { matches: Matcher; compute: Computation }[]>>;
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
  valueAt(node: XdmNode, phase: Phase, { run, state }: Context): Sequence {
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
      traversal = new Traversal(this, this.elaborate(), node.tree, new Context(run, NO_FRAME, state.cleared));
      record.traversals.set(this, traversal);
      if (run.store(activeTraversals).size === 0) traversal.complete();
    }
    return traversal.valueAt(node.row, phase);
  }

  private elaborate(): Elaborated {
    const inPhase = (phase: Phase) =>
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
 * each other's earlier values, and an error spoils only the values after it.
 */
class Traversal {
  private readonly values: Record<Phase, (Sequence | undefined)[]>;
  private value: Sequence | undefined = undefined;
  /** The row of the next node to start, and that of the innermost node that has not ended. */
  private next: number;
  private open = -1;

  constructor(
    private readonly accumulator: Accumulator,
    private readonly code: Elaborated,
    private readonly tree: Tree,
    private readonly context: Context,
  ) {
    const size = tree.after(tree.root) - tree.root;
    this.values = { start: new Array(size), end: new Array(size) };
    this.next = tree.root;
  }

  valueAt(row: number, phase: Phase): Sequence {
    const { tree, accumulator: { name, location } } = this, values = this.values[phase], index = row - tree.root;
    if (values[index] !== undefined) return values[index];
    const active = this.context.run.store(activeTraversals);
    if (active.has(this)) fail("XTDE3400", `The value of the accumulator ${name} depends on itself`);
    active.add(this);
    try {
      this.value ??= this.code.initial(new XdmNode(tree, tree.root), this.context);
      while (values[index] === undefined) this.step();
      return values[index]!;
    } catch (error) {
      throw leaveCall(error, `accumulator ${name}`, location);
    } finally {
      active.delete(this);
    }
  }

  /** Walks the whole tree, which shows up any circularity. Other errors wait until a spoilt value is asked for. */
  complete(): void {
    try {
      this.valueAt(this.tree.root, "end");
    } catch (error) {
      if (!(error instanceof XsltError) || error.code === "XTDE3400" || error.catchableDepth === 0) throw error;
    }
  }

  /** Takes the next event. If that fails, it is still the next one. */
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

  private visit(row: number, phase: Phase): void {
    const { tree, context } = this, node = new XdmNode(tree, row);
    context.run.budget.tick();
    for (const { matches, compute } of this.code.rules[phase]) {
      if (!matches(node, context)) continue;
      this.value = compute(node, context, this.value);
      break;
    }
    this.values[phase][row - tree.root] = this.value;
  }
}
