/** Records what some instructions push, so that conditional content can be passed on while they are still running. */
import { Receiver } from "../../model/events/receiver.ts";
import { type Rollback, Sink } from "../../model/events/sink.ts";
import { type Item, toArray } from "../../model/sequence.ts";
import type { Task } from "../../model/task.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import { ATTRIBUTE, COMMENT, NAMESPACE, PROCESSING_INSTRUCTION, TEXT } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { leafNode } from "../../model/tree/small_trees.ts";
import type { Resumable } from "../../expressions/resumable/output.ts";
import type { Context } from "../../dynamic_context/context.ts";
import { ResultSet } from "../results/result_set.ts";
import { abandon, advanceUntil } from "../../dynamic_context/tasks/coroutines.ts";
import { Fiber } from "../../dynamic_context/tasks/fiber.ts";

/** A whole item, or one event in a node that is being made. */
export interface Piece {
  /** A `"tag"` piece is an attribute of the node that has just been opened. */
  readonly role: "whole" | "open" | "tag" | "close";
  /** For a whole piece, the item. Text has none, since it is never empty. */
  readonly item?: Item;
  /** Whether it opens or closes a document node. */
  readonly isDocument?: boolean;
  send(out: Receiver): void;
}

export function pieceOf(item: Item): Piece {
  return { role: "whole", item, send: (out) => out.item(item) };
}

class RecordingSink extends Sink {
  readonly pieces: Piece[] = [];

  override startElement(name: QName, namespaces: Namespaces): void {
    this.pieces.push({ role: "open", send: (out) => out.startElement(name, namespaces, false) });
  }

  override attribute(name: QName, value: string): void {
    this.pieces.push({ role: "tag", send: (out) => out.attribute(name, value) });
  }

  override endElement(): void {
    this.pieces.push({ role: "close", send: (out) => out.endElement() });
  }

  override text(value: string): void {
    this.pieces.push({ role: "whole", send: (out) => out.text(value) });
  }

  override rawText(value: string): void {
    this.pieces.push({ role: "whole", send: (out) => out.rawText(value) });
  }

  override comment(value: string): void {
    this.pieces.push(pieceOf(leafNode(COMMENT, value)));
  }

  override processingInstruction(target: QName, value: string): void {
    this.pieces.push(pieceOf(leafNode(PROCESSING_INSTRUCTION, value, target)));
  }

  override mark(): Rollback {
    const { pieces } = this;
    const { length } = pieces;
    return () => void pieces.splice(length);
  }
}

/**
 * Takes the content of a node, as the receiver behind it would. The rules for complex content must not join or reject
 * the outermost items before some of them are dropped, so it records those as they are.
 */
class ContentRecorder extends Receiver {
  constructor(private readonly recording: RecordingSink = new RecordingSink()) {
    super(recording);
  }

  /** Removes the pieces so far, unless an `xsl:try` may still take them back. */
  take(): Piece[] {
    return this.marks > 0 ? [] : this.recording.pieces.splice(0);
  }

  override startDocument(baseUri?: string): void {
    if (this.isOutermost) {
      this.recording.pieces.push({
        role: "open",
        isDocument: true,
        send: (out) => out.startDocument(),
      });
    }
    super.startDocument(baseUri);
  }

  override endDocument(): void {
    super.endDocument();
    if (this.isOutermost) {
      this.recording.pieces.push({
        role: "close",
        isDocument: true,
        send: (out) => out.endDocument(),
      });
    }
  }

  override item(item: Item): void {
    if (!this.isOutermost) return super.item(item);
    this.written++;
    this.recording.pieces.push(pieceOf(item));
  }

  override copy(node: XdmNode, baseUri?: string): void {
    if (this.isOutermost) this.item(node);
    else super.copy(node, baseUri);
  }

  override attribute(name: QName, value: string): void {
    if (this.isOutermost) this.item(leafNode(ATTRIBUTE, value, name));
    else super.attribute(name, value);
  }

  override namespace(prefix: string, uri: string): void {
    if (this.isOutermost) this.item(leafNode(NAMESPACE, uri, new QName("", prefix)));
    else super.namespace(prefix, uri);
  }

  override text(value: string): void {
    if (this.isOutermost && value === "") this.item(leafNode(TEXT, value));
    else super.text(value);
  }

  override textOf(node: XdmNode): void {
    if (this.isOutermost) this.text(node.stringValue);
    else super.textOf(node);
  }
}

/**
 * Evaluates some content, and hands on its pieces each time that it is about to read more of a streamed document.
 * Pieces have no type annotations, so this is done only for what is bound for a serializer. Any other result is held in
 * memory anyway, and is handed on as items at the end.
 */
export function* inPieces(
  content: Resumable,
  context: Context,
  out: Receiver,
  take: (pieces: readonly Piece[]) => Task<unknown> | void,
): Task {
  const { run, state } = context;
  if (out.collecting || state.temporary || ResultSet.of(run).delivery !== "serialized") {
    return void (yield* take(toArray(yield* content(context, undefined)).map(pieceOf)) ?? []);
  }
  const recorder = new ContentRecorder();
  const fiber = new Fiber(run, content(context, recorder));
  for (let isReading = true; isReading;) {
    const pause = yield* advanceUntil(fiber, ({ feed }) => feed !== undefined);
    isReading = pause !== undefined;
    try {
      yield* take(recorder.take()) ?? [];
      if (pause) yield pause;
    } catch (error) {
      // The content is given up, and must release what it holds on its way out.
      if (isReading) abandon(fiber);
      throw error;
    }
  }
}
