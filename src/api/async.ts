/** `compile` and `transform` for resources and sources that take time to arrive. */
import { bytesIfBuffer, isBytes } from "../model/built_in_objects.ts";
import type { Workers } from "./running/workers.ts";
import type { OutputConsumer } from "../instructions/results/result_set.ts";
import { Run } from "../dynamic_context/run.ts";
import { chunksOf } from "../dynamic_context/streams/chunk_source.ts";
import { runAwaiting } from "../dynamic_context/tasks/drivers.ts";
import { compile, type StylesheetSource } from "./compiling/compilation.ts";
import { compileAwaiting } from "./compiling/compile_awaiting.ts";
import { type AsyncResolver, ResourceLoader } from "./input/loader.ts";
import type { CompileOptions } from "./options.ts";
import type { TransformResult } from "./running/result.ts";
import { runSettings } from "./running/run_settings.ts";
import type { Source } from "./input/source.ts";
import { type Arriving, isArriving, streamedChunks, unlessAborted } from "./input/streamed.ts";
import { Stylesheet } from "./running/stylesheet.ts";
import { atBoundary } from "./values/to_javascript.ts";
import { type OneStepOptions, runOptionsOf } from "./transform.ts";
import { Chunked, isChunkIterator, transformation } from "./running/transformation.ts";

/** The options of a synchronous function, in the form that its asynchronous counterpart takes. */
export type AsyncOptions<Options> = Omit<Options, "resolver"> & {
  /** The only way in which anything else is read. It is asked once per call for each URI and kind, unless the document is streamed. */
  readonly resolver?: AsyncResolver;
  /** Rejects the call with the signal's reason, at once if it is waiting. Computation is bounded by `limits`. */
  readonly signal?: AbortSignal;
  /** For a run, the workers that share each `xsl:for-each` that has `saxon:threads`. Without them it has one thread. */
  readonly workers?: Workers;
};

/**
 * Copies an input that is bytes. An asynchronous call returns before it reads them, and the caller may then change
 * them.
 */
function copyIfBytes<T>(input: T): T {
  const bytes = bytesIfBuffer(input);
  return isBytes(bytes) ? new Uint8Array(bytes) as T : input;
}

/** The resolvers of the stylesheets that `compileAsync` has made, for `transformAsync` to inherit. */
const resolvers = new WeakMap<Stylesheet, AsyncResolver>();

/** The resolver that `compileAsync` was given for a stylesheet, if it made the stylesheet. */
export function inheritedResolver(sheet: Stylesheet): AsyncResolver | undefined {
  return resolvers.get(sheet);
}

/**
 * The same as `compile`, with a resolver that may return promises.
 *
 * @example
 * ```ts
 * import { compileAsync } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const xslt = new Response(`<p xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xsl:version="3.0"/>`);
 * const sheet = await compileAsync(xslt, { resolver: (uri) => fetch(uri) });
 * assertEquals(sheet.transform("<a/>").mediaType, "text/xml");
 * ```
 */
export async function compileAsync(
  xslt: StylesheetSource | Arriving,
  options: AsyncOptions<CompileOptions> = {},
): Promise<Stylesheet> {
  const sheet = await compileAwaiting(
    copyIfBytes(xslt),
    options,
    (source, inputs) => compile(source, { ...options, resolver: undefined, ...inputs }),
  );
  if (options.resolver) resolvers.set(sheet, options.resolver);
  return sheet;
}

/**
 * The same as `transform`, with a resolver that may return promises and a source that may be streamed. The run waits in
 * place for whatever has not arrived.
 *
 * @example
 * ```ts
 * import { transformAsync } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const xslt = `<p xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xsl:version="3.0" id="{doc('urn:a')}"/>`;
 * const resolver = () => Promise.resolve("<id>7</id>");
 * const result = await transformAsync(xslt, new Response("<a/>"), { resolver, output: { method: "html" } });
 * assertEquals(result.output.includes(`<p id="7">`), true);
 * ```
 */
export async function transformAsync(
  xslt: StylesheetSource | Arriving | Stylesheet,
  source?: Source | Arriving | null,
  options: AsyncOptions<OneStepOptions> = {},
): Promise<TransformResult> {
  const { onOutput } = options;
  return await transformWaiting(xslt, source, options, onOutput && ((bytes) => void onOutput(bytes)));
}

/**
 * Runs an asynchronous transformation, for `transformAsync` and `transformStream`.
 * @param onOutput Takes the place of the option of that name.
 */
export async function transformWaiting(
  xslt: StylesheetSource | Arriving | Stylesheet,
  source: Source | Arriving | null | undefined,
  options: AsyncOptions<OneStepOptions>,
  onOutput: OutputConsumer | undefined,
): Promise<TransformResult> {
  source = copyIfBytes(source);
  const sheet = xslt instanceof Stylesheet ? xslt : await compileAsync(xslt, options);
  const { signal } = options;
  const executable = atBoundary(() => sheet.executableFor(source, options));
  const { settings, dialect, readsResources } = executable.compiled;
  const resolver = options.resolver ?? resolvers.get(sheet);
  const loader = resolver && new ResourceLoader(resolver, signal, { ...settings.limits, ...options.limits });
  const runOptions = runOptionsOf(xslt, {
    ...options,
    sourceUri: options.sourceUri ?? (xslt === sheet ? options.baseUri : undefined) ??
      (source instanceof Response && source.url || undefined),
    resolver: loader?.resolver,
  });
  const uri = runOptions.baseUri?.toString();
  const chunks = isArriving(source)
    ? streamedChunks(source, uri, signal)
    : isChunkIterator(source)
    ? chunksOf(source, uri)
    : undefined;
  signal?.throwIfAborted();
  let coordinator: { close(): void } | undefined;
  try {
    const run = new Run({
      ...runSettings(runOptions, settings, dialect),
      openDocument: loader && ((uri) => loader.open(uri)),
    });
    // If the consumer of the output can make the run wait, even a document from a synchronous resolver is streamed with
    // pauses.
    run.waits = readsResources && (loader !== undefined || onOutput !== undefined);
    coordinator = options.workers?.attachTo(run, executable.compiled);
    const task = transformation(executable, run, chunks ? new Chunked(chunks) : source, runOptions, onOutput);
    return await runAwaiting(run, task, (promise) => unlessAborted(promise, signal));
  } catch (error) {
    signal?.throwIfAborted();
    return atBoundary(() => {
      throw error;
    });
  } finally {
    coordinator?.close();
  }
}
