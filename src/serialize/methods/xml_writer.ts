import { quote } from "../../model/error.ts";
import { type FixedAttributes, type FixedText, Recordable } from "../../model/events/fixed_content.ts";
import type { Rollback } from "../../model/events/sink.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Tree } from "../../model/tree/tree.ts";
import { decodeSpan } from "../../model/utf8.ts";
import { isWhitespace } from "../../model/whitespace.ts";
import type { Markup } from "../markup/markup.ts";
import type { Escaper } from "../escaper.ts";
import type { OutputBuffer } from "../output_buffer.ts";
import type { Serialized } from "../serialized.ts";
import { Serializer } from "../serializer.ts";
import { Ending, type Spelling } from "../spelling.ts";
import { copyStretch } from "./source_stretch.ts";

const LINE_FEED = 0x0A;
const SPACE = 0x20;
const FOUR_SPACES = 0x20202020;
const QUOTE = 0x22;
const SLASH = 0x2F;
const LESS = 0x3C;
const EQUALS = 0x3D;
const GREATER = 0x3E;

/** Spare room for the punctuation of any tag, plus the extra bytes that `Spelling.writeAt` may write after a name. */
const PUNCTUATION = 8;

/** The bits of `topLevel`, which records what has been written outside any element. */
const NOTHING = 0;
const TEXT = 1;
const ELEMENT = 2;
const DOCTYPE = 4;

/** The namespace declarations that take an element from its parent's namespaces to its own. */
interface Declarations {
  readonly parent: Namespaces;
  readonly elementUri: string;
  readonly list: readonly (readonly [prefix: string, uri: string])[];
  readonly scope: Namespaces;
  readonly written: Recordable;
}

/** The last phase of the XML output method: writes tags and escaped text. */
export class XmlWriter<D extends Markup = Markup> extends Serializer {
  protected depth = 0;
  /** The open elements, from index 1. */
  protected readonly elements: Spelling[] = [];
  /** For each depth, the namespaces that the output has declared. */
  protected readonly scopes: Namespaces[] = [Namespaces.NONE];
  /** Whether the last start tag still lacks its ">". */
  private tagIsOpen = false;
  private topLevel = NOTHING;
  /** For each set of namespaces, the declarations that were written for the last element that had it. */
  private lastDeclarations: WeakMap<Namespaces, Declarations> | undefined = undefined;
  declare protected textEscaper: Escaper;
  /** The offset after any byte order mark. */
  declare private readonly start: number;

  constructor(protected readonly markup: D, protected readonly out: OutputBuffer) {
    super();
    this.textEscaper = markup.text;
    this.start = out.length;
    out.text(markup.declaration);
  }

  override startElement(name: QName, namespaces: Namespaces): void {
    const out = this.out;
    const spelling = this.markup.spell(name);
    const parent = this.scopes[this.depth];
    if (this.depth === 0) this.startTopLevelElement(spelling);
    out.reserve(spelling.length + PUNCTUATION);
    const bytes = out.bytes;
    const depth = ++this.depth;
    let at = out.length;
    if (this.tagIsOpen) bytes[at++] = GREATER;
    bytes[at] = LESS;
    out.length = spelling.writeAt(out, at + 1);
    this.tagIsOpen = true;
    this.elements[depth] = spelling;
    this.scopes[depth] = namespaces === parent ? parent : this.declareNamespaces(name, namespaces, parent);
  }

  override endElement(): void {
    const out = this.out;
    const spelling = this.elements[this.depth--];
    const ending = spelling.ending;
    const isEmpty = this.tagIsOpen;
    out.reserve(spelling.length + PUNCTUATION);
    const bytes = out.bytes;
    let at = out.length;
    if (isEmpty && ending <= Ending.SPACED) {
      if (ending === Ending.SPACED) bytes[at++] = SPACE;
      bytes[at++] = SLASH;
    } else if (ending !== Ending.VOID) {
      if (isEmpty) bytes[at++] = GREATER;
      bytes[at] = LESS;
      bytes[at + 1] = SLASH;
      at = spelling.writeAt(out, at + 2);
    } else if (!isEmpty) return;
    bytes[at] = GREATER;
    out.length = at + 1;
    this.tagIsOpen = false;
  }

