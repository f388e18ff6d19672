import { isBytes, isError, isPromise } from "../model/built_in_objects.ts";
import { isStackOverflow, XsltError } from "../model/error.ts";
import { checkedChunk, copyChunk, isChunk, joinChunks } from "./chunks/joining.ts";

/**
 * What a resource is wanted for. A stylesheet names a "stylesheet" module, an XML "document" or plain "text". A document
 * names its external "dtd" subset, or an "entity": an external entity or the target of an XInclude. A "schema"
 * is a document of an XML Schema.
 */
export type ResourceKind = "stylesheet" | "document" | "text" | "dtd" | "entity" | "schema";

/** Content, with the URI where it really is: the base for the relative references in it. */
export interface Resource {
  /** The absolute URI of the content, after a catalog or a redirect. */
  readonly uri: string;
  /** Text, or bytes in any encoding. */
  readonly content: string | Uint8Array;
}

/**
 * Supplies the content at a URI, or undefined if there is none. It may throw to say why it cannot. For a DTD or an
 * entity it also gets the public identifier, if that has one, and the URI of the document that is being parsed. The
 * text that `fn:parse-xml` parses has none.
 */
export type Resolver = (
  uri: string,
  kind: ResourceKind,
  publicId?: string,
  referrer?: string,
) => string | Uint8Array | Resource | undefined;

/** A resolver that may also give content in chunks, which need not all be held if the document is streamed. */
export type ChunkResolver = (...request: Parameters<Resolver>) => ReturnType<Resolver> | Chunks | ChunkedResource;

/** The pieces of some content, all text or all bytes. They may be split anywhere, and their buffer may be reused. */
export type Chunks = Iterable<string | Uint8Array>;

/** The same as a {@linkcode Resource}, in chunks. */
export interface ChunkedResource {
  /** The absolute URI of the content, after a catalog or a redirect. */
  readonly uri: string;
  /** The content. */
  readonly content: Chunks;
}

/** What a resolver or its chunks have thrown, as an `XsltError` with this code unless it is one already. */
export function readingError(cause: unknown, uri: string, code: string): unknown {
  if (cause instanceof XsltError || isStackOverflow(cause)) return cause;
  return new XsltError(code, `Cannot read ${uri}: ${isError(cause) ? cause.message : cause}`, { cause });
}

/** Normalizes a resolver's answer to a resource. */
export function resourceOf(answer: ReturnType<ChunkResolver>, uri: string): Resource | ChunkedResource | undefined {
  if (answer === undefined || answer === null) return undefined;
  const resource =
    (isChunk(answer) || Symbol.iterator in Object(answer) ? { uri, content: answer } : answer) as Resource;
  // A tree points into its bytes, and the resolver may use them again for its next answer.
  if (isBytes(resource.content)) return { uri: resource.uri, content: copyChunk(resource.content) };
  if (resource.content !== undefined) return resource;
  throw new TypeError(
    isPromise(answer)
      ? "a resolver that returns a promise needs compileAsync or transformAsync"
      : "expected the resolver to return a string or a Uint8Array",
  );
}

/** A resource with its content in one piece. */
export function joined(resource: Resource | ChunkedResource | undefined): Resource | undefined {
  if (!resource || isChunk(resource.content)) return resource as Resource | undefined;
  return {
    uri: resource.uri,
    content: joinChunks(Array.from(resource.content, (chunk) => copyChunk(checkedChunk(chunk)))),
  };
}

/** Calls a resolver. What it throws becomes an `XsltError` with this code, unless it is one already. */
export function findResource(
  resolver: ChunkResolver | undefined,
  uri: string,
  kind: ResourceKind,
  code: string,
  publicId?: string,
  referrer?: string,
): Resource | undefined {
  try {
    const rest = referrer !== undefined ? [publicId, referrer] : publicId !== undefined ? [publicId] : [];
    return joined(resourceOf(resolver?.(uri, kind, ...rest), uri));
  } catch (cause) {
    throw readingError(cause, uri, code);
  }
}

/** Like `findResource`, but returns only the content. It is for content that has no relative references. */
export function readResource(
  resolver: ChunkResolver | undefined,
  uri: string,
  kind: ResourceKind,
  code: string,
): string | Uint8Array | undefined {
  return findResource(resolver, uri, kind, code)?.content;
}
