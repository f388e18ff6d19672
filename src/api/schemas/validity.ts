/** What validation against an XML Schema and against a DTD have in common. */
import { type ChunkValidator, ErrorCollector } from "../../validation/xsd/validator/documents.ts";
import type { ValidationError } from "../../validation/xsd/validator/errors.ts";
import { arrivals, type Arriving } from "../input/streamed.ts";
import { atBoundary } from "../values/to_javascript.ts";

/** The verdict on a document. */
export interface Validity {
  /** Whether there are no errors. */
  readonly valid: boolean;
  /** The errors, in document order. XML that is not well-formed has one with the code FODC0002. */
  readonly errors: readonly ValidationError[];
  /** Whether there are more errors than `maxErrors`. */
  readonly truncated: boolean;
}

export function collectorFor({ maxErrors = 100 }: { readonly maxErrors?: number }): ErrorCollector {
  if (!(maxErrors >= 1)) throw new RangeError(`Expected maxErrors to be at least 1, but it is ${maxErrors}`);
  return new ErrorCollector(maxErrors);
}

export function validityOf({ errors, isTruncated }: ErrorCollector): Validity {
  const sorted = errors.toSorted((a, b) => a.module === b.module ? a.line! - b.line! || a.column! - b.column! || 0 : 0);
  return { valid: errors.length === 0, errors: sorted, truncated: isTruncated };
}

/** Feeds a validator a document as it arrives. A stream is cancelled once there is no point in going on. */
export async function validateArriving(
  xml: Arriving,
  validator: ChunkValidator,
  signal: AbortSignal | undefined,
): Promise<Validity> {
  for await (const chunk of arrivals(xml, signal)) {
    atBoundary(() => validator.push(chunk));
    if (validator.collector.isOver) break;
  }
  atBoundary(() => validator.end());
  return validityOf(validator.collector);
}
