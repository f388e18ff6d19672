import type { Namespaces } from "../names/namespaces.ts";
import type { QName } from "../names/qname.ts";
import type { TypeAnnotation } from "../tree/annotations.ts";
import type { Tree } from "../tree/tree.ts";
import { decodeSpan } from "../utf8.ts";
import type { FixedAttributes, FixedText } from "./fixed_content.ts";

/**
 * Returns something to the state that it was in when this function was made. May be called more than once.
 *
 * @internal
 */
export type Rollback = () => void;

/**
 * Takes the content of one tree as events that are already well-formed: names agree with the namespaces, attributes
 * are distinct and follow their `startElement`, and text is never empty, though it may come in pieces. A parser or a
 * `Receiver` sends the events; a tree builder or a serializer takes them.
 */
export abstract class Sink {
  /** @param namespaces All the namespaces in scope. It is the parent's own object if the element declares none. */
  abstract startElement(name: QName, namespaces: Namespaces): void;
  /** @param flags `IS_ID` or `IS_IDREFS`, or 0. */
  abstract attribute(name: QName, value: string, flags: number): void;
  abstract endElement(): void;
  abstract text(value: string): void;
  abstract comment(value: string): void;
  abstract processingInstruction(target: QName, value: string): void;

  /** Marks the present state, for `xsl:try`. No element that is open now ends before the rollback. */
  abstract mark(): Rollback;

  /** An attribute whose value is this span of UTF-8, for a sink that can use it without decoding. */
  attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number, flags: number): void {
    this.attribute(name, decodeSpan(bytes, start, end), flags);
  }

  /** Text that is this span of UTF-8. */
  textSpan(bytes: Uint8Array, start: number, end: number): void {
    this.text(decodeSpan(bytes, start, end));
  }

  /**
   * @internal Takes the text node at `row`, whose value is a span, and may take the nodes after it too, before `end`
   * and up to another text node. That ends and starts elements as the tree does, so the open elements must be copies of
   * the tree's. Returns the last row that it has taken.
   */
  stretch({ source, starts, ends }: Tree, row: number, _end: number): number {
    this.textSpan(source, starts[row], ends[row]);
    return row;
  }

  /** @internal Attributes that are the same each time. They come straight after their `startElement`. */
  fixedAttributes({ names, values }: FixedAttributes): void {
    for (let i = 0; i < names.length; i++) this.attribute(names[i], values[i], 0);
  }

  /** @internal Text that is the same each time. */
  fixedText({ value }: FixedText): void {
    this.text(value);
  }

  /**
   * Annotates the innermost open element with its type. It is called straight after the element's start, and again
   * before its end if its text turns out to be an ID or an IDREF.
   * @param _flags `IS_NILLED`, `IS_ID` and `IS_IDREFS`.
   */
  annotateElement(_type: TypeAnnotation, _flags: number): void {}

  /** Annotates the most recent attribute with its type. */
  annotateAttribute(_type: TypeAnnotation): void {}

  /** Text for which output escaping is disabled. */
  rawText(value: string): void {
    this.text(value);
  }
}
