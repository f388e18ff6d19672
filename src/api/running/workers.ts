import type { Package } from "../../instructions/components/package.ts";
import type { Run } from "../../dynamic_context/run.ts";
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import { RunCoordinator } from "../../threads/run_coordinator.ts";
import { isWorker, processorCount, serve, Thread, workerError } from "../../threads/thread.ts";
import { serveLoops } from "../../threads/worker_side.ts";
import type { Source } from "../input/source.ts";
import type { Arriving } from "../input/streamed.ts";
import { type JobOptions, WorkerJob } from "../jobs/worker_job.ts";
import { JobQueue } from "../jobs/job_queue.ts";
import { serveJobs } from "../jobs/job_server.ts";
import { atBoundary } from "../values/to_javascript.ts";
import type { TransformResult } from "./result.ts";
import type { Stylesheet } from "./stylesheet.ts";

/** The options of `createWorkers`. */
export interface WorkerOptions {
  /** How many to start; by default as many as there are processors. */
  readonly size?: number;
  /**
   * The module that each of them runs, which need do nothing but export Jute's `createWorkers`. By default that is the file
   * that Jute is in, so give this if a bundler has put Jute in one file with a program that must not run twice.
   */
  readonly url?: string | URL;
  /** How many calls of `transform` may wait for a worker; 1,000 by default. One more is refused with the code `busy`. */
  readonly maxQueued?: number;
}

/**
 * Some workers, which run whole transformations or, as the `workers` option of `transformAsync`, share the loops of one.
 * Any number of runs and stylesheets can use them.
 */
export class Workers {
  /** @internal */
  declare readonly threads: readonly Thread[];
  readonly #queue: JobQueue;
  /** Whether a bundler has left the engine out of their module. */
  #lackEngine = false;

  /** @internal Does not wait for them to load. */
  constructor({ size = processorCount(), url = import.meta.url, maxQueued = 1000 }: WorkerOptions) {
    if (!(Number.isInteger(size) && size > 0)) {
      throw workerError(`The size must be a positive whole number, not ${size}`);
    }
    if (!(maxQueued >= 0)) throw workerError(`maxQueued must be a number from 0 up, not ${maxQueued}`);
    const newThread = (): Thread => new Thread(url);
    const threads = this.threads = Array.from({ length: size }, newThread);
    this.#queue = new JobQueue(threads, newThread, maxQueued);
  }

  /** @internal Whether this thread is a worker. */
  static get isInside(): boolean {
    return IS_SERVING;
  }

  /** @internal In a worker, answers `Thread.request` for more services. */
  static serve(services: Parameters<typeof serve>[0]): void {
    serve(services);
  }

  /** @internal Waits until all have loaded. */
  async load(): Promise<void> {
    const haveEngine = await Promise.all(this.threads.map((thread) => thread.request<boolean>("ready")));
    this.#lackEngine = haveEngine.includes(false);
  }

  /** How many there are. */
  get size(): number {
    return this.threads.length;
  }

  /**
   * Runs a whole transformation on one of the workers, as `transformAsync` would on this thread. The resolver and the
   * callbacks are still called here. The signal ends even a computation, by replacing its worker.
   *
   * @example
   * ```ts
   * import { compile, createWorkers } from "@jute/xslt";
   * import { assertEquals } from "@std/assert";
   *
   * const sheet = compile(`<n xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xsl:version="3.0" of="{count(//a)}"/>`);
   * const workers = await createWorkers({ size: 1 });
   * const { output } = await workers.transform(sheet, "<a><a/></a>", { output: { "omit-xml-declaration": true } });
   * workers.close();
   * assertEquals(output, `<n of="2"/>`);
   * ```
   */
  async transform(
    sheet: Stylesheet,
    source?: Source | Arriving | null,
    options: JobOptions = {},
  ): Promise<TransformResult> {
    const { signal } = options;
    signal?.throwIfAborted();
    const job = atBoundary(() => {
      this.#queue.checkRoom();
      return new WorkerJob(sheet, source, options);
    });
    const stop = (): void => job.stop(signal?.reason);
    signal?.addEventListener("abort", stop);
    try {
      return await this.#queue.run(job);
    } finally {
      signal?.removeEventListener("abort", stop);
    }
  }

  /** Ends them, and fails the runs that are using them. Until then they keep the process alive. */
  close(): void {
    const reason = "The workers have been closed";
    this.#queue.close(reason);
    for (const thread of this.threads) thread.end(reason);
  }

  /** @internal Lets a run share its loops with these workers, until the coordinator is closed. */
  attachTo(run: Run, compiled: Package): RunCoordinator | undefined {
    // Under the `lazy` option the loops have yet to be seen.
    if (compiled.threads === 1 && !(compiled.settings as CompilationSettings).lazy) return undefined;
    if (this.#lackEngine) {
      run.settings.onWarning?.(workerError(`Loops run on this thread alone, since the workers' ${LACKS_ENGINE}`));
      return undefined;
    }
    run.waits = true;
    return run.loopSharer = new RunCoordinator(this.threads, compiled, run);
  }
}

/**
 * Starts workers, for `workers.transform` or for `transformAsync` to run each `xsl:for-each` that has `saxon:threads` on.
 * They are Web Workers, or Node's own.
 *
 * @example
 * ```ts
 * import { createWorkers, transformAsync } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * const xslt = `<r xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:saxon="http://saxon.sf.net/" xsl:version="3.0">
 *   <xsl:for-each select="1 to 4" saxon:threads="2"><xsl:value-of select=". * ."/>,</xsl:for-each></r>`;
 * const workers = await createWorkers({ size: 2 });
 * const result = await transformAsync(xslt, "<a/>", { workers, output: { method: "text" } });
 * workers.close();
 * assertEquals(result.output, "1,4,9,16,");
 * ```
 */
export async function createWorkers(options: WorkerOptions = {}): Promise<Workers> {
  if (Workers.isInside) {
    throw workerError(
      "A worker has run the program that started it. Give createWorkers the url of a module without that",
    );
  }
  const workers = new Workers(options);
  try {
    await workers.load();
    return workers;
  } catch (error) {
    workers.close();
    throw error;
  }
}

const LACKS_ENGINE = "module was bundled without the engine. Make that module export createWorkers";

function refuseJob(): never {
  throw new Error(`its ${LACKS_ENGINE}`);
}

function serveIfWorker(): boolean {
  if (!isWorker()) return false;
  serveLoops();
  serveJobs();
  return true;
}

// These answers stay only where a bundler has dropped the constant below.
if (isWorker()) serve({ ready: () => false, job: refuseJob });

/**
 * Whether this thread is a worker, which then takes loops and jobs. Only `Workers` reads it, so a bundler drops the
 * workers' side from a program that starts none.
 */
const IS_SERVING = /* @__PURE__ */ serveIfWorker();
