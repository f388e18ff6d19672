import { XsltError } from "../model/error.ts";

/**
 * What a resource is wanted for. A stylesheet names a "stylesheet" module, an XML "document" or plain "text". A document
 * names its external "dtd" subset, or an "entity": an external entity or the target of an XInclude.
 */
export type ResourceKind = "stylesheet" | "document" | "text" | "dtd" | "entity";

/**
 * Supplies the content at a URI, or undefined if there is none. It may throw to say why it cannot. For a DTD or an
 * entity it also gets the public identifier, if that has one.
 */
export type Resolver = (uri: string, kind: ResourceKind, publicId?: string) => string | Uint8Array | undefined;

/** Calls a resolver. What it throws becomes an `XsltError` with this code, unless it is one already. */
export function readResource(
  resolver: Resolver | undefined,
  uri: string,
  kind: ResourceKind,
  code: string,
  publicId?: string,
): string | Uint8Array | undefined {
  try {
    return (publicId === undefined ? resolver?.(uri, kind) : resolver?.(uri, kind, publicId)) ?? undefined;
  } catch (cause) {
    if (cause instanceof XsltError) throw cause;
    throw new XsltError(code, `Cannot read ${uri}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}
