/** Validates a whole document, and gathers its errors. */
import { rethrowUncatchable } from "../../../model/error.ts";
import type { ParserSettings } from "../../../xml/parser_settings.ts";
import { type Segment, SegmentReader } from "../../../xml/segments.ts";
import { ValidationError } from "./errors.ts";

/**
 * The size of a segment in bytes. At this size, its tree stays in the processor's cache between being built and being
 * read.
 */
export const WINDOW = 1 << 16;

/** The errors of one document, up to a limit. */
export class ErrorCollector {
  readonly errors: ValidationError[] = [];
  /** Whether there are more errors than the limit. */
  isTruncated = false;
  /** Whether there is no point in going on. */
  isOver = false;

  constructor(private readonly limit: number) {}

  add(error: ValidationError): void {
    this.isTruncated = this.errors.length >= this.limit;
    if (this.isTruncated) throw this;
    this.errors.push(error);
  }

  /**
   * Runs one step of the validation, unless that has ended. Malformed XML, or a bad schema that the document names,
   * ends it and becomes the last error.
   */
  attempt(action: () => void, path: () => string): void {
    try {
      if (!this.isOver) action();
    } catch (error) {
      this.isOver = true;
      if (error === this) return;
      rethrowUncatchable(error);
      this.isTruncated = this.errors.length >= this.limit;
      if (!this.isTruncated) this.errors.push(new ValidationError(error, path(), error));
    }
  }
}

/** What checks the segments of a document. */
export interface SegmentChecker {
  /** It may throw to end the validation. */
  validate(segment: Segment): void;
  /** The path of the innermost open element. */
  path(): string;
}

/** Validates a document as its chunks come. It keeps only the open elements, the IDs and the keys. */
export class ChunkValidator {
  declare private readonly reader: SegmentReader;

  constructor(options: ParserSettings, readonly collector: ErrorCollector, private readonly checker: SegmentChecker) {
    this.reader = new SegmentReader(options, WINDOW);
  }

  push(chunk: Uint8Array | string): void {
    // A large chunk is passed in pieces, since the reader would otherwise queue a copy of all of it.
    for (let start = 0; start < chunk.length && !this.collector.isOver; start += WINDOW) {
      this.reader.push(
        typeof chunk === "string" ? chunk.slice(start, start + WINDOW) : chunk.subarray(start, start + WINDOW),
      );
      this.drain();
    }
  }

  end(): void {
    this.reader.end();
    this.drain();
  }

  private drain(): void {
    this.collector.attempt(() => {
      for (let segment = this.reader.read(); segment; segment = this.reader.read()) this.checker.validate(segment);
    }, () => this.checker.path());
  }
}
