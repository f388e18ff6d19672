/** Reads schema documents, and those that they include, import, redefine and override (Structures 4.2). */
import type { DialectName } from "../../../model/dialect.ts";
import { fail, type Location, quote, rethrowUncatchable, type XsltError } from "../../../model/error.ts";
import type { Limits } from "../../../model/limits.ts";
import { XML_NAMESPACE, XS_NAMESPACE } from "../../../model/names/namespace_uris.ts";
import { resolveReference } from "../../../model/names/uri.ts";
import { DOCUMENT, ELEMENT } from "../../../model/tree/columns.ts";
import { identityKey, type XdmNode } from "../../../model/tree/node.ts";
import { baseUriOf, locationOf } from "../../../model/tree/node_properties.ts";
import type { Schema } from "../../../validation/xsd/components/schema.ts";
import { describeNamespace } from "../../../validation/xsd/components/wording.ts";
import { adviceOnPage } from "../../../xml/advice.ts";
import { parseDocument } from "../../../xml/parse.ts";
import { type ChunkResolver, findResource } from "../../../xml/resolver.ts";
import type { SchemaDiagnostics } from "../diagnostics.ts";
import { isIncluded } from "./conditional.ts";
import { Definitions, selfReferences, spaceOf } from "./definitions.ts";
import { SyntaxChecker } from "./syntax.ts";
import { XML_NAMESPACE_SCHEMA } from "./xml_namespace.ts";
import { SchemaDocument, XsdElement } from "./xsd_element.ts";

/** A schema document: an `xs:schema` element or its document, text or bytes, or an absolute URI. */
export type SchemaSource =
  | { readonly element: XdmNode }
  | { readonly content: string | Uint8Array; readonly uri?: string }
  | { readonly uri: string; readonly location?: Location };

export interface SchemaOptions {
  readonly resolver?: ChunkResolver;
  readonly limits?: Limits;
  readonly onWarning?: (warning: XsltError) => void;
  /** `"standard"` keeps the letter of XSD 1.1. Any other also accepts XSD 1.0, and what the usual validators accept. */
  readonly dialect?: DialectName;
  /**
   * A schema that supplies the elements, attributes and types of the namespaces that are imported without a location.
   */
  readonly known?: Schema;
}

/** The children of the `xs:override` elements in force, by their kinds and names. */
type Overrides = ReadonlyMap<string, XsdElement>;

const NO_OVERRIDES: Overrides = new Map();
const UNREADABLE = "schema_reference.4";
const COMPOSITION = ["include", "import", "redefine", "override"];

function overrideKey(element: XsdElement): string {
  return `${element.kind} ${element.get("name")}`;
}

function locationIn(reference: XsdElement): string {
  return resolveReference(reference.required("schemaLocation"), baseUriOf(reference.node));
}

export class SchemaLoader {
  readonly definitions = new Definitions();
  /** The root of each file, or why it cannot be read. */
  private readonly files = new Map<string, XdmNode | string>();
  private readonly readings = new Set<string>();
  private readonly checked = new Set<string>();
  /** For each file, the files that it includes, redefines or overrides. */
  private readonly included = new Map<string, Set<string>>();
  /** Whether no document has asked for the `xml:` attributes. */
  impliesXml = true;
  private readonly syntax = new SyntaxChecker();
  /** The documents so far that refer to no other, by their text, so that copies in several folders count as one. */
  private readonly copies = new Map<string, XdmNode>();
  /** The target namespaces of the documents that the caller gave. */
  private readonly given = new Set<string>();
  /** The imports of namespaces that have a document already. They wait until that has been loaded whole. */
  private readonly laterImports: XsdElement[] = [];

  constructor(private readonly options: SchemaOptions, private readonly diagnostics: SchemaDiagnostics) {}

  /** Loads some documents and all that they refer to, and the schema for the `xml:` attributes unless they have one. */
  loadAll(sources: readonly SchemaSource[]): Definitions {
    const { definitions } = this;
    const roots = sources.map((source) => this.rootOf(source));
    for (const root of roots) this.given.add(root.attribute("targetNamespace") ?? "");
    for (const root of roots) {
      // A document that an earlier source has already included or overridden is not loaded again on its own.
      const isPart = this.checked.has(identityKey(root)) &&
        definitions.namespaces.has(root.attribute("targetNamespace") ?? "");
      if (!isPart) this.load(root, "", NO_OVERRIDES);
    }
    for (const reference of this.laterImports) this.importAgain(reference);
    if (definitions.namespaces.has(XML_NAMESPACE)) this.impliesXml = false;
    else this.load(this.parse(XML_NAMESPACE_SCHEMA, undefined), "", NO_OVERRIDES);
    return definitions;
  }

