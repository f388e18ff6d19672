/** Finds the type of an element, and checks its attributes (Structures 3.3.4.3 and 3.4.4.2). */
import { QNameValue } from "../../../model/atomic/strings.ts";
import { quote } from "../../../model/error.ts";
import type { Sink } from "../../../model/events/sink.ts";
import { XS_NAMESPACE, XSI_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { QName } from "../../../model/names/qname.ts";
import { IS_NILLED } from "../../../model/tree/annotations.ts";
import { TreeBuilder } from "../../../model/tree/tree_builder.ts";
import { builtInNames, instanceAttribute, simpleType } from "../components/built_ins.ts";
import { ComplexType } from "../components/complex_type.ts";
import type { AttributeDeclaration, ElementDeclaration, TypeAlternative } from "../components/declarations.ts";
import type { Schema } from "../components/schema.ts";
import type { SchemaType } from "../components/schema_type.ts";
import { failureOf } from "../values/facets.ts";
import { listOf, suggestName } from "../components/wording.ts";
import type { NodePosition, OpenElement } from "./open_element.ts";
import { LexicalValue } from "./lexical_value.ts";
import type { Reporter } from "./reporter.ts";
import type { ValueChecker } from "./value_checker.ts";

/** The attributes of the element that is starting. They are held until all have come, since any may decide its type. */
export class PendingAttributes {
  readonly attributes: LexicalValue[] = [];
  count = 0;
  private hasQualified = false;

  constructor(
    private readonly schema: Schema,
    private readonly reporter: Reporter,
    private readonly values: ValueChecker,
    private readonly baseUri: string | undefined,
  ) {}

  reset(): void {
    this.count = 0;
    this.hasQualified = false;
  }

  /** Makes room for an attribute, whose text the caller sets. */
  add(name: QName, nodePosition: NodePosition, flags: number): LexicalValue {
    const attribute = this.attributes[this.count++] ??= new LexicalValue();
    attribute.name = name;
    attribute.nodePosition = nodePosition;
    attribute.flags = flags;
    attribute.type = undefined;
    attribute.isAssessed = false;
    if (name.uri !== "") this.hasQualified = true;
    return attribute;
  }

  private get present(): LexicalValue[] {
    return this.attributes.slice(0, this.count);
  }

  private instance(local: string): LexicalValue | undefined {
    if (!this.hasQualified) return undefined;
    for (let i = 0; i < this.count; i++) {
      const { name } = this.attributes[i];
      if (name.local === local && name.uri === XSI_NAMESPACE) return this.attributes[i];
    }
    return undefined;
  }

  /** The type that governs an element, given the one that is expected of it, if any. Also finds whether it is nilled. */
  governingType(element: OpenElement, expected: SchemaType | undefined): SchemaType | undefined {
    const { declaration } = element;
    if (declaration !== undefined && declaration.alternatives.length > 0) {
      expected = this.select(declaration.alternatives, element) ?? expected;
    }
    if (!this.hasQualified) return expected;
    const named = this.instance("type");
    const nil = this.instance("nil");
    if (nil && declaration) this.checkNil(nil, declaration, element);
    return (named && this.namedType(named, element, expected)) ?? expected;
  }

  /** Conditional type assignment, whose tests see only the element and its attributes, untyped (3.12.4). */
  private select(alternatives: readonly TypeAlternative[], element: OpenElement): SchemaType | undefined {
    const builder = new TreeBuilder(this.baseUri);
    const attributes = new Map(element.inherited);
    for (const { name, text } of this.present) attributes.set(name.key, [name, text]);
    builder.startElement(element.name, element.namespaces);
    for (const [name, text] of attributes.values()) builder.attribute(name, text, 0);
    builder.endElement();
    const node = builder.finish();
    return alternatives.find(({ test }) => !test || failureOf(test, node, []) === undefined)?.type;
  }

  private checkNil(nil: LexicalValue, { isNillable, value }: ElementDeclaration, element: OpenElement): void {
    const subject = `The element ${element.name.lexical}`;
    const fault = (code: string, description: string): void =>
      this.reporter.report({ code, description, found: nil.text, expected: "no xsi:nil" }, element, nil);
    if (!isNillable) return fault("cvc-elt.3.1", `${subject} is not nillable, so it cannot have xsi:nil`);
    element.isNilled = simpleType("boolean").parse(nil.text) === true;
    if (element.isNilled && value?.isFixed) {
      fault("cvc-elt.3.2.3.2", `${subject} has a fixed value, so it cannot be nil`);
    }
  }

  private namedType(
    attribute: LexicalValue,
    element: OpenElement,
    declared: SchemaType | undefined,
  ): SchemaType | undefined {
    const found = attribute.text;
    const value = simpleType("QName").parse(found, element.namespaces);
    // A value that is not a QName is reported when the attributes are checked.
    if (!(value instanceof QNameValue)) return undefined;
    const type = this.schema.type(value.name);
    if (!type) {
      const names = [...this.schema.types.values()].map(({ name }) => name!)
        .concat(builtInNames().map((local) => new QName(XS_NAMESPACE, local)));
      const description = `The schema has no type ${quote(found)}${suggestName(value.name, names)}`;
      this.reporter.report(
        { code: "cvc-elt.4.2", description, found, expected: "the name of a type" },
        element,
        attribute,
      );
      return undefined;
    }
    const blocked = (element.declaration?.block ?? 0) | (declared instanceof ComplexType ? declared.block : 0);
    if (!declared || type.derivesFrom(declared, blocked)) return type;
    const reason = type.derivesFrom(declared) ? "the schema blocks its derivation" : "it does not derive from it";
    const description = `The type ${type} cannot stand for ${declared}, the type of ${element.name.lexical}: ${reason}`;
    const expected = `a type that derives from ${declared}`;
    this.reporter.report({ code: "cvc-elt.4.3", description, found, expected }, element, attribute);
    return undefined;
  }

  /** Checks the attributes against the type of their element. With `addsDefaults`, adds those that are left out. */
  check(element: OpenElement, addsDefaults: boolean): void {
    const type = element.complexType;
    const { attributes, count } = this;
    let required = 0;
    for (let i = 0; i < count; i++) {
      const attribute = attributes[i];
      const use = type?.attribute(attribute.name.key);
      if (use?.isRequired) required++;
      const declaration = use ?? this.undeclared(attribute, element);
      if (declaration !== undefined) this.assess(attribute, declaration, element);
    }
    if (type === undefined) return;
    if (required < type.requiredCount) this.reportMissing(type, element);
    for (let i = 0; i < type.defaulted.length; i++) {
      const use = type.defaulted[i];
      if (!(addsDefaults || use.isInheritable || use.type.hasReferences) || this.has(use.name)) continue;
      const attribute = this.add(use.name, element.nodePosition, 0);
      attribute.isAssessed = true;
      this.values.checkDefault(attribute, use.type, use.value!, element);
      if (use.isInheritable) inherit(attribute, element);
    }
  }

  assess(attribute: LexicalValue, declaration: AttributeDeclaration, element: OpenElement): void {
    attribute.isAssessed = true;
    this.values.check(attribute, declaration.type, declaration.value, element);
    if (declaration.isInheritable) inherit(attribute, element);
  }

  private has({ key }: QName): boolean {
    for (let i = 0; i < this.count; i++) if (this.attributes[i].name.key === key) return true;
    return false;
  }

  private reportMissing(type: ComplexType, element: OpenElement): void {
    for (const { name, isRequired } of type.attributes) {
      if (!isRequired || this.has(name)) continue;
      const description = `The element ${element.name.lexical} lacks the required attribute ${name}`;
      this.reporter.report({ code: "cvc-complex-type.4", description, expected: `the attribute ${name}` }, element);
    }
  }

  /** The declaration, if there is one, of an attribute that the type does not list. */
  private undeclared(attribute: LexicalValue, element: OpenElement): AttributeDeclaration | undefined {
    const { name } = attribute;
    const type = element.complexType;
    const wildcard = type?.attributeWildcard;
    const found = name.lexical;
    const builtIn = instanceAttribute(name);
    const global = this.schema.attributes.get(name.key);
    if (builtIn) return builtIn;
    if (wildcard && this.schema.allowsAttribute(wildcard, name)) {
      if (!global && wildcard.processContents === "strict") this.reportUnknown(attribute, element);
      return wildcard.processContents === "skip" ? undefined : global;
    }
    const names = type?.attributes.map((use) => use.name).filter((other) => !this.has(other)) ?? [];
    const expected = listOf([...names.map(String), ...wildcard ? [wildcard.describe("attribute")] : []]) ||
      `no ${type?.attributes.length ? "other " : ""}attribute`;
    const description = `The attribute ${found} is not allowed on ${element.name.lexical}; expected ${expected}` +
      suggestName(name, names);
    const code = type ? "cvc-complex-type.3.2.2" : "cvc-type.3.1.1";
    this.reporter.report({ code, description, found, expected }, element, attribute);
    return undefined;
  }

  /** Reports an attribute that needs a global declaration and has none. */
  reportUnknown(attribute: LexicalValue, element: OpenElement): void {
    const { name } = attribute;
    const names = [...this.schema.attributes.values()].map(({ name }) => name);
    const description = `The schema does not declare the attribute ${name.lexical}${suggestName(name, names)}`;
    const fault = { code: "cvc-assess-attr", description, found: name.lexical, expected: "a declared attribute" };
    this.reporter.report(fault, element, attribute);
  }

  /** Sends the start tag to a sink, with the types that were found. */
  send(element: OpenElement, sink: Sink, type = element.type): void {
    const names = this.present.map(({ name }) => name);
    // An attribute added by default may be in a namespace that has no prefix here.
    let { namespaces } = element;
    names.forEach(({ uri, local, prefix }, i) => {
      if (uri === "" || (prefix !== "" && namespaces.uriFor(prefix) === uri)) return;
      let bound = [...namespaces.bindings].find(([other, its]) => other !== "" && its === uri)?.[0];
      for (let n = 0; bound === undefined; n++) if (namespaces.uriFor(`ns${n}`) === undefined) bound = `ns${n}`;
      namespaces = namespaces.with(bound, uri);
      names[i] = new QName(uri, local, bound);
    });
    sink.startElement(element.name, namespaces);
    if (type) sink.annotateElement(type, element.isNilled ? IS_NILLED : 0);
    names.forEach((name, i) => sendAttribute(this.attributes[i], name, sink));
  }
}

export function sendAttribute({ string, bytes, start, end, flags, type }: LexicalValue, name: QName, sink: Sink): void {
  if (string === undefined) sink.attributeSpan(name, bytes, start, end, flags);
  else sink.attribute(name, string, flags);
  if (type) sink.annotateAttribute(type);
}

function inherit({ name, text }: LexicalValue, element: OpenElement): void {
  element.inherited = new Map(element.inherited).set(name.key, [name, text]);
}
