import { type Rollback, Sink } from "../model/events/sink.ts";
import type { Namespaces } from "../model/names/namespaces.ts";
import type { QName } from "../model/names/qname.ts";
import type { Serialized } from "./serialized.ts";

/** A sink that serializes the content of one document. */
export abstract class Serializer extends Sink {
  /**
   * Takes the bytes that are final so far, in the output encoding, and throws any serialization error. It is called
   * between events, and not while a mark may still be rolled back to.
   */
  abstract drain(): Uint8Array;

  /** Whitespace that indentation adds: a line feed and so many spaces, to which no character map applies. */
  indent(spaces: number): void {
    this.rawText("\n".padEnd(spaces + 1));
  }

  /** Ends the document, and throws any serialization error. The result is what has not been drained. */
  abstract finish(): Serialized;
}

/** A phase of serialization that only some parameters call for. It passes on the events that it does not change. */
export abstract class SerializerStage extends Serializer {
  constructor(protected next: Serializer) {
    super();
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    this.next.startElement(name, namespaces);
  }

  override attribute(name: QName, value: string, flags: number): void {
    this.next.attribute(name, value, flags);
  }

  override attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number, flags: number): void {
    this.next.attributeSpan(name, bytes, start, end, flags);
  }

  override endElement(): void {
    this.next.endElement();
  }

  override text(value: string): void {
    this.next.text(value);
  }

  override textSpan(bytes: Uint8Array, start: number, end: number): void {
    this.next.textSpan(bytes, start, end);
  }

  override rawText(value: string): void {
    this.next.rawText(value);
  }

  override comment(value: string): void {
    this.next.comment(value);
  }

  override processingInstruction(target: QName, value: string): void {
    this.next.processingInstruction(target, value);
  }

  override drain(): Uint8Array {
    return this.next.drain();
  }

  override finish(): Serialized {
    return this.next.finish();
  }

  /**
   * Saves a shallow copy of the fields. That is enough for a stack in a subclass, if its depth is a field, since no
   * element that is open now ends before the rollback.
   */
  override mark(): Rollback {
    const fields = { ...this };
    const rollBack = this.next.mark();
    return () => {
      rollBack();
      Object.assign(this, fields);
    };
  }
}