  private rootOf(source: SchemaSource): XdmNode {
    if ("element" in source) return schemaElementOf(source.element);
    const root = "content" in source ? this.parse(source.content, source.uri) : this.read(source.uri);
    return typeof root === "string" ? fail(UNREADABLE, root, "location" in source ? source.location : undefined) : root;
  }

  private parse(content: string | Uint8Array, uri: string | undefined): XdmNode {
    const { resolver, limits } = this.options;
    // Published schemas often name the DTD of XML Schema, which need not be there.
    const options = { resolver, limits, baseUri: uri, documentUri: uri, locations: true, externalEntities: true };
    let root = schemaElementOf(parseDocument(content, { ...options, expected: "a schema" }));
    if (!root.children().some((child) => child.attribute("schemaLocation") !== undefined)) {
      const text = typeof content === "string" ? content : new TextDecoder().decode(content);
      root = this.copies.get(text) ?? root;
      this.copies.set(text, root);
    }
    // Several texts may be given with one base URI, which then stands for the first.
    if (uri !== undefined && !this.files.has(uri)) this.files.set(uri, root);
    return root;
  }

  private read(uri: string): XdmNode | string {
    const known = this.files.get(uri);
    if (known !== undefined) return known;
    const { resolver } = this.options;
    let resource;
    let reason = `Cannot find the schema document ${uri}${resolver ? "" : "; the option resolver supplies it"}`;
    try {
      resource = findResource(resolver, uri, "schema", UNREADABLE);
    } catch (error) {
      rethrowUncatchable(error);
      reason = error.description;
    }
    const file = resource ? this.files.get(resource.uri) ?? this.parse(resource.content, resource.uri) : reason;
    this.files.set(uri, file);
    return file;
  }

  /**
   * The document that an element's `schemaLocation` names, if it can be read and has the right namespace. A missing
   * document is only a warning, unless something in it is to be redefined.
   */
  private follow(reference: XsdElement, namespace: string): XdmNode | undefined {
    const written = reference.required("schemaLocation");
    const root = this.read(locationIn(reference));
    if (typeof root === "string") {
      this.definitions.unread.set(namespace, root);
      if (reference.kind === "redefine" && reference.child()) return reference.report("src-redefine.1", root);
      return void this.diagnostics.warn(root, reference.locate());
    }
    const found =
      new SchemaDocument(root, this.diagnostics, reference.kind === "import" ? "" : namespace).targetNamespace;
    if (found === namespace) return root;
    const description =
      `${quote(written)} is a schema for ${describeNamespace(found)}; expected ${describeNamespace(namespace)}` +
      (reference.kind === "import" ? "" : ". For another namespace, use xs:import");
    return reference.report(
      `src-${reference.kind}.${reference.kind === "import" ? 3 : 2}`,
      description,
      "schemaLocation",
    );
  }

  private load(node: XdmNode, includedInto: string, overrides: Overrides): void {
    const document = new SchemaDocument(node, this.diagnostics, includedInto);
    const { root, targetNamespace } = document;
    const file = identityKey(node);
    const changes = [...overrides.values()].map(({ node }) => identityKey(node)).sort();
    if (this.readings.size === this.readings.add(`${file} ${targetNamespace} ${changes}`).size) return;
    if (!isIncluded(root)) return;
    if (this.checked.size < this.checked.add(file).size) this.syntax.check(root);
    this.diagnostics.raise();
    this.definitions.namespaces.add(targetNamespace);
    for (const child of root.children("import")) document.imports.add(child.get("namespace") ?? "");
    const replaced = (element: XsdElement): XsdElement => {
      const override = overrides.get(overrideKey(element));
      override?.document.imports.forEach((uri) => document.imports.add(uri));
      return override ? new XsdElement(override.node, document, element.parent) : element;
    };
    for (const child of root.children()) if (child.has("name")) this.definitions.add(replaced(child));
    for (const child of root.children(...COMPOSITION)) {
      if (child.kind === "import") this.import(child);
      else this.include(child, overrides, child.children().map(replaced));
    }
  }

