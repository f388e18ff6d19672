import { type Rollback, Sink } from "../../../model/events/sink.ts";
import type { Namespaces } from "../../../model/names/namespaces.ts";
import { type QName, XML_SPACE } from "../../../model/names/qname.ts";
import type { TypeAnnotation } from "../../../model/tree/annotations.ts";
import type { TreeBuilder } from "../../../model/tree/tree_builder.ts";
import { isWhitespace, trim } from "../../../model/whitespace.ts";
import { isAllSpace } from "../../../xml/characters.ts";
import type { StripSpace } from "../../../xml/parser_settings.ts";
import { anyType } from "../components/built_ins.ts";

interface OpenElement {
  readonly name: QName;
  /** Whether `xml:space` preserves its whitespace. */
  isPreserved: boolean;
  isSimple: boolean;
  /** Whether its type or that of an ancestor has an assertion, which may have looked at the whitespace. */
  isAsserted: boolean;
}

/**
 * Builds the tree of a source from the events of a validator or, if the source is streamed, one tree for each segment.
 */
export class TypedBuilder extends Sink {
  private readonly open: OpenElement[] = [];

  /** @param stripSpace It is applied after validation, and not to whitespace that validity depends on (XSLT 4.4.2). */
  constructor(
    public builder: TreeBuilder,
    private readonly stripSpace: StripSpace | undefined,
    private readonly stripsTypes = false,
  ) {
    super();
  }

  get depth(): number {
    return this.open.length;
  }

  /** Whether the innermost open element has simple content, whose value is not known until the element ends. */
  get isInValue(): boolean {
    return this.open.at(-1)?.isSimple ?? false;
  }

  /** The element starts as an `xs:anyType`, which it remains if validation skips it. */
  override startElement(name: QName, namespaces: Namespaces): void {
    const { isPreserved = false, isAsserted = false } = this.open.at(-1) ?? {};
    this.open.push({ name, isPreserved, isSimple: false, isAsserted });
    this.builder.startElement(name, namespaces);
    this.annotateElement(anyType(), 0);
  }

  override annotateElement(type: TypeAnnotation, flags: number): void {
    if (this.stripsTypes) return;
    const element = this.open.at(-1)!;
    element.isSimple = type.content === "simple";
    element.isAsserted ||= Boolean(type.assertions?.length);
    this.builder.annotateElement(type, flags);
  }

  override attribute(name: QName, value: string, flags: number): void {
    if (name.key === XML_SPACE.key && /^(preserve|default)$/.test(trim(value))) {
      this.open.at(-1)!.isPreserved = trim(value) === "preserve";
    }
    this.builder.attribute(name, value, flags);
  }

  override attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number, flags: number): void {
    if (name.key === XML_SPACE.key) super.attributeSpan(name, bytes, start, end, flags);
    else this.builder.attributeSpan(name, bytes, start, end, flags);
  }

  override annotateAttribute(type: TypeAnnotation): void {
    if (!this.stripsTypes) this.builder.annotateAttribute(type);
  }

  override endElement(): void {
    this.open.pop();
    this.builder.endElement();
  }

  override text(value: string): void {
    if (!(this.stripSpace && isWhitespace(value) && this.stripsHere(this.stripSpace))) this.builder.text(value);
  }

  override textSpan(bytes: Uint8Array, start: number, end: number): void {
    if (!(this.stripSpace && isAllSpace(bytes, start, end) && this.stripsHere(this.stripSpace))) {
      this.builder.textSpan(bytes, start, end);
    }
  }

  override comment(value: string): void {
    this.builder.comment(value);
  }

  override processingInstruction(target: QName, value: string): void {
    this.builder.processingInstruction(target, value);
  }

  override mark(): Rollback {
    return this.builder.mark();
  }

  private stripsHere(stripSpace: StripSpace): boolean {
    const element = this.open.at(-1);
    return element !== undefined && !element.isPreserved && !element.isSimple && !element.isAsserted &&
      stripSpace(element.name);
  }
}
