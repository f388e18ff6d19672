/**
 * The engine is synchronous, which is what makes it fast. To wait for a resource, these functions abandon the attempt,
 * await the resource, and start again with all that has arrived so far.
 */
import { juteCode, XsltError } from "../model/error.ts";
import { decodeText } from "../xml/decode.ts";
import type { Resolver, Resource, ResourceKind } from "../xml/resolver.ts";
import { compile, type StylesheetSource } from "./compilation.ts";
import type { CompileOptions } from "./options.ts";
import type { TransformResult } from "./result.ts";
import type { Source } from "./source.ts";
import { Stylesheet } from "./stylesheet.ts";
import { type OneStepOptions, runOptionsOf } from "./transform.ts";

/** Content that arrives over time. */
export type Streamed = Response | Request | Blob | ReadableStream<Uint8Array>;

/** A resolver that may answer with a promise, and with a stream or a `Response`. A 404 or 410 means "not found". */
export type AsyncResolver = (
  uri: string,
  kind: ResourceKind,
  publicId?: string,
) =>
  | string
  | Uint8Array
  | Resource
  | Streamed
  | undefined
  | Promise<string | Uint8Array | Resource | Streamed | undefined>;

/** The options of a synchronous function, as its asynchronous twin takes them. */
export type AsyncOptions<Options> = Omit<Options, "resolver"> & {
  /** The only way in which anything else is read. Each URI is asked for once per call. */
  readonly resolver?: AsyncResolver;
  /** Rejects the call with the signal's reason, at once if it is waiting. Computation is bounded by `limits`. */
  readonly signal?: AbortSignal;
};

type Content = ReturnType<Resolver>;

/** The resolvers of the stylesheets that `compileAsync` has made, for `transformAsync` to inherit. */
const resolvers = new WeakMap<Stylesheet, AsyncResolver>();

function isStreamed(value: unknown): value is Streamed {
  return [Response, Request, Blob, ReadableStream].some((Class) => value instanceof Class);
}

/** Decodes a body by the `charset` of its media type, which yields only to a byte order mark (RFC 7303 section 3). */
function decodeBody(bytes: Uint8Array, { headers }: Response | Request): string | Uint8Array {
  const charset = /;\s*charset="?([^";\s]+)/i.exec(headers.get("content-type") ?? "")?.[1];
  // Servers often claim UTF-8 for every file. Bytes in it are best parsed in place, and others declare what they are.
  return charset === undefined || /^utf-?8$/i.test(charset) ? bytes : decodeText(bytes, charset);
}

async function contentOf(streamed: Streamed, signal: AbortSignal | undefined): Promise<string | Uint8Array> {
  if (streamed instanceof Response && !streamed.ok) {
    await streamed.body?.cancel();
    throw new XsltError("FODC0002", `The server answered ${streamed.status}`, {
      location: { module: streamed.url || undefined },
    });
  }
  const stream = streamed instanceof ReadableStream
    ? streamed
    : streamed instanceof Blob
    ? streamed.stream()
    : streamed.body;
  const bytes = new Uint8Array(
    await new Response(stream?.pipeThrough(new TransformStream(), { signal })).arrayBuffer(),
  );
  return "headers" in streamed ? decodeBody(bytes, streamed) : bytes;
}

function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
    if (signal.aborted) abort();
  });
}

/** The resources of one asynchronous call. */
class Loader {
  /** For each resource that has settled, a function that returns its content or throws its failure. */
  private readonly settled = new Map<string, () => Content>();
  private readonly waiting = new Map<string, Promise<void>>();
  private readonly deliveries: { done: number; seen: number }[] = [];

  constructor(private readonly source: AsyncResolver | undefined, private readonly signal: AbortSignal | undefined) {}

  /** The resolver for an attempt. It fails for what has yet to arrive, in a way that no `xsl:try` catches. */
  get resolver(): Resolver | undefined {
    return this.source && ((uri, kind, publicId) => {
      if (!this.settled.has(uri) && !this.waiting.has(uri)) this.request(uri, kind, publicId);
      const outcome = this.settled.get(uri);
      if (outcome) return outcome();
      throw new XsltError(juteCode("pending"), `${uri} has not been loaded. Use transformAsync`).escapeTo(0);
    });
  }

  /** Wraps a callback so that it hears nothing twice, and nothing from an attempt that is already lost. */
  once<A extends unknown[]>(callback: ((...args: A) => void) | undefined): ((...args: A) => void) | undefined {
    const delivery = { done: 0, seen: 0 };
    this.deliveries.push(delivery);
    return callback && ((...args) => {
      if (this.waiting.size > 0 || delivery.seen++ < delivery.done) return;
      delivery.done++;
      callback(...args);
    });
  }

  /** Repeats an attempt until it needs nothing that has not arrived. */
  async complete<T>(attempt: () => T): Promise<T> {
    for (;; await unlessAborted(Promise.all(this.waiting.values()), this.signal), this.waiting.clear()) {
      this.signal?.throwIfAborted();
      for (const delivery of this.deliveries) delivery.seen = 0;
      try {
        const result = attempt();
        if (this.waiting.size === 0) return result;
      } catch (error) {
        if (this.waiting.size === 0) throw error;
      }
    }
  }

  private request(uri: string, kind: ResourceKind, publicId: string | undefined): void {
    const answer = this.source!(uri, kind, publicId);
    const settle = (content: Content): void => void this.settled.set(uri, () => content);
    if (!(answer instanceof Promise) && !isStreamed(answer)) return settle(answer);
    const loaded = Promise.resolve(answer).then(async (value) => {
      if (!isStreamed(value)) return settle(value);
      if (!(value instanceof Response && (value.status === 404 || value.status === 410))) {
        return settle(await contentOf(value, this.signal));
      }
      await value.body?.cancel();
      settle(undefined);
    });
    this.waiting.set(
      uri,
      loaded.catch((error) =>
        void this.settled.set(uri, () => {
          throw error;
        })
      ),
    );
  }
}

/** Reads an input that may be streamed. A `Response` brings its own URI. */
async function read<T>(
  input: T | Streamed,
  signal: AbortSignal | undefined,
): Promise<[T | string | Uint8Array, uri: string | undefined]> {
  if (!isStreamed(input)) return [input, undefined];
  return [await unlessAborted(contentOf(input, signal), signal), input instanceof Response && input.url || undefined];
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
  xslt: StylesheetSource | Streamed,
  options: AsyncOptions<CompileOptions> = {},
): Promise<Stylesheet> {
  const { resolver, signal, onWarning } = options, loader = new Loader(resolver, signal);
  const [source, uri] = await read(xslt, signal), held: XsltError[] = [];
  let compiling = true;
  try {
    const sheet = await loader.complete(() => {
      held.length = 0;
      return compile(source, {
        ...options,
        baseUri: options.baseUri ?? uri,
        resolver: loader.resolver,
        onWarning: (warning) => compiling ? held.push(warning) : onWarning?.(warning),
      });
    });
    if (resolver) resolvers.set(sheet, resolver);
    return sheet;
  } finally {
    compiling = false;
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
  const [input, uri] = await read(source, signal),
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
