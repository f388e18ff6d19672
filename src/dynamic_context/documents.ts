import { fail, XsltError } from "../model/error.ts";
import { checkSourceSize } from "../model/limits.ts";
import type { Task } from "../model/task.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { decodeText } from "../xml/decode.ts";
import type { ParserSettings, StripSpace } from "../xml/parser_settings.ts";
import { parseDocument, parseStart } from "../xml/parse.ts";
import { findResource, readingError, type Resource, resourceOf } from "../xml/resolver.ts";
import { stripDocument } from "../xml/strip_space.ts";
import { chunksOf, type ChunkSource } from "./streams/chunk_source.ts";

/** How a run reads its documents. */
export type DocumentSettings =
  & { readonly openDocument?: (uri: string) => Task<ChunkSource | undefined> }
  & Pick<
    ParserSettings,
    "resolver" | "externalEntities" | "xinclude" | "limits" | "onWarning"
  >;

/** The documents and texts that a run has read. Asking again gives the same result, or the same failure (F&O 1.7.4). */
export class Documents {
  /** The URIs of the run's secondary results, which it may not read (XTDE1500). */
  readonly written: Set<string> = new Set();
  /** Each package has its own rules for stripping whitespace, and so its own view of a document (XSLT 4.4.2). */
  readonly views: Map<string, Map<StripSpace | undefined, XdmNode>> = new Map();
  /** The URIs of the documents that the run has streamed. */
  readonly streamed: Set<string> = new Set();
  private readonly opened = new Set<ChunkSource>();
  private readonly registered = new Map<string, XdmNode>();
  private readonly contents = new Map<string, Resource | undefined>();
  readonly texts: Map<string, string> = new Map();

  constructor(private readonly settings: DocumentSettings = {}) {}

  static keyOfText(uri: string, encoding = ""): string {
    return `${encoding} ${uri}`;
  }

  /** The document at a URI that has no fragment. Fails with FODC0002. */
  load(absoluteUri: string, stripSpace?: StripSpace): XdmNode {
    let views = this.views.get(absoluteUri);
    let document = views?.get(stripSpace);
    if (document) return document;
    if (this.written.has(absoluteUri)) fail("XTDE1500", `The run writes ${absoluteUri}, so it cannot read it`);
    const registered = this.registered.get(absoluteUri);
    if (registered) document = stripSpace ? stripDocument(registered, stripSpace) : registered;
    else document = this.parse(absoluteUri, stripSpace);
    if (!views) {
      views = new Map();
      this.views.set(absoluteUri, views);
    }
    views.set(stripSpace, document);
    return document;
  }

  /** Whether the run has the document at a URI in memory, so that streaming it would save nothing. */
  holds(uri: string): boolean {
    return this.views.has(uri) || this.contents.has(`document ${uri}`);
  }

  /** The content of a document, to be streamed. None of it is kept, so each call asks for it again. */
  *open(uri: string): Task<ChunkSource> {
    const { resolver, openDocument } = this.settings;
    if (this.written.has(uri)) fail("XTDE1500", `The run writes ${uri}, so it cannot read it`);
    if (!resolver) fail("FODC0002", `Cannot read the document ${uri}: no resolver was given`);
    let source: ChunkSource | undefined;
    try {
      const resource = openDocument ? undefined : resourceOf(resolver(uri, "document"), uri);
      source = openDocument ? yield* openDocument(uri) : resource && chunksOf(resource.content, resource.uri);
    } catch (cause) {
      throw readingError(cause, uri, "FODC0002");
    }
    if (!source) fail("FODC0002", `The document ${uri} was not found`);
    this.streamed.add(uri);
    this.opened.add(source);
    return source;
  }

  /** Closes what `open` has given: one source, or at the end of the run all that are left. */
  close(sources: Iterable<ChunkSource> = this.opened): void {
    for (const source of sources) if (this.opened.delete(source)) source.close();
  }

  /** Makes `load` give an existing document for this URI. */
  register(uri: string, node: XdmNode): void {
    this.registered.set(uri, node);
    this.views.set(uri, new Map([[undefined, node]]));
  }

  /** Forgets a document, so that its memory can be freed. Asking for its URI then reads it again. */
  discard({ tree: { documentUri } }: XdmNode): void {
    if (documentUri === undefined) return;
    this.views.delete(documentUri);
    this.registered.delete(documentUri);
    this.contents.delete(`document ${documentUri}`);
  }

  /** The text at a URI, as `fn:unparsed-text` reads it. Fails with FOUT1170, FOUT1190 or FOUT1200. */
  text(absoluteUri: string, encoding?: string): string {
    const key = Documents.keyOfText(absoluteUri, encoding);
    let text = this.texts.get(key);
    if (text !== undefined) return text;
    const { content } = this.read(absoluteUri, "text", "FOUT1170");
    checkSourceSize(content.length, this.settings.limits, absoluteUri);
    text = typeof content === "string" ? content.replace(/^\uFEFF/, "") : decodeText(content, encoding, absoluteUri);
    this.texts.set(key, text);
    return text;
  }

  /** Fails as `load` does, unless the document at a URI is well-formed as far as the end of its first start tag. */
  checkStart(absoluteUri: string): void {
    if (this.views.has(absoluteUri)) return;
    const { content, uri: baseUri } = this.read(absoluteUri, "document", "FODC0002");
    parseStart(content, { ...this.settings, baseUri });
  }

  /** Whether the run has read a document from this URI, so that it may not write one there (XTDE1500). */
  wasRead(uri: string): boolean {
    return this.views.has(uri) || this.streamed.has(uri);
  }

  private parse(uri: string, stripSpace: StripSpace | undefined): XdmNode {
    const { content, uri: baseUri } = this.read(uri, "document", "FODC0002");
    return parseDocument(content, { ...this.settings, baseUri, documentUri: uri, stripSpace });
  }

  private read(uri: string, kind: "document" | "text", code: string): Resource {
    const { resolver } = this.settings;
    const key = `${kind} ${uri}`;
    if (!resolver) throw new XsltError(code, `Cannot read the ${kind} ${uri}: no resolver was given`);
    if (!this.contents.has(key)) this.contents.set(key, findResource(resolver, uri, kind, code));
    return this.contents.get(key) ?? fail(code, `The ${kind} ${uri} was not found`);
  }
}
