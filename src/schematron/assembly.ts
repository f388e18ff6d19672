/** Puts a schema together from its files: `include`, `extends` with an `href`, and rules embedded in a grammar. */
import { SCHEMATRON_ERROR } from "../invocation/schematron/phases.ts";
import { extended, fail, quote, XsltError } from "../model/error.ts";
import { XML_NAMESPACE, XS_NAMESPACE, XSLT_NAMESPACE } from "../model/names/namespace_uris.ts";
import { Namespaces } from "../model/names/namespaces.ts";
import { resolveReference } from "../model/names/uri.ts";
import { DOCUMENT, ELEMENT, TEXT } from "../model/tree/columns.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { baseUriOf, locationOf } from "../model/tree/node_properties.ts";
import { trim } from "../model/whitespace.ts";
import type { Diagnostics } from "../stylesheet/diagnostics.ts";
import { elementWithId, type ModuleSource } from "../stylesheet/loading/module_source.ts";
import type { CompilationSettings } from "../stylesheet/settings.ts";
import { isChunk } from "../xml/chunks/joining.ts";
import { parseDocument } from "../xml/parse.ts";
import { findResource } from "../xml/resolver.ts";
import { declaredPrefixes, errorAt, kindOf, SchemaNode, SCHEMATRON_NAMESPACE } from "./schema_node.ts";

const RELAX_NG_NAMESPACE = "http://relaxng.org/ns/structure/1.0";
const OLD_NAMESPACE = "http://www.ascc.net/xml/schematron";

/** A few files that each include the next twice would otherwise fill the memory. */
const MOST_NODES = 2_000_000;

/** The attribute that names another file of a grammar, if this element has one. */
function linkOf(element: XdmNode): string | undefined {
  const { uri, local } = element.name;
  if (uri === RELAX_NG_NAMESPACE) return /^(include|externalRef)$/.test(local) ? element.attribute("href") : undefined;
  const isLink = uri === XS_NAMESPACE && /^(include|import|redefine|override)$/.test(local);
  // The schema of the `xml:` attributes is built in, and has no rules.
  return isLink && element.attribute("namespace") !== XML_NAMESPACE ? element.attribute("schemaLocation") : undefined;
}

const isElement = ({ kind }: XdmNode): boolean => kind === ELEMENT;

export class Assembler {
  private readonly documents = new Map<string, XdmNode>();
  /** The elements that are being included, outermost first. */
  private readonly open: XdmNode[] = [];
  private size = 0;

  constructor(private readonly settings: CompilationSettings, private readonly diagnostics: Diagnostics) {}

  /** The `schema` element, or one that stands for the rules that are embedded in an XSD or a RELAX NG grammar. */
  schemaOf(source: ModuleSource, uri: string | undefined): SchemaNode {
    const [location, fragment] = uri?.split("#") ?? [];
    const given = isChunk(source) ? this.parse(source, location) : source;
    if (location !== undefined && given.kind === DOCUMENT) this.documents.set(location, given);
    const outermost = given.kind === DOCUMENT ? this.elementIn(given, fragment) : given;
    const { name } = outermost;
    if (kindOf(outermost) === "schema") return this.included(outermost, outermost, Namespaces.NONE);
    if (name.uri === OLD_NAMESPACE) {
      throw errorAt(outermost, `This is Schematron 1.5. For ISO Schematron, use the namespace ${SCHEMATRON_NAMESPACE}`);
    }
    const parts = kindOf(outermost) === "" ? this.embeddedIn(outermost, new Set([outermost.tree])) : [];
    if (parts.some(({ kind }) => kind === "pattern" || kind === "group")) {
      return new SchemaNode(outermost, parts, Namespaces.NONE, "schema");
    }
    const expected = `a schema element in the namespace ${SCHEMATRON_NAMESPACE}, or a grammar with patterns in it`;
    const advice = kindOf(outermost) === "" ? "" : ". Compile the schema that includes this file";
    throw errorAt(outermost, `Expected ${expected}, but found ${name}${advice}`);
  }

  /** The outermost Schematron elements and XSLT declarations under an element of a grammar and in the files it names. */
  private embeddedIn(element: XdmNode, visited: Set<object>): SchemaNode[] {
    const kind = kindOf(element);
    const { uri, local } = element.name;
    if (kind !== "" || (uri === XSLT_NAMESPACE && /^(key|function|include)$/.test(local))) {
      const parts = this.expand(element, Namespaces.NONE);
      if (kind === "rule") return [new SchemaNode(element, parts, Namespaces.NONE, "pattern")];
      return kind === "schema" ? [...parts[0].children] : parts;
    }
    // What documentation shows is an example, and not a rule.
    if (local === "documentation") return [];
    const linked = this.linkedGrammar(element);
    const isNew = linked !== undefined && !visited.has(linked.tree);
    if (isNew) visited.add(linked.tree);
    const inner = [...isNew ? [linked] : [], ...element.children().filter(isElement)];
    return inner.flatMap((child) => this.embeddedIn(child, visited));
  }

