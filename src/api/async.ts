/** `compile` and `transform` for resources and sources that take time to arrive. */
import type { XsltError } from "../model/error.ts";
import { compile, type StylesheetSource } from "./compilation.ts";
import { type AsyncResolver, Loader, withoutWaiting } from "./loader.ts";
import type { CompileOptions } from "./options.ts";
import type { TransformResult } from "./result.ts";
import type { Source } from "./source.ts";
import { readInput, type Streamed } from "./streamed.ts";
import { Stylesheet } from "./stylesheet.ts";
import { type OneStepOptions, runOptionsOf } from "./transform.ts";

/** The options of a synchronous function, as its asynchronous twin takes them. */
export type AsyncOptions<Options> = Omit<Options, "resolver"> & {
  /** The only way in which anything else is read. Each URI is asked for once per call. */
  readonly resolver?: AsyncResolver;
  /** Rejects the call with the signal's reason, at once if it is waiting. Computation is bounded by `limits`. */
  readonly signal?: AbortSignal;
};

/** The resolvers of the stylesheets that `compileAsync` has made, for `transformAsync` to inherit. */
const resolvers = new WeakMap<Stylesheet, AsyncResolver>();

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
  xslt: StylesheetSource | Streamed,
  options: AsyncOptions<CompileOptions> = {},
): Promise<Stylesheet> {
  const { resolver, signal, onWarning } = options;
  const [source, uri] = await readInput(xslt, signal), held: XsltError[] = [];
  // The stylesheet keeps its resolver and its callback, but must not keep what the loader holds.
  let loader: Loader | undefined = new Loader(resolver, signal);
  try {
    const sheet = await loader.complete(() => {
      held.length = 0;
      return compile(source, {
        ...options,
        baseUri: options.baseUri ?? uri,
        resolver: resolver && ((...request) => (loader?.resolver ?? withoutWaiting(resolver))(...request)),
        onWarning: (warning) => loader ? held.push(warning) : onWarning?.(warning),
      });
    });
    if (resolver) resolvers.set(sheet, resolver);
    return sheet;
  } finally {
    loader = undefined;
    for (const warning of held) onWarning?.(warning);
  }
}

/**
 * The same as `transform`, with a resolver that may return promises and a source that may be streamed. The run starts
 * again for each resource that it has to wait for: callbacks hear everything once, but extension functions are called
 * again.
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
  xslt: StylesheetSource | Streamed | Stylesheet,
  source?: Source | Streamed | null,
  options: AsyncOptions<OneStepOptions> = {},
): Promise<TransformResult> {
  const sheet = xslt instanceof Stylesheet ? xslt : await compileAsync(xslt, options), { signal } = options;
  const [input, uri] = await readInput(source, signal),
    loader = new Loader(options.resolver ?? resolvers.get(sheet), signal);
  const runOptions = runOptionsOf(xslt, {
    ...options,
    sourceUri: options.sourceUri ?? (xslt === sheet ? options.baseUri : undefined) ?? uri,
    resolver: loader.resolver,
    now: options.now ?? new Date(),
    onMessage: loader.once(options.onMessage),
    onTrace: loader.once(options.onTrace),
    onWarning: loader.once(options.onWarning ?? sheet.executable.compiled.settings.onWarning),
  });
  return loader.complete(() => sheet.transform(input, runOptions));
}
