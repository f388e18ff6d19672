/** Validates a document, an element or an attribute as its events pass (Structures 3.3.4 and 3.4.4). */
import { type Location, quote } from "../../../model/error.ts";
import type { Sink } from "../../../model/events/sink.ts";
import type { Namespaces } from "../../../model/names/namespaces.ts";
import type { QName } from "../../../model/names/qname.ts";
import { TreeBuilder } from "../../../model/tree/tree_builder.ts";
import { decodeSpan } from "../../../model/utf8.ts";
import { isSpace, isWhitespace, trim } from "../../../model/whitespace.ts";
import { anyType } from "../components/built_ins.ts";
import { ComplexType } from "../components/complex_type.ts";
import type { Term } from "../../content_models/content_model.ts";
import { ElementDeclaration } from "../components/declarations.ts";
import type { Schema } from "../components/schema.ts";
import type { SchemaType } from "../components/schema_type.ts";
import { SimpleType } from "../components/simple_type.ts";
import { Rejection } from "../values/facets.ts";
import { Wildcard } from "../components/wildcard.ts";
import { listOf, suggestName } from "../components/wording.ts";
import { checkAssertions } from "./assertions.ts";
import { foreignSubstitute, missingChild, recover, unexpectedChild } from "./children.ts";
import type { ValidationError } from "./errors.ts";
import { OpenElement } from "./frame.ts";
import { IdentityChecker } from "./identity.ts";
import { LexicalValue } from "./literal.ts";
import { Reporter } from "./reporter.ts";
import { PendingAttributes, sendAttribute } from "./start_tag.ts";
import { ValueChecker } from "./value_checker.ts";

/** What to validate against, and what to do about errors. */
export interface ValidatorOptions {
  /**
   * How to validate the outermost node: "strict" needs a global declaration, "lax" uses one if there is one, and a type
   * validates against that type.
   */
  readonly mode: "strict" | "lax" | SchemaType;
  /** Whether the events are those of a document, which must hold one element and whose IDs must fit together. */
  readonly isDocument: boolean;
  /** Takes each error. Validation goes on unless it throws. */
  readonly onError: (error: ValidationError) => void;
  /** Resolves a number that the sender set in {@linkcode Validator.nodePosition} to a location. */
  readonly locate?: (place: number) => Location | undefined;
  /** Whether a name is that of an unparsed entity. Without it, every `xs:ENTITY` is taken to be one. */
  readonly isEntity?: (name: string) => boolean;
  readonly baseUri?: string;
}

/**
 * Takes the events of a `Sink`, and then `finish`. The next sink, if there is one, gets them with types, flags and
 * defaults, and without the whitespace between the children of element-only content. An attribute outside any element
 * is validated alone. The constraint "cvc-elt.1" or "cvc-assess-attr" on the outermost node means that it is undeclared.
 */
export class Validator {
  /** The position of the next element, attribute or text. The sender sets it if it can locate nodes. */
  place = 0;
  private frame = new OpenElement(undefined);
  private elements = 0;
  /**
   * The term that the element whose attributes are arriving is attributed to. Undefined once its start tag has ended.
   */
  private starting: Term | undefined = undefined;
  private readonly reporter: Reporter;
  private readonly values: ValueChecker;
  private readonly tag: PendingAttributes;
  /** The checker of identity constraints, which is made at the first element that has any. */
  private identities: IdentityChecker | undefined = undefined;
  /** The text of the innermost element. */
  private readonly content = new LexicalValue();
  /** The next sink, and then a builder for each open element that has assertions. */
  private readonly sinks: Sink[];
  private readonly wildcards = {
    strict: new Wildcard(true, [], "strict"),
    lax: new Wildcard(true, [], "lax"),
    skip: new Wildcard(true, [], "skip"),
  };

  constructor(
    private readonly schema: Schema,
    private readonly options: ValidatorOptions,
    private readonly next?: Sink,
  ) {
    this.reporter = new Reporter(options.onError, options.locate);
    this.values = new ValueChecker(this.reporter, schema.notations, options.isDocument, options.isEntity);
    this.tag = new PendingAttributes(schema, this.reporter, this.values, options.baseUri);
    this.sinks = next ? [next] : [];
  }

