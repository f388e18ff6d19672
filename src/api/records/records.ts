import { Context } from "../../dynamic_context/context.ts";
import { Run } from "../../dynamic_context/run.ts";
import { chunksOf, type ChunkSource, readWhole } from "../../dynamic_context/streams/chunk_source.ts";
import { DEFAULT_WINDOW, readSegment } from "../../dynamic_context/streams/streamed_document.ts";
import { retryAfterWaits, runAwaiting } from "../../dynamic_context/tasks/drivers.ts";
import { Literal } from "../../expressions/literal.ts";
import type { StaticContext } from "../../expressions/static_context.ts";
import { bytesIfBuffer } from "../../model/built_in_objects.ts";
import { STANDARD } from "../../model/dialect.ts";
import { fail } from "../../model/error.ts";
import { checkSourceSize } from "../../model/limits.ts";
import { QName } from "../../model/names/qname.ts";
import type { Task } from "../../model/task.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { inScopeFor } from "../../schema_compilers/xsd/in_scope.ts";
import type { InScopeSchema } from "../../validation/xsd/typed_nodes/in_scope.ts";
import { copyChunk, isChunk } from "../../xml/chunks/joining.ts";
import { type Segment, SegmentReader, type SegmentSource } from "../../xml/segments.ts";
import { type AsyncResolver, ResourceLoader } from "../input/loader.ts";
import type { Source } from "../input/source.ts";
import { type Arriving, isArriving, streamedChunks, unlessAborted } from "../input/streamed.ts";
import { xpointer } from "../input/xpointer.ts";
import type { EvaluateOptions, ParseOptions, TransformOptions } from "../options.ts";
import { runSettings } from "../running/run_settings.ts";
import { isChunkIterator } from "../running/transformation.ts";
import { componentsOf } from "../schemas/xml_schema.ts";
import { suppliedParameters } from "../values/from_javascript.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { holdsTypedNode } from "../values/typed_input.ts";
import { XmlNode } from "../values/xml_node.ts";
import { contextItemOf, siteFor } from "../xpath/contexts.ts";
import { RecordFinder } from "./record_finder.ts";
import { RecordPattern } from "./record_pattern.ts";

/** The options of {@linkcode records}. `limits.sourceBytes` bounds one record, not the document. */
export interface RecordsOptions
  extends
    Omit<ParseOptions, "resolver">,
    Pick<EvaluateOptions, "namespaces" | "variables" | "functions" | "schemas" | "validation">,
    Pick<TransformOptions, "streamWindow"> {
  /** Reads what `externalEntities` or `xinclude` allows. */
  readonly resolver?: AsyncResolver;
  /** Ends the iteration with the signal's reason, at once if it is waiting. */
  readonly signal?: AbortSignal;
}

/**
 * Reads a document of any size, and yields each outermost node that matches a pattern. Each comes whole, under the start
 * tags of its ancestors, and nothing else of the document is held. Leaving the loop cancels the source.
 *
 * @param pattern As in `xsl:template`. A predicate can read the record and the attributes of its ancestors.
 *
 * @example
 * ```ts
 * import { records } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const feed = new Response(`<feed><item id="1"><price>5</price></item><item id="2"><price>50</price></item></feed>`);
 * for await (const item of records(feed, "item[price > 10]")) {
 *   assertEquals(item.toObject(), { "@id": "2", price: "50" });
 * }
 * ```
 */
export function records(
  source: Source | Arriving,
  pattern: string,
  options: RecordsOptions = {},
): AsyncGenerator<XmlNode, void, undefined> {
  return atBoundary(() => new RecordReader(source, pattern, options)).read();
}

class RecordReader {
  declare private readonly run: Run;
  declare private readonly uri: string | undefined;
  declare private readonly schema: InScopeSchema | undefined;
  declare private readonly finder: RecordFinder;
  declare private readonly source: Source | Arriving;

