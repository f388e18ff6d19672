import type { Receiver } from "../../../model/events/receiver.ts";
import { type Rollback, Sink } from "../../../model/events/sink.ts";
import type { Namespaces } from "../../../model/names/namespaces.ts";
import type { QName } from "../../../model/names/qname.ts";
import type { TypeAnnotation } from "../../../model/tree/annotations.ts";
import { typedAttribute } from "../../../model/tree/small_trees.ts";
import { anyType } from "../components/built_ins.ts";

/** Hands the events that a validator has typed to a receiver, as one of its items or as content of its open node. */
export class ReceiverSink extends Sink {
  /** The most recent attribute. */
  private last: [name: QName, value: string, flags: number] | undefined = undefined;

  /** @param baseUri The base URI of an element that gets no parent. */
  constructor(private readonly out: Receiver, private readonly baseUri: string | undefined) {
    super();
  }

  /** The element starts as an `xs:anyType`, which it remains if validation skips it. */
  override startElement(name: QName, namespaces: Namespaces): void {
    this.out.startElement(name, namespaces, false, this.baseUri);
    this.out.keepTypes(anyType());
  }

  override annotateElement(type: TypeAnnotation, flags: number): void {
    this.out.keepTypes(type, flags);
  }

  override attribute(name: QName, value: string, flags: number): void {
    this.last = [name, value, flags];
    if (flags === 0) this.out.attribute(name, value);
    else this.out.copy(typedAttribute(name, value, undefined, flags));
  }

  /** Sends the attribute again with its type. The receiver replaces the earlier one of the same name. */
  override annotateAttribute(type: TypeAnnotation): void {
    const [name, value, flags] = this.last!;
    this.out.copy(typedAttribute(name, value, type, flags));
  }

  override endElement(): void {
    this.out.endElement();
  }

  override text(value: string): void {
    this.out.text(value);
  }

  override rawText(value: string): void {
    this.out.rawText(value);
  }

  override comment(value: string): void {
    this.out.comment(value);
  }

  override processingInstruction(target: QName, value: string): void {
    this.out.processingInstruction(target, value);
  }

  /** There is nothing to roll back, since a validator passes on only events that are final. */
  override mark(): Rollback {
    return () => {};
  }
}
