import { type Evaluator, type Expression, firstOf, type Scanner } from "../expressions/expression.ts";
import type { Comparison } from "../expressions/operators/comparison.ts";
import { And } from "../expressions/operators/logic.ts";
import type { AxisStep } from "../expressions/paths/axis_step.ts";
import { Filter, isPositional } from "../expressions/paths/filter.ts";
import { Depends } from "../expressions/traits.ts";
import type { Variable } from "../expressions/variable.ts";
import { VariableReference } from "../expressions/variable_reference.ts";
import { BuiltInCall } from "../functions/built_in_call.ts";
import { atomizeToArray } from "../model/accessors.ts";
import type { Atomic } from "../model/atomic/atomic_value.ts";
import { CONVERSES, type Relation } from "../model/atomic/relation.ts";
import { XsltError } from "../model/error.ts";
import { count, type Item, itemAt, scan, type Sequence } from "../model/sequence.ts";
import type { Linkage } from "../runtime/component.ts";
import type { Context } from "../runtime/context.ts";
import { isIndexable, isPlainEquality, relationOf } from "./comparisons.ts";
import { indexedWalk, isSideStep } from "./indexed_walk.ts";
import { type Filed, type Filing, filingsFor, type Index, newIndex, type Positions } from "./indexes.ts";
import { SharedBySiblings } from "./siblings.ts";
import { SteadyPath } from "./steady_path.ts";

/** A shorter sequence is searched, and so is a longer one the first few times. A huge one is most likely a range. */
const SHORTEST = 16, LONGEST = 10_000_000, SEARCHES_BEFORE_INDEXING = 2;
const NOT_IN_VALUE = Depends.FOCUS | Depends.ROOT | Depends.EFFECTS | Depends.NEW_NODES;

/** Whether, within a run, the value of an expression is settled by the context item alone. */
function isKey(expression: Expression): boolean {
  return (expression.dependencies & ~(Depends.ROOT | Depends.RUN | Depends.VARIABLES)) === Depends.ITEM &&
    readsOnly([], expression);
}

/** Whether the local variables that an expression reads are among these, or bound inside it. */
function readsOnly(variables: readonly Variable[], expression: Expression): boolean {
  if (!(expression.dependencies & Depends.VARIABLES)) return true;
  if (expression instanceof VariableReference) return variables.includes(expression.variable);
  const inScope = variables.concat(expression.variables());
  return expression.operands().every((operand) => readsOnly(inScope, operand.expression));
}

/** Whether an expression calls a function that asks the run for something, as `doc` and `accumulator-after` do. */
function consultsRun(expression: Expression): boolean {
  if (!(expression.dependencies & Depends.RUN)) return false;
  if (expression instanceof BuiltInCall && expression.definition.options.depends) return true;
  return expression.operands().some((operand) => consultsRun(operand.expression));
}

export function indexFilter(filter: Expression): Expression | undefined {
  if (!(filter instanceof Filter) || isPositional(filter.predicate.expression)) return undefined;
  return indexed(filter.base.expression, filter.predicate.expression);
}

/** `base[predicate]` with an index, if the predicate is a comparison, or has one among its conjuncts, that one can answer. */
export function indexed(base: Expression, predicate: Expression): Expression | undefined {
  if (predicate instanceof And) {
    const left = predicate.left.expression, right = predicate.right.expression, { location } = predicate;
    if (isPositional(left) || isPositional(right)) return undefined;
    const first = indexed(base, left);
    if (first) return new Filter(first.at(location), right);
    return isKey(left) ? indexed(new Filter(base, left).at(location), right) : undefined;
  }
  if (!isIndexable(predicate) || base.dependencies & Depends.NEW_NODES) return undefined;
  const left = predicate.left.expression, right = predicate.right.expression;
  const [key, value] = isKey(left) ? [left, right] : [right, left];
  if (!isKey(key) || value.dependencies & NOT_IN_VALUE) return undefined;
  const varies = value.dependencies & (Depends.VARIABLES | Depends.STATE);
  return varies ? new IndexedFilter(SteadyPath.of(base) ?? base, predicate, key === left) : undefined;
}

/** What a run knows about one sequence that the filter has been applied to. */
class Acquaintance {
  /** A search that stops early counts only for the part of the sequence that it has looked at. */
  searches = 0;
  /** Undefined where some key cannot be filed that way. */
  indexes: Map<Filing, Index | undefined> | undefined = undefined;

  /** @param linkage The use of a package that the keys belong to: global variables may differ in another. */
  constructor(readonly linkage: Linkage | undefined) {}
}

/** Makes the function that gives what a run knows about a sequence, if an index could pay for that one. */
function acquaintances(): (items: Sequence, context: Context) => Acquaintance | undefined {
  const create = (): WeakMap<object, Acquaintance> => new WeakMap();
  return (items, { run, state: { linkage } }) => {
    const size = count(items);
    if (size < SHORTEST || size > LONGEST) return undefined;
    const all = run.store(create);
    let known = all.get(items as object);
    if (!known || known.linkage !== linkage) all.set(items as object, known = new Acquaintance(linkage));
    return known;
  };
}

/** Gives the positions of the items that pass the filter, or undefined if they have to be searched for. */
type LookUp = (items: Sequence, context: Context) => Positions | undefined;

/**
 * `items[key = value]` or `items[key < value]`, which indexes a sequence that it meets repeatedly. Whatever the index
 * cannot answer exactly, such as dates, mixed types and errors, is left to the ordinary filter.
 */
