/** Validates a document against a DTD as the parser reads it (XML 2.8, 2.9 and 3). */
import { quote } from "../../model/error.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import { didYouMean } from "../../model/suggestion.ts";
import { decodeSpan } from "../../model/utf8.ts";
import { trim } from "../../model/whitespace.ts";
import { END, isAllSpace } from "../../xml/characters.ts";
import type { ContentObserver } from "../../xml/dtd/observers.ts";
import type { Scanner } from "../../xml/scanner.ts";
import { missingChild, recover, unexpectedChild } from "../xsd/validator/children.ts";
import type { ValidationError } from "../xsd/validator/errors.ts";
import { OpenElement } from "../xsd/validator/open_element.ts";
import { Reporter } from "../xsd/validator/reporter.ts";
import { AttributeChecker, type TagAttribute } from "./attribute_checker.ts";
import type { DtdDeclarations, DtdElement } from "./declarations.ts";

const ELEMENT_VALID = "vc-element-valid";
/** The markup that stands for characters. Even where those are spaces, it cannot stand between child elements. */
const CHARACTER_MARKUP = ["<![CDATA[", "&#", "&lt;", "&gt;", "&amp;", "&quot;", "&apos;", "]"];

export interface DtdValidatorOptions {
  /** Gives the DTD once the prolog has been read. Undefined if there is none, which it must have reported. */
  readonly dtd: () => DtdDeclarations | undefined;
  /** Gives the names that the root must have: that of the document type declaration, and the caller's. */
  readonly roots: () => readonly (string | undefined)[];
  /** Whether the DTD is the document's own, to which alone its standalone declaration applies. */
  readonly isOwn: boolean;
  /** Takes each error. Validation goes on unless it throws. */
  readonly onError: (error: ValidationError) => void;
  /** Called after the end of the root element. */
  readonly onEnd?: () => void;
}

export class DtdValidator implements ContentObserver {
  private element = new OpenElement(undefined);
  /** By depth, the declaration of each open element. Undefined for one that is not declared. */
  private readonly declarations: (DtdElement | undefined)[] = [];
  private attributes: TagAttribute[] = [];
  declare private readonly reporter: Reporter;
  private dtd: DtdDeclarations | undefined = undefined;
  private checker: AttributeChecker | undefined = undefined;
  /** The last element whose text was reported. One run of text may come in many pieces, and is reported once. */
  private serialOfStrayText = -1;
  private elements = 0;

  constructor(private readonly scanner: Scanner, private readonly options: DtdValidatorOptions) {
    this.reporter = new Reporter(options.onError, undefined);
  }

  /** The path of the innermost open element. */
  get path(): string {
    return this.element.path || "/";
  }

  private get isStandalone(): boolean {
    return this.options.isOwn && this.scanner.isStandalone;
  }

  startTag(text: string, position: number): void {
    const parent = this.element;
    if (parent.depth === 0) this.start();
    const entry = this.dtd?.elements.get(text);
    const declared = entry?.variety && entry;
    const name = entry?.name ?? new QName("", text);
    const element = parent.open(name, Namespaces.NONE, this.scanner.locate(position), ++this.elements);
    this.element = element;
    this.attributes = [];
    this.declarations[element.depth] = declared;
    element.state = declared?.model?.start;
    if (!this.dtd) return;
    const fits = parent.depth === 0 ? this.checkRoot(text) : this.checkChild(parent, name);
    if (!fits || declared) return;
    const description = `The DTD does not declare the element ${text}${didYouMean(text, this.dtd.elementNames)}`;
    this.reporter.report({ code: ELEMENT_VALID, description, found: text, expected: "a declared element" }, element);
  }

  attribute(name: string, value: string, position: number, isDefaulted: boolean): void {
    this.attributes.push({ name, value, position, isDefaulted });
  }

  endOfAttributes(): void {
    const declared = this.declarations[this.element.depth];
    if (declared) this.checker?.check(this.element, declared, this.attributes);
  }

  characters(start: number, end: number): void {
    const { scanner, element } = this;
    const declared = this.declarations[element.depth];
    if (declared?.variety === "EMPTY") {
      if (start < end) this.strayContent(element, this.textIn(start, end), "no content");
      else if (scanner.sees("<!") || scanner.sees("<?") || (!scanner.sees("<") && scanner.peek() !== END)) {
        this.strayContent(element, "markup", "no content, not even a comment or a reference");
      }
    } else if (declared?.variety !== "children") return;
    else if (!isAllSpace(scanner.bytes, start, end)) {
      this.strayContent(element, this.textIn(start, end), "only elements");
    } else if (CHARACTER_MARKUP.some((markup) => scanner.sees(markup))) {
      this.strayContent(element, "text", "only elements");
    } else if (start < end && declared.isExternal && this.isStandalone && this.isFirstStray(element)) {
      const description =
        "The document is declared standalone, but only the external DTD says that the whitespace in " +
        `${element.name.lexical} is not text`;
      this.reporter.report({ code: "vc-standalone", description, expected: `standalone="no"` }, element);
    }
  }

  endElement(): void {
    const { element } = this;
    const { state, outer = element } = element;
    if (state && !state.isFinal && !element.isFaulty) {
      this.reporter.report({ ...missingChild(element, state), code: ELEMENT_VALID }, element);
    }
    this.element = outer;
    if (outer.depth > 0) return;
    this.checker?.finish();
    this.options.onEnd?.();
  }

  private start(): void {
    this.dtd = this.options.dtd();
    this.checker = this.dtd && new AttributeChecker(this.dtd, this.scanner, this.reporter, this.isStandalone);
  }

  /** Returns whether the root has the right name. */
  private checkRoot(found: string): boolean {
    const expected = this.options.roots().find((root) => root !== undefined && root !== found);
    if (expected === undefined) return true;
    const description = `The root element is ${found}; expected ${expected}`;
    this.reporter.report({ code: "vc-root-element-type", description, found, expected }, this.element);
    return false;
  }

  /** Moves the parent's content model past a child, and returns whether the child may stand there. */
  private checkChild(parent: OpenElement, name: QName): boolean {
    const { state } = parent;
    const variety = this.declarations[parent.depth]?.variety;
    if (variety === "EMPTY" || (variety === "mixed" && state?.model.declared.size === 0)) {
      this.strayContent(parent, `the element ${name.lexical}`, variety === "EMPTY" ? "no content" : "only text");
      return false;
    }
    if (!state) return true;
    const step = state.next(name);
    if (!step) {
      this.reporter.report({ ...unexpectedChild(parent, state, name), code: ELEMENT_VALID }, this.element);
      parent.isFaulty = true;
    }
    parent.state = step?.state ?? recover(state, name);
    return step !== undefined;
  }

  private textIn(start: number, end: number): string {
    const text = decodeSpan(this.scanner.bytes, start, end);
    return `the text ${quote(trim(text) || text)}`;
  }

  private isFirstStray({ serial }: OpenElement): boolean {
    const isFirst = this.serialOfStrayText !== serial;
    this.serialOfStrayText = serial;
    return isFirst;
  }

  /** Reports content of a kind that an element cannot have at all. */
  private strayContent(element: OpenElement, what: string, expected: string): void {
    if (!this.isFirstStray(element)) return;
    const description = `The element ${element.name.lexical} holds ${what}; expected ${expected}`;
    this.reporter.report({ code: ELEMENT_VALID, description, expected }, element);
  }
}
