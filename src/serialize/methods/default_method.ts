import type { FixedAttributes, FixedText } from "../../model/events/fixed_content.ts";
import type { Rollback } from "../../model/events/sink.ts";
import { XHTML_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { decodeSpan } from "../../model/utf8.ts";
import { isWhitespace } from "../../model/whitespace.ts";
import type { Serialized } from "../serialized.ts";
import { Serializer } from "../serializer.ts";

/** Waits for the first element or text, which decides the output method (XSLT 3.0 section 26). */
export class DefaultMethod extends Serializer {
  private chosen: Serializer | undefined = undefined;
  /** The comments, processing instructions and whitespace that came before the choice. */
  private readonly prolog: ((serializer: Serializer) => void)[] = [];

  constructor(private readonly open: (method: string) => Serializer, private readonly backwardsCompatible: boolean) {
    super();
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    (this.chosen ?? this.choose(this.methodFor(name))).startElement(name, namespaces);
  }

  override attribute(name: QName, value: string, flags: number): void {
    this.chosen!.attribute(name, value, flags);
  }

  override attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number, flags: number): void {
    this.chosen!.attributeSpan(name, bytes, start, end, flags);
  }

  override fixedAttributes(attributes: FixedAttributes): void {
    this.chosen!.fixedAttributes(attributes);
  }

  override fixedText(text: FixedText): void {
    if (this.chosen !== undefined) this.chosen.fixedText(text);
    else this.text(text.value);
  }

  override endElement(): void {
    this.chosen!.endElement();
  }

  override text(value: string): void {
    if (this.chosen !== undefined) this.chosen.text(value);
    else this.send((serializer) => serializer.text(value), !isWhitespace(value));
  }

  override textSpan(bytes: Uint8Array, start: number, end: number): void {
    if (this.chosen !== undefined) this.chosen.textSpan(bytes, start, end);
    else this.text(decodeSpan(bytes, start, end));
  }

  override stretch(tree: Tree, row: number, end: number): number {
    return this.chosen !== undefined ? this.chosen.stretch(tree, row, end) : super.stretch(tree, row, end);
  }

  override rawText(value: string): void {
    if (this.chosen !== undefined) this.chosen.rawText(value);
    else this.send((serializer) => serializer.rawText(value), !isWhitespace(value));
  }

  override comment(value: string): void {
    this.send((serializer) => serializer.comment(value), false);
  }

  override processingInstruction(target: QName, value: string): void {
    this.send((serializer) => serializer.processingInstruction(target, value), false);
  }

  override mark(): Rollback {
    if (this.chosen !== undefined) return this.chosen.mark();
    const length = this.prolog.length;
    return () => {
      this.chosen = undefined;
      this.prolog.length = length;
    };
  }

  override drain(): Uint8Array {
    return this.chosen?.drain() ?? new Uint8Array(0);
  }

  override finish(): Serialized {
    return (this.chosen ?? this.choose("xml")).finish();
  }

  private methodFor({ uri, local }: QName): string {
    if (uri === "") return local.toLowerCase() === "html" ? "html" : "xml";
    return uri === XHTML_NAMESPACE && local === "html" && !this.backwardsCompatible ? "xhtml" : "xml";
  }

  private send(event: (serializer: Serializer) => void, meansXml: boolean): void {
    if (this.chosen === undefined && !meansXml) this.prolog.push(event);
    else event(this.chosen ?? this.choose("xml"));
  }

  private choose(method: string): Serializer {
    const chosen = this.chosen = this.open(method);
    for (const event of this.prolog) event(chosen);
    return chosen;
  }
}
