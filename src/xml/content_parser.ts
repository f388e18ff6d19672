import { limitError } from "../model/limits.ts";
import type { QName } from "../model/names/qname.ts";
import type { DocumentDetails } from "../model/tree/tree.ts";
import type { TreeBuilder } from "../model/tree/tree_builder.ts";
import { decodeSpan } from "../model/utf8.ts";
import {
  AMPERSAND,
  BANG,
  CLOSE_BRACKET,
  END,
  GREATER,
  isAllSpace,
  LESS,
  QUESTION,
  SLASH,
  STOPS_TEXT,
} from "./characters.ts";
import { DtdParser } from "./dtd/dtd_parser.ts";
import type { ContentObserver } from "./dtd/observers.ts";
import { NestingLevel } from "./nesting_level.ts";
import { Locations } from "./locations.ts";
import { readComment, readDeclaration, readProcessingInstruction } from "./markup.ts";
import { NamespaceScope } from "./namespace_scope.ts";
import { PlainReader } from "./plain_reader.ts";
import { readReference } from "./references.ts";
import type { Scanner } from "./scanner.ts";
import { TagParser } from "./tag_parser.ts";
import { ValueBuffer } from "./value_buffer.ts";

const DEFAULT_DEPTH_LIMIT = 10_000;

/**
 * Reads a document into a tree. All its state is in fields and none on the call stack: it does not recurse, and a
 * `BlockParser` stops it between two nodes to wait for more input.
 */
export class ContentParser {
  /** The innermost open element. */
  declare protected level: NestingLevel;
  declare private readonly depthLimit: number;
  declare protected readonly scope: NamespaceScope;
  declare protected readonly tags: TagParser;
  /** The fast path for ordinary tags and text. */
  declare protected plain: PlainReader | undefined;
  /** The current text node so far, unless it is one span. */
  declare private readonly text: ValueBuffer;
  declare protected locations: Locations | undefined;
  protected entityUris = new Map<number, string>();
  protected readonly stripped = new Map<QName, boolean>();
  declare private readonly observer: ContentObserver | undefined;

  constructor(protected readonly scanner: Scanner, protected builder: TreeBuilder) {
    const { locations, limits } = scanner.options;
    this.level = new NestingLevel(undefined, 0, scanner.document);
    this.depthLimit = limits?.depth ?? DEFAULT_DEPTH_LIMIT;
    this.locations = locations ? new Locations() : undefined;
    this.locations?.add(scanner.document, 0);
    this.scope = new NamespaceScope(scanner);
    this.tags = new TagParser(scanner, this.scope, builder, this.locations);
    this.text = new ValueBuffer(scanner, locations);
    this.observer = scanner.observers?.content;
    this.plain = this.newPlainReader();
  }

  protected newPlainReader(): PlainReader | undefined {
    if (this.observer) return undefined;
    const { scanner, scope, builder, locations, depthLimit } = this;
    return new PlainReader(scanner, scope, builder, (name) => this.strips(name), locations, depthLimit);
  }

  protected get depth(): number {
    return this.level.depth;
  }

  /** Reads the production `document`. */
  document(): void {
    this.prolog();
    this.startTag();
    while (this.depth > 0) {
      this.readPlain();
      this.step();
    }
    this.miscellany();
    this.expectEnd();
  }

  /** Reads up to the root element. */
  prolog(): void {
    const scanner = this.scanner;
    readDeclaration(scanner, "document");
    this.miscellany();
    if (scanner.sees("<!DOCTYPE")) new DtdParser(scanner).parse();
    this.miscellany();
    if (scanner.peek() !== LESS) scanner.expected("the root element");
  }

  protected readPlain(): void {
    if (this.plain && this.scanner.depth === 0 && this.text.length === 0) this.level = this.plain.read(this.level);
  }

  protected expectEnd(): void {
    const scanner = this.scanner;
    if (scanner.peek() === LESS) scanner.fail("A document has one root element, and this markup comes after its end");
    if (scanner.peek() !== END) scanner.expected("nothing more after the root element");
  }

  /** Reads the production `extParsedEnt`: any content. */
  fragment(): void {
    readDeclaration(this.scanner, "entity");
    while (this.depth > 0 || this.scanner.peek() !== END) this.step();
    this.flushText();
  }

  /** What the tree needs to know besides its nodes. The result keeps no other part of the parser alive. */
  details(): DocumentDetails {
    const { entityUris, locations } = this;
    const { unparsedEntities } = this.scanner.dtd;
    return { unparsedEntities, entityUris, locate: locations?.locate.bind(locations) };
  }

  /** Whether no element can have come from an entity. */
  get hasTagsInSource(): boolean {
    return this.scanner.dtd.generalEntities.size === 0;
  }

  private miscellany(): void {
    const scanner = this.scanner;
    for (scanner.skipSpace();; scanner.skipSpace()) {
      if (scanner.sees("<!--")) this.comment();
      else if (scanner.sees("<?")) this.processingInstruction();
      else return;
    }
  }

  /** Reads a run of characters, and the markup that ends it. */
  protected step(): void {
    const scanner = this.scanner;
    const start = scanner.position;
    const stop = scanner.scan(STOPS_TEXT);
    const end = scanner.position;
    const next = scanner.peek(1);
    this.observer?.characters(start, end);
    if (stop !== LESS || next === BANG && scanner.sees("<![CDATA[")) {
      this.text.addSpan(start, end);
      return this.continueText(stop);
    }
    if (this.text.length > 0) {
      this.text.addSpan(start, end);
      this.flushText();
    } else if (start < end) this.sendSpan(start, end);
    this.markup(next);
  }

