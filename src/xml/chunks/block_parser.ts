import { NO_BYTES } from "../../model/tree/tree.ts";
import type { TreeBuilder } from "../../model/tree/tree_builder.ts";
import { LESS } from "../characters.ts";
import { ContentParser } from "../content_parser.ts";
import type { NestingLevel } from "../nesting_level.ts";
import { Locations } from "../locations.ts";
import type { RawName } from "../name_table.ts";
import type { EntityText } from "../entity_text.ts";
import { LineCounter } from "./line_counter.ts";
import { endOfSection, lastOpening } from "./look_ahead.ts";

/** How many names and namespace declarations are remembered, besides those of the DTD. */
const MOST_NAMES = 8192;

/** Why the parser stopped: the tree is full, it needs another block of input, or the document has ended. */
export type StopReason = "full" | "needs input" | "done";

/** Reads a document one block of bytes after another, into one tree after another. The first block has the prolog. */
export class BlockParser extends ContentParser {
  /** The parser starts no markup or text at or after this position in the block. */
  private limit = 0;
  private stopReason: StopReason | undefined = undefined;
  private hasRoot = false;
  /**
   * Whether to stop after every event. If so, `isInEmptyElement` says whether the innermost element is an empty-element
   * tag whose end is still to be sent.
   */
  private isStepwise = false;
  private isInEmptyElement = false;
  /** The size of the tree when the current step began, and when the current start tag did. */
  private sizeBeforeStep = 0;
  private sizeBeforeTag = Infinity;
  private dtdNames: readonly RawName[] = [];

  override prolog(): void {
    super.prolog();
    this.dtdNames = this.scanner.names.all();
  }

  /** The part of the block that has not been read. */
  get rest(): Uint8Array {
    return this.scanner.bytes.subarray(this.scanner.position);
  }

  /** Takes a block that starts with `rest`. `size` is how much of the document has arrived. */
  feed(bytes: Uint8Array, size: number): EntityText {
    const { scanner } = this;
    const old = scanner.document;
    const counter = new LineCounter(old);
    const levels: NestingLevel[] = [];
    for (let level = this.level; level.outer && level.source === old; level = level.outer) levels.push(level);
    // An open element keeps its line and column for messages, but lets go of the block's bytes.
    for (const level of levels.reverse()) {
      level.source = counter.sourceAt(level.position, NO_BYTES);
      level.position = 0;
    }
    scanner.moveTo(counter.sourceAt(scanner.position, bytes), size);
    if (scanner.names.size + this.scope.size > this.dtdNames.length + MOST_NAMES) {
      scanner.names.keepOnly(this.dtdNames, this.scope.forget());
      this.stripped.clear();
    }
    return scanner.document;
  }

  /** Continues in a new tree. Its rows so far are copies of the rows of the previous tree that `spine` lists. */
  retarget(builder: TreeBuilder, spine: readonly number[]): void {
    const { locations, entityUris } = this;
    this.builder = this.tags.sink = builder;
    this.locations = this.tags.locations = locations && new Locations();
    this.entityUris = new Map();
    spine.forEach((old, row) => {
      if (locations) this.locations?.addCopy(locations, old);
      const entityUri = entityUris.get(old);
      if (entityUri !== undefined) this.entityUris.set(row, entityUri);
    });
    this.plain = this.newPlainReader();
  }

  /**
   * Continues reading. If it throws, the tree has only whole nodes.
   * @param rows How many rows entities may add to the tree. With 0, it stops after every event.
   */
  resume(rows: number, isLastBlock: boolean): StopReason {
    const { scanner, builder } = this;
    const { size } = builder;
    const { depth } = this;
    this.limit = isLastBlock ? Infinity : lastOpening(scanner.document.bytes);
    this.isStepwise = rows === 0;
    this.stopReason = undefined;
    try {
      while (this.stopReason === undefined) {
        this.advance();
        const isFull = this.isStepwise ? builder.size > size || this.depth !== depth : builder.size > size + rows;
        if (isFull) this.stopReason ??= "full";
      }
      return this.stopReason;
    } catch (error) {
      if (builder.size > this.sizeBeforeTag) builder.retract(this.sizeBeforeTag);
      throw error;
    }
  }

  private advance(): void {
    const { scanner } = this;
    this.sizeBeforeStep = this.builder.size;
    if (this.isInEmptyElement) {
      this.isInEmptyElement = false;
      this.endElement();
    } else if (this.depth > 0) {
      if (!this.isStepwise) this.readPlain();
      if (scanner.depth > 0 || scanner.position < this.limit) this.step();
      else this.stopReason = "needs input";
    } else if (this.hasRoot) this.epilog();
    else if (this.holdsMarkup()) this.startTag();
  }

  private epilog(): void {
    const { scanner } = this;
    scanner.skipSpace();
    if (!this.holdsMarkup()) return;
    if (scanner.sees("<!--") || scanner.sees("<?")) return this.markup(scanner.peek(1));
    this.expectEnd();
    this.stopReason = "done";
  }

  /** Whether the block holds all of the markup at the cursor. If not, the parser stops for more input. */
  private holdsMarkup(): boolean {
    const { bytes, position, depth } = this.scanner;
    const { limit } = this;
    if (depth > 0 || limit === Infinity || position < limit && endOfSection(bytes, position) >= 0) return true;
    this.stopReason = "needs input";
    return false;
  }

  protected override markup(next: number): void {
    if (this.isStepwise && this.builder.size > this.sizeBeforeStep) return;
    if (this.holdsMarkup()) super.markup(next);
  }

  protected override continueText(stop: number): void {
    if (stop !== LESS || this.holdsMarkup()) super.continueText(stop);
  }

  protected override startTag(): void {
    this.hasRoot = true;
    this.sizeBeforeTag = this.builder.size;
    super.startTag();
    this.sizeBeforeTag = Infinity;
  }

  protected override endEmptyElement(): void {
    if (this.isStepwise) this.isInEmptyElement = true;
    else this.endElement();
  }
}
