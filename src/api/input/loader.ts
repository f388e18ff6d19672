/**
 * Loads the resources of an asynchronous call. The engine asks for a resource synchronously, as it always does, and is
 * suspended if the resource has not arrived.
 */
import { isPromise } from "../../model/built_in_objects.ts";
import { juteCode, XsltError } from "../../model/error.ts";
import type { Limits } from "../../model/limits.ts";
import type { Task } from "../../model/task.ts";
import { chunksOf, type ChunkSource } from "../../dynamic_context/streams/chunk_source.ts";
import { awaiting, Suspension } from "../../dynamic_context/tasks/drivers.ts";
import { Pause } from "../../dynamic_context/tasks/fiber.ts";
import {
  type ChunkResolver,
  joined,
  type Resolver,
  type Resource,
  type ResourceKind,
  resourceOf,
} from "../../xml/resolver.ts";
import { type Arriving, contentOf, isArriving, streamedChunks, unlessAborted } from "./streamed.ts";

/** The value that the promise of an asynchronous resolver settles with. */
export type AsyncContent = ReturnType<ChunkResolver> | Arriving;

/** A resolver that may answer with a promise, and with a stream or a `Response`. A 404 or 410 means "not found". */
export type AsyncResolver = (
  uri: string,
  kind: ResourceKind,
  publicId?: string,
  referrer?: string,
) => AsyncContent | Promise<AsyncContent>;

type Late = Arriving | Promise<AsyncContent>;

/** A promise to wait for, or a function that gives the resource or throws its failure. */
type Outcome = Promise<void> | (() => Resource | undefined);

function isLate(answer: unknown): answer is Late {
  return isPromise(answer) || isArriving(answer);
}

/** Adapts an asynchronous resolver for a run that cannot wait. An answer that is not ready at once is an error. */
export function withoutWaiting(resolver: AsyncResolver): ChunkResolver {
  return (...request) => {
    const answer = resolver(...request);
    if (!isLate(answer)) return answer;
    // Nothing will await this answer, so its failure must not become an unhandled rejection.
    Promise.resolve(answer).catch(() => {});
    throw notLoaded(request[0]);
  };
}

function notLoaded(uri: string): XsltError {
  return new XsltError(juteCode("pending"), `${uri} has not been loaded. Use transformAsync`).escapeTo(0);
}

/** Whether a response says that there is no such resource. If so, its body is cancelled. */
function isNotFound(answer: AsyncContent): boolean {
  if (!(answer instanceof Response) || (answer.status !== 404 && answer.status !== 410)) return false;
  answer.body?.cancel().catch(() => {});
  return true;
}

const finalUri = (answer: Arriving, uri: string): string =>
  answer instanceof Response && answer.redirected ? answer.url : uri;

/**
 * The resources of one asynchronous call. The caller's resolver may refuse a kind or a referrer, so a URI is requested
 * separately for each kind and referrer.
 */
export class ResourceLoader {
  /** The outcome so far for each resource that has been asked for. */
  private readonly resources = new Map<string, Outcome>();

  constructor(
    private readonly source: AsyncResolver,
    private readonly signal: AbortSignal | undefined,
    private readonly limits?: Limits,
  ) {}

  /**
   * The synchronous resolver that the engine uses. It throws a `Suspension` for a resource that has not arrived yet.
   */
  readonly resolver: Resolver = (...request) => {
    const [uri, kind, , referrer] = request;
    const key = `${kind} ${referrer} ${uri}`;
    const outcome = this.resources.get(key) ?? this.request(key, request);
    if (outcome instanceof Promise) throw new Suspension(new Pause(outcome), uri);
    return outcome();
  };

  /** Reads a resource whole, and does not keep it. */
  async readWhole(...request: Parameters<Resolver>): Promise<Resource | undefined> {
    const [uri, kind] = request;
    return await this.arrival(Promise.resolve(this.source(...request)), uri, kind);
  }

  /** Opens a document that is to be streamed, and so is not kept. */
  *open(uri: string): Task<ChunkSource | undefined> {
    const given = this.source(uri, "document");
    const answer = isPromise(given) ? yield* awaiting(given) : given;
    if (isNotFound(answer)) return undefined;
    if (isArriving(answer)) return streamedChunks(answer, finalUri(answer, uri), this.signal);
    const resource = resourceOf(answer, uri);
    return resource && chunksOf(resource.content, resource.uri);
  }

  /**
   * Repeats a compilation until every resource that it asks for has arrived. That is safe because a compilation has no
   * side effects, and reports a missing resource as an error.
   */
  async complete<T>(compile: () => T): Promise<T> {
    const awaited = (): unknown[] => [...this.resources.values()].filter((outcome) => outcome instanceof Promise);
    for (;;) {
      this.signal?.throwIfAborted();
      try {
        const result = compile();
        if (awaited().length === 0) return result;
      } catch (error) {
        if (awaited().length === 0) throw error;
      }
      await unlessAborted(Promise.all(awaited()), this.signal);
    }
  }

  private request(key: string, request: Parameters<Resolver>): Outcome {
    const answer = this.source(...request);
    const [uri, kind] = request;
    const settle = (resource: Resource | undefined): void => void this.resources.set(key, () => resource);
    const reject = (error: unknown): void =>
      void this.resources.set(key, () => {
        throw error;
      });
    const resource = isLate(answer) ? undefined : joined(resourceOf(answer, uri));
    const outcome = isLate(answer) ? this.arrival(answer, uri, kind).then(settle, reject) : () => resource;
    this.resources.set(key, outcome);
    return outcome;
  }

  private async arrival(late: Late, uri: string, kind: ResourceKind): Promise<Resource | undefined> {
    const answer = await late;
    if (isNotFound(answer)) return undefined;
    if (!isArriving(answer)) return joined(resourceOf(answer, uri));
    return { uri: finalUri(answer, uri), content: await contentOf(answer, this.signal, this.limits, kind !== "text") };
  }
}
