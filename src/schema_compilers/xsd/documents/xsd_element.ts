import type { Location } from "../../../model/error.ts";
import { splitQName } from "../../../model/names/name_syntax.ts";
import { QName } from "../../../model/names/qname.ts";
import { XdmNode } from "../../../model/tree/node.ts";
import { locationOf } from "../../../model/tree/node_properties.ts";
import { ELEMENT } from "../../../model/tree/columns.ts";
import { collapse, tokens } from "../../../model/whitespace.ts";
import { Derivation } from "../../../validation/xsd/components/schema_type.ts";
import type { SchemaDiagnostics } from "../diagnostics.ts";
import { isIncluded } from "./conditional.ts";

/**
 * A schema document as it is loaded in one context. An `xs:include` or `xs:override` can load the same file again in
 * another.
 */
export class SchemaDocument {
  declare readonly root: XsdElement;
  declare readonly targetNamespace: string;
  /** Whether it has no target namespace of its own, and takes that of the document which includes it. */
  declare readonly isChameleon: boolean;
  /** The namespaces that it imports. */
  readonly imports = new Set<string>();

  constructor(node: XdmNode, readonly diagnostics: SchemaDiagnostics, includedInto = "") {
    this.root = new XsdElement(node, this, undefined);
    const own = this.root.get("targetNamespace") || undefined;
    this.targetNamespace = own ?? includedInto;
    this.isChameleon = own === undefined;
  }
}

/**
 * An element of a schema document. Apart from `report` and `has`, its methods assume that its syntax has been checked.
 */
export class XsdElement {
  /** Its local name. */
  declare readonly kind: string;
  /** For a child of `xs:redefine`, the definition that it replaces. */
  redefines: XsdElement | undefined = undefined;
  private elements: XsdElement[] | undefined = undefined;

  constructor(readonly node: XdmNode, readonly document: SchemaDocument, readonly parent: XsdElement | undefined) {
    this.kind = node.name.local;
  }

  /** The child elements that conditional inclusion keeps, annotations among them. */
  get allChildren(): XsdElement[] {
    return this.elements ??= this.node.children().filter((child) => child.kind === ELEMENT)
      .map((child) => new XsdElement(child, this.document, this)).filter(isIncluded);
  }

  /** The children of these kinds; with none given, all but annotations. */
  children(...kinds: string[]): XsdElement[] {
    return this.allChildren.filter(({ kind }) => kinds.length === 0 ? kind !== "annotation" : kinds.includes(kind));
  }

  child(...kinds: string[]): XsdElement | undefined {
    return this.children(...kinds)[0];
  }

  descendants(): XsdElement[] {
    return this.children().flatMap((child) => [child, ...child.descendants()]);
  }

  get isGlobal(): boolean {
    return /^(schema|redefine|override)$/.test(this.parent?.kind ?? "");
  }

  has(attribute: string): boolean {
    return this.node.tree.attribute(this.node.row, attribute) >= 0;
  }

  /** An attribute's value, with its whitespace collapsed. */
  get(attribute: string): string | undefined {
    const value = this.node.attribute(attribute);
    return value && collapse(value);
  }

  /** The value of an attribute that is known to be present, with its whitespace collapsed. */
  required(attribute: string): string {
    return collapse(this.requiredText(attribute));
  }

  /** The value, as it is written, of an attribute that is known to be present. */
  requiredText(attribute: string): string {
    const value = this.node.attribute(attribute);
    if (value === undefined) throw new Error(`The syntax check let through ${this} without the attribute ${attribute}`);
    return value;
  }

  flag(attribute: string): boolean | undefined {
    const value = this.get(attribute);
    return value === undefined ? undefined : value === "true" || value === "1";
  }

  /** The name of the global component that the element defines. */
  get name(): QName {
    return new QName(this.document.targetNamespace, this.required("name"));
  }

  /** Resolves a QName written on the element. Undefined if the text is not a QName, or its prefix is not declared. */
  resolve(text: string): QName | undefined {
    const parts = splitQName(text);
    if (!parts) return undefined;
    const [prefix, local] = parts;
    const uri = this.node.namespaces.uriFor(prefix);
    if (uri === undefined) return undefined;
    return new QName(uri === "" && this.document.isChameleon ? this.document.targetNamespace : uri, local, prefix);
  }

  /** The names in an attribute that holds one QName or a list of them. */
  names(attribute: string): QName[] {
    return tokens(this.get(attribute) ?? "").flatMap((token) => this.resolve(token) ?? []);
  }

  /** Its `final` or `block`, or the document's default for that, as `Derivation` bits. */
  derivations(attribute: "final" | "block", relevant: number): number {
    const words = tokens(this.get(attribute) ?? this.document.root.get(`${attribute}Default`) ?? "");
    return relevant & words.reduce((bits, word) => bits | (Derivation[word as keyof typeof Derivation] ?? relevant), 0);
  }

  /** Where it or one of its attributes is. */
  locate(attribute?: string, offset?: number): Location {
    const { tree, row } = this.node;
    const attributeRow = attribute === undefined ? -1 : tree.attribute(row, attribute);
    return attributeRow < 0 ? locationOf(this.node) : locationOf(new XdmNode(tree, attributeRow), offset);
  }

  report(code: string, description: string, attribute?: string): undefined {
    this.document.diagnostics.add(code, description, this.locate(attribute));
  }

  /** Whether what XSD 1.0 allows is accepted where 1.1 forbids it. */
  get allowsXsd10(): boolean {
    return !this.document.diagnostics.isStrict;
  }

  /**
   * Deals with a fault that the usual validators let pass. It is an error in the standard dialect, and otherwise a
   * warning that ends with `outcome`, which says how the schema is read.
   */
  tolerate(code: string, description: string, outcome: string, attribute?: string): void {
    const { diagnostics } = this.document;
    if (diagnostics.isStrict) this.report(code, description, attribute);
    else diagnostics.warn(`${description}. ${outcome}`, this.locate(attribute));
  }

  toString(): string {
    return this.node.name.lexical;
  }
}
