/** One worker, as a Web Worker or as one of Node's, and the requests and replies that pass between it and its owner. */
import { juteCode, XsltError } from "../model/error.ts";

/** The name that each worker is started with, by which it knows that it is one. */
export const WORKER_NAME = "jute worker";

interface Request {
  readonly service: string;
  readonly id: number;
  readonly body: unknown;
}

interface Reply {
  readonly id: number;
  readonly body?: unknown;
  readonly failure?: string;
  /** Something that the worker reports before it has finished. A later message is then the reply. */
  readonly event?: unknown;
}

interface PendingRequest {
  resolve(body: unknown): void;
  reject(error: XsltError): void;
  onEvent?(event: unknown): void;
}

/** What Node's `Worker` and `MessagePort` have, as far as it is used here. */
interface NodePort {
  on(event: string, listener: (data: never) => void): void;
  postMessage(message: unknown): void;
  terminate(): unknown;
}

interface NodeProcess {
  readonly argv?: readonly string[];
  getBuiltinModule?(name: string): {
    readonly Worker: new (url: URL, options: object) => NodePort;
    readonly parentPort: NodePort;
  } | undefined;
}

/**
 * Gives Node's `process` where its workers are to be used: where there are no Web Workers, and on Bun, whose Web Workers
 * are not told their names. Deno is slow to load its imitation of it.
 */
function nodeProcess(): NodeProcess | undefined {
  return typeof Worker === "undefined" || "Bun" in globalThis ? Reflect.get(globalThis, "process") : undefined;
}

export function processorCount(): number {
  return globalThis.navigator?.hardwareConcurrency ?? 2;
}

export function workerError(description: string): XsltError {
  return new XsltError(juteCode("worker"), description).escapeTo(0);
}

/** A worker, as the thread that started it sees it. */
export class Thread {
  /** Why the worker has ended. Undefined while it is running. */
  endReason: string | undefined = undefined;
  declare private readonly worker: Pick<NodePort, "postMessage" | "terminate">;
  private readonly pending = new Map<number, PendingRequest>();
  private requests = 0;

  /** @param module A module that imports Jute. */
  constructor(module: string | URL | undefined) {
    const threads = nodeProcess()?.getBuiltinModule?.("worker_threads");
    if (!threads?.Worker && typeof Worker === "undefined") {
      throw workerError("There are no workers here. They need a browser, Deno, Bun, or Node from 20.16");
    }
    if (module === undefined || !URL.canParse(module, globalThis.location?.href)) {
      throw workerError(`The workers need the absolute url of a module that imports Jute, but it is ${module}`);
    }
    const url = new URL(module, globalThis.location?.href);
    const failed = ({ message }: { message?: string }): void =>
      this.end(`A worker has failed: ${message ?? "it did not load"}`);
    if (!threads?.Worker) {
      const worker = this.worker = new Worker(url, { type: "module", name: WORKER_NAME });
      worker.onmessage = ({ data }) => this.receive(data);
      worker.onmessageerror = () => failed({ message: "its reply could not be read" });
      worker.onerror = (event) => {
        event.preventDefault();
        failed(event);
      };
      return;
    }
    const worker = this.worker = new threads.Worker(url, { argv: [WORKER_NAME] });
    worker.on("message", (reply) => this.receive(reply));
    worker.on("error", failed);
    worker.on("exit", (code) => failed({ message: `it ended with code ${code}` }));
  }

  /**
   * Rejects with an `XsltError` if the worker fails or has already ended.
   * @param onEvent Is called with each event that the service reports before it replies.
   */
  request<T>(service: string, body?: unknown, onEvent?: (event: unknown) => void): Promise<T> {
    if (this.endReason) return Promise.reject(workerError(this.endReason));
    return new Promise((resolve, reject) => {
      const id = this.requests++;
      this.worker.postMessage({ service, id, body } satisfies Request);
      this.pending.set(id, { resolve, reject, onEvent });
    });
  }

  /** Stops the worker wherever it is, and fails all that waits for it. */
  end(reason: string): void {
    if (this.endReason) return;
    this.endReason = reason;
    this.worker.terminate();
    for (const { reject } of this.pending.values()) reject(workerError(reason));
    this.pending.clear();
  }

  private receive({ id, body, failure, event }: Reply): void {
    if (failure !== undefined) return this.end(`A worker has failed: ${failure}`);
    if (event !== undefined) return this.pending.get(id)?.onEvent?.(event);
    this.pending.get(id)?.resolve(body);
    this.pending.delete(id);
  }
}

export function isWorker(): boolean {
  return Reflect.get(globalThis, "name") === WORKER_NAME || (nodeProcess()?.argv?.includes(WORKER_NAME) ?? false);
}

/** Answers one kind of request. Until it has done so, it may report events to the sender. */
type Service = (body: never, report: (event: unknown) => void) => unknown;

let served: Record<string, Service> | undefined;

/** In a worker, answers the requests for these services. A later call adds to them, or replaces some. */
export function serve(services: Readonly<Record<string, Service>>): void {
  if (served) return void Object.assign(served, services);
  served = { ...services };
  listen(served);
}

function listen(services: Readonly<Record<string, Service>>): void {
  const node = nodeProcess()?.getBuiltinModule?.("worker_threads")?.parentPort;
  const port = node ?? globalThis as unknown as Worker;
  const answer = async ({ service, id, body }: Request): Promise<void> => {
    if (!Object.hasOwn(services, service)) return;
    const report = (event: unknown): void => port.postMessage({ id, event } satisfies Reply);
    try {
      port.postMessage({ id, body: await services[service](body as never, report) } satisfies Reply);
    } catch (error) {
      port.postMessage({ id, failure: String(error) } satisfies Reply);
    }
  };
  if (node) return node.on("message", answer);
  (port as Worker).addEventListener("message", ({ data }) => answer(data));
  // A Web Worker that closes itself tells nobody.
  const close = Reflect.get(globalThis, "close");
  Reflect.set(globalThis, "close", () => {
    port.postMessage({ id: -1, failure: "it has closed itself" } satisfies Reply);
    close.call(globalThis);
  });
}
