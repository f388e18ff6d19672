import type { ParserSettings } from "../../../xml/parser_settings.ts";
import type { Segment } from "../../../xml/segments.ts";
import type { Tree } from "../../../model/tree/tree.ts";
import { TreeBuilder } from "../../../model/tree/tree_builder.ts";
import { SegmentSeries } from "../../../xml/chunks/segment_series.ts";
import { copySpine } from "../../../xml/chunks/spine.ts";
import { SegmentReader, type SegmentSource } from "../../../xml/segments.ts";
import type { Schema } from "../components/schema.ts";
import { SegmentValidator } from "../validator/segments.ts";
import type { ValidatorOptions } from "../validator/validator.ts";
import { TypedBuilder } from "./typed_builder.ts";

/**
 * Validates a streamed document, and gives it as segments that have types and defaults. The type of an element is known
 * from its start tag. Its value is not, since it may be a default, so no segment ends inside an element that has simple
 * content.
 */
export class TypedSegments implements SegmentSource {
  declare private readonly reader: SegmentReader;
  declare private readonly validator: SegmentValidator;
  declare private readonly sink: TypedBuilder;
  private readonly series = new SegmentSeries();
  private last: Segment | undefined = undefined;
  /**
   * The rows of the previous segment that were copied to the start of the one being built. Undefined between segments.
   */
  private spine: number[] | undefined = undefined;
  private depthAtStart = 0;

  constructor(
    schema: Schema,
    validating: Pick<ValidatorOptions, "mode" | "onError" | "isEntity">,
    private readonly options: ParserSettings,
    window: number,
    stripsTypes: boolean,
  ) {
    this.reader = new SegmentReader({ ...options, stripSpace: undefined, locations: true }, window);
    this.sink = new TypedBuilder(undefined!, options.stripSpace, stripsTypes);
    this.validator = new SegmentValidator(schema, { ...validating, baseUri: options.baseUri }, this.sink);
  }

  get taken(): number {
    return this.reader.taken;
  }

  push(chunk: Uint8Array | string): void {
    this.reader.push(chunk);
  }

  end(): void {
    this.reader.end();
  }

  read(): Segment | undefined {
    const { sink, reader } = this;
    for (let raw = reader.read(); raw; raw = reader.read()) {
      const spine = this.spine ??= this.start(raw.tree);
      this.validator.validate(raw);
      const isIdle = sink.builder.size === spine.length && sink.depth === this.depthAtStart;
      if (raw.open < 0 || !(isIdle || sink.isInValue)) return this.finish(raw, spine);
    }
    return undefined;
  }

  private start({ baseUri, root, ends }: Tree): number[] {
    const { last, sink } = this;
    sink.builder = new TreeBuilder(baseUri, ends[root] - root).startDocument();
    this.depthAtStart = sink.depth;
    return last ? copySpine(last.tree, last.open, sink.builder) : [0];
  }

  private finish(raw: Segment, spine: readonly number[]): Segment {
    const segment = this.series.finish(this.sink.builder, spine, this.last, raw.open < 0);
    segment.tree.documentUri = this.options.documentUri;
    segment.tree.details = { unparsedEntities: raw.tree.details?.unparsedEntities };
    this.spine = undefined;
    return this.last = segment;
  }
}
