/** Builds and consults the indexes of a sequence for one predicate. */
import type { Evaluator, Expression } from "../../expressions/expression.ts";
import { NodeComparison } from "../../expressions/operators/node_comparison.ts";
import { atomizeToArray } from "../../model/accessors.ts";
import type { Atomic } from "../../model/atomic/atomic_value.ts";
import { CONVERSES, type Relation } from "../../model/atomic/relation.ts";
import { XsltError } from "../../model/error.ts";
import { count, itemAt, type Sequence, toArray } from "../../model/sequence.ts";
import { identityKey, type XdmNode } from "../../model/tree/node.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { alternativesOf, type Indexable, relationOf, sidesOf } from "../comparisons.ts";
import { encodingsFor, type IndexKey, type KeyEncoding } from "./key_encodings.ts";
import { type Index, newIndex, type Positions, unionOf } from "./indexes.ts";

/** The indexes of one sequence for one comparison. An entry is undefined if its encoding cannot represent some key. */
type IndexesByEncoding = Map<KeyEncoding, Index | undefined>;

/** The indexes of one sequence, for each alternative of the predicate. */
export type Indexes = IndexesByEncoding[];

/** Gives the positions of the items that pass the test, or undefined if no index can tell. */
export type IndexLookUp<I = Indexes> = (items: Sequence, indexes: I, context: Context) => Positions | undefined;

export function elaborateIndexLookUp(predicate: Expression): IndexLookUp {
  // Since the filter was made, another rewrite may have taken an alternative away.
  const lookUps = alternativesOf(predicate)?.map(elaborateAlternative);
  if (!lookUps) return () => undefined;
  return (items, indexes, context) => {
    while (indexes.length < lookUps.length) indexes.push(new Map());
    const found = lookUps.map((lookUp, i) => lookUp(items, indexes[i], context));
    return found.includes(undefined) ? undefined : unionOf(found as Positions[]);
  };
}

/** The closure that finds the positions in the first index that suits the value, which it builds if need be. */
function elaborateAlternative(comparison: Indexable): IndexLookUp<IndexesByEncoding> {
  const [key, value] = sidesOf(comparison);
  const isIdentity = comparison instanceof NodeComparison;
  const operator = isIdentity ? "eq" : comparison.operator;
  const written = relationOf(operator);
  const relation = key === comparison.left.expression ? written : CONVERSES[written];
  const [keys, values] = [key, value].map((side) =>
    atomsOf(isIdentity ? identitiesOf(side) : side.elaborateSequence(), operator !== written)
  );
  const encodings = encodingsFor(operator, !isIdentity && comparison.site.backwardsCompatible);
  return (items, indexes, context) => {
    const atoms = values(context);
    if (!atoms) return undefined;
    for (const [encodeKey, encodeValue] of encodings) {
      const wanted = atoms.map((atom) => encodeValue(atom, context.run.timezone));
      if (wanted.includes(undefined)) continue;
      if (!indexes.has(encodeKey)) indexes.set(encodeKey, buildIndex(relation, items, keys, encodeKey, context));
      const index = indexes.get(encodeKey);
      if (index) return index.find(wanted as IndexKey[]);
    }
  };
}

/** The closure that gives, for a side of `is`, a string that is equal only for the same node. */
function identitiesOf(side: Expression): Evaluator<Sequence> {
  const nodes = side.elaborateSequence();
  return (context) => toArray(nodes(context)).map((node) => identityKey(node as XdmNode));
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
  encode: KeyEncoding,
  context: Context,
): Index | undefined {
  const size = count(items);
  const index = newIndex(relation, size);
  const inner = context.loop(size);
  for (let position = 0; position < size; position++) {
    context.run.budget.tick();
    inner.item = itemAt(items, position);
    const keys = keysOf(inner);
    if (!keys) return undefined;
    for (const atom of keys) {
      const key = encode(atom, context.run.timezone);
      if (key === undefined) return undefined;
      index.add(position, key);
    }
  }
  return index;
}
