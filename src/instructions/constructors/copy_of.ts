import type { Expression, Pusher } from "../../expressions/expression.ts";
import { Instruction } from "../../expressions/instruction.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { pushing, type Resumable } from "../../expressions/resumable/output.ts";
import { resumable } from "../../expressions/resumable/resumable.ts";
import { Depends } from "../../expressions/traits.ts";
import { located, type Location } from "../../model/error.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { XML_BASE } from "../../model/names/qname.ts";
import { count, type Item, itemAt, type Sequence, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { ATTRIBUTE, DOCUMENT, ELEMENT, PROCESSING_INSTRUCTION, TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf } from "../../model/tree/node_properties.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { SequenceType, typeOfKinds } from "../../model/types/sequence_type.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { dropMisplaced } from "../../dynamic_context/recovery.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { OpenNode } from "../../dynamic_context/streams/open_node.ts";
import type { Typing } from "../../validation/xsd/typed_nodes/typing.ts";
import { copyAccumulators } from "../components/accumulator.ts";

/** What `xsl:copy` and `xsl:copy-of` have in common. */
export interface CopyOptions {
  readonly copyNamespaces: boolean;
  /** The base URI of the instruction. */
  readonly baseUri: string | undefined;
  /** How types are validated, preserved or stripped. It is undefined where there are no types to strip. */
  readonly typing?: Typing;
}

/**
 * Gives the parentless copy that `out` has just collected what it takes over from its original: the base URI and the
 * unparsed entities. An `xml:base` attribute of the copy is relative to the instruction (XSLT 11.9.1).
 */
export function finishCopy(out: Receiver, original: XdmNode, instructionBase: string | undefined): XdmNode {
  const copy = out.items[out.items.length - 1] as XdmNode;
  const { kind, tree } = copy;
  if (kind === ELEMENT) {
    tree.baseUri = copy.attribute(XML_BASE.key) === undefined ? baseUriOf(original) : instructionBase;
  } else if (kind === PROCESSING_INSTRUCTION) tree.baseUri = baseUriOf(original);
  else if (kind === DOCUMENT) {
    const unparsedEntities = original.tree.details?.unparsedEntities;
    tree.baseUri = baseUriOf(original);
    if (unparsedEntities) tree.details = { unparsedEntities };
  }
  return copy;
}

/** A deep copy whose elements have only the namespaces that their names and attributes need. */
function copyWithoutNamespaces(node: XdmNode, out: Receiver): void {
  const { tree, row: top, kind } = node;
  const { parents } = tree;
  if (kind > ELEMENT) return out.copy(node);
  if (kind === DOCUMENT) out.startDocument();
  else out.startElement(node.name, Namespaces.NONE, false);
  if (tree.annotations) out.keepTypesOf(node);
  let open = top;
  for (let row = top + 1, end = tree.after(top); row < end; row++) {
    for (; open !== parents[row]; open = parents[open]) out.endElement();
    if (tree.kind(row) === ELEMENT) {
      open = row;
      out.startElement(tree.name(row), Namespaces.NONE, false);
      if (tree.annotations) out.keepTypesOf(new XdmNode(tree, row));
    } else out.copy(new XdmNode(tree, row));
  }
  for (; open !== top; open = parents[open]) out.endElement();
  if (kind === DOCUMENT) out.endDocument();
  else out.endElement();
}

function copyTyped(node: XdmNode, out: Receiver, copyNamespaces: boolean, typing: Typing): void {
  const original = typing.preserves ? node : withoutTypes(node);
  if (copyNamespaces) return out.copy(original);
  typing.checkWithoutNamespaces(node);
  copyWithoutNamespaces(original, out);
}

/** The same node in a tree that shares its rows but has no type annotations, to be copied from. */
function withoutTypes(node: XdmNode): XdmNode {
  if (!node.tree.annotations) return node;
  const twin = node.tree.twin();
  twin.annotations = undefined;
  return new XdmNode(twin, node.row);
}

/**
 * Maps each row of a copy to the row of its original. Validation drops whitespace and adds default values; an added
 * node is mapped to the same row as the node before it.
 */
function counterparts({ tree, row: top }: XdmNode, copy: XdmNode): Map<number, number> {
  const rows = new Map([[copy.row, top]]);
  for (let row = copy.row + 1, end = copy.tree.after(copy.row), at = top; row < end; row++) {
    const kind = copy.tree.kind(row);
    const parent = rows.get(copy.tree.parents[row]);
    let next = at + 1;
    while (next < tree.after(top) && tree.kind(next) === TEXT && (kind !== TEXT || tree.parents[next] !== parent)) {
      next++;
    }
    if (next < tree.after(top) && tree.kind(next) === kind && tree.parents[next] === parent) at = next;
    rows.set(row, at);
  }
  return rows;
}

/** Adds items to the open node, and goes on after one that it cannot take if the run recovers. */
function addContent(items: Sequence, out: Receiver, run: Run, location: Location | undefined): void {
  for (let i = 0, length = count(items); i < length; i++) {
    try {
      out.item(itemAt(items, i)!);
    } catch (error) {
      dropMisplaced(error, run, location);
    }
  }
}

/** `xsl:copy-of` (XSLT 11.9.2). */
export class CopyOf extends Instruction {
  declare readonly select: Operand;

  constructor(select: Expression, readonly options: CopyOptions & { readonly copiesAccumulators: boolean }) {
    super();
    this.select = this.operand(select, ABSORBED);
  }

  protected override inferType(): SequenceType {
    const { type } = this.select.expression;
    const { typing } = this.options;
    return typing && !typing.preserves ? new SequenceType(typeOfKinds(type.item.kinds), type.cardinality) : type;
  }

  protected override specialize(): Expression {
    const select = this.select.expression;
    return select.type.item.overlaps(Kinds.NODE) ? this : select;
  }

  protected override ownDependencies(): number {
    return Depends.NEW_NODES | (this.options.copiesAccumulators ? Depends.RUN : 0);
  }

  protected override label(): string {
    return "copy-of";
  }

  override elaboratePush(): Pusher {
    const select = this.select.expression.elaborateSequence();
    return (context, out) => this.pushCopies(select(context), context, out);
  }

  override elaborateResumable(): Resumable {
    const select = resumable(this.select.expression);
    const { copyNamespaces, typing } = this.options;
    const copyOpen = function* (node: OpenNode, { run }: Context, out: Receiver, copy: (item: Item) => void): Task {
      if (out.collecting) return copy(yield* node.whole());
      if (!typing) return yield* node.copyTo(out, copyNamespaces, copy);
      const into = typing.enter(out, node.kind, run);
      yield* node.copyTo(
        into,
        copyNamespaces,
        (part) => copyTyped(part, into, copyNamespaces, typing),
        typing.preserves,
      );
      typing.leave(into);
    };
    return pushing((context, out) => {
      const copy = (item: Item): void => this.pushCopies(item, context, out);
      return select(context, (item) => item instanceof OpenNode ? copyOpen(item, context, out, copy) : copy(item));
    });
  }

  private pushCopies(value: Sequence, context: Context, out: Receiver): void {
    const { copyNamespaces, copiesAccumulators, baseUri, typing } = this.options;
    const { location } = this;
    try {
      // Nodes that become the content of another are copied by the receiver, so they need no copy here.
      if (copyNamespaces && !out.collecting && !typing) return addContent(value, out, context.run, location);
      for (const item of toArray(value)) {
        if (!(item instanceof XdmNode)) out.item(item);
        else {
          if (typing && item.kind === ATTRIBUTE) out.copy(typing.attribute(item, context.run));
          else if (typing && item.kind <= ELEMENT) {
            const into = typing.enter(out, item.kind, context.run);
            copyTyped(item, into, copyNamespaces, typing);
            typing.leave(into);
          } else if (copyNamespaces) out.copy(item);
          else copyWithoutNamespaces(item, out);
          if (!out.collecting) continue;
          const copy = finishCopy(out, item, baseUri);
          if (copiesAccumulators) copyAccumulators(context.run, item, copy, typing && counterparts(item, copy));
        }
      }
    } catch (error) {
      throw located(error, location);
    }
  }
}
