import type { Evaluator, Expression, Scanner } from "../expressions/expression.ts";
import { Filter, isPositional } from "../expressions/filter.ts";
import type { Comparison } from "../expressions/comparison.ts";
import { And } from "../expressions/logic.ts";
import { Depends } from "../expressions/traits.ts";
import { atomizeToArray } from "../model/accessors.ts";
import type { Atomic } from "../model/atomic_value.ts";
import { XsltError } from "../model/error.ts";
import { Double, parseDouble } from "../model/floating.ts";
import { count, EMPTY, head, type Item, itemAt, scan, type Sequence } from "../model/sequence.ts";
import { UntypedAtomic } from "../model/strings.ts";
import type { Context } from "../runtime/context.ts";
import { isPlainEquality } from "./comparisons.ts";
import { SteadyPath } from "./steady_path.ts";

/** A shorter sequence is searched, and so is a longer one the first few times. A huge one is most likely a range. */
const SHORTEST = 16, LONGEST = 10_000_000, SEARCHES_BEFORE_INDEXING = 2;
const NOT_IN_VALUE = Depends.FOCUS | Depends.ROOT | Depends.EFFECTS | Depends.NEW_NODES;

/** Whether the value of a side is settled by the context item alone. */
function isKey({ dependencies }: Expression): boolean {
  return (dependencies & ~Depends.ROOT) === Depends.ITEM;
}

export function indexFilter(filter: Expression): Expression | undefined {
  if (!(filter instanceof Filter)) return undefined;
  const base = filter.base.expression, predicate = filter.predicate.expression;
  return base.dependencies & Depends.NEW_NODES || isPositional(predicate)
    ? undefined
    : indexed(base, predicate, filter);
}

function indexed(base: Expression, predicate: Expression, original: Filter): Expression | undefined {
  if (predicate instanceof And) {
    const right = predicate.right.expression;
    const first = isPositional(right) ? undefined : indexed(base, predicate.left.expression, original);
    return first && new Filter(first.at(original.location), right);
  }
  if (!isPlainEquality(predicate)) return undefined;
  const left = predicate.left.expression, right = predicate.right.expression;
  const [key, value] = isKey(left) ? [left, right] : [right, left];
  if (!isKey(key) || value.dependencies & NOT_IN_VALUE) return undefined;
  const varies = value.dependencies & (Depends.VARIABLES | Depends.STATE);
  return varies ? new IndexedFilter(SteadyPath.of(base) ?? base, predicate, key === left) : undefined;
}

/** How an atomic value is filed, or undefined if comparing it takes more than `===` on the result. */
type Filing = (value: Atomic) => string | number | undefined;

const asString: Filing = (value) =>
  typeof value === "string" ? value : value instanceof UntypedAtomic ? value.value : undefined;
const asNumber: Filing = (value) =>
  typeof value === "number" ? value : value instanceof Double ? value.value : undefined;
/** Against a number, a general comparison casts an untyped value. */
const asCastNumber: Filing = (value) => value instanceof UntypedAtomic ? parseDouble(value.value) : asNumber(value);

/** The positions, counted from 0, of the items that have each key. */
type Index = Map<string | number, number[]>;

/** What a run knows about one sequence that the filter has been applied to. */
class Acquaintance {
  searches = 0;
  /** Undefined where some key cannot be filed that way. */
  readonly indexes = new Map<Filing, Index | undefined>();
}

/**
 * `items[key = value]`, which indexes a sequence that it meets repeatedly. Whatever the index cannot answer exactly, such
 * as dates, mixed types and errors, is left to the ordinary filter.
 */
class IndexedFilter extends Filter {
  constructor(base: Expression, comparison: Expression, private readonly keyIsLeft: boolean) {
    super(base, comparison);
  }

  protected override label(): string {
    return this.hasSteadyBase ? "indexed filter" : super.label();
  }

  /** Whether the base can give the very same sequence twice. That is known only once invariants have been hoisted. */
  private get hasSteadyBase(): boolean {
    const base = this.base.expression;
    return base instanceof SteadyPath ||
      !(base.dependencies & Depends.FOCUS || base.operands().some(({ role }) => role.repeated));
  }

  override elaborateSequence(): Evaluator<Sequence> {
    if (!this.hasSteadyBase) return super.elaborateSequence();
    const base = this.base.expression.elaborateSequence(), search = this.elaborateSearch();
    const create = (): WeakMap<object, Acquaintance> => new WeakMap();
    let lookUp: ReturnType<IndexedFilter["elaborateLookUp"]> | undefined;
    return (context) => {
      const items = base(context), size = count(items);
      if (size < SHORTEST || size > LONGEST) return search(items, context);
      const all = context.run.store(create);
      let known = all.get(items as object);
      if (!known) all.set(items as object, known = new Acquaintance());
      if (known.searches++ < SEARCHES_BEFORE_INDEXING) return search(items, context);
      return (lookUp ??= this.elaborateLookUp())(items, known, context) ?? search(items, context);
    };
  }

  override elaborateItem(): Evaluator<Item | undefined> {
    if (!this.hasSteadyBase) return super.elaborateItem();
    const sequence = this.elaborateSequence();
    return (context) => head(sequence(context));
  }

  override elaborateScan(): Scanner {
    if (!this.hasSteadyBase) return super.elaborateScan();
    const sequence = this.elaborateSequence();
    return (context, visit) => scan(sequence(context), visit);
  }

  private elaborateLookUp(): (items: Sequence, known: Acquaintance, context: Context) => Sequence | undefined {
    const { left, right, operator } = this.predicate.expression as Comparison<string>, isGeneral = operator === "=";
    const [key, value] = (this.keyIsLeft ? [left, right] : [right, left]).map(({ expression }) =>
      atomsOf(expression.elaborateSequence(), isGeneral)
    );
    return (items, { indexes }, context) => {
      const values = value(context);
      if (!values) return undefined;
      const filing = values.every((atom) => asString(atom) !== undefined)
        ? asString
        : values.every((atom) => asNumber(atom) !== undefined) && (isGeneral ? asCastNumber : asNumber);
      if (!filing) return undefined;
      if (!indexes.has(filing)) indexes.set(filing, buildIndex(items, key, filing, context));
      const index = indexes.get(filing);
      if (!index) return undefined;
      const lists = values.map((atom) => index.get(filing(atom)!) ?? []);
      const positions = lists.length === 1 ? lists[0] : [...new Set(lists.flat())].sort((a, b) => a - b);
      return positions.length === 0 ? EMPTY : positions.map((position) => itemAt(items, position)!);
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
  items: Sequence,
  keysOf: Evaluator<Atomic[] | undefined>,
  filing: Filing,
  context: Context,
): Index | undefined {
  const index: Index = new Map(), size = count(items), inner = context.loop(size);
  for (let position = 0; position < size; position++) {
    context.run.budget.tick();
    inner.item = itemAt(items, position);
    const keys = keysOf(inner);
    if (!keys) return undefined;
    for (const atom of keys) {
      const key = filing(atom);
      if (key === undefined) return undefined;
      const positions = index.get(key);
      if (positions) {
        if (positions.at(-1) !== position) positions.push(position);
      } else if (!Number.isNaN(key)) index.set(key, [position]);
    }
  }
  return index;
}
