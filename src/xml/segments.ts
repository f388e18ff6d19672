/** The parser for a document of any size: it takes chunks, and gives the document as a series of small trees. */
import { XsltError } from "../model/error.ts";
import { checkSourceSize } from "../model/limits.ts";
import { ATTRIBUTE } from "../model/tree/columns.ts";
import { NO_BYTES, type Tree } from "../model/tree/tree.ts";
import { TreeBuilder } from "../model/tree/tree_builder.ts";
import { BlockParser, type StopReason } from "./chunks/block_parser.ts";
import { ChunkDecoder } from "./chunks/chunk_decoder.ts";
import { holdsProlog } from "./chunks/look_ahead.ts";
import { SegmentSeries } from "./chunks/segment_series.ts";
import { copySpine } from "./chunks/spine.ts";
import type { ParserSettings } from "./parser_settings.ts";
import { Scanner } from "./scanner.ts";
import { EntityText } from "./entity_text.ts";

/** A stretch of a document. No text node is split between two. */
export interface Segment {
  /**
   * An ordinary tree whose root is a document node. It starts with the spine: copies of the elements that were open
   * when the segment began, outermost first, each with its attributes and namespaces. Then come the new nodes. An
   * element that is still open ends, in this tree, at the last row.
   */
  readonly tree: Tree;
  /**
   * The row of the first new node (for the first segment, the row after the document node); the end of the tree if
   * there is none.
   */
  readonly first: number;
  /**
   * The row of the innermost node that is still open at the end; the root if that is only the document; -1 in the last
   * segment.
   */
  readonly open: number;
}

/** What takes the chunks of a document and gives its segments. */
export type SegmentSource = Pick<SegmentReader, "push" | "end" | "read" | "taken">;

/** With a window of 0, the segments of about this many bytes share a block. */
const STEPWISE_BLOCK = 4096;

/** About how many bytes the open start tags have. */
function sizeOfTags(tree: Tree, spine: readonly number[]): number {
  return spine.reduce((size, offset) => {
    const row = tree.root + offset;
    return size + tree.name(row).local.length + (tree.kind(row) === ATTRIBUTE ? tree.value(row).length : 0);
  }, 0);
}

/** Reads a document from chunks that are split anywhere. XInclude is the one option that it ignores. */
export class SegmentReader {
  declare private readonly options: ParserSettings;
  declare private readonly uri: string | undefined;
  declare private readonly decoder: ChunkDecoder;
  private readonly series = new SegmentSeries();
  /** The parser. A new one is made at each attempt until one has read the whole prolog. */
  private parser: BlockParser | undefined = undefined;
  /** The bytes being read, and how many the blocks so far have taken from the input. */
  private block = NO_BYTES;
  taken = 0;
  /** How many bytes had been read when the latest segment was given. */
  private delivered = 0;
  private hasEnded = false;
  private stopReason: StopReason = "needs input";
  private last: Segment | undefined = undefined;
  /** The error that stopped the parser, which `read` throws once the segments before it have been delivered. */
  private failure: { readonly error: unknown } | undefined = undefined;
  private hasResolverThrown = false;

  /**
   * @param window About how many bytes make a segment. 0 ends one after every tag, text node, comment and instruction,
   * so that every element is open at some point. What precedes the root element is always in the first segment.
   */
  constructor(options: ParserSettings, private readonly window: number) {
    const { resolver } = options;
    this.uri = options.baseUri ?? options.documentUri;
    this.decoder = new ChunkDecoder(this.uri, options.errorCode ?? "FODC0002");
    this.options = {
      ...options,
      resolver: resolver && ((...request) => {
        this.hasResolverThrown = true;
        const answer = resolver(...request);
        this.hasResolverThrown = false;
        return answer;
      }),
    };
  }

  /** Takes more of the document. The caller may reuse its buffer afterwards. */
  push(chunk: Uint8Array | string): void {
    this.attempt(() => this.decoder.push(chunk));
  }

  end(): void {
    this.attempt(() => this.decoder.end());
    this.hasEnded = true;
  }

