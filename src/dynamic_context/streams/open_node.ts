import { describe } from "../../model/accessors.ts";
import { juteCode, XsltError } from "../../model/error.ts";
import type { Receiver } from "../../model/events/receiver.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import type { Item } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import { ATTRIBUTE } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { Kinds } from "../../model/types/item_type.ts";
import { ANY_NODE, type NodeType } from "../../model/types/node_type.ts";
import { joinSegments } from "./joining.ts";
import type { Pin, StreamedDocument } from "./streamed_document.ts";
import type { PlacedSegment, SpanningNode } from "./placed_segment.ts";

/** Takes the next item of a sequence. It returns a task if it has more to do than it can do at once. */
export type Consumer = (item: Item) => Task<unknown> | void;

/**
 * A handle on a document or element of which only the start has been read. As an ordinary node it has its name, its
 * attributes and its ancestors, but only some of its content; the methods here give all of that, once.
 */
export class OpenNode extends XdmNode {
  private built: XdmNode | undefined = undefined;

  constructor(
    private readonly document: StreamedDocument,
    private readonly segment: PlacedSegment,
    readonly level: number,
  ) {
    super(segment.tree, segment.openAtEnd[level]);
  }

  private get span(): SpanningNode {
    return this.segment.spans.get(this.row)!;
  }

  /** Reads its children, and hands on those that pass the test. */
  *readChildren(test: NodeType, consume: Consumer): Task {
    const { document, level } = this;
    let segment = this.firstSegment();
    let parent = this.row;
    let row = this.tree.afterAttributes(parent);
    for (;;) {
      const { tree, openAtEnd } = segment;
      for (const end = tree.after(parent); row < end; row = tree.after(row)) {
        if (!test.matchesRow(tree, row)) continue;
        const task = consume(
          row === openAtEnd[level + 1] ? new OpenNode(document, segment, level + 1) : new XdmNode(tree, row),
        );
        if (task) yield* task;
      }
      // A document has one element, so a search for that need not wait for the end.
      if (openAtEnd[level] !== parent || (level === 0 && openAtEnd.length > 1 && test.within(Kinds.ELEMENT))) return;
      segment = yield* document.after(segment);
      parent = segment.openAtStart[level];
      // A child that began in an earlier segment has been passed to the consumer already.
      row = level + 1 < segment.openAtStart.length ? segment.tree.after(segment.openAtStart[level + 1]) : segment.first;
    }
  }

  /** Reads its descendants likewise. What the consumer reads of one stays in memory, as it may hold further ones. */
  *readDescendants(test: NodeType, consume: Consumer, orSelf: boolean): Task {
    const { document, level } = this;
    let segment = this.firstSegment();
    let top = this.row;
    let row = orSelf ? top : top + 1;
    const pin: Pin = { index: segment.index };
    document.pins.add(pin);
    try {
      for (;;) {
        const { tree, openAtEnd, spans } = segment;
        for (const end = tree.after(top); row < end; row++) {
          if (tree.kind(row) === ATTRIBUTE || !test.matchesRow(tree, row)) continue;
          const task = consume(
            spans.has(row) ? new OpenNode(document, segment, openAtEnd.indexOf(row)) : new XdmNode(tree, row),
          );
          if (task) yield* task;
        }
        if (openAtEnd[level] !== top) return;
        segment = yield* document.after(segment);
        pin.index = segment.index;
        top = segment.openAtStart[level];
        row = segment.first;
      }
    } finally {
      document.pins.delete(pin);
    }
  }

  /** Reads on to its end, unless that has been read. */
  *readToEnd(): Task {
    while (!this.span.hasEnded) yield* this.document.advance();
  }

  /** Reads on to its end, and gives an ordinary handle on it for code that reads nothing under it. */
  *ended(): Task<XdmNode> {
    yield* this.readToEnd();
    return new XdmNode(this.tree, this.row);
  }

  /** The same node in a tree that has all its content. */
  *whole(): Task<XdmNode> {
    const { document, level } = this;
    if (this.built) return this.built;
    const segments = [this.firstSegment()];
    for (let last = segments[0], row = this.row; last.openAtEnd[level] === row; row = last.openAtStart[level]) {
      last = yield* document.after(last);
      document.checkHeldFrom(segments[0]);
      segments.push(last);
    }
    return this.built = joinSegments(segments, level, document.listener);
  }

  /** Copies it into the content of a node. @param copy Copies a node under it that is whole. */
  *copyTo(out: Receiver, withNamespaces: boolean, copy: (node: XdmNode) => void, keepsTypes = true): Task {
    if (this.level === 0) out.startDocument();
    else out.startElement(this.name, withNamespaces ? this.namespaces : Namespaces.NONE, false);
    if (keepsTypes) out.keepTypesOf(this);
    this.attributes().forEach(copy);
    yield this.readChildren(
      ANY_NODE,
      (child) => child instanceof OpenNode ? child.copyTo(out, withNamespaces, copy) : copy(child as XdmNode),
    );
    if (this.level === 0) out.endDocument();
    else out.endElement();
  }

  private firstSegment(): PlacedSegment {
    return this.document.isReadableFrom(this.segment) ? this.segment : failAsAlreadyStreamed(describe(this));
  }
}

/** Gives an item that can be kept and read in any way: an open node is built whole, and any other item is unchanged. */
export function* wholeOf(item: Item): Task<Item> {
  return item instanceof OpenNode ? yield* item.whole() : item;
}

/** The error for a second reading of a feed, which the analysis should have ruled out. */
export function failAsAlreadyStreamed(what: string): never {
  const description =
    `The content of ${what} is needed again after it has been streamed. Bind a copy-of() it to a variable`;
  throw new XsltError(juteCode("streaming"), description).escapeTo(0);
}
