import type { FixedAttributes, FixedText } from "../model/events/fixed_content.ts";
import type { Rollback } from "../model/events/sink.ts";
import type { Namespaces } from "../model/names/namespaces.ts";
import { QName } from "../model/names/qname.ts";
import { decodeSpan } from "../model/utf8.ts";
import { trim } from "../model/whitespace.ts";
import type { Markup } from "./markup/markup.ts";
import { type Serializer, SerializerStage } from "./serializer.ts";

/**
 * Inserts a `meta` element with the encoding as the first child of `head`, and removes any existing one (Serialization
 * 3.1 section 7.4.13).
 */
export class ContentType extends SerializerStage {
  private depth = 0;
  /** The depth of the open `head` element, or -1. */
  private headDepth = -1;
  /** The `head` element while its attributes may still come, and so before the `meta` has been added. */
  private pendingHead: { readonly name: QName; readonly namespaces: Namespaces } | undefined = undefined;
  /** While a `meta` child of `head` is open, the rollback that removes it. `isReplaced` says whether to use it. */
  private removeMeta: Rollback | undefined = undefined;
  private isReplaced = false;

  constructor(next: Serializer, private readonly markup: Markup) {
    super(next);
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    const next = this.child();
    const { htmlName } = this.markup.spell(name);
    if (this.depth++ === this.headDepth && htmlName === "meta") this.removeMeta = next.mark();
    else if (htmlName === "head" && this.headDepth < 0) {
      this.headDepth = this.depth;
      this.pendingHead = { name, namespaces };
    }
    next.startElement(name, namespaces);
  }

  override attribute(name: QName, value: string, flags: number): void {
    if (this.removeMeta !== undefined && this.depth === this.headDepth + 1 && name.key.toLowerCase() === "http-equiv") {
      this.isReplaced = trim(value).toLowerCase() === "content-type";
    }
    this.next.attribute(name, value, flags);
  }

  override attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number, flags: number): void {
    if (this.removeMeta === undefined) this.next.attributeSpan(name, bytes, start, end, flags);
    else this.attribute(name, decodeSpan(bytes, start, end), flags);
  }

  override fixedAttributes(attributes: FixedAttributes): void {
    if (this.removeMeta === undefined) this.next.fixedAttributes(attributes);
    else super.fixedAttributes(attributes);
  }

  override fixedText(text: FixedText): void {
    this.child().fixedText(text);
  }

  override endElement(): void {
    this.child().endElement();
    if (this.depth-- === this.headDepth) this.headDepth = -1;
    else if (this.depth === this.headDepth) {
      if (this.isReplaced) this.removeMeta!();
      this.removeMeta = undefined;
      this.isReplaced = false;
    }
  }

  override text(value: string): void {
    this.child().text(value);
  }

  override textSpan(bytes: Uint8Array, start: number, end: number): void {
    this.child().textSpan(bytes, start, end);
  }

  override rawText(value: string): void {
    this.child().rawText(value);
  }

  override comment(value: string): void {
    this.child().comment(value);
  }

  override processingInstruction(target: QName, value: string): void {
    this.child().processingInstruction(target, value);
  }

  /** Nothing is drained while a `meta` element is open, since it may yet be removed. */
  override drain(): Uint8Array {
    return this.removeMeta ? new Uint8Array(0) : this.next.drain();
  }

  private child(): Serializer {
    if (this.pendingHead !== undefined) this.addMeta(this.pendingHead.name, this.pendingHead.namespaces);
    return this.next;
  }

  private addMeta(head: QName, namespaces: Namespaces): void {
    const { next, markup } = this;
    this.pendingHead = undefined;
    next.startElement(new QName(head.uri, "meta", head.prefix), namespaces);
    next.attribute(HTTP_EQUIV, "Content-Type", 0);
    next.attribute(CONTENT, `${markup.mediaType}; charset=${markup.encoding.name}`, 0);
    next.endElement();
  }
}

const HTTP_EQUIV = new QName("", "http-equiv");
const CONTENT = new QName("", "content");
