import { isStackOverflow, XsltError } from "../model/error.ts";

/**
 * What a resource is wanted for. A stylesheet names a "stylesheet" module, an XML "document" or plain "text". A document
 * names its external "dtd" subset, or an "entity": an external entity or the target of an XInclude.
 */
export type ResourceKind = "stylesheet" | "document" | "text" | "dtd" | "entity";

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

/** Calls a resolver. What it throws becomes an `XsltError` with this code, unless it is one already. */
export function findResource(
  resolver: Resolver | undefined,
  uri: string,
  kind: ResourceKind,
  code: string,
  publicId?: string,
  referrer?: string,
): Resource | undefined {
  try {
    const rest = referrer !== undefined ? [publicId, referrer] : publicId !== undefined ? [publicId] : [];
    const found = resolver?.(uri, kind, ...rest) ?? undefined;
    const resource = typeof found === "string" || found instanceof Uint8Array ? { uri, content: found } : found;
    if (resource === undefined || resource.content !== undefined) return resource;
    throw new TypeError(
      found instanceof Promise
        ? "a resolver that returns a promise needs compileAsync or transformAsync"
        : "expected the resolver to return a string or a Uint8Array",
    );
  } catch (cause) {
    if (cause instanceof XsltError || isStackOverflow(cause)) throw cause;
    throw new XsltError(code, `Cannot read ${uri}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/** The same, for content that has no relative references. */
export function readResource(
  resolver: Resolver | undefined,
  uri: string,
  kind: ResourceKind,
  code: string,
): string | Uint8Array | undefined {
  return findResource(resolver, uri, kind, code)?.content;
}
