import { juteCode, type Location, XsltError } from "./error.ts";

/** Bounds on what a compilation or a run may use. Passing one is an error that `xsl:catch` cannot catch. */
export interface Limits {
  /** How long a run may take. Unlimited by default. */
  readonly milliseconds?: number;
  /** How large a serialized result may be. Unlimited by default. */
  readonly outputBytes?: number;
  /**
   * How many bytes of one source, document or text may be held in memory. One that is streamed may be larger. The
   * default is the most that the engine can hold: 2 GiB less one byte.
   */
  readonly sourceBytes?: number;
  /** How deeply the input may nest. For the elements of a document, the default is 10,000. */
  readonly depth?: number;
  /** How many calls of templates and functions may be open at once, from 256 up. The default is 120,000. */
  readonly recursion?: number;
  /** How deeply XPath expressions and regular expressions may nest. The defaults are 500 and 250. */
  readonly nesting?: number;
  /**
   * How many bytes entities and attribute defaults may add to one document. The default is ten million, or ten times
   * the size of the document if that is more.
   */
  readonly entityExpansion?: number;
}

/** A tree stores its offsets as 32-bit integers, so no source can be larger than this. */
const MOST_SOURCE_BYTES = 2 ** 31 - 1;

export function sourceLimit(limits: Limits | undefined): number {
  return Math.min(limits?.sourceBytes ?? Infinity, MOST_SOURCE_BYTES);
}

/** Fails if holding this many bytes of an input in memory would exceed the limit. */
export function checkSourceSize(size: number, limits: Limits | undefined, module?: string): void {
  const limit = sourceLimit(limits);
  if (size <= limit) return;
  const most = limit === MOST_SOURCE_BYTES ? ", which is the most that can be. Stream it, or split it" : "";
  throw limitError("sourceBytes", `More than ${limit} bytes of the input would be held in memory${most}`, { module });
}

/** The limit on what entities may add to a document of this size. */
export function expansionLimit(limits: Limits | undefined, size: number): number {
  return limits?.entityExpansion ?? Math.max(10_000_000, 10 * size);
}

/**
 * The error for an exceeded limit, which names the option that raises it.
 * @param what The start of a sentence, such as "Elements are nested more than 10000 deep".
 */
export function limitError(limit: keyof Limits, what: string, location?: Location): XsltError {
  const description = `${what}; the option limits.${limit} sets this limit`;
  return new XsltError(juteCode("limit"), description, { location }).escapeTo(0);
}
