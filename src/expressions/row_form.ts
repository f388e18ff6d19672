/**
 * The row form: closures that are given their context node as a tree and a row, so that a predicate or a pattern needs
 * neither a node handle nor a new `Context` for each node that it looks at.
 *
 * Such a closure reads the variables of the `Context` that it is given, but never its focus. The row is never that of a
 * namespace node, whose axes continue in another tree. A class writes the form where it can do without the focus, and
 * the functions here give every other expression the focus that it needs.
 */
import type { Item } from "../model/sequence.ts";
import { NAME_SHIFT } from "../model/tree/columns.ts";
import type { QName } from "../model/names/qname.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { Tree } from "../model/tree/tree.ts";
import type { Context } from "../dynamic_context/context.ts";
import type { Evaluator, Expression } from "./expression.ts";
import { Depends } from "./traits.ts";

/** @internal Computes a value of an expression whose context node is a row of a tree. */
export type RowEvaluator<T> = (tree: Tree, row: number, context: Context) => T;
/** @internal Computes the effective boolean value of an expression whose context node is a row of a tree. */
export type RowTest = RowEvaluator<boolean>;

/**
 * @internal A test that two strings are the same, of which only one depends on the row, as in `name() = name($x)`. A
 * loop over rows evaluates the other once.
 */
export interface RowEquality {
  readonly own: RowEvaluator<string | undefined>;
  readonly wanted: Evaluator<string | undefined>;
}

/** Whether the row form can take this item as its context node. */
export function isRow(item: unknown): item is XdmNode {
  return item instanceof XdmNode && item.tree.owner === undefined;
}

/** Whether the value of an expression is the same for any focus. */
export function ignoresFocus({ dependencies }: Expression): boolean {
  return (dependencies & (Depends.FOCUS | Depends.ROOT)) === 0;
}

/** The row form of any closure of an expression that reads neither the context position nor the size. */
function onRows<T>(expression: Expression, evaluate: Evaluator<T>): RowEvaluator<T> {
  return ignoresFocus(expression) ? (_tree, _row, context) => evaluate(context) : withFocus(evaluate);
}

/** Evaluates a closure with the row as its singleton focus. Here the row may be that of a namespace node too. */
export function withFocus<T>(evaluate: Evaluator<T>): RowEvaluator<T> {
  return (tree, row, context) => evaluate(context.focusOn(new XdmNode(tree, row)));
}

/** The effective boolean value, in row form, of an expression that reads neither the context position nor the size. */
export function rowTestOf(expression: Expression): RowTest {
  const test = expression.elaborateRowTest() ?? onRows(expression, expression.elaborateBoolean());
  return expression.dependencies === Depends.ITEM && readsOnlyName(expression) ? rememberedByName(test) : test;
}

/** The string of the first item, in row form, of an expression that reads neither the context position nor the size. */
export function rowStringOf(expression: Expression): RowEvaluator<string | undefined> {
  return expression.elaborateRowString() ?? onRows(expression, expression.elaborateString());
}

/**
 * The ordinary closure for a row form, so that a class need not write its meaning twice.
 * @param elaborateOtherwise Elaborates the closure for any other context item, which is seldom needed.
 */
export function onContextNode<T>(evaluate: RowEvaluator<T>, elaborateOtherwise: () => Evaluator<T>): Evaluator<T> {
  let otherwise: Evaluator<T> | undefined;
  return (context) => {
    const item: Item | undefined = context.item;
    return isRow(item) ? evaluate(item.tree, item.row, context) : (otherwise ??= elaborateOtherwise())(context);
  };
}

/** Whether all that an expression reads of the context node is its name, as `ends-with(name(), "Amount")` does. */
function readsOnlyName(expression: Expression): boolean {
  if (ignoresFocus(expression) || expression.readsNameOfFocus) return true;
  return !expression.readsFocus &&
    expression.operands().every(({ expression, role }) => !role.newFocus && readsOnlyName(expression));
}

const REMEMBERED_NAMES = 128;

/** Keeps the answers for recent names. A name's index in its tree, modulo the size, picks the entry. */
function rememberedByName(test: RowTest): RowTest {
  const names: (QName | undefined)[] = [];
  const answers: boolean[] = [];
  return (tree, row, context) => {
    const index = tree.tags[row] >>> NAME_SHIFT;
    const name = tree.names[index];
    const place = index % REMEMBERED_NAMES;
    while (names.length <= place) {
      names.push(undefined);
      answers.push(false);
    }
    const known = names[place];
    if (known !== name && !(known?.key === name.key && known.prefix === name.prefix)) {
      answers[place] = test(tree, row, context);
    }
    names[place] = name;
    return answers[place];
  };
}
