/** Runs a compiled Schematron schema on a document, with the engine's own types. */
import type { Body } from "../../expressions/body.ts";
import type { Evaluator } from "../../expressions/expression.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import { leaveCall } from "../../instructions/components/call_chain.ts";
import { GlobalContext, type SuppliedParameters } from "../../instructions/components/global_variable.ts";
import type { Package } from "../../instructions/components/package.ts";
import { activePhaseOf } from "../../instructions/schematron/in_phase.ts";
import type {
  RuleBook,
  SchematronAssertion,
  SchematronPattern,
  SchematronRule,
} from "../../instructions/schematron/rule_book.ts";
import { describe, effectiveBoolean, stringValue } from "../../model/accessors.ts";
import { exhaustion, fail, located, XsltError } from "../../model/error.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { EMPTY, type Sequence, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { inDocumentOrder, XdmNode } from "../../model/tree/node.ts";
import { baseUriOf, locationOf, pathOf } from "../../model/tree/node_properties.ts";
import { collapse, trim } from "../../model/whitespace.ts";
import { Linkage } from "../../dynamic_context/component.ts";
import { Context, NO_FRAME } from "../../dynamic_context/context.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { retryAfterWaits } from "../../dynamic_context/tasks/drivers.ts";
import { XsltState } from "../../dynamic_context/xslt_state.ts";
import { overlookedNamespace } from "./overlooked_namespace.ts";
import { activePatterns, phaseNamed } from "./phases.ts";
import { type Firing, RuleIndex } from "./rule_index.ts";

/** A failed `assert`, or a successful `report`. */
export interface Violation {
  readonly firing: Firing;
  readonly assertion: SchematronAssertion;
  /** An element with the computed labels as its attributes, and the content of the finding in SVRL. */
  readonly details: XdmNode;
  readonly subject: XdmNode;
}

/** All that happened in one run. */
export interface CheckRecord {
  readonly book: RuleBook;
  readonly phase: string;
  /** The active patterns, each with the documents that it checked. */
  readonly documents: ReadonlyMap<SchematronPattern, readonly XdmNode[]>;
  readonly firings: readonly Firing[];
  readonly violations: readonly Violation[];
}

/** Patterns that check the same documents, and so share a walk. */
interface Pass {
  readonly patterns: readonly SchematronPattern[];
  readonly index: RuleIndex;
}

export class Checker {
  /** The state is temporary, since rules have no result documents to write to. */
  private readonly state = XsltState.INITIAL.with({ linkage: new Linkage(), temporary: true });
  private readonly passes = new Map<string, readonly Pass[]>();
  private readonly evaluators = new Map<Body, Evaluator<Sequence>>();

  constructor(readonly compiled: Package, readonly book: RuleBook) {}

  *check(run: Run, source: XdmNode, phaseName: string | undefined, parameters?: SuppliedParameters): Task<CheckRecord> {
    const globals = GlobalContext.of(run);
    globals.item = source.root;
    if (parameters) globals.parameters = parameters;
    const context = new Context(run, NO_FRAME, this.state, source.root);
    try {
      const phase = activePhaseOf(run).id = yield* this.choosePhase(phaseName, context);
      const documents = new Map<SchematronPattern, readonly XdmNode[]>();
      const found: Firing[][] = [];
      for (const { patterns, index } of this.passesOf(phase)) {
        const others = patterns[0].documents && (yield* this.documentsOf(patterns[0].documents(), context));
        for (const pattern of patterns) documents.set(pattern, others ?? [source.root]);
        for (const top of others ?? (yield* this.subtreesOf(phase, source, context))) {
          found.push(yield* retryAfterWaits(run, () => index.firings(top, context)));
        }
      }
      const firings = found.length === 1 ? found[0] : found.flat();
      const warning = firings.length === 0 && overlookedNamespace(documents.keys(), source);
      if (warning) run.settings.onWarning?.(warning);
      return { book: this.book, phase, documents, firings, violations: yield* this.fire(firings, run) };
    } catch (error) {
      throw exhaustion(error) ?? error;
    } finally {
      run.documents.close();
    }
  }

  private *choosePhase(name: string | undefined, context: Context): Task<string> {
    const { book } = this;
    const chosen = name === undefined ? book.phase : phaseNamed(name, book);
    if (chosen !== "#ANY") return chosen;
    for (const { id, when } of book.phases) {
      if (when && effectiveBoolean(yield* valueOf(when(), context))) return id;
    }
    return "#ALL";
  }

