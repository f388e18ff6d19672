import { type Evaluator, Expression, type TypeChecker } from "../../../expressions/expression.ts";
import type { Role } from "../../../expressions/operand.ts";
import { Depends } from "../../../expressions/traits.ts";
import type { Item } from "../../../model/sequence.ts";
import { ATTRIBUTE } from "../../../model/tree/columns.ts";
import { XdmNode } from "../../../model/tree/node.ts";
import type { Tree } from "../../../model/tree/tree.ts";
import type { ItemType } from "../../../model/types/item_type.ts";
import { ONE_BOOLEAN, type SequenceType } from "../../../model/types/sequence_type.ts";
import type { Context } from "../../../dynamic_context/context.ts";

/** @internal Tells whether an item matches a pattern. */
export type Matcher = (item: Item, context: Context) => boolean;
/** Tells whether a node matches a pattern, given its tree and row so that no handle need be made. */
export type RowMatcher = (tree: Tree, row: number, context: Context) => boolean;

/** A term that is part of another. */
export const SUBPATTERN: Role = { usage: "inspection", fixed: true, conditional: true, errorBarrier: true };
/** An XPath expression inside a pattern. */
export const IN_PATTERN: Role = {
  newFocus: true,
  newState: true,
  repeated: true,
  conditional: true,
  errorBarrier: true,
};

/** The `height` of a term that selects the same nodes from every origin. */
export const ROOTED = -1;

/** A part of a pattern. */
export abstract class PatternTerm extends Expression {
  /** A type that every matching item has. */
  abstract get itemType(): ItemType;

  abstract matcher(): Matcher;

  /** The default priority (XSLT 6.5). */
  get priority(): number {
    return 0.5;
  }

  /** Whether every item of `itemType` matches. */
  get isTypeTest(): boolean {
    return false;
  }

  /** The key of the one name that the parent of a matching node has, if there is one. */
  get parentKey(): string | undefined {
    return undefined;
  }

  /** Predicates that a matching node must pass, wherever it stands among its siblings. */
  get conditions(): readonly Expression[] {
    return [];
  }

  /** The operands of a union, or else the term itself. */
  get alternatives(): readonly PatternTerm[] {
    return [this];
  }

  get hasExpressions(): boolean {
    return this.operands().some(({ expression }) => !(expression instanceof PatternTerm) || expression.hasExpressions);
  }

  /** The static type of the context item of the term's expressions. */
  protected get focusType(): ItemType {
    return this.itemType;
  }

  protected override inferType(): SequenceType {
    return ONE_BOOLEAN;
  }

  protected override ownDependencies(): number {
    return Depends.ITEM;
  }

  override typeCheck(checker: TypeChecker): Expression {
    for (const operand of this.operands()) operand.expression = operand.expression.typeCheck(checker, this.focusType);
    this.invalidate();
    return this;
  }

  override elaborateItem(): Evaluator<Item> {
    const matches = this.matcher();
    return (context) => matches(context.requireItem(), context);
  }
}

/**
 * A part of a selection pattern. Read as an expression it selects nodes from an origin; matching goes the other way,
 * from a node up to the origins that would select it.
 */
export abstract class NodeTerm extends PatternTerm {
  /** How many parents lie between a matching node and its origin, if that is always the same number; or `ROOTED`. */
  abstract get height(): number | undefined;

  /** Whether it selects only its origin and nodes under it. */
  get isDownward(): boolean {
    return this.height !== ROOTED &&
      this.operands().every(({ expression }) => !(expression instanceof NodeTerm) || expression.isDownward);
  }

  /**
   * Elaborates to a test of whether the term selects a node from some origin.
   * @param origin What the origin must match. Undefined for the start of a pattern, where any will do, and where a
   *   step also selects a node that has no parent (XSLT 5.5.3).
   */
  abstract from(origin: RowMatcher | undefined): RowMatcher;

  /** The equivalent expression, which takes over the operands. Only for a term that is not yet type-checked. */
  abstract toExpression(startsPattern: boolean): Expression;

  override matcher(): Matcher {
    const matches = this.from(undefined);
    return (item, context) => item instanceof XdmNode && matches(item.tree, item.row, context);
  }
}

/** Whether a node has a parent that matches. */
export function parentMatches(matches: RowMatcher, tree: Tree, row: number, context: Context): boolean {
  const parent = tree.parents[row];
  if (parent >= 0) return matches(tree, parent, context);
  return tree.owner !== undefined && matches(tree.owner.tree, tree.owner.row, context);
}

/** For a rooted term in the middle of a path, such as `a/($v)`: also demands an origin anywhere in the node's tree. */
export function withOriginInTree(matches: RowMatcher, origin: RowMatcher | undefined): RowMatcher {
  if (!origin) return matches;
  return (tree, row, context) => matches(tree, row, context) && someNodeMatches(origin, tree, context);
}

/** Whether any node of a tree matches. */
export function someNodeMatches(matches: RowMatcher, tree: Tree, context: Context): boolean {
  const whole = tree.owner?.tree ?? tree;
  for (let row = whole.root, end = whole.after(row); row < end; row++) if (matches(whole, row, context)) return true;
  return false;
}

/** The row of the next attribute or child of the same parent, or -1. */
export function nextInParent(tree: Tree, row: number): number {
  const parent = tree.parents[row];
  const next = tree.after(row);
  return next < (parent >= 0 ? tree.ends[parent] : tree.owner ? tree.names.length : 0) ? next : -1;
}

/** The row of the previous attribute or child of the same parent, or -1. */
export function previousInParent(tree: Tree, row: number): number {
  const { parents } = tree;
  const parent = parents[row];
  if (parent < 0) return tree.owner ? row - 1 : -1;
  if (--row === parent) return -1;
  while (parents[row] !== parent) row = parents[row];
  return row;
}

/** The origins that the start of a pattern has: those that `root(.)//` reaches. */
export const ANY_ORIGIN: RowMatcher = (tree, row) => !isAttached(tree, row);

/** Whether the node is an attribute or namespace of an element, which no downward axis reaches. */
export function isAttached(tree: Tree, row: number): boolean {
  return tree.owner !== undefined || (tree.kind(row) === ATTRIBUTE && tree.parents[row] >= 0);
}
