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
import { describeNamespace, listOf, suggestName } from "../components/wording.ts";
import { checkAssertions } from "./assertions.ts";
import { foreignSubstitute, missingChild, recover, unexpectedChild } from "./children.ts";
import type { ValidationError } from "./errors.ts";
import { OpenElement } from "./open_element.ts";
import { IdentityChecker } from "./identity.ts";
import { LexicalValue } from "./lexical_value.ts";
import { Reporter } from "./reporter.ts";
import { PendingAttributes, sendAttribute } from "./pending_attributes.ts";
import { ValueChecker } from "./value_checker.ts";

/** What to validate against, and what to do about errors. */
export interface ValidatorOptions {
  /**
   * How to validate the outermost node: "strict" needs a global declaration, "lax" uses one if there is one, and a type
   * validates against that type.
   */
  readonly mode: "strict" | "lax" | SchemaType;
  /** The name that the outermost element must have, if only one will do. */
  readonly root?: QName;
  /** Whether the events are those of a document, which must hold one element and whose IDs must fit together. */
  readonly isDocument: boolean;
  /** Takes each error. Validation goes on unless it throws. */
  readonly onError: (error: ValidationError) => void;
  /** Resolves a number that the sender set in {@linkcode Validator.nodePosition} to a location. */
  readonly locate?: (nodePosition: number) => Location | undefined;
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
  nodePosition = 0;
  private element = new OpenElement(undefined);
  private elements = 0;
  /**
   * The term that the element whose attributes are arriving is attributed to. Undefined once its start tag has ended.
   */
  private starting: Term | undefined = undefined;
  declare private readonly reporter: Reporter;
  declare private readonly values: ValueChecker;
  declare private readonly pendingAttributes: PendingAttributes;
  /** The checker of identity constraints, which is made at the first element that has any. */
  private identities: IdentityChecker | undefined = undefined;
  /** The text of the innermost element. */
  private readonly content = new LexicalValue();
  /** The next sink, and then a builder for each open element that has assertions. */
  declare private readonly sinks: Sink[];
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
    this.pendingAttributes = new PendingAttributes(schema, this.reporter, this.values, options.baseUri);
    this.sinks = next ? [next] : [];
  }

  /** The path of the innermost open element. */
  get path(): string {
    return this.element.path || "/";
  }

  startElement(name: QName, namespaces: Namespaces): void {
    if (this.starting !== undefined) this.endStartTag(this.starting);
    const parent = this.element;
    const step = parent.state?.next(name);
    this.element = parent.open(name, namespaces, this.nodePosition, ++this.elements);
    if (step !== undefined) parent.state = step.state;
    this.starting = step === undefined ? this.termOutsideModel(parent, name) : step.term;
    this.pendingAttributes.reset();
  }

  attribute(name: QName, value: string, flags: number): void {
    this.pendingAttributes.add(name, this.nodePosition, flags).string = value;
    if (this.starting === undefined) this.loneAttribute();
  }

  attributeSpan(name: QName, bytes: Uint8Array, start: number, end: number, flags: number): void {
    this.pendingAttributes.add(name, this.nodePosition, flags).setSpan(bytes, start, end);
    if (this.starting === undefined) this.loneAttribute();
  }

  text(value: string, isRaw = false): void {
    if (this.starting !== undefined) this.endStartTag(this.starting);
    const { element, content } = this;
    if (element.keepsText) content.string = content.text + value;
    else if (!this.allowsText(element)) {
      if (element.complexType?.variety === "element-only" && !element.isNilled && isWhitespace(value)) return;
      this.strayText(value);
    }
    for (const sink of this.sinks) sink[isRaw ? "rawText" : "text"](value);
  }

  textSpan(bytes: Uint8Array, start: number, end: number): void {
    if (this.starting !== undefined) this.endStartTag(this.starting);
    const { element, content, sinks } = this;
    if (element.keepsText && content.isEmpty) content.setSpan(bytes, start, end);
    else if (element.state !== undefined && element.complexType!.variety === "element-only") {
      let i = start;
      while (i < end && isSpace(bytes[i])) i++;
      return i === end ? undefined : this.text(decodeSpan(bytes, start, end));
    } else if (element.keepsText || !this.allowsText(element)) return this.text(decodeSpan(bytes, start, end));
    for (let i = 0; i < sinks.length; i++) sinks[i].textSpan(bytes, start, end);
  }

  /** Assertions see neither comments nor processing instructions. */
  comment(value: string): void {
    if (this.starting !== undefined) this.endStartTag(this.starting);
    this.next?.comment(value);
  }

  processingInstruction(target: QName, value: string): void {
    if (this.starting !== undefined) this.endStartTag(this.starting);
    this.next?.processingInstruction(target, value);
  }

  endElement(): void {
    if (this.starting !== undefined) this.endStartTag(this.starting);
    const { element, sinks } = this;
    const { state, complexType } = element;
    if (state !== undefined && !state.isFinal && !element.isFaulty) {
      this.reporter.report(missingChild(element, state), element);
    }
    const content = element.keepsText ? this.checkText(element) : undefined;
    for (let i = 0; i < sinks.length; i++) sinks[i].endElement();
    if (complexType !== undefined && complexType.assertions.length > 0) {
      checkAssertions(element, complexType.assertions, sinks.pop() as TreeBuilder, content, this.reporter);
    }
    if (element.type !== undefined) this.identities?.end(element, content);
    this.element = element.outer!;
  }

  /** Ends the validation. */
  finish(): void {
    if (this.options.isDocument && !this.element.hasChildren) this.malformed("no element");
    this.values.finish();
  }

  /**
   * Resolves the positions that are still needed to locations. The sender calls it before its numbers lose their
   * meaning.
   */
  settle(): void {
    if (this.starting !== undefined) this.endStartTag(this.starting);
    this.reporter.settle(this.element);
  }

  private fault(code: string, description: string, found?: string, expected?: string): void {
    this.reporter.report({ code, description, found, expected }, this.element);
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
    const { mode, isDocument, root } = this.options;
    if (!parent.outer) {
      if (isDocument && this.elements > 1) this.malformed("a second element");
      if (root && root.key !== name.key) {
        const description = `The root element is ${name.lexical}; expected ${root.local}` +
          (root.uri === name.uri ? "" : ` in ${describeNamespace(root.uri)}`);
        this.fault("cvc-elt.1", description, name.lexical, String(root));
        return wildcards.skip;
      }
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
      this.reporter.report(unexpectedChild(parent, state, name), this.element);
      parent.isFaulty = true;
    }
    parent.state = step?.state ?? recover(state, name);
    return step?.term ?? state.model.declared.get(name.key) ?? wildcards.lax;
  }

  private allowsText({ type, complexType, isNilled, outer }: OpenElement): boolean {
    return type === undefined
      ? outer !== undefined || !this.options.isDocument
      : complexType?.variety === "mixed" && !isNilled;
  }

  private strayText(value: string): void {
    const found = trim(value) || value;
    if (this.element.outer) this.strayContent(this.element, `the text ${quote(found)}`, found);
    else this.malformed(`the text ${quote(found)}`);
  }

  /** Reports text or a child in an element that cannot have that kind of content at all. */
  private strayContent(element: OpenElement, what: string, found: string): void {
    const [code, expected] = element.isNilled
      ? ["cvc-elt.3.2.3.1", "no content, since it is nil"]
      : element.simpleType
      ? [element.complexType ? "cvc-complex-type.2.2" : "cvc-type.3.1.2", "only text"]
      : element.state
      ? ["cvc-complex-type.2.3", "only elements"]
      : ["cvc-complex-type.2.1", "no content"];
    element.isFaulty ||= !element.state;
    this.fault(code, `The element ${element.name.lexical} holds ${what}; expected ${expected}`, found, expected);
  }

  private endStartTag(term: Term): void {
    const { element, pendingAttributes, sinks } = this;
    this.starting = undefined;
    element.declaration = term instanceof ElementDeclaration ? term : undefined;
    const type = term instanceof ElementDeclaration
      ? pendingAttributes.governingType(element, term.type)
      : this.typeByWildcard(term);
    const complexType = type instanceof ComplexType ? type : undefined;
    const { declaration, isNilled } = element;
    element.type = type;
    element.complexType = complexType;
    element.simpleType = complexType === undefined ? type as SimpleType | undefined : complexType.simpleType;
    element.state = isNilled ? undefined : complexType?.model?.start;
    element.keepsText = !isNilled && (element.simpleType !== undefined || declaration?.value !== undefined);
    if (element.keepsText) this.content.setSpan(this.content.bytes, 0, 0);
    const hasAssertions = complexType !== undefined && complexType.assertions.length > 0;
    if (type !== undefined) {
      if (declaration?.isAbstract || complexType?.isAbstract) this.reportAbstract(element, type);
      if (declaration !== undefined && declaration.constraints.length > 0) {
        this.identities ??= new IdentityChecker(this.reporter);
      }
      pendingAttributes.check(
        element,
        sinks.length > 0 || hasAssertions || (this.identities?.wantsAttributes(element) ?? false),
      );
      this.identities?.start(element, pendingAttributes.attributes, pendingAttributes.count);
    }
    for (let i = 0; i < sinks.length; i++) pendingAttributes.send(element, sinks[i]);
    if (hasAssertions) {
      sinks.push(new TreeBuilder(this.options.baseUri));
      pendingAttributes.send(element, sinks[sinks.length - 1], anyType());
    }
  }

  /** The type of an element that a wildcard matched; undefined if the element is skipped. */
  private typeByWildcard({ processContents }: Wildcard): SchemaType | undefined {
    const { element, pendingAttributes, schema } = this;
    const { name } = element;
    const { mode } = this.options;
    if (processContents === "skip") return undefined;
    if (element.depth === 1 && typeof mode === "object") return pendingAttributes.governingType(element, mode);
    element.declaration = schema.elements.get(name.key);
    const type = pendingAttributes.governingType(element, element.declaration?.type);
    if (!type && processContents === "strict") {
      const names = [...schema.elements.values()].filter(({ isAbstract }) => !isAbstract).map(({ name }) => name);
      const description = `The schema does not declare the element ${name.lexical}${suggestName(name, names)}`;
      const expected = listOf(names.map(String)) || "a declared element";
      this.fault(element.depth === 1 ? "cvc-elt.1" : "cvc-assess-elt", description, name.lexical, expected);
    }
    if (type) this.checkConsistency(type);
    return type ?? anyType();
  }

  /**
   * Checks that an element matched by a wildcard does not contradict a declaration of its name in the parent's type
   * (3.4.4.2, clause 5).
   */
  private checkConsistency(type: SchemaType): void {
    const { name, outer } = this.element;
    for (let owner: SchemaType | undefined = outer!.complexType; owner instanceof ComplexType; owner = owner.base) {
      const local = owner.model?.declared.get(name.key);
      if (!local) continue;
      if (local === this.element.declaration || type.derivesFrom(local.type)) return;
      const description = `The element ${name.lexical} is of ${type} here, but ${
        outer!.name.lexical
      } declares it to be of ${local.type}`;
      return this.fault("cvc-complex-type.5", description, String(type), String(local.type));
    }
  }

  private reportAbstract({ declaration, name }: OpenElement, type: SchemaType): void {
    const isElement = declaration?.isAbstract;
    const choices = isElement
      ? this.schema.substitutesOf(declaration).filter(({ isAbstract }) => !isAbstract).map(({ name }) => name.local)
      : [...this.schema.types.values()].filter((other) =>
        other.derivesFrom(type) && !(other as ComplexType).isAbstract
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
  private checkText(element: OpenElement): LexicalValue | undefined {
    const { content, sinks, values } = this;
    const { simpleType } = element;
    const constraint = element.declaration?.value;
    content.flags = 0;
    if (constraint !== undefined && content.isEmpty && !element.hasChildren) {
      if (simpleType) values.checkDefault(content, simpleType, constraint, element);
      else if (!this.allowsText(element)) this.strayText(constraint.text);
      if (constraint.text !== "") { for (const sink of sinks) sink.text(constraint.text); }
    } else if (simpleType !== undefined) values.check(content, simpleType, constraint, element);
    else if (constraint!.isFixed && (element.hasChildren || content.text !== constraint!.text)) {
      values.reject(content, element, new Rejection("cvc-elt.5.2.2", `just the fixed text ${quote(constraint!.text)}`));
    }
    if (content.flags !== 0) this.next?.annotateElement(element.type!, content.flags);
    return simpleType && content;
  }

  private loneAttribute(): void {
    const { pendingAttributes, element } = this;
    const [attribute] = pendingAttributes.attributes;
    const { name } = attribute;
    const { mode } = this.options;
    const declaration = mode instanceof SimpleType
      ? { name, type: mode, value: undefined, isInheritable: false }
      : this.schema.attribute(name);
    if (declaration) pendingAttributes.assess(attribute, declaration, element);
    else if (mode !== "lax") pendingAttributes.reportUnknown(attribute, element);
    if (this.next) sendAttribute(attribute, name, this.next);
    pendingAttributes.reset();
  }
}
