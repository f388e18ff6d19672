import type { OutputConsumer } from "../instructions/results/result_set.ts";
import { type AsyncOptions, transformWaiting } from "./async.ts";
import type { StylesheetSource } from "./compiling/compilation.ts";
import type { Source } from "./input/source.ts";
import type { Arriving } from "./input/streamed.ts";
import type { Stylesheet } from "./running/stylesheet.ts";
import type { OneStepOptions } from "./transform.ts";

/** The options of {@linkcode transformStream}. */
export type StreamOptions = Omit<AsyncOptions<OneStepOptions>, "onOutput" | "raw">;

/** How many bytes may wait for their reader before the run waits too. Some hosts lack `ByteLengthQueuingStrategy`. */
const QUEUING: QueuingStrategy<Uint8Array> = { highWaterMark: 1 << 16, size: (bytes) => bytes.length };

/**
 * Runs a stylesheet and gives its principal result as a stream. Where the stylesheet allows it, the source is read only as
 * fast as the result is, and neither is held. Cancelling the stream ends the run and cancels the source. A failure, be
 * it late in the source, errors the stream.
 *
 * @example
 * ```ts
 * import { compile, transformStream } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const sheet = compile(`<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
 *   <xsl:output omit-xml-declaration="yes"/>
 *   <xsl:mode streamable="yes" on-no-match="shallow-copy"/>
 *   <xsl:template match="secret"/>
 * </xsl:stylesheet>`);
 * const body = transformStream(sheet, new Response("<a><secret/><b/></a>"));
 * assertEquals(await new Response(body).text(), "<a><b/></a>");
 * ```
 */
export function transformStream(
  xslt: StylesheetSource | Arriving | Stylesheet,
  source?: Source | Arriving | null,
  options: StreamOptions = {},
): ReadableStream<Uint8Array> {
  const cancelled = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, cancelled.signal]) : cancelled.signal;
  let wantMore: (() => void) | undefined;
  return new ReadableStream<Uint8Array>({
    start(controller): void {
      const send: OutputConsumer = (bytes) => {
        signal.throwIfAborted();
        controller.enqueue(bytes);
        return controller.desiredSize! > 0 ? undefined : new Promise<void>((resolve) => {
          wantMore = resolve;
        });
      };
      transformWaiting(xslt, source, { ...options, raw: false, signal }, send)
        .then(() => controller.close()).catch((error) => controller.error(error));
    },
    pull: () => wantMore?.(),
    cancel: (reason) => cancelled.abort(reason),
  }, QUEUING);
}