class IndexedFilter extends Filter {
  constructor(base: Expression, comparison: Expression, private readonly keyIsLeft: boolean) {
    super(base, comparison);
  }

  protected override label(): string {
    return this.hasSteadyBase || this.sideStep ? "indexed filter" : super.label();
  }

  /** Whether the base can give the very same sequence twice. That is known only once invariants have been hoisted. */
  private get hasSteadyBase(): boolean {
    const base = this.base.expression;
    return base instanceof SteadyPath || base instanceof SharedBySiblings ||
      !(base.dependencies & Depends.FOCUS || base.operands().some(({ role }) => role.repeated));
  }

  /** The base, if it is a walk to one side that an index can shorten. That takes the keys of nodes off the axis too. */
  private get sideStep(): AxisStep | undefined {
    const base = this.base.expression, predicate = this.predicate.expression;
    if (!isSideStep(base) || !isPlainEquality(predicate)) return undefined;
    return consultsRun((this.keyIsLeft ? predicate.left : predicate.right).expression) ? undefined : base;
  }

  override elaborateSequence(): Evaluator<Sequence> {
    if (this.sideStep) {
      const scan = this.elaborateScan();
      return (context) => {
        const nodes: Item[] = [];
        scan(context, (node) => void nodes.push(node));
        return nodes;
      };
    }
    if (!this.hasSteadyBase) return super.elaborateSequence();
    const base = this.base.expression.elaborateSequence(), search = this.elaborateSearch(), lookUp = this.lookUp();
    return (context) => {
      const items = base(context), found = lookUp(items, context), kept: Item[] = [];
      if (!found) return search(items, context);
      found.some((position) => void kept.push(itemAt(items, position)!));
      return kept;
    };
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    return this.hasSteadyBase ? firstOf(this.elaborateScan()) : super.elaborateItem();
  }

  override elaborateScan(): Scanner {
    if (this.sideStep) return indexedWalk(this.sideStep, this.lookUp(), super.elaborateScan());
    if (!this.hasSteadyBase) return super.elaborateScan();
    const base = this.base.expression.elaborateSequence(), knownOf = acquaintances(), lookUp = this.lookUp(knownOf);
    const test = this.predicate.expression.elaborateBoolean();
    return (context, visit) => {
      const items = base(context), found = lookUp(items, context);
      if (found) return found.some((position) => visit(itemAt(items, position)!) === true);
      const inner = context.loop(0);
      let seen = 0;
      const hasStopped = scan(items, (item) => {
        context.run.budget.tick();
        seen++;
        inner.item = item;
        return test(inner) && visit(item);
      });
      const known = knownOf(items, context);
      if (known) known.searches -= 1 - seen / count(items);
      return hasStopped;
    };
  }

  private lookUp(knownOf = acquaintances()): LookUp {
    let consult: ReturnType<IndexedFilter["elaborateIndexes"]> | undefined;
    return (items, context) => {
      const known = knownOf(items, context);
      if (!known || known.searches++ < SEARCHES_BEFORE_INDEXING) return undefined;
      return (consult ??= this.elaborateIndexes())(items, known.indexes ??= new Map(), context);
    };
  }

  /** The closure that finds the positions in the first index that suits the value, which it builds if need be. */
  private elaborateIndexes(): (
    items: Sequence,
    indexes: Map<Filing, Index | undefined>,
    context: Context,
  ) => Positions | undefined {
    const { left, right, operator, site } = this.predicate.expression as Comparison<string>;
    const written = relationOf(operator), relation = this.keyIsLeft ? written : CONVERSES[written];
    const [keys, values] = (this.keyIsLeft ? [left, right] : [right, left]).map(({ expression }) =>
      atomsOf(expression.elaborateSequence(), operator !== written)
    );
    const filings = filingsFor(operator, site.backwardsCompatible);
    return (items, indexes, context) => {
      const atoms = values(context);
      if (!atoms) return undefined;
      for (const [ofKey, ofValue] of filings) {
        const wanted = atoms.map(ofValue);
        if (wanted.includes(undefined)) continue;
        if (!indexes.has(ofKey)) indexes.set(ofKey, buildIndex(relation, items, keys, ofKey, context));
        const index = indexes.get(ofKey);
        if (index) return index.find(wanted as Filed[]);
      }
    };
  }
}

/** The closure that gives the atomized value of a side, or undefined if the comparison would raise an error. */
function atomsOf(evaluate: Evaluator<Sequence>, allowsMany: boolean): Evaluator<Atomic[] | undefined> {
  return (context) => {
    try {
      const atoms = atomizeToArray(evaluate(context));
      return allowsMany || atoms.length <= 1 ? atoms : undefined;
    } catch (error) {
      if (error instanceof XsltError) return undefined;
      throw error;
    }
  };
}

function buildIndex(
  relation: Relation,
  items: Sequence,
  keysOf: Evaluator<Atomic[] | undefined>,
  filing: Filing,
  context: Context,
): Index | undefined {
  const size = count(items), index = newIndex(relation, size), inner = context.loop(size);
  for (let position = 0; position < size; position++) {
    context.run.budget.tick();
    inner.item = itemAt(items, position);
    const keys = keysOf(inner);
    if (!keys) return undefined;
    for (const atom of keys) {
      const key = filing(atom);
      if (key === undefined) return undefined;
      index.add(position, key);
    }
  }
  return index;
}
