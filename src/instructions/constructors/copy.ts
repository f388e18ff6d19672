import type { Expression, Pusher, TypeChecker } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import { INSPECTS, NO_FLOW, type NodeFlow } from "../../expressions/node_flow.ts";
import { ONLY_SETS_FOCUS, type Operand, type Role } from "../../expressions/operand.ts";
import { resumableLoop } from "../../expressions/resumable/operands.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { NO_TRAITS, type StreamTraits } from "../../expressions/resumable/stream_traits.ts";
import { Depends } from "../../expressions/traits.ts";
import { located } from "../../model/error.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import type { Item } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { ATTRIBUTE, DOCUMENT, ELEMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import type { ItemType } from "../../model/types/item_type.ts";
import { ANY_ITEM, ONE, OPTIONAL, SequenceType, typeOfKinds } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { dropMisplaced } from "../../dynamic_context/recovery.ts";
import { type CopyOptions, finishCopy } from "./copy_of.ts";

const OPTIONAL_ITEM = new SequenceType(ANY_ITEM, OPTIONAL);

/** `xsl:copy` (XSLT 11.9.1). */
export class Copy extends Instruction {
  declare readonly select: Operand | undefined;
  /** Evaluated for a document or element. */
  declare private readonly content: Operand;
  /** Evaluated for an element, before the content. */
  declare private readonly attributeSets: Operand | undefined;
  private focus: ItemType = ANY_ITEM;

  constructor(
    select: Expression | undefined,
    attributeSets: Expression | undefined,
    content: Expression,
    private readonly options: CopyOptions & { readonly inheritNamespaces: boolean },
  ) {
    super();
    const required = { type: OPTIONAL_ITEM, subject: "The select attribute of xsl:copy", code: "XTTE3180" };
    const role: Role = { newFocus: select !== undefined, conditional: true, usage: "absorption" };
    this.select = select && this.operand(select, { ...ONLY_SETS_FOCUS, required });
    this.attributeSets = attributeSets && this.operand(attributeSets, role);
    this.content = this.operand(content, role);
  }

  protected override specialize(_: TypeChecker, focus: ItemType): Expression {
    this.focus = focus;
    return this;
  }

  protected override inferType(): SequenceType {
    const { item, cardinality } = this.select?.expression.type ?? new SequenceType(this.focus, ONE);
    return new SequenceType(typeOfKinds(item.kinds), cardinality);
  }

  protected override ownDependencies(): number {
    return Depends.NEW_NODES | (this.select ? 0 : Depends.ITEM);
  }

  protected override label(): string {
    return "copy";
  }

  /** The content, if this instruction only wraps it in an element with the name and namespaces of the context node. */
  get plainContent(): Expression | undefined {
    const { copyNamespaces, inheritNamespaces, typing } = this.options;
    return copyNamespaces && inheritNamespaces && !typing && !this.attributeSets ? this.content.expression : undefined;
  }

  override elaboratePush(): Pusher {
    const copy = this.elaborateCopy();
    const select = this.select?.expression.elaborateItem();
    if (!select) return copy;
    return (context, out) => {
      const item = select(context);
      if (item !== undefined) copy(context.focusOn(item), out);
    };
  }

  /** Elaborates to a copy of the context item. */
  private elaborateCopy(): Pusher {
    const content = this.content.expression.elaboratePush();
    const sets = this.attributeSets?.expression.elaboratePush();
    const { copyNamespaces, inheritNamespaces, baseUri, typing } = this.options;
    if (typing) return (context, out) => this.copyTyped(sets, content, context, out);
    return (context, out) => {
      const item = context.item;
      if (!(item instanceof XdmNode)) return this.copyLeaf(item, context, out);
      const kind = item.kind;
      if (kind === ELEMENT) {
        out.startElement(item.name, copyNamespaces ? item.namespaces : Namespaces.NONE, inheritNamespaces);
        if (sets) sets(context, out);
        content(context, out);
        out.endElement();
      } else if (kind === DOCUMENT) {
        out.startDocument();
        content(context, out);
        out.endDocument();
      } else this.copyLeaf(item, context, out);
      if (out.collecting) finishCopy(out, item, baseUri);
    };
  }

  private copyTyped(sets: Pusher | undefined, content: Pusher, context: Context, out: Receiver): void {
    const { item } = context;
    if (!(item instanceof XdmNode)) return this.copyLeaf(item, context, out);
    if (item.kind <= ELEMENT) {
      const into = this.open(item, context, out);
      if (sets && item.kind === ELEMENT) sets(context, into);
      content(context, into);
      this.close(item, into);
    } else this.copyLeaf(this.typedLeaf(item, context), context, out);
    if (out.collecting) finishCopy(out, item, this.options.baseUri);
  }

  /** The node to copy in place of one that has no content. */
  private typedLeaf(node: XdmNode, { run }: Context): XdmNode {
    const { typing } = this.options;
    try {
      return typing && node.kind === ATTRIBUTE ? typing.attribute(node, run) : node;
    } catch (error) {
      throw located(error, this.location);
    }
  }

  /** Opens the copy of a document or an element, and returns the receiver for its content. */
  private open(node: XdmNode, { run }: Context, out: Receiver): Receiver {
    const { copyNamespaces, inheritNamespaces, typing } = this.options;
    const { kind } = node;
    const into = typing?.enter(out, kind, run) ?? out;
    if (kind === DOCUMENT) into.startDocument();
    else into.startElement(node.name, copyNamespaces ? node.namespaces : Namespaces.NONE, inheritNamespaces);
    typing?.opened(into, kind);
    return into;
  }

  private close({ kind }: XdmNode, into: Receiver): void {
    if (kind === DOCUMENT) into.endDocument();
    else into.endElement();
    this.options.typing?.leave(into);
  }

  /** Copies an item that has no content. */
  private copyLeaf(item: Item | undefined, { run }: Context, out: Receiver): void {
    if (item === undefined) throw this.error("XTTE0945", "xsl:copy has no select attribute, and no context item");
    try {
      if (item instanceof XdmNode) out.copy(item);
      else out.item(item);
    } catch (error) {
      dropMisplaced(error, run, this.location);
    }
  }

  override streamTraits(): StreamTraits {
    return NO_TRAITS;
  }

  override elaborateResumable(): Resumable {
    const select = this.select && resumableLoop(this.select, false);
    const sets = this.attributeSets && resumable(this.attributeSets.expression);
    const content = resumable(this.content.expression);
    const copy = (context: Context, out: Receiver): Task => this.resumeCopy(sets, content, context, out);
    return pushing(select ? (context, out) => select(context, (item) => copy(context.focusOn(item), out)) : copy);
  }

  private *resumeCopy(sets: Resumable | undefined, content: Resumable, context: Context, out: Receiver): Task {
    const { item } = context;
    const { baseUri } = this.options;
    if (!(item instanceof XdmNode)) return this.copyLeaf(item, context, out);
    if (item.kind <= ELEMENT) {
      const into = this.open(item, context, out);
      if (sets && item.kind === ELEMENT) yield* sets(context, into);
      yield* content(context, into);
      this.close(item, into);
    } else this.copyLeaf(this.typedLeaf(item, context), context, out);
    if (out.collecting) finishCopy(out, item, baseUri);
  }

  override flow(): NodeFlow {
    return this.select ? NO_FLOW : { focus: INSPECTS };
  }
}