  private linkedGrammar(link: XdmNode): XdmNode | undefined {
    const href = linkOf(link);
    if (href === undefined) return undefined;
    try {
      return this.referredTo(href, link);
    } catch (error) {
      // The location of an imported schema is only a hint.
      if (!(error instanceof XsltError) || error.catchableDepth === 0 || link.name.local !== "import") throw error;
      this.diagnostics.warn(extended(error, ". Any rules in it are left out"));
    }
  }

  /** What a node stands for among the children of its parent. */
  private expand(node: XdmNode, prefixes: Namespaces): SchemaNode[] {
    if (++this.size > MOST_NODES) throw errorAt(node, `With all its includes, the schema has over ${MOST_NODES} nodes`);
    const kind = kindOf(node);
    const href = kind === "include" || kind === "extends" ? node.attribute("href") : undefined;
    if (href === undefined) return [this.withChildren(node, prefixes)];
    const target = this.referredTo(href, node);
    const part = this.included(target, node, prefixesAround(target).over(prefixes));
    const isWhole = part.kind === "schema" || part.kind === "library";
    return kind === "extends" || isWhole ? [...part.children] : [part];
  }

  private included(target: XdmNode, reference: XdmNode, prefixes: Namespaces): SchemaNode {
    if (this.open.some((outer) => outer.is(target))) {
      throw errorAt(reference, `${quote(reference.attribute("href") ?? "")} includes itself`, "href");
    }
    this.open.push(target);
    const [part] = kindOf(target) === "include" ? this.expand(target, prefixes) : [this.withChildren(target, prefixes)];
    this.open.pop();
    return part ?? new SchemaNode(target, [], prefixes, "library");
  }

  private withChildren(node: XdmNode, prefixes: Namespaces): SchemaNode {
    const content = node.children().filter(({ kind }) => kind === ELEMENT || kind === TEXT);
    // The content of a variable is data, even where it looks like Schematron.
    const children = kindOf(node) === "let" ? [] : content.flatMap((child) => this.expand(child, prefixes));
    return new SchemaNode(node, children, prefixes);
  }

  /** The element that a reference names. Failures are located at the element that has the reference. */
  private referredTo(href: string, referrer: XdmNode): XdmNode {
    const [reference, fragment] = trim(href).split("#");
    try {
      const document = reference === "" ? referrer.root : this.load(resolveReference(reference, baseUriOf(referrer)));
      return this.elementIn(document, fragment);
    } catch (error) {
      throw error instanceof XsltError ? error.locate(locationOf(referrer)) : error;
    }
  }

  private load(uri: string): XdmNode {
    const known = this.documents.get(uri);
    if (known) return known;
    const { resolver } = this.settings;
    const found = findResource(resolver, uri, "schema", SCHEMATRON_ERROR) ??
      fail(SCHEMATRON_ERROR, `Cannot find ${uri}${resolver ? "" : ". Pass a resolver to let the rules load files"}`);
    const document = this.documents.get(found.uri) ?? this.parse(found.content, found.uri);
    this.documents.set(uri, document).set(found.uri, document);
    return document;
  }

  private elementIn(document: XdmNode, id: string | undefined): XdmNode {
    const element = id ? elementWithId(document, id) : document.children().find(isElement);
    const place = document.tree.documentUri ?? "the document";
    return element ?? fail(SCHEMATRON_ERROR, `There is no element ${id ? `with the id "${id}" ` : ""}in ${place}`);
  }

  private parse(content: string | Uint8Array, uri: string | undefined): XdmNode {
    const { resolver, limits, onWarning } = this.settings;
    return parseDocument(content, {
      baseUri: uri,
      documentUri: uri,
      resolver,
      limits: limits && { ...limits, sourceBytes: undefined },
      onWarning,
      externalEntities: true,
      locations: true,
      errorCode: SCHEMATRON_ERROR,
    });
  }
}

/** The prefixes of the schema that an element is a part of. */
function prefixesAround(element: XdmNode): Namespaces {
  let schema = element.parent;
  while (schema && kindOf(schema) !== "schema") schema = schema.parent;
  const declarations = schema?.children().filter((child) => kindOf(child) === "ns") ?? [];
  return Namespaces.NONE.declare(new Map(declaredPrefixes(declarations)));
}
