/**
 * The engine is synchronous, which is what makes it fast. To wait for a resource, an asynchronous call abandons the attempt,
 * awaits the resource, and starts again with all that has arrived so far.
 */
import { juteCode, XsltError } from "../model/error.ts";
import type { Resolver, Resource, ResourceKind } from "../xml/resolver.ts";
import { contentOf, isStreamed, type Streamed, unlessAborted } from "./streamed.ts";

/** A resolver that may answer with a promise, and with a stream or a `Response`. A 404 or 410 means "not found". */
export type AsyncResolver = (
  uri: string,
  kind: ResourceKind,
  publicId?: string,
  referrer?: string,
) =>
  | string
  | Uint8Array
  | Resource
  | Streamed
  | undefined
  | Promise<string | Uint8Array | Resource | Streamed | undefined>;

type Content = ReturnType<Resolver>;
type Late = Streamed | Promise<Content | Streamed>;

function isLate(answer: unknown): answer is Late {
  return answer instanceof Promise || isStreamed(answer);
}

function pending(uri: string): XsltError {
  return new XsltError(juteCode("pending"), `${uri} has not been loaded. Use transformAsync`).escapeTo(0);
}

/** The resolver for a run that cannot wait. */
export function withoutWaiting(resolver: AsyncResolver): Resolver {
  return (...request) => {
    const answer = resolver(...request);
    if (!isLate(answer)) return answer;
    // Nobody will hear of its failure.
    Promise.resolve(answer).catch(() => {});
    throw pending(request[0]);
  };
}

/** The resources of one asynchronous call. */
export class Loader {
  /** For each resource that has settled, a function that returns its content or throws its failure. */
  private readonly settled = new Map<string, () => Content>();
  private readonly waiting = new Map<string, Promise<void>>();
  private readonly deliveries: { done: number; seen: number }[] = [];

  constructor(private readonly source: AsyncResolver | undefined, private readonly signal: AbortSignal | undefined) {}

  /** The resolver for an attempt. It fails for what has yet to arrive, in a way that no `xsl:try` catches. */
  get resolver(): Resolver | undefined {
    return this.source && ((...request) => {
      const [uri] = request;
      if (!this.settled.has(uri) && !this.waiting.has(uri)) this.request(...request);
      const outcome = this.settled.get(uri);
      if (outcome) return outcome();
      throw pending(uri);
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
    for (;;) {
      this.signal?.throwIfAborted();
      for (const delivery of this.deliveries) delivery.seen = 0;
      try {
        const result = attempt();
        if (this.waiting.size === 0) return result;
      } catch (error) {
        if (this.waiting.size === 0) throw error;
      }
      await unlessAborted(Promise.all(this.waiting.values()), this.signal);
      this.waiting.clear();
    }
  }

  private request(...request: Parameters<Resolver>): void {
    const answer = this.source!(...request), [uri] = request;
    const settle = (content: Content): void => void this.settled.set(uri, () => content);
    const reject = (error: unknown): void =>
      void this.settled.set(uri, () => {
        throw error;
      });
    if (isLate(answer)) this.waiting.set(uri, this.arrival(answer).then(settle, reject));
    else settle(answer);
  }

  private async arrival(answer: Late): Promise<Content> {
    const value = await answer;
    if (!isStreamed(value)) return value;
    if (value instanceof Response && (value.status === 404 || value.status === 410)) {
      return void await value.body?.cancel();
    }
    const content = await contentOf(value, this.signal);
    return value instanceof Response && value.redirected ? { uri: value.url, content } : content;
  }
}
