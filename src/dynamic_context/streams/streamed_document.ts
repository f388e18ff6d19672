import { XsltError } from "../../model/error.ts";
import { checkSourceSize } from "../../model/limits.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { hasChildren } from "../../model/tree/node_properties.ts";
import { newDocumentIdentity, type Tree } from "../../model/tree/tree.ts";
import type { ParserSettings } from "../../xml/parser_settings.ts";
import { type Segment, SegmentReader, type SegmentSource } from "../../xml/segments.ts";
import type { Run } from "../run.ts";
import { retryAfterWaits } from "../tasks/drivers.ts";
import { type Feed, Pause } from "../tasks/fiber.ts";
import type { ChunkSource } from "./chunk_source.ts";
import { OpenNode } from "./open_node.ts";
import { PlacedSegment } from "./placed_segment.ts";

/** The bytes of a segment, unless the caller says otherwise. Its columns and text then fit a processor's cache. */
export const DEFAULT_WINDOW = 1 << 16;

/** Receives the parts of a document as they are read. */
export interface StreamListener {
  afterReading(segment: PlacedSegment): Task;
  /** Called with a tree that was joined from several segments. `original` gives the node that a row was copied from. */
  afterJoining(tree: Tree, original: (row: number) => XdmNode): void;
}

/** Keeps the segments after the one with this index in memory. */
export interface Pin {
  index: number;
}

/** A document that is read as the run goes. It holds only its latest segment, and those that are pinned. */
export class StreamedDocument implements Feed {
  readonly serial: number = newDocumentIdentity().serial;
  readonly pins: Set<Pin> = new Set();
  private readonly beforeAdvancing = new Pause(undefined, this);
  declare private readonly reader: SegmentSource;
  private readonly pinned = new Map<number, PlacedSegment>();
  /** For each segment, how many bytes had been read by its end. */
  private readonly offsets = new WeakMap<PlacedSegment, number>();
  private latest: PlacedSegment | undefined = undefined;
  private ahead: Segment | undefined = undefined;
  /** A fault in the document belongs to whoever reads it, not to an `xsl:try` that happens to need the next node. */
  declare private readonly tryDepth: number;

  constructor(
    private readonly run: Run,
    private readonly source: ChunkSource,
    options: ParserSettings,
    readonly listener: StreamListener,
    readerFor?: (options: ParserSettings, window: number) => SegmentSource,
  ) {
    const window = run.settings.streamWindow ?? DEFAULT_WINDOW;
    this.reader = readerFor?.(options, window) ?? new SegmentReader(options, window);
    this.tryDepth = run.tryDepth;
  }

  /** Reads the first segment, and gives the document node. */
  *start(): Task<XdmNode> {
    const segment = yield* this.read();
    const { tree, openAtEnd } = segment;
    return openAtEnd.length > 0 ? new OpenNode(this, segment, 0) : new XdmNode(tree, tree.root);
  }

  /** Reads the rest of the document, so that an error in it is still reported. */
  *finish(): Task {
    while (this.latest!.openAtEnd.length > 0) yield* this.read();
  }

  /** Whether all the segments that have been read after this one are still in memory. */
  isReadableFrom({ index }: PlacedSegment): boolean {
    return this.latest!.index <= index + 1 || this.pinned.has(index + 1);
  }

  /** The segment after this one; or, if others have read on and let that go, the latest. */
  *after(segment: PlacedSegment): Task<PlacedSegment> {
    if (segment === this.latest) yield* this.advance();
    return this.pinned.get(segment.index + 1) ?? this.latest!;
  }

  /** Has one more segment read, once every task that runs beside this one is done with the latest. */
  *advance(): Task {
    const { latest } = this;
    yield this.beforeAdvancing;
    if (latest === this.latest) yield* this.read();
  }

  private *read(): Task<PlacedSegment> {
    yield* flushOutput(this.run);
    const parsed = this.ahead ?? (yield* this.nextSegment());
    this.ahead = undefined;
    const segment = this.latest = new PlacedSegment(parsed, this.latest, yield* this.isFollowedByChild(parsed));
    const { pinned } = this;
    const oldest = Math.min(...Array.from(this.pins, ({ index }) => index));
    for (const index of pinned.keys()) {
      if (index > oldest) break;
      pinned.delete(index);
    }
    if (this.pins.size > 0) pinned.set(segment.index, segment);
    this.offsets.set(segment, this.reader.taken);
    const [firstPinned = segment] = pinned.values();
    this.checkHeldFrom(firstPinned);
    yield* this.listener.afterReading(segment);
    return segment;
  }

  /** Fails if the segments from this one on may not all be held. The last blocks may be mostly of later nodes. */
  checkHeldFrom(first: PlacedSegment): void {
    const { offsets, run: { settings } } = this;
    const margin = 2 * Math.max(settings.streamWindow ?? 0, DEFAULT_WINDOW);
    checkSourceSize(offsets.get(this.latest!)! - offsets.get(first)! - margin, settings.limits, this.source.uri);
  }

  /** `fn:has-children` is motionless, so where a segment ends with a start tag, this looks at the next. */
  private *isFollowedByChild({ tree, open }: Segment): Task<boolean> {
    if (open < 0 || hasChildren(tree, open)) return false;
    const { tree: next, first } = this.ahead = yield* this.nextSegment();
    return first < next.after(next.root) && next.ordinalOf(next.parents[first]) === tree.ordinalOf(open);
  }

  private *nextSegment(): Task<Segment> {
    try {
      return yield* readSegment(this.run, this.reader, this.source);
    } catch (error) {
      throw error instanceof XsltError ? error.escapeTo(this.tryDepth) : error;
    }
  }
}

/** Feeds a reader until it has a segment. */
export function* readSegment(run: Run, reader: SegmentSource, source: ChunkSource): Task<Segment> {
  for (;;) {
    const segment = yield* retryAfterWaits(run, () => reader.read());
    run.budget.tick();
    if (segment) return segment;
    const chunk = yield* source.next();
    if (chunk === undefined) reader.end();
    else reader.push(chunk);
  }
}

/** Writes out the finished part of the principal result, and waits until its reader wants more. */
export function* flushOutput(run: Run): Task {
  const pause = run.flush?.();
  if (pause) yield pause;
}