  private import(reference: XsdElement): void {
    const namespace = reference.get("namespace") ?? "";
    const location = reference.get("schemaLocation");
    if (namespace === (reference.document.root.get("targetNamespace") ?? "")) {
      return reference.report(
        "src-import.1",
        `A document cannot import ${describeNamespace(namespace)}, its own. Use xs:include`,
      );
    }
    if (namespace === XML_NAMESPACE) this.impliesXml = false;
    if (namespace === XML_NAMESPACE && /^https?:\/\/www\.w3\.org\//.test(location ?? "")) return;
    if (location === undefined) return;
    if (this.given.has(namespace) || this.definitions.namespaces.has(namespace)) {
      return void this.laterImports.push(reference);
    }
    const root = this.follow(reference, namespace);
    if (root) this.load(root, "", NO_OVERRIDES);
  }

  /**
   * Follows a further import of a namespace. Its document may be another part of that namespace, which is loaded, or
   * another edition of it, which is left out: a location is only a hint (Structures 4.2.6.2).
   */
  private importAgain(reference: XsdElement): void {
    const namespace = reference.get("namespace") ?? "";
    // The schemas of a WSDL file import each other by locations that need not exist.
    const file = this.read(locationIn(reference));
    if (typeof file === "string" && this.given.has(namespace)) return void this.definitions.unread.set(namespace, file);
    const root = this.follow(reference, namespace);
    if (!root) return;
    const repeated = this.diagnostics.isStrict ? undefined : this.repeatedBy(root, namespace);
    if (!repeated) return this.load(root, "", NO_OVERRIDES);
    this.diagnostics.warn(
      `${quote(reference.required("schemaLocation"))} is left out, as a second edition of ${
        describeNamespace(namespace)
      }: the ${spaceOf(repeated)} ${repeated.name.local} is defined in ${
        repeated.locate().module ?? "the first"
      } already`,
      reference.locate(),
    );
  }

  /** A definition that would be made again by a document that has not been loaded, or by one that it includes. */
  private repeatedBy(root: XdmNode, namespace: string): XsdElement | undefined {
    const nodes = new Set([root]);
    for (const node of nodes) {
      if (this.checked.has(identityKey(node))) continue;
      for (const child of new SchemaDocument(node, this.diagnostics, namespace).root.children()) {
        const repeated = child.has("name") && this.definitions.in(spaceOf(child)).get(child.name.key);
        if (repeated) return repeated;
        const part = child.kind !== "import" && child.has("schemaLocation") && this.read(locationIn(child));
        if (typeof part === "object") nodes.add(part);
      }
    }
    return undefined;
  }

  private include(reference: XsdElement, overrides: Overrides, children: readonly XsdElement[]): void {
    const { kind, document: { targetNamespace } } = reference;
    const root = this.follow(reference, targetNamespace);
    const own = new Map<string, XsdElement>();
    for (const child of children) {
      if (own.has(overrideKey(child))) {
        child.report(`src-${kind}`, `${reference} has two new definitions of ${child.get("name")}`);
      }
      own.set(overrideKey(child), child);
    }
    if (!root) return;
    const file = identityKey(reference.document.root.node);
    this.included.set(file, (this.included.get(file) ?? new Set()).add(identityKey(root)));
    this.load(
      root,
      targetNamespace,
      kind === "redefine" ? NO_OVERRIDES : kind === "include" ? overrides : new Map([...own, ...overrides]),
    );
    if (kind === "redefine") { for (const child of children) this.redefine(child, root); }
  }

  /** Whether `part` is the document `whole`, or is included by it directly or indirectly. */
  private isWithin(part: SchemaDocument, whole: XdmNode): boolean {
    const files = new Set([identityKey(whole)]);
    for (const file of files) this.included.get(file)?.forEach((other) => files.add(other));
    return files.has(identityKey(part.root.node));
  }

  private redefine(element: XsdElement, redefined: XdmNode): void {
    const space = spaceOf(element);
    const table = this.definitions.in(space);
    const { name, kind } = element;
    const old = table.get(name.key);
    if (old?.node.is(element.node)) return;
    if (old?.kind !== kind || old.document === element.document) {
      return element.report("src-redefine", `The redefined document has no ${element} named ${name.local}`, "name");
    }
    if (!this.isWithin(old.document, redefined)) {
      return element.report(
        "sch-props-correct.2",
        `${name.local} is defined or redefined in ${old.locate().module} too`,
        "name",
      );
    }
    const references = selfReferences(element);
    if (space === "type" && references.length === 0) {
      element.report("src-redefine.5", `The redefinition of ${name.local} must have ${name.local} itself as its base`);
    } else if (
      references.length > 1 ||
      references.some((each) => `${each.get("minOccurs") ?? 1} ${each.get("maxOccurs") ?? 1}` !== "1 1")
    ) {
      references.at(-1)!.report(
        "src-redefine.6.1",
        `The redefinition of ${name.local} may refer to it only once, with one occurrence`,
      );
    }
    element.redefines = old;
    table.set(name.key, element);
  }
}

function schemaElementOf(node: XdmNode): XdmNode {
  const root = node.kind === DOCUMENT ? node.children().find(({ kind }) => kind === ELEMENT) ?? node : node;
  const { name } = root;
  if (name.local === "schema" && name.uri === XS_NAMESPACE) return root;
  const description = `Expected the element schema in "${XS_NAMESPACE}", but found ${name.local} in ${
    describeNamespace(name.uri)
  }`;
  const advice = name.local.toLowerCase() === "html" ? adviceOnPage("a schema") : "";
  return fail("s4s-elt-schema-ns", description + advice, locationOf(root));
}
