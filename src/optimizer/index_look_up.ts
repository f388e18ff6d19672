/** Builds and consults the indexes of a sequence for one comparison. */
import type { Evaluator } from "../expressions/expression.ts";
import type { Comparison } from "../expressions/operators/comparison.ts";
import { atomizeToArray } from "../model/accessors.ts";
import type { Atomic } from "../model/atomic/atomic_value.ts";
import { CONVERSES, type Relation } from "../model/atomic/relation.ts";
import { XsltError } from "../model/error.ts";
import { count, itemAt, type Sequence } from "../model/sequence.ts";
import type { Context } from "../runtime/context.ts";
import { relationOf } from "./comparisons.ts";
import { type Filed, type Filing, filingsFor, type Index, newIndex, type Positions } from "./indexes.ts";

/** The indexes of one sequence. An entry is undefined where some key cannot be filed that way. */
export type Indexes = Map<Filing, Index | undefined>;

/** Gives the positions of the items that pass the comparison, or undefined if no index can tell. */
export type IndexLookUp = (items: Sequence, indexes: Indexes, context: Context) => Positions | undefined;

/** The closure that finds the positions in the first index that suits the value, which it builds if need be. */
export function elaborateIndexLookUp(comparison: Comparison<string>, keyIsLeft: boolean): IndexLookUp {
  const { left, right, operator, site } = comparison;
  const [key, value] = keyIsLeft ? [left, right] : [right, left];
  const written = relationOf(operator), relation = keyIsLeft ? written : CONVERSES[written];
  const isGeneral = operator !== written;
  const keys = atomsOf(key.expression.elaborateSequence(), isGeneral);
  const values = atomsOf(value.expression.elaborateSequence(), isGeneral);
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