  /** The path of the innermost open element. */
  get path(): string {
    return this.frame.path || "/";
  }

  startElement(name: QName, namespaces: Namespaces): void {
    if (this.starting !== undefined) this.endStartTag();
    const parent = this.frame;
    const step = parent.state?.next(name);
    this.frame = parent.open(name, namespaces, this.place, ++this.elements);
    if (step !== undefined) parent.state = step.state;
    this.starting = step === undefined ? this.termOutsideModel(parent, name) : step.term;
    this.tag.reset();
  }

  attribute(name: QName, value: string, flags: number): void {
    this.tag.add(name, this.place, flags).string = value;
    if (this.starting === undefined) this.loneAttribute();
  }

  attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number, flags: number): void {
    this.tag.add(name, this.place, flags).setSpan(bytes, start, end);
    if (this.starting === undefined) this.loneAttribute();
  }

  text(value: string, isRaw = false): void {
    if (this.starting !== undefined) this.endStartTag();
    const { frame, content } = this;
    if (frame.keepsText) content.string = content.text + value;
    else if (!this.allowsText(frame)) {
      if (frame.complexType?.variety === "element-only" && !frame.isNilled && isWhitespace(value)) return;
      this.strayText(value);
    }
    for (const sink of this.sinks) sink[isRaw ? "rawText" : "text"](value);
  }

  textSpan(bytes: Uint8Array, start: number, end: number): void {
    if (this.starting !== undefined) this.endStartTag();
    const { frame, content, sinks } = this;
    if (frame.keepsText && content.isEmpty) content.setSpan(bytes, start, end);
    else if (frame.state !== undefined && frame.complexType!.variety === "element-only") {
      let i = start;
      while (i < end && isSpace(bytes[i])) i++;
      return i === end ? undefined : this.text(decodeSpan(bytes, start, end));
    } else if (frame.keepsText || !this.allowsText(frame)) return this.text(decodeSpan(bytes, start, end));
    for (let i = 0; i < sinks.length; i++) sinks[i].textSpan(bytes, start, end);
  }

  /** Assertions see neither comments nor processing instructions. */
  comment(value: string): void {
    if (this.starting !== undefined) this.endStartTag();
    this.next?.comment(value);
  }

  processingInstruction(target: QName, value: string): void {
    if (this.starting !== undefined) this.endStartTag();
    this.next?.processingInstruction(target, value);
  }

  endElement(): void {
    if (this.starting !== undefined) this.endStartTag();
    const { frame, sinks } = this;
    const { state, complexType } = frame;
    if (state !== undefined && !state.isFinal && !frame.isFaulty) this.reporter.report(missingChild(frame), frame);
    const content = frame.keepsText ? this.checkText(frame) : undefined;
    for (let i = 0; i < sinks.length; i++) sinks[i].endElement();
    if (complexType !== undefined && complexType.assertions.length > 0) {
      checkAssertions(frame, sinks.pop() as TreeBuilder, content, this.reporter);
    }
    if (frame.type !== undefined) this.identities?.end(frame, content);
    this.frame = frame.outer!;
  }

  /** Ends the validation. */
  finish(): void {
    if (this.options.isDocument && !this.frame.hasChildren) this.malformed("no element");
    this.values.finish();
  }

  /**
   * Resolves the positions that are still needed to locations. The sender calls it before its numbers lose their
   * meaning.
   */
  settle(): void {
    if (this.starting !== undefined) this.endStartTag();
    this.reporter.settle(this.frame);
  }

  private fault(code: string, description: string, found?: string, expected?: string): void {
    this.reporter.report({ code, description, found, expected }, this.frame);
  }

  private malformed(found: string): void {
    this.fault(
      "XTTE1550",
      `A document must hold one element and no text to be valid, but has ${found}`,
      found,
      "one element",
    );
  }

  /** The term to attribute an element to when no content model has matched it. */
  private termOutsideModel(parent: OpenElement, name: QName): Term {
    const { wildcards } = this;
    const { state } = parent;
    const { mode, isDocument } = this.options;
    if (!parent.outer) {
      if (isDocument && this.elements > 1) this.malformed("a second element");
      return mode === "lax" ? wildcards.lax : wildcards.strict;
    }
    if (!parent.type) return wildcards.skip;
    if (!state) {
      if (!parent.isFaulty) this.strayContent(parent, `the element ${name.lexical}`, name.lexical);
      parent.keepsText = false;
      return wildcards.skip;
    }
    const step = foreignSubstitute(state, name, this.schema);
    if (!step) {
      this.reporter.report(unexpectedChild(parent, name), this.frame);
      parent.isFaulty = true;
    }
    parent.state = step?.state ?? recover(parent, name);
    return step?.term ?? parent.complexType!.model!.declared.get(name.key) ?? wildcards.lax;
  }

  private allowsText({ type, complexType, isNilled, outer }: OpenElement): boolean {
    return type === undefined
      ? outer !== undefined || !this.options.isDocument
      : complexType?.variety === "mixed" && !isNilled;
  }

  private strayText(value: string): void {
    const found = trim(value) || value;
    if (this.frame.outer) this.strayContent(this.frame, `the text ${quote(found)}`, found);
    else this.malformed(`the text ${quote(found)}`);
  }

  /** Reports text or a child in an element that cannot have that kind of content at all. */
  private strayContent(frame: OpenElement, what: string, found: string): void {
    const [code, expected] = frame.isNilled
      ? ["cvc-elt.3.2.3.1", "no content, since it is nil"]
      : frame.simpleType
      ? [frame.complexType ? "cvc-complex-type.2.2" : "cvc-type.3.1.2", "only text"]
      : frame.state
      ? ["cvc-complex-type.2.3", "only elements"]
      : ["cvc-complex-type.2.1", "no content"];
    frame.isFaulty ||= !frame.state;
    this.fault(code, `The element ${frame.name.lexical} holds ${what}; expected ${expected}`, found, expected);
  }

  private endStartTag(): void {
    const { frame, tag, sinks } = this;
    const term = this.starting!;
    this.starting = undefined;
    frame.declaration = term instanceof ElementDeclaration ? term : undefined;
    const type = term instanceof ElementDeclaration ? tag.governingType(frame, term.type) : this.typeByWildcard(term);
    const complexType = type instanceof ComplexType ? type : undefined;
    const { declaration, isNilled } = frame;
    frame.type = type;
    frame.complexType = complexType;
    frame.simpleType = complexType === undefined ? type as SimpleType | undefined : complexType.simpleType;
    frame.state = isNilled ? undefined : complexType?.model?.start;
    frame.keepsText = !isNilled && (frame.simpleType !== undefined || declaration?.value !== undefined);
    if (frame.keepsText) this.content.setSpan(this.content.bytes, 0, 0);
    const hasAssertions = complexType !== undefined && complexType.assertions.length > 0;
    if (type !== undefined) {
      if (declaration?.isAbstract || complexType?.isAbstract) this.reportAbstract(frame);
      if (declaration !== undefined && declaration.constraints.length > 0) {
        this.identities ??= new IdentityChecker(this.reporter);
      }
      tag.check(frame, sinks.length > 0 || hasAssertions || (this.identities?.wantsAttributes(frame) ?? false));
      this.identities?.start(frame, tag.attributes, tag.count);
    }
    for (let i = 0; i < sinks.length; i++) tag.send(frame, sinks[i]);
    if (hasAssertions) {
      sinks.push(new TreeBuilder(this.options.baseUri));
      tag.send(frame, sinks[sinks.length - 1], anyType());
    }
  }

  /** The type of an element that a wildcard matched; undefined if the element is skipped. */
  private typeByWildcard({ processContents }: Wildcard): SchemaType | undefined {
    const { frame, tag, schema } = this;
    const { name } = frame;
    const { mode } = this.options;
    if (processContents === "skip") return undefined;
    if (frame.depth === 1 && typeof mode === "object") return tag.governingType(frame, mode);
    frame.declaration = schema.elements.get(name.key);
    const type = tag.governingType(frame, frame.declaration?.type);
    if (!type && processContents === "strict") {
      const names = [...schema.elements.values()].filter(({ isAbstract }) => !isAbstract).map(({ name }) => name);
      const description = `The schema does not declare the element ${name.lexical}${suggestName(name, names)}`;
      const expected = listOf(names.map(String)) || "a declared element";
      this.fault(frame.depth === 1 ? "cvc-elt.1" : "cvc-assess-elt", description, name.lexical, expected);
    }
    if (type) this.checkConsistency(type);
    return type ?? anyType();
  }

  /**
   * Checks that an element matched by a wildcard does not contradict a declaration of its name in the parent's type
   * (3.4.4.2, clause 5).
   */
  private checkConsistency(type: SchemaType): void {
    const { name, outer } = this.frame;
    for (let owner: SchemaType | undefined = outer!.complexType; owner instanceof ComplexType; owner = owner.base) {
      const local = owner.model?.declared.get(name.key);
      if (!local) continue;
      if (local === this.frame.declaration || type.derivesFrom(local.type)) return;
      const description = `The element ${name.lexical} is of ${type} here, but ${
        outer!.name.lexical
      } declares it to be of ${local.type}`;
      return this.fault("cvc-complex-type.5", description, String(type), String(local.type));
    }
  }

  private reportAbstract({ declaration, type, name }: OpenElement): void {
    const isElement = declaration?.isAbstract;
    const choices = isElement
      ? this.schema.substitutesOf(declaration).filter(({ isAbstract }) => !isAbstract).map(({ name }) => name.local)
      : [...this.schema.types.values()].filter((other) =>
        other.derivesFrom(type!) && !(other as ComplexType).isAbstract
      );
    const expected = (isElement ? "a member of its substitution group" : "an xsi:type that derives from it") +
      (choices.length > 0 ? `: ${listOf(choices.map(String))}` : "");
    const subject = isElement ? `The element ${name.lexical}` : `The type ${type} of the element ${name.lexical}`;
    this.fault(
      isElement ? "cvc-elt.2" : "cvc-type.2",
      `${subject} is abstract; expected ${expected}`,
      name.lexical,
      expected,
    );
  }

  /** Checks the text that was gathered, or supplies the default. Returns it if it has a simple type. */
  private checkText(frame: OpenElement): LexicalValue | undefined {
    const { content, sinks, values } = this;
    const { simpleType } = frame;
    const constraint = frame.declaration?.value;
    content.flags = 0;
    if (constraint !== undefined && content.isEmpty && !frame.hasChildren) {
      if (simpleType) values.checkDefault(content, simpleType, constraint, frame);
      else if (!this.allowsText(frame)) this.strayText(constraint.text);
      if (constraint.text !== "") { for (const sink of sinks) sink.text(constraint.text); }
    } else if (simpleType !== undefined) values.check(content, simpleType, constraint, frame);
    else if (constraint!.isFixed && (frame.hasChildren || content.text !== constraint!.text)) {
      values.reject(content, frame, new Rejection("cvc-elt.5.2.2", `just the fixed text ${quote(constraint!.text)}`));
    }
    if (content.flags !== 0) this.next?.annotateElement(frame.type!, content.flags);
    return simpleType && content;
  }

  private loneAttribute(): void {
    const { tag, frame } = this;
    const [attribute] = tag.attributes;
    const { name } = attribute;
    const { mode } = this.options;
    const declaration = mode instanceof SimpleType
      ? { name, type: mode, value: undefined, isInheritable: false }
      : this.schema.attribute(name);
    if (declaration) tag.assess(attribute, declaration, frame);
    else if (mode !== "lax") tag.reportUnknown(attribute, frame);
    if (this.next) sendAttribute(attribute, name, this.next);
    tag.reset();
  }
}
