/** The expressions that read the focus. */
import { describe, stringValue } from "../model/accessors.ts";
import { fail, type Location } from "../model/error.ts";
import type { Item } from "../model/sequence.ts";
import { XdmNode } from "../model/tree/node.ts";
import type { ItemType } from "../model/types/item_type.ts";
import { ANY_ITEM, ONE, ONE_INTEGER, SequenceType } from "../model/types/sequence_type.ts";
import { type Evaluator, Expression, type TypeChecker } from "./expression.ts";
import { type NodeFlow, RETURNS } from "./node_flow.ts";
import { RETURNS_FOCUS, type Selects, type StreamTraits } from "./resumable/stream_traits.ts";
import type { RowEvaluator } from "./row_form.ts";
import { Depends, Nodes } from "./traits.ts";

function absentFocus(reader: Expression): never {
  return fail("XPDY0002", `The context item is absent, and ${reader} needs it`, reader.location);
}

/** The error of an expression that needs a node as its context item, and has something else or nothing. */
function failForContextNode(item: Item | undefined, reader: string, location: Location | undefined): never {
  if (item === undefined) fail("XPDY0002", `The context item is absent, and ${reader} needs it`, location);
  return fail("XPTY0020", `The context item of ${reader} must be a node, but is ${describe(item)}`, location);
}

/** The closure that gives the context item to an expression that needs it to be a node. */
export function contextNodeFor(reader: Expression): Evaluator<XdmNode> {
  return ({ item }) => item instanceof XdmNode ? item : failForContextNode(item, `${reader}`, reader.location);
}

/** `.` */
export class ContextItem extends Expression {
  constructor(private focus: ItemType = ANY_ITEM) {
    super();
  }

  protected override specialize(_checker: TypeChecker, focus: ItemType): Expression {
    this.focus = focus;
    return this;
  }

  protected override inferType(): SequenceType {
    return new SequenceType(this.focus, ONE);
  }

  protected override ownDependencies(): number {
    return Depends.ITEM;
  }

  override get properties(): number {
    return Nodes.SORTED | Nodes.PEERS | Nodes.IN_SUBTREE | Nodes.IN_TREE;
  }

  protected override label(): string {
    return ".";
  }

  override toString(): string {
    return ".";
  }

  override elaborateItem(): Evaluator<Item> {
    return (context) => context.item ?? absentFocus(this);
  }

  override elaborateString(): Evaluator<string> {
    return (context) => stringValue(context.item ?? absentFocus(this));
  }

  override elaborateRowString(): RowEvaluator<string> {
    return (tree, row) => tree.stringValue(row);
  }

  override get isContextItem(): boolean {
    return true;
  }

  override streamTraits(): StreamTraits {
    return RETURNS_FOCUS;
  }

  override elaborateSelects(): Selects {
    return (node, isOrigin) => isOrigin(node);
  }

  override flow(): NodeFlow {
    return { focus: RETURNS };
  }
}

/** What `position()` and `last()` have in common. */
abstract class FocusNumber extends Expression {
  protected override inferType(): SequenceType {
    return ONE_INTEGER;
  }

  abstract override elaborateItem(): Evaluator<number>;

  override elaborateNumber(): Evaluator<number> {
    return this.elaborateItem();
  }
}

/** `position()`. */
export class ContextPosition extends FocusNumber {
  protected override ownDependencies(): number {
    return Depends.POSITION;
  }

  protected override label(): string {
    return "position";
  }

  override elaborateItem(): Evaluator<number> {
    return (context) => context.item === undefined ? absentFocus(this) : context.position;
  }
}

/** `last()`. */
export class ContextSize extends FocusNumber {
  protected override ownDependencies(): number {
    return Depends.SIZE;
  }

  protected override label(): string {
    return "last";
  }

  override elaborateItem(): Evaluator<number> {
    return (context) => context.item === undefined ? absentFocus(this) : context.size;
  }
}