  /** Reads the markup at the cursor, where `next` is the byte after its "<". */
  protected markup(next: number): void {
    const scanner = this.scanner;
    if (next === SLASH) this.endTag();
    else if (next === QUESTION) this.processingInstruction();
    else if (next !== BANG) this.startTag();
    else if (scanner.sees("<!--")) this.comment();
    else scanner.fail('Expected "<!--" or "<![CDATA[" where "<!" stands in content');
  }

  /** Reads something that interrupts a run of characters without ending the text node. */
  protected continueText(stop: number): void {
    const scanner = this.scanner;
    const start = scanner.position;
    if (stop === AMPERSAND) readReference(scanner, this.text, "content");
    else if (stop === CLOSE_BRACKET) {
      if (scanner.sees("]]>")) scanner.fail('Text cannot contain "]]>". Write "]]&gt;"');
      this.text.addSpan(start, ++scanner.position);
    } else if (stop === LESS) {
      scanner.position += "<![CDATA[".length;
      this.text.addSpan(scanner.position, scanner.scanPast("]]>", "CDATA section", start));
    } else if (this.depth > 0 && this.level.entityDepth === scanner.depth) scanner.expected(this.awaitedEndTag());
    else if (scanner.depth > 0) scanner.leave();
  }

  private sendSpan(start: number, end: number): void {
    const scanner = this.scanner;
    const bytes = scanner.bytes;
    if (this.level.stripsSpace && isAllSpace(bytes, start, end)) return;
    this.locations?.add(scanner.source, scanner.offsetOf(start), scanner.isInFile ? start : undefined);
    // A tree can point into only one source. That should be the document, so text from an entity is decoded.
    if (bytes === scanner.document.bytes) this.builder.textSpan(bytes, start, end);
    else this.builder.text(decodeSpan(bytes, start, end));
  }

  private flushText(): void {
    const text = this.text;
    if (text.length > 0 && !(this.level.stripsSpace && text.isWhitespace())) {
      this.locations?.add(text.pieces![0].source, text.pieces![0].offset, text.pieces);
      this.builder.text(text.toString());
    }
    text.clear();
  }

  protected startTag(): void {
    const { scanner, tags } = this;
    const parent = this.level;
    const start = scanner.position++;
    const name = scanner.name('an element name after "<" (write "&lt;" for the character itself)');
    const depth = parent.depth + 1;
    if (depth > this.depthLimit) {
      throw limitError("depth", `Elements are nested more than ${this.depthLimit} deep`, scanner.locate(start));
    }
    if (scanner.source.file !== parent.source.file) this.noteEntityUri();
    const expanded = tags.parse(name, start, depth);
    const level = this.level = parent.inner ??= new NestingLevel(parent, depth, scanner.source);
    if (tags.isEmpty) return this.endEmptyElement();
    level.name = name;
    level.source = scanner.source;
    level.position = scanner.offsetOf(start);
    level.entityDepth = scanner.depth;
    const space = tags.xmlSpace;
    level.preservesSpace = space === undefined
      ? parent.preservesSpace
      : space === "preserve" || space !== "default" && parent.preservesSpace;
    level.stripsSpace = name.elementType?.hasElementContent === true && !scanner.options.elementContentWhitespace ||
      !level.preservesSpace && this.strips(expanded);
  }

  private strips(element: QName): boolean {
    const { stripSpace, stripsAllSpace } = this.scanner.options;
    if (stripsAllSpace || stripSpace === undefined) return stripsAllSpace === true;
    let strips = this.stripped.get(element);
    if (strips === undefined) {
      strips = stripSpace(element);
      this.stripped.set(element, strips);
    }
    return strips;
  }

  private endTag(): void {
    const scanner = this.scanner;
    const start = scanner.position;
    const { name, entityDepth } = this.level;
    if (name === undefined || entityDepth !== scanner.depth || !name.written.standsAt(scanner.bytes, start + 2)) {
      return this.wrongEndTag(start);
    }
    scanner.position += 2 + name.written.length;
    if (scanner.peek() !== GREATER) {
      scanner.skipSpace();
      if (scanner.peek() !== GREATER) scanner.expected(`">" to end the tag </${name.text}>`);
    }
    scanner.position++;
    this.endElement();
  }

  protected endEmptyElement(): void {
    this.endElement();
  }

  protected endElement(): void {
    this.builder.endElement();
    this.scope.close(this.depth);
    this.level = this.level.outer!;
    this.observer?.endElement();
  }

  private wrongEndTag(start: number): never {
    const scanner = this.scanner;
    scanner.position = start + 2;
    const found = `</${scanner.name("an element name").text}>`;
    if (this.depth > 0 && this.level.entityDepth === scanner.depth) {
      scanner.fail(`Expected ${this.awaitedEndTag()}, but found ${found}`, start);
    }
    return scanner.fail(`The end tag ${found} has no start tag${scanner.depth > 0 ? " in its entity" : ""}`, start);
  }

  private awaitedEndTag(): string {
    const { name, source, position } = this.level;
    return `</${name!.text}> to close the element that starts on line ${source.locate(position).line}`;
  }

  private comment(): void {
    this.locations?.add(this.scanner.source, this.scanner.offsetOf(this.scanner.position));
    this.builder.comment(readComment(this.scanner));
  }

  private processingInstruction(): void {
    const scanner = this.scanner;
    if (scanner.source.file !== this.level.source.file) this.noteEntityUri();
    this.locations?.add(scanner.source, scanner.offsetOf(scanner.position));
    const { target, value } = readProcessingInstruction(scanner);
    this.builder.processingInstruction(target.expand(""), value);
  }

  /** The next node is at the top level of an external entity, whose URI is therefore its base URI. */
  private noteEntityUri(): void {
    this.entityUris.set(this.builder.size, this.scanner.source.uri!);
  }
}