  constructor(source: Source | Arriving, pattern: string, private readonly options: RecordsOptions) {
    const { resolver, signal, limits, variables } = options;
    const given = bytesIfBuffer(source);
    if (typeof pattern !== "string") {
      fail("XPTY0004", `records needs a pattern, such as "item", as its second argument`);
    }
    const loader = resolver && new ResourceLoader(resolver, signal, limits);
    // The bytes are read after this call has returned, and the caller may change them then.
    this.source = isChunk(given) ? copyChunk(given) : given;
    this.uri = options.baseUri?.toString() ?? (source instanceof Response && source.url || undefined);
    this.run = new Run(runSettings({ ...options, resolver: loader?.resolver }, { xpointer }, STANDARD));
    this.schema = inScopeFor("", componentsOf(options.schemas) ?? (holdsTypedNode(source, variables) ? [] : undefined));
    if (options.validation && !options.schemas) fail("XTTE1512", "The option validation needs the option schemas");
    this.finder = new RecordFinder(new RecordPattern(pattern, this.site(), new Context(this.run)));
  }

  async *read(): AsyncGenerator<XmlNode, void, undefined> {
    const { run: { budget }, options: { signal } } = this;
    signal?.throwIfAborted();
    const chunks = this.open();
    // The time that the caller takes between two records is not the engine's.
    const isTimed = budget.limits.milliseconds !== undefined;
    try {
      for await (const batch of chunks && !this.options.xinclude ? this.bySegment(chunks) : this.whole(chunks)) {
        for (const record of batch) {
          const start = isTimed ? performance.now() : 0;
          yield new XmlNode(record);
          if (isTimed) budget.extend(performance.now() - start);
          signal?.throwIfAborted();
        }
      }
    } catch (error) {
      signal?.throwIfAborted();
      atBoundary(() => {
        throw error;
      });
    } finally {
      chunks?.close();
    }
  }

  private site(): StaticContext {
    const values = suppliedParameters(this.options.variables, this.run) ?? new Map();
    return {
      ...siteFor({ ...this.options, resolver: undefined }, this.schema),
      variable: ({ key }) => values.has(key) ? new Literal(values.get(key)()) : undefined,
      variableNames: () => [...values.keys()].map(QName.fromKey),
    };
  }

  /** The chunks of the source. Undefined if it has been parsed already. */
  private open(): ChunkSource | undefined {
    const { source, uri } = this;
    if (isArriving(source)) return streamedChunks(source, uri, this.options.signal);
    return isChunk(source) || isChunkIterator(source) ? chunksOf(source, uri) : undefined;
  }

  /** Gives the records of each segment in turn. */
  private async *bySegment(chunks: ChunkSource): AsyncGenerator<Iterable<XdmNode>> {
    const { run, uri, finder } = this;
    const { validation, limits, streamWindow: window = DEFAULT_WINDOW } = run.settings;
    const settings = { ...run.settings, baseUri: uri, documentUri: uri, locations: true };
    const reader: SegmentSource = validation && this.schema?.validation(validation).segments(settings, window) ||
      new SegmentReader(settings, window);
    // How much had been read by the end of the segment in which the element that is being held began.
    let heldFrom = 0;
    let segment: Segment;
    do {
      segment = await this.complete(readSegment(run, reader, chunks));
      const held = finder.held;
      yield finder.take(segment);
      if (held === undefined || finder.held !== held) heldFrom = reader.taken;
      checkSourceSize(reader.taken - heldFrom, limits, uri);
    } while (segment.open >= 0);
  }

  /** Gives the records of a source that is parsed already, or that XInclude needs whole. */
  private async *whole(chunks: ChunkSource | undefined): AsyncGenerator<Iterable<XdmNode>> {
    const { run, schema } = this;
    const source = chunks ? await this.complete(readWhole(chunks, run.budget)) : this.source;
    const node = await this.complete(
      retryAfterWaits(run, () => contextItemOf(source, { baseUri: this.uri }, run, schema)),
    );
    yield this.finder.within(node instanceof XdmNode ? node : fail("XPTY0004", "The source of records must be XML"));
  }

  private complete<T>(task: Task<T>): Promise<T> {
    return runAwaiting(this.run, task, (promise) => unlessAborted(promise, this.options.signal));
  }
}
