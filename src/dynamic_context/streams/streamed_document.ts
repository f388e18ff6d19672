import { XsltError } from "../../model/error.ts";
import { checkSourceSize } from "../../model/limits.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { hasChildren } from "../../model/tree/node_properties.ts";
import { newDocumentIdentity, type Tree } from "../../model/tree/tree.ts";
import type { ParserSettings } from "../../xml/options.ts";
import { type Segment, SegmentReader, type SegmentSource } from "../../xml/segments.ts";
import type { Run } from "../run.ts";
import { retryAfterWaits } from "../tasks/drivers.ts";
import { type Feed, Pause } from "../tasks/fiber.ts";
import type { ChunkSource } from "./chunk_source.ts";
import { OpenNode } from "./open_node.ts";
import { PlacedSegment } from "./placed_segment.ts";

/** The bytes of a segment, unless the caller says otherwise. Its columns and text then fit a processor's cache. */
export const DEFAULT_WINDOW = 1 << 16;

/** What is told about a document as it is read. */
export interface StreamListener {
  afterReading(stretch: PlacedSegment): Task;
  /** For a tree that was put together from several stretches, with the way to find where each row came from. */
  afterJoining(tree: Tree, original: (row: number) => XdmNode): void;
}

/** Keeps the stretches after one from being let go. */
export interface Pin {
  index: number;
}

/** A document that is read as the run goes. It holds only its latest stretch, and those that are pinned. */
export class StreamedDocument implements Feed {
  readonly serial: number = newDocumentIdentity().serial;
  readonly pins: Set<Pin> = new Set();
  private readonly beforeAdvancing = new Pause(undefined, this);
  private readonly reader: SegmentSource;
  private readonly pinned = new Map<number, PlacedSegment>();
  /** For each stretch, how many bytes had been read by its end. */
  private readonly offsets = new WeakMap<PlacedSegment, number>();
  private latest: PlacedSegment | undefined = undefined;
  private ahead: Segment | undefined = undefined;
  /** A fault in the document belongs to whoever reads it, not to an `xsl:try` that happens to need the next node. */
  private readonly tryDepth: number;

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

  /** Reads the first stretch, and gives the document node. */
  *start(): Task<XdmNode> {
    const stretch = yield* this.read();
    const { tree, openAtEnd } = stretch;
    return openAtEnd.length > 0 ? new OpenNode(this, stretch, 0) : new XdmNode(tree, tree.root);
  }

  /** Reads what is left, for the faults that it may have. */
  *finish(): Task {
    while (this.latest!.openAtEnd.length > 0) yield* this.read();
  }

  /** Whether nothing after this stretch has been let go. */
  isReadableFrom({ index }: PlacedSegment): boolean {
    return this.latest!.index <= index + 1 || this.pinned.has(index + 1);
  }

  /** The stretch after this one; or, if others have read on and let that go, the latest. */
  *after(stretch: PlacedSegment): Task<PlacedSegment> {
    if (stretch === this.latest) yield* this.advance();
    return this.pinned.get(stretch.index + 1) ?? this.latest!;
  }

  /** Has one more stretch read, once every task that runs beside this one is done with the latest. */
  *advance(): Task {
    const { latest } = this;
    yield this.beforeAdvancing;
    if (latest === this.latest) yield* this.read();
  }

  private *read(): Task<PlacedSegment> {
    yield* flushOutput(this.run);
    const segment = this.ahead ?? (yield* this.nextSegment());
    this.ahead = undefined;
    const stretch = this.latest = new PlacedSegment(segment, this.latest, yield* this.isFollowedByChild(segment));
    const { pinned } = this;
    const oldest = Math.min(...Array.from(this.pins, ({ index }) => index));
    for (const index of pinned.keys()) {
      if (index > oldest) break;
      pinned.delete(index);
    }
    if (this.pins.size > 0) pinned.set(stretch.index, stretch);
    this.offsets.set(stretch, this.reader.taken);
    const [firstPinned = stretch] = pinned.values();
    this.checkHeldFrom(firstPinned);
    yield* this.listener.afterReading(stretch);
    return stretch;
  }

  /** Fails if the stretches from this one on may not all be held. The last blocks may be mostly of later nodes. */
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

/** Hands on what is final of the principal result, and waits until its reader wants more. */
export function* flushOutput(run: Run): Task {
  const pause = run.flush?.();
  if (pause) yield pause;
}
