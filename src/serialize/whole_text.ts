import type { FixedAttributes } from "../model/events/fixed_content.ts";
import type { Namespaces } from "../model/names/namespaces.ts";
import type { QName } from "../model/names/qname.ts";
import { decodeSpan } from "../model/utf8.ts";
import type { Markup } from "./markup/markup.ts";
import { canEncode } from "./encodings.ts";
import { settledLength } from "./escaper.ts";
import { hexadecimalReference } from "./markup/markup_escapes.ts";
import type { Serialized } from "./serialized.ts";
import { type Serializer, SerializerStage } from "./serializer.ts";

/** Joins the pieces of each text node, since Unicode normalization and CDATA sections need the whole text. */
export class WholeText extends SerializerStage {
  private held = "";
  private depth = 0;
  /** For each depth, whether text there goes in CDATA sections. */
  private readonly hasCdata = [false];

  constructor(next: Serializer, private readonly markup: Markup) {
    super(next);
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    this.flush().startElement(name, namespaces);
    this.hasCdata[++this.depth] = this.markup.spell(name).hasCdata;
  }

  override attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number, flags: number): void {
    this.next.attribute(name, decodeSpan(bytes, start, end), flags);
  }

  override fixedAttributes(attributes: FixedAttributes): void {
    this.next.fixedAttributes(attributes);
  }

  override endElement(): void {
    this.flush().endElement();
    this.depth--;
  }

  override text(value: string): void {
    this.held += value;
  }

  override textSpan(bytes: Uint8Array, start: number, end: number): void {
    if (this.hasCdata[this.depth] || this.markup.text.form) this.held += decodeSpan(bytes, start, end);
    else this.flush().textSpan(bytes, start, end);
  }

  override rawText(value: string): void {
    this.flush().rawText(value);
  }

  override indent(spaces: number): void {
    this.flush().indent(spaces);
  }

  override comment(value: string): void {
    this.flush().comment(value);
  }

  override processingInstruction(target: QName, value: string): void {
    this.flush().processingInstruction(target, value);
  }

  override drain(): Uint8Array {
    const { held } = this;
    const length = this.hasCdata[this.depth] ? 0 : settledLength(held);
    if (length > 0) this.next.text(held.slice(0, length));
    this.held = held.slice(length);
    return this.next.drain();
  }

  override finish(): Serialized {
    return this.flush().finish();
  }

  private flush(): Serializer {
    const text = this.held;
    const form = this.markup.text.form;
    if (text === "") return this.next;
    this.held = "";
    if (this.hasCdata[this.depth]) this.writeCdata(form ? text.normalize(form) : text);
    else this.next.text(text);
    return this.next;
  }

  /** A section ends before each character that has to be a reference (Serialization 3.1 section 5.1.5). */
  private writeCdata(text: string): void {
    let start = 0;
    const writeSection = (end: number): void => {
      if (start < end) this.next.rawText(`<![CDATA[${text.slice(start, end).replaceAll("]]>", "]]]]><![CDATA[>")}]]>`);
    };
    for (const { 0: character, index } of text.matchAll(/[^\t\n -~]/gu)) {
      const code = character.codePointAt(0)!;
      const isControl = code < 0xA0 || code === 0x2028;
      if (!isControl && canEncode(this.markup.encoding, code)) continue;
      writeSection(index);
      // The writer knows which controls this version of XML allows.
      if (isControl) this.next.text(character);
      else this.next.rawText(hexadecimalReference(code));
      start = index + character.length;
    }
    writeSection(text.length);
  }
}
