/** A worker's side of jobs: it runs each as `transformAsync` would, and turns the callbacks into messages. */
import { XsltError } from "../../model/error.ts";
import { serve } from "../../threads/thread.ts";
import type { Resource } from "../../xml/resolver.ts";
import { transformAsync } from "../async.ts";
import { loadStylesheet } from "../exports/load.ts";
import type { TransformOptions } from "../options.ts";
import type { Stylesheet } from "../running/stylesheet.ts";
import type { Source } from "../input/source.ts";
import { packError, packResult, packValue, unpackError, unpackValue } from "./packing.ts";
import type { JobAnswer, JobEvent, JobInput, JobReply, JobRequest, NotificationName, Question } from "./protocol.ts";

type Report = (event: JobEvent) => void;

/** Stands for what the caller's resolver has thrown on the caller's thread. */
class RemoteFailure extends Error {
  constructor(message: string, readonly questionId: number) {
    super(message);
  }
}

class JobServer {
  /** The stylesheets by their ids, or their exports until they have been loaded. */
  private readonly sheets = new Map<number, Stylesheet | Uint8Array>();
  private readonly waiting = new Map<number, (answer: JobAnswer) => void>();
  private questions = 0;

  async run(job: JobRequest, report: Report): Promise<JobReply> {
    try {
      const sheet = this.sheetFor(job);
      const { source, options } = unpackValue(job.input) as JobInput;
      const callbacks = notifying(report);
      const result = await transformAsync(sheet, job.isStreamed ? this.chunks(report) : source as Source, {
        ...options,
        ...Object.fromEntries(job.notifications.map((name) => [name, callbacks[name]])),
        resolver: job.hasResolver
          ? (...request) => this.ask<Resource | undefined>({ kind: "resource", request }, report)
          : undefined,
      });
      const secondary = Array.from(result.documents, ([uri, { delivered }]) => [uri, packResult(delivered)] as const);
      return { principal: packResult(result.delivered), secondary };
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      const { cause } = error;
      return { error: packError(error), causeId: cause instanceof RemoteFailure ? cause.questionId : undefined };
    } finally {
      this.waiting.clear();
    }
  }

  receive(answer: JobAnswer): void {
    this.waiting.get(answer.id)?.(answer);
    this.waiting.delete(answer.id);
  }

  private sheetFor({ sheetId, exported, forgottenId }: JobRequest): Stylesheet {
    const { sheets } = this;
    if (forgottenId !== undefined) sheets.delete(forgottenId);
    if (exported) sheets.set(sheetId, exported);
    const held = sheets.get(sheetId);
    if (!held) throw new Error("the first job of a stylesheet has no export");
    const sheet = "transform" in held ? held : loadStylesheet(held);
    sheets.set(sheetId, sheet);
    return sheet;
  }

  private async ask<T>(question: Question, report: Report): Promise<T> {
    const id = this.questions++;
    const answered = new Promise<JobAnswer>((resolve) => this.waiting.set(id, resolve));
    report({ kind: "question", id, question });
    const { value, failure } = await answered;
    if (failure === undefined) return value as T;
    if (typeof failure === "string") throw new RemoteFailure(failure, id);
    throw unpackError(failure, new RemoteFailure(failure.description, id));
  }

  private async *chunks(report: Report): AsyncGenerator<string | Uint8Array> {
    for (;;) {
      const chunk = await this.ask<string | Uint8Array | undefined>({ kind: "chunk" }, report);
      if (chunk === undefined) return;
      yield chunk;
    }
  }
}

function notifying(report: Report): Required<Pick<TransformOptions, NotificationName>> {
  return {
    onMessage: ({ toString: _, ...fields }) => report({ kind: "onMessage", message: packValue(fields) }),
    onWarning: (warning) => report({ kind: "onWarning", warning: packError(warning) }),
    onTrace: (items, label) => report({ kind: "onTrace", items: packValue(items), label }),
    // Posting a view would copy all of its buffer.
    onOutput: (bytes) => report({ kind: "onOutput", bytes: bytes.slice() }),
    onResultDocument: (uri, { delivered }) => report({ kind: "onResultDocument", uri, result: packResult(delivered) }),
  };
}

/** Answers the requests of `WorkerJob`. */
export function serveJobs(): void {
  const server = new JobServer();
  serve({
    job: (job: JobRequest, report) => server.run(job, report),
    answer: (answer: JobAnswer) => server.receive(answer),
  });
}
