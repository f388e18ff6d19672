/** XInclude 1.0, as a step from the tree that the parser has built to a new one. */
import { fail, located, quote, XsltError } from "../../model/error.ts";
import { replayAttribute } from "../../model/events/replay.ts";
import { checkSourceSize, expansionLimit, limitError } from "../../model/limits.ts";
import { XML_BASE } from "../../model/names/qname.ts";
import { resolveReference } from "../../model/names/uri.ts";
import { ATTRIBUTE, COMMENT, DOCUMENT, ELEMENT, NAMESPACE, TEXT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { RowOrigins } from "../../model/tree/copied_locations.ts";
import { baseUriOf, locationOf } from "../../model/tree/node_properties.ts";
import type { Tree, UnparsedEntity } from "../../model/tree/tree.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import { isWhitespace } from "../../model/whitespace.ts";
import { decodeText } from "../decode.ts";
import type { ParserSettings } from "../parser_settings.ts";
import { findResource, type Resource } from "../resolver.ts";
import { isTextRange, selectTextRange } from "./text_range.ts";
import { follow } from "./xpointer.ts";

/** XInclude's namespace, and that of a draft which older DocBook sources use. */
const NAMESPACES = ["http://www.w3.org/2001/XInclude", "http://www.w3.org/2003/XInclude"];
const DEEPEST_INCLUSION = 100;
/** How many bytes a node counts as against the limit on expansion, in addition to its value. */
const BYTES_PER_NODE = 4;

/** The tree being built for one document. */
interface Output {
  readonly builder: TreeBuilder;
  readonly entityUris: Map<number, string>;
  readonly origins: RowOrigins;
}

/** The inclusions of one document, and of those that it includes. */
export class Inclusion {
  declare private readonly code: string;
  /** The expanded documents by URI; undefined for one that is being expanded. */
  private readonly documents = new Map<string | undefined, XdmNode | undefined>();
  private readonly texts = new Map<string, string>();
  private readonly unparsedEntities = new Map<string, UnparsedEntity>();
  /**
   * The reasons for failures other than a missing resource. The author of a fallback would not expect those, so they
   * get a warning.
   */
  private readonly refusals = new Set<string>();
  private depth = 0;
  private bytesRead = 0;
  private bytesCopied = 0;

  constructor(
    private readonly options: ParserSettings,
    private readonly parse: (input: string | Uint8Array, uri: string | undefined) => XdmNode,
  ) {
    this.code = options.errorCode ?? "FODC0002";
  }

  /** Parses a document, and replaces its `xi:include` elements. */
  expand(input: string | Uint8Array, uri: string | undefined): XdmNode {
    let document = this.parse(input, uri);
    const { tree } = document;
    const { unparsedEntities } = this;
    this.bytesRead += input.length;
    for (const [name, entity] of tree.details!.unparsedEntities!) {
      if (!unparsedEntities.has(name)) unparsedEntities.set(name, entity);
    }
    if (tree.names.some((name) => NAMESPACES.includes(name.uri))) {
      this.documents.set(uri, undefined);
      const builder = new TreeBuilder(uri).startDocument();
      const entityUris = new Map<number, string>();
      const origins = new RowOrigins();
      builder.adopts(tree.source);
      origins.add(0, tree, tree.root);
      for (const child of document.children()) this.copy(child, { builder, entityUris, origins });
      document = builder.finish();
      this.checkOneElement(document, uri);
      document.tree.details = { unparsedEntities, entityUris, locate: origins.locate };
    }
    this.documents.set(uri, document);
    return document;
  }

  /** What takes the place of the document element must be one element (XInclude 4.5). */
  private checkOneElement(document: XdmNode, uri: string | undefined): void {
    const children = document.children();
    const elements = children.filter(({ kind }) => kind === ELEMENT).length;
    if (elements === 1 && !children.some((child) => child.kind === TEXT && !isWhitespace(child.stringValue))) return;
    const found = elements === 1 ? "text as well" : `${elements} elements`;
    fail(this.code, `The inclusion at the root of a document must give one element, but gives ${found}`, {
      module: uri,
    });
  }

  /** Copies a node with all that is under it. An element gets `xmlBase` in place of its own. */
  private copy({ tree, row: top }: XdmNode, output: Output, xmlBase?: string): void {
    const { builder, origins } = output;
    const outside = tree.parents[top];
    let open = outside;
    for (let row = top, end = tree.after(top); row < end; row++) {
      for (; open !== tree.parents[row]; open = tree.parents[open]) builder.endElement();
      const kind = tree.kind(row);
      const name = tree.name(row);
      origins.add(builder.size, tree, row);
      if (kind === ELEMENT && NAMESPACES.includes(name.uri)) {
        this.include(new XdmNode(tree, row), output);
        row = tree.after(row) - 1;
        continue;
      }
      const entityUri = tree.details?.entityUris?.get(row - tree.root);
      if (entityUri !== undefined && (row !== top || xmlBase === undefined)) {
        output.entityUris.set(builder.size, entityUri);
      }
      if (kind === ELEMENT) {
        open = row;
        builder.startElement(name, tree.namespaces(row));
        if (row === top && xmlBase !== undefined) {
          origins.add(builder.size, tree, row);
          builder.attribute(XML_BASE, xmlBase, 0);
        }
      } else if (open !== top || xmlBase === undefined || name.key !== XML_BASE.key) copyLeaf(tree, row, builder);
      if (this.depth > 0) this.charge(BYTES_PER_NODE + (kind === ELEMENT ? 0 : valueLength(tree, row)));
    }
    for (; open !== outside; open = tree.parents[open]) builder.endElement();
  }

  private include(element: XdmNode, output: Output): void {
    try {
      if (element.name.local !== "include") this.fail(`${element.name.lexical} is not allowed here`);
      if (++this.depth > DEEPEST_INCLUSION) this.fail(`Inclusions are nested more than ${DEEPEST_INCLUSION} deep`);
      this.charge(BYTES_PER_NODE);
      const [fallback, other] = element.children().filter(({ name }) => NAMESPACES.includes(name.uri));
      if (other || fallback && fallback.name.local !== "fallback") {
        this.fail(`${element.name.lexical} can hold one fallback, and no other XInclude element`);
      }
      const failure = this.includeResource(element, output);
      if (failure !== undefined) {
        if (!fallback) this.fail(failure);
        if (this.refusals.has(failure)) this.warn(`The fallback is used. ${failure}`, element);
        for (const child of fallback.children()) this.copy(child, output);
      }
      this.depth--;
    } catch (error) {
      throw located(error, locationOf(element));
    }
  }

  /** Returns why the resource is not available, if it is not: only then may a fallback take its place. */
  private includeResource(element: XdmNode, output: Output): string | undefined {
    const href = element.attribute("href") ?? "";
    const parse = element.attribute("parse") ?? "xml";
    const fragment = element.attribute("fragid");
    const pointer = element.attribute("xpointer") ?? (parse === "xml" ? fragment : undefined);
    const base = baseUriOf(element);
    const uri = resolveReference(href, base);
    if (parse !== "xml" && parse !== "text") {
      this.fail(`Expected parse="xml" or parse="text", but found ${quote(parse)}`);
    }
    if (href.includes("#")) this.fail(`The href ${quote(href)} has a fragment. Use the attribute xpointer`);
    if (parse === "text" && pointer !== undefined) this.fail('The attribute xpointer cannot go with parse="text"');
    if (element.attribute("set-xml-id") !== undefined) this.warn("The attribute set-xml-id is ignored", element);
    if (parse === "text") return this.includeText(uri, element.attribute("encoding"), fragment, output);
    if (fragment !== undefined && fragment !== pointer) this.warn("The xpointer is used, and not the fragid", element);
    if (href === "" && pointer === undefined) this.fail("An inclusion needs an href or an xpointer");
    const isOwn = href === "" || uri === element.tree.baseUri && pointer !== undefined;
    const document = isOwn ? element.root : this.document(uri);
    if (typeof document === "string") return document;
    const found = pointer === undefined ? [document] : follow(pointer, document, this.options.xinclude!);
    if (pointer !== undefined && found.length === 0) return `The xpointer ${quote(pointer)} finds nothing in ${uri}`;
    const isPlain = base === baseUriOf(element.parent!);
    for (const node of found.flatMap((node) => node.kind === DOCUMENT ? node.children() : node)) {
      if (node.kind === ATTRIBUTE || node.kind === NAMESPACE) {
        this.fail("Only elements and their content can be included");
      }
      const own = node.kind === ELEMENT ? baseUriOf(node) : base;
      // As in libxml2, a file of the same folder gets no xml:base attribute, which its DTD might not allow.
      const isBeside = isPlain && own === uri && !href.includes("/") && node.attribute(XML_BASE.key) === undefined;
      if (isBeside && own !== base) output.entityUris.set(output.builder.size, uri);
      this.copy(node, output, isBeside || own === base ? undefined : isPlain && own === uri ? href : own);
    }
  }

  private includeText(
    uri: string,
    encoding: string | undefined,
    fragment: string | undefined,
    { builder }: Output,
  ): string | undefined {
    if (fragment !== undefined && !isTextRange(fragment)) {
      this.fail(`Expected a fragid such as "line=10,20" or "char=0,100;length=512", but found ${quote(fragment)}`);
    }
    const key = `${encoding} ${uri}`;
    let text = this.texts.get(key);
    if (text === undefined) {
      const found = this.read(uri);
      if (typeof found === "string") return found;
      const { content } = found;
      checkSourceSize(content.length, this.options.limits, uri);
      this.bytesRead += content.length;
      text = typeof content === "string" ? content : decodeText(content, encoding, uri);
      this.texts.set(key, text);
      // deno-lint-ignore no-control-regex
      if (/[\0-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/.test(text)) {
        this.fail(`${uri} has a character that XML does not allow`);
      }
    }
    // The whole text counts, since finding a range takes a pass over it.
    this.charge(text.length);
    if (fragment !== undefined) text = selectTextRange(text, fragment);
    if (text === undefined) return `The fragid "${fragment}" does not fit ${uri}`;
    if (text !== "") builder.text(text);
  }

  /** The expanded document at a URI, or why there is none. */
  private document(uri: string): XdmNode | string {
    if (this.documents.has(uri)) return this.documents.get(uri) ?? this.fail(`${uri} includes itself`);
    const found = this.read(uri);
    if (typeof found === "string") return found;
    const document = this.expand(found.content, found.uri);
    this.documents.set(uri, document);
    return document;
  }

  /** The resource at a URI, or why there is none. */
  private read(uri: string): Resource | string {
    const { resolver, documentUri } = this.options;
    if (!resolver) return this.refused(`Cannot include ${uri}: no resolver was given`);
    try {
      return findResource(resolver, uri, "entity", this.code, undefined, documentUri) ??
        `Cannot include ${uri}, which was not found`;
    } catch (error) {
      if (error instanceof XsltError && error.cause !== undefined) return this.refused(error.description);
      throw error;
    }
  }

  private refused(reason: string): string {
    this.refusals.add(reason);
    return reason;
  }

  private charge(length: number): void {
    const limit = expansionLimit(this.options.limits, this.bytesRead);
    this.bytesCopied += length;
    if (this.bytesCopied > limit) {
      throw limitError("entityExpansion", `Inclusions expand to more than ${limit} bytes`);
    }
  }

  private warn(description: string, element: XdmNode): void {
    this.options.onWarning?.(new XsltError(this.code, description, { location: locationOf(element) }));
  }

  private fail(description: string): never {
    return fail(this.code, description);
  }
}

function copyLeaf(tree: Tree, row: number, builder: TreeBuilder): void {
  const kind = tree.kind(row);
  if (kind === ATTRIBUTE) replayAttribute(tree, row, tree.name(row), builder);
  else if (kind === TEXT) builder.text(tree.value(row));
  else if (kind === COMMENT) builder.comment(tree.value(row));
  else builder.processingInstruction(tree.name(row), tree.value(row));
}

function valueLength(tree: Tree, row: number): number {
  return tree.starts[row] < 0 ? tree.value(row).length : tree.ends[row] - tree.starts[row];
}