  /**
   * The next segment, or undefined if more input is needed first or the last has been read. An error is thrown once
   * everything before it has been delivered, and again on every later call. If the resolver threw it, though, the next
   * call tries again.
   */
  read(): Segment | undefined {
    while (!this.failure && this.stopReason !== "done") {
      if (this.stopReason === "needs input" && !this.load()) break;
      const segment = this.parse();
      if (segment) return segment;
    }
    const { failure } = this;
    if (!failure) return undefined;
    if (this.hasResolverThrown) this.failure = undefined;
    throw failure.error;
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.failure ??= { error };
    }
  }

  private get isLastBlock(): boolean {
    return this.hasEnded && this.decoder.output.length === 0 && this.decoder.fault === undefined;
  }

  /** Makes the next block, if there is enough input. It starts with what the parser left of the last. */
  private load(): boolean {
    const { output, fault } = this.decoder;
    const rest = this.parser?.rest ?? this.block;
    // What is left over is the start of one node. A text node may also have begun in earlier blocks.
    const isInElement = this.last !== undefined && this.last.open > this.last.tree.root;
    checkSourceSize(isInElement ? this.taken - this.delivered : rest.length, this.options.limits, this.uri);
    // A block that was too short is at least doubled, which keeps the time linear however long a node is.
    const wanted = Math.max(this.window, rest.length, 1);
    if (output.length < wanted && !this.hasEnded && fault === undefined) return false;
    const more = output.take(Math.min(output.length, this.window > 0 ? wanted : wanted + STEPWISE_BLOCK));
    // Whatever the limit, the offsets into a block must fit.
    checkSourceSize(rest.length + more.length, undefined, this.uri);
    this.block = new Uint8Array(rest.length + more.length);
    this.block.set(rest);
    this.block.set(more, rest.length);
    this.taken += more.length;
    const source = this.parser?.feed(this.block, this.taken + output.length) ?? new EntityText(this.block, this.uri);
    if (more.length > 0 || fault === undefined) return true;
    const location = source.locate(this.block.length);
    this.failure = { error: new XsltError(this.options.errorCode ?? "FODC0002", fault, { location }) };
    return false;
  }

  /** Reads a segment from the block. Undefined if no node was added or ended. */
  private parse(): Segment | undefined {
    const { last, window } = this;
    if (!last && !this.isLastBlock && !holdsProlog(this.block)) return undefined;
    const expectedRows = last ? 1.2 * (last.tree.after(last.tree.root) - last.tree.root) : 0;
    const builder = new TreeBuilder(this.uri, Math.ceil(expectedRows)).startDocument();
    const spine = last ? copySpine(last.tree, last.open, builder) : [0];
    this.stopReason = "full";
    if (last) this.parser!.retarget(builder, spine);
    else this.attempt(() => this.start(builder));
    const { parser, options: { limits } } = this;
    if (!parser) return undefined;
    if (last && limits?.sourceBytes !== undefined) checkSourceSize(sizeOfTags(last.tree, spine), limits, this.uri);
    this.hasResolverThrown = false;
    this.attempt(() => {
      this.stopReason = parser.resume(window, this.isLastBlock);
    });
    const segment = this.last = this.finish(parser, builder, spine);
    const { tree, first, open } = segment;
    const isIdle = first === tree.after(tree.root) && open >= 0 &&
      tree.ordinalOf(open) === (last ? last.tree.ordinalOf(last.open) : 0);
    if (isIdle) return undefined;
    this.delivered = this.taken - parser.rest.length;
    return segment;
  }

  private start(builder: TreeBuilder): void {
    const block = new EntityText(this.block, this.uri);
    const scanner = new Scanner(block, this.options);
    scanner.moveTo(block, this.taken + this.decoder.output.length);
    const parser = new BlockParser(scanner, builder);
    this.hasResolverThrown = false;
    parser.prolog();
    this.parser = parser;
  }

  private finish(parser: BlockParser, builder: TreeBuilder, spine: readonly number[]): Segment {
    const segment = this.series.finish(builder, spine, this.last, this.stopReason === "done");
    segment.tree.documentUri = this.options.documentUri;
    segment.tree.hasTagsInSource = parser.hasTagsInSource;
    segment.tree.details = parser.details();
    return segment;
  }
}
