import type { Package } from "../../instructions/components/package.ts";
import type { Run } from "../../dynamic_context/run.ts";
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import { RunCoordinator } from "../../threads/run_coordinator.ts";
import { isWorker, processorCount, serve, Thread, workerError } from "../../threads/thread.ts";
import { serveLoops } from "../../threads/worker_side.ts";

/** The options of `createWorkers`. */
export interface WorkerOptions {
  /** How many to start; by default as many as there are processors. */
  readonly size?: number;
  /**
   * The module that each of them runs, which need do nothing but import Jute's `createWorkers`. By default that is the file
   * that Jute is in, so give this if a bundler has put Jute in one file with a program that must not run twice.
   */
  readonly url?: string | URL;
}

/** Some workers, for the `workers` option of `transformAsync`. Any number of runs and stylesheets can share them. */
export class Workers {
  /** @internal */
  readonly threads: readonly Thread[];

  /** @internal Does not wait for them to load. */
  constructor({ size = processorCount(), url = import.meta.url }: WorkerOptions) {
    if (!(Number.isInteger(size) && size > 0)) {
      throw workerError(`The size must be a positive whole number, not ${size}`);
    }
    this.threads = Array.from({ length: size }, () => new Thread(url));
  }

  /** @internal Whether this thread is a worker. */
  static get isInside(): boolean {
    return isWorker();
  }

  /** @internal In a worker, answers `Thread.request` for more services. */
  static serve(services: Parameters<typeof serve>[0]): void {
    serve(services);
  }

  /** How many there are. */
  get size(): number {
    return this.threads.length;
  }

  /** Ends them, and fails the runs that are using them. Until then they keep the process alive. */
  close(): void {
    for (const thread of this.threads) thread.end("The workers have been closed");
  }

  /** @internal Lets a run share its loops with these workers, until the coordinator is closed. */
  attachTo(run: Run, compiled: Package): RunCoordinator | undefined {
    // Under the `lazy` option the loops have yet to be seen.
    if (compiled.threads === 1 && !(compiled.settings as CompilationSettings).lazy) return undefined;
    run.waits = true;
    return run.loopSharer = new RunCoordinator(this.threads, compiled, run);
  }
}

/**
 * Starts workers, on which `transformAsync` runs each `xsl:for-each` that has `saxon:threads`. They are Web Workers, or
 * Node's own.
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
  if (isWorker()) {
    throw workerError(
      "A worker has run the program that started it. Give createWorkers the url of a module without that",
    );
  }
  const workers = new Workers(options);
  try {
    await Promise.all(workers.threads.map((thread) => thread.request("ready")));
    return workers;
  } catch (error) {
    workers.close();
    throw error;
  }
}

if (isWorker()) serveLoops();
