import type { FixedAttributes, FixedText } from "../../model/events/fixed_content.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import { type QName, XML_SPACE } from "../../model/names/qname.ts";
import { decodeSpan } from "../../model/utf8.ts";
import { isSpace, isWhitespace, trim } from "../../model/whitespace.ts";
import type { Markup } from "./markup.ts";
import type { Serialized } from "../serialized.ts";
import { type Serializer, SerializerStage } from "../serializer.ts";

const SPACES_PER_LEVEL = 3;
/** Deeper elements are indented no further, so that the output stays in proportion to the tree. */
const DEEPEST_LEVEL = 100;
const lineBreaks: string[] = [];

/** How many spaces a level is indented by. */
function spacesAt(level: number, spacesPerLevel = SPACES_PER_LEVEL): number {
  return Math.min(level, DEEPEST_LEVEL) * spacesPerLevel;
}

/** A line feed and the indentation for a level. */
export function lineBreak(level: number, spacesPerLevel?: number): string {
  const spaces = spacesAt(level, spacesPerLevel);
  return lineBreaks[spaces] ??= "\n".padEnd(spaces + 1);
}

/** The values of `last`: the kind of the last event, not counting whitespace that is held back. */
const NOTHING = 0;
const START_TAG = 1;
const END_TAG = 2;
const CONTENT = 3;

/**
 * Indentation (Serialization 3.1 sections 5.1.4 and 7.4.3). A line break goes between two tags, in place of any
 * whitespace that is there, unless they are the two tags of one element or either is of an inline HTML element.
 */
export class Indenter extends SerializerStage {
  private depth = 0;
  declare private last: number;
  /** Whitespace that a line break may replace. */
  private held = "";
  /** The depth of the outermost open element whose content must stay as it is, or 0. */
  private keptDepth = 0;
  private readonly isInline = [false];

  constructor(next: Serializer, private readonly markup: Markup) {
    super(next);
    this.last = markup.declaration === "" ? NOTHING : END_TAG;
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    const { isInline, keepsSpace } = this.markup.spell(name);
    this.separate(!isInline && (this.last === START_TAG || this.last === END_TAG), this.depth);
    this.next.startElement(name, namespaces);
    this.isInline[++this.depth] = isInline;
    this.last = isInline ? CONTENT : START_TAG;
    if (keepsSpace) this.keptDepth ||= this.depth;
  }

  override attribute(name: QName, value: string, flags: number): void {
    if (name.key === XML_SPACE.key && trim(value) === "preserve") this.keptDepth ||= this.depth;
    this.next.attribute(name, value, flags);
  }

  override attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number, flags: number): void {
    if (name.key === XML_SPACE.key) this.attribute(name, decodeSpan(bytes, start, end), flags);
    else this.next.attributeSpan(name, bytes, start, end, flags);
  }

  override fixedAttributes(attributes: FixedAttributes): void {
    this.next.fixedAttributes(attributes);
  }

  override fixedText(text: FixedText): void {
    if (this.last !== CONTENT && text.isWhitespace) this.held += text.value;
    else this.content().fixedText(text);
  }

  override endElement(): void {
    const isInline = this.isInline[this.depth];
    this.separate(!isInline && this.last === END_TAG, this.depth - 1);
    this.next.endElement();
    if (this.keptDepth === this.depth--) this.keptDepth = 0;
    this.last = isInline ? CONTENT : END_TAG;
  }

  override text(value: string): void {
    if (this.last !== CONTENT && isWhitespace(value)) this.held += value;
    else this.content().text(value);
  }

  override textSpan(bytes: Uint8Array, start: number, end: number): void {
    let i = start;
    while (i < end && isSpace(bytes[i])) i++;
    if (this.last !== CONTENT && i === end) this.held += decodeSpan(bytes, start, end);
    else this.content().textSpan(bytes, start, end);
  }

  override rawText(value: string): void {
    this.content().rawText(value);
  }

  override comment(value: string): void {
    this.beforeLeaf().comment(value);
  }

  override processingInstruction(target: QName, value: string): void {
    this.beforeLeaf().processingInstruction(target, value);
  }

  override finish(): Serialized {
    this.separate(this.last === END_TAG && this.markup.isXml, 0);
    return this.next.finish();
  }

  private content(): Serializer {
    this.separate(false, 0);
    this.last = CONTENT;
    return this.next;
  }

  /**
   * Prepares for a comment or processing instruction. It is not indented straight after a start tag, since indenting
   * requires element children, and it is not yet known whether there are any.
   */
  private beforeLeaf(): Serializer {
    this.separate(this.last === END_TAG, this.depth);
    if (this.last === NOTHING) this.last = END_TAG;
    return this.next;
  }

  /** Writes a line break if one is allowed, and otherwise the whitespace that was held. */
  private separate(allowed: boolean, level: number): void {
    if (allowed && this.keptDepth === 0) this.next.indent(spacesAt(level, this.markup.parameters.indentSpaces));
    else if (this.held !== "") this.next.text(this.held);
    this.held = "";
  }
}