  override attribute(name: QName, value: string): void {
    this.writeAttribute(this.markup.spell(name), value, this.markup.attribute);
  }

  override attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number): void {
    const markup = this.markup;
    if (markup.apostrophized !== undefined) return this.attribute(name, decodeSpan(bytes, start, end));
    this.startAttribute(markup.spell(name));
    this.out.span(bytes, start, end, markup.attribute);
    this.out.byte(QUOTE);
  }

  override text(value: string): void {
    if (this.depth === 0) this.noteTopLevelText(value);
    this.closeTag();
    this.textEscaper.write(this.out, value);
  }

  override fixedAttributes(attributes: FixedAttributes): void {
    const { out, markup } = this;
    if (out.replay(attributes, markup)) return;
    const start = out.length;
    super.fixedAttributes(attributes);
    out.record(attributes, markup, start);
  }

  override fixedText(text: FixedText): void {
    if (this.depth === 0) return this.text(text.value);
    this.closeTag();
    this.textEscaper.writeFixed(this.out, text);
  }

  override textSpan(bytes: Uint8Array, start: number, end: number): void {
    if (this.depth === 0) return this.text(decodeSpan(bytes, start, end));
    this.closeTag();
    this.out.span(bytes, start, end, this.textEscaper);
  }

  override stretch(tree: Tree, row: number, end: number): number {
    const { markup, elements, scopes } = this;
    if (!tree.hasTagsInSource || row + 1 >= end || this.depth === 0 || !markup.copiesSource) {
      return super.stretch(tree, row, end);
    }
    this.closeTag();
    const last = copyStretch(tree, row, end, scopes, this.depth, markup, this.out);
    // The stack of open elements catches up with the tags that were copied.
    const { parents, ends } = tree;
    let common = parents[row];
    for (; ends[common] <= last; common = parents[common]) this.depth--;
    const scope = scopes[this.depth];
    for (let opened = parents[last]; opened !== common; opened = parents[opened]) scopes[++this.depth] = scope;
    for (let opened = parents[last], depth = this.depth; opened !== common; opened = parents[opened]) {
      elements[depth--] = markup.spell(tree.name(opened));
    }
    return last;
  }

  override rawText(value: string): void {
    if (this.depth === 0 && !isWhitespace(value)) this.topLevel |= /<!DOCTYPE/i.test(value) ? DOCTYPE : TEXT;
    this.closeTag();
    this.out.text(value, this.markup.disabled);
  }

  override indent(spaces: number): void {
    const out = this.out;
    this.closeTag();
    out.byte(LINE_FEED);
    out.reserve(spaces + 3);
    for (let i = 0; i < spaces; i += 4) out.view.setInt32(out.length + i, FOUR_SPACES);
    out.length += spaces;
  }

  override comment(value: string): void {
    this.writeLiterally(`<!--${value}-->`);
    const { isXml, parameters: { dialect, indent } } = this.markup;
    if (this.depth === 0 && isXml && dialect?.libxmlOutput && indent !== false) this.out.byte(LINE_FEED);
  }

  override processingInstruction(target: QName, value: string): void {
    this.writeLiterally(`<?${target.local}${value === "" ? "" : " "}${value}${this.markup.isXml ? "?>" : ">"}`);
  }

  override mark(): Rollback {
    const { depth, tagIsOpen, topLevel } = this;
    const rollBack = this.out.mark();
    return () => {
      rollBack();
      this.depth = depth;
      this.tagIsOpen = tagIsOpen;
      this.topLevel = topLevel;
    };
  }

  override drain(): Uint8Array {
    return this.markup.drain(this.out);
  }

  override finish(): Serialized {
    return this.markup.finish(this.out);
  }

  protected writeAttribute(spelling: Spelling, value: string, escaper: Escaper): void {
    const out = this.out;
    const apostrophized = this.markup.apostrophized;
    this.startAttribute(spelling);
    if (apostrophized !== undefined && escaper === this.markup.attribute && this.mapsToQuote(value)) {
      out.length--;
      out.text("'");
      apostrophized.write(out, value);
      return out.text("'");
    }
    escaper.write(out, value);
    out.byte(QUOTE);
  }

  protected writeDeclaration(prefix: string, uri: string): void {
    this.out.text(prefix === "" ? " xmlns" : " xmlns:");
    this.out.text(prefix);
    this.out.text('="');
    this.out.text(uri, this.markup.uri);
    this.out.byte(QUOTE);
  }

  private startAttribute(spelling: Spelling): void {
    const out = this.out;
    out.reserve(spelling.length + PUNCTUATION);
    const bytes = out.bytes;
    bytes[out.length] = SPACE;
    const at = spelling.writeAt(out, out.length + 1);
    bytes[at] = EQUALS;
    bytes[at + 1] = QUOTE;
    out.length = at + 2;
  }

  private mapsToQuote(value: string): boolean {
    return this.markup.mappedToQuote.some((character) => value.includes(character));
  }

  private closeTag(): void {
    if (!this.tagIsOpen) return;
    this.tagIsOpen = false;
    this.out.byte(GREATER);
  }

  private writeLiterally(markup: string): void {
    this.closeTag();
    this.out.text(markup, this.markup.literal);
  }

  /** Writes the declarations that an element needs, and returns the namespaces that the output then has in scope. */
  private declareNamespaces(name: QName, given: Namespaces, parent: Namespaces): Namespaces {
    let last = (this.lastDeclarations ??= new WeakMap()).get(given);
    if (last === undefined || last.parent !== parent || last.elementUri !== name.uri) {
      const { isXml, parameters } = this.markup;
      const wanted = this.markup.namespacesOf(name, given);
      const all = wanted.declarationsSince(parent);
      const canUndeclare = isXml && parameters.undeclarePrefixes;
      const list = canUndeclare ? all : all.filter(([prefix, uri]) => uri !== "" || prefix === "");
      const scope = list.length === all.length ? wanted : parent.declare(new Map(list));
      last = { parent, elementUri: name.uri, list, scope, written: new Recordable() };
      this.lastDeclarations.set(given, last);
    }
    if (!this.out.replay(last.written, this)) {
      const start = this.out.length;
      for (const [prefix, uri] of last.list) this.writeDeclaration(prefix, uri);
      this.out.record(last.written, this, start);
    }
    return last.scope;
  }

  private startTopLevelElement(spelling: Spelling): void {
    const out = this.out;
    if (this.topLevel & ELEMENT) return this.requireDocument(`a second element, ${spelling.text}`);
    // A stylesheet that has written a doctype by hand gets no second one.
    const doctype = this.topLevel & DOCTYPE ? "" : this.markup.doctype(spelling, this.topLevel === TEXT);
    if (doctype.endsWith("\n") && out.drained + out.length > this.start && out.lastByte !== LINE_FEED) {
      out.byte(LINE_FEED);
    }
    out.text(doctype);
    this.topLevel |= ELEMENT;
  }

  /** Whitespace is let through: stylesheets often put a line break there, and the document stays well-formed. */
  private noteTopLevelText(value: string): void {
    if (isWhitespace(value)) return;
    this.topLevel |= TEXT;
    this.requireDocument(`the text ${quote(value)}`);
  }

  private requireDocument(found: string): void {
    if (!this.markup.needsDocument) return;
    this.out.report(
      "SEPM0004",
      `With doctype-system or standalone the result must be one element, but has ${found}`,
    );
  }
}