  private passesOf(phase: string): readonly Pass[] {
    let passes = this.passes.get(phase);
    if (passes) return passes;
    const active = activePatterns(this.book, phase);
    const groups = [active.filter((it) => !it.documents), ...active.filter((it) => it.documents).map((it) => [it])];
    passes = groups.filter(({ length }) => length > 0).map((patterns) => ({
      patterns,
      index: new RuleIndex(patterns),
    }));
    this.passes.set(phase, passes);
    return passes;
  }

  /** The outermost of the nodes that the phase's `from` selects; without one, the source. */
  private *subtreesOf(phase: string, source: XdmNode, context: Context): Task<readonly XdmNode[]> {
    const from = this.book.phases.find(({ id }) => id === phase)?.from?.();
    if (!from) return [source];
    const items = toArray(yield* valueOf(from, context));
    const other = items.find((item) => !(item instanceof XdmNode));
    if (other !== undefined) {
      fail("XPTY0004", `A phase must start from nodes, but is given ${describe(other)}`, from.expression.location);
    }
    const tops: XdmNode[] = [];
    for (const node of inDocumentOrder(items as XdmNode[])) {
      const last = tops.at(-1);
      if (last?.tree !== node.tree || node.row >= last.tree.after(last.row)) tops.push(node);
    }
    return tops;
  }

  /** Loads what a pattern's `documents` names. A relative URI is resolved where it stands, or against the source. */
  private *documentsOf(uris: Body, context: Context): Task<readonly XdmNode[]> {
    const { run, item: source } = context;
    const documents = new Set<XdmNode>();
    try {
      for (const item of toArray(yield* valueOf(uris, context))) {
        const base = baseUriOf(item instanceof XdmNode ? item : source as XdmNode);
        const uri = resolveReference(trim(stringValue(item)), base);
        documents.add(yield* retryAfterWaits(run, () => run.documents.load(uri, this.compiled.stripSpace)));
      }
    } catch (error) {
      throw located(error, uris.expression.location);
    }
    return [...documents];
  }

  private *fire(firings: readonly Firing[], run: Run): Task<Violation[]> {
    const violations: Violation[] = [];
    for (let i = 0; i < firings.length; i++) {
      const firing = firings[i];
      const { rule, node } = firing;
      try {
        run.budget.tick();
        const body = rule.body();
        const expression = body.prepare();
        const context = new Context(run, body.newFrame(), this.state, node);
        const found = run.waits || expression.dependencies & Depends.CALLS
          ? yield* resumable(expression)(context, undefined)
          : this.evaluatorOf(body)(context);
        if (found !== EMPTY) addViolations(found, firing, violations);
      } catch (error) {
        throw inRule(error, rule, node);
      }
    }
    return violations;
  }

  private evaluatorOf(body: Body): Evaluator<Sequence> {
    let evaluate = this.evaluators.get(body);
    if (!evaluate) {
      evaluate = body.prepare().elaborateSequence();
      this.evaluators.set(body, evaluate);
    }
    return evaluate;
  }
}

function valueOf(body: Body, { run, state, item }: Context): Task<Sequence> {
  return resumable(body.prepare())(new Context(run, body.newFrame(), state, item), undefined);
}

/** Reads the value of a rule's body. A subject that is not a node gives way to the rule's context. */
function addViolations(found: Sequence, firing: Firing, violations: Violation[]): void {
  const items = toArray(found);
  for (let i = 0; i < items.length; i += 3) {
    const subject = items[i + 2];
    violations.push({
      firing,
      assertion: firing.rule.assertions[items[i] as number],
      details: items[i + 1] as XdmNode,
      subject: subject instanceof XdmNode ? subject : firing.node,
    });
  }
}

/** An error that has left a rule, with the rule and the node named in its description. */
function inRule(thrown: unknown, rule: SchematronRule, node: XdmNode): unknown {
  const name = `rule ${rule.id === undefined ? `context="${collapse(rule.context)}"` : `id="${rule.id}"`}`;
  const error = leaveCall(thrown, name, rule.location, node);
  if (!(error instanceof XsltError)) return error;
  const { line } = locationOf(node);
  const place = `${pathOf(node)}${line === undefined ? "" : ` (line ${line})`}`;
  const description = `${error.description.replace(/([^.?])$/, "$1.")} The ${name} was checking ${place}`;
  const named = new XsltError(error.qname, description, { location: error, value: error.value, ...causeOf(error) });
  named.calls.push(...error.calls);
  return named;
}

function causeOf(error: Error): { cause?: unknown } {
  return "cause" in error ? { cause: error.cause } : {};
}
