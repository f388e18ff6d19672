/** The caller's side of a job: it sends the input, answers the worker's questions, and calls the caller's callbacks. */
import { Run } from "../../dynamic_context/run.ts";
import { bytesIfBuffer, isError } from "../../model/built_in_objects.ts";
import { XsltError } from "../../model/error.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { type Thread, workerError } from "../../threads/thread.ts";
import { copyChunk } from "../../xml/chunks/joining.ts";
import { isDomNode } from "../../dom/shape.ts";
import { type AsyncOptions, inheritedResolver } from "../async.ts";
import type { Origin } from "../exports/origin.ts";
import { type AsyncResolver, ResourceLoader } from "../input/loader.ts";
import { readSource, type Source } from "../input/source.ts";
import { arrivals, type Arriving, isArriving } from "../input/streamed.ts";
import type { TransformOptions } from "../options.ts";
import { ResultDocument, TransformResult } from "../running/result.ts";
import { Stylesheet } from "../running/stylesheet.ts";
import { isChunkIterator } from "../running/transformation.ts";
import { domCopiesOf } from "../values/from_javascript.ts";
import { isLibsXmlDocument } from "../values/libs_xml.ts";
import { packError, packValue, unpackError, unpackResult, unpackValue } from "./packing.ts";
import {
  type JobAnswer,
  type JobEvent,
  type JobReply,
  type JobRequest,
  type MessageFields,
  NOTIFICATIONS,
  type Question,
} from "./protocol.ts";

/** The options of `workers.transform`: those of `transformAsync`, but for the few that cannot serve another thread. */
export type JobOptions = Omit<AsyncOptions<TransformOptions>, "workers" | "collections" | "tracer" | "dtd">;

/** A worker keeps this many stylesheets, and forgets the one that it has not used for longest. */
const MOST_SHEETS = 32;

interface PortableSheet {
  readonly id: number;
  readonly exported: Uint8Array;
}

const portableSheets = new WeakMap<Stylesheet, PortableSheet>();
let sheetsExported = 0;
/** The ids of the stylesheets that each worker has, with the one that it used last at the end. */
const sheetsHeld = new WeakMap<Thread, Set<number>>();

function extensionsOf({ functions, instructions, expressions, packages }: Origin): string[] {
  const ofLibraries = packages.flatMap((library) => typeof library === "string" ? [] : extensionsOf(library));
  return [...functions.map(([name]) => name), ...instructions, ...expressions, ...ofLibraries];
}

function portable(sheet: Stylesheet): PortableSheet {
  if (!(sheet instanceof Stylesheet)) {
    throw workerError("workers.transform needs a stylesheet that is compiled already");
  }
  const known = portableSheets.get(sheet);
  if (known) return known;
  const [extension] = extensionsOf(sheet.provenance.origin());
  if (extension) throw workerError(`The extension ${extension} cannot run on another thread. Use transformAsync`);
  const made = { id: sheetsExported++, exported: sheet.export() };
  portableSheets.set(sheet, made);
  return made;
}

/** One call of `workers.transform`. Its input is read when it is made, so the caller may change that while it waits. */
export class WorkerJob {
  /** Ends the job: for the caller's signal, or for an exception from one of the caller's callbacks. */
  private readonly stopper = new AbortController();
  readonly signal: AbortSignal = this.stopper.signal;
  declare private readonly sheet: PortableSheet;
  declare private readonly options: JobOptions;
  declare private readonly request: Omit<JobRequest, "sheetId">;
  declare private readonly loader: ResourceLoader | undefined;
  declare private readonly chunks: ReturnType<typeof arrivals> | undefined;
  /** What was thrown in answering each question. */
  private readonly failures = new Map<number, unknown>();

  constructor(sheet: Stylesheet, source: Source | Arriving | null | undefined, given: JobOptions) {
    this.sheet = portable(sheet);
    if ((given as TransformOptions).dtd) throw workerError("A worker cannot take the option dtd. Use transformAsync");
    const { settings } = sheet.executable.compiled;
    const options = this.options = { ...given, onWarning: given.onWarning ?? settings.onWarning };
    const { resolver = inheritedResolver(sheet) ?? settings.resolver, signal: _, ...rest } = options;
    const limits = { ...settings.limits, ...options.limits };
    const baseUri = options.baseUri ?? (source instanceof Response && source.url || undefined);
    const environment = options.environment && { ...options.environment };
    const run = new Run();
    this.loader = resolver && new ResourceLoader(resolver as AsyncResolver, this.signal, limits);
    this.chunks = isArriving(source) || isChunkIterator(source) ? arrivals(source, this.signal) : undefined;
    const input = {
      source: this.chunks ? undefined : plainSource(source, options, run),
      options: dataOf({ ...rest, limits, baseUri, environment }),
    };
    this.request = {
      input: packValue(input, domCopiesOf(run)),
      isStreamed: this.chunks !== undefined,
      hasResolver: this.loader !== undefined,
      notifications: NOTIFICATIONS.filter((name) => options[name]),
    };
  }

  stop(reason: unknown): void {
    this.stopper.abort(reason);
  }

  /** Runs the job on an idle worker. If the job is stopped, so is the worker. */
  async runOn(thread: Thread): Promise<TransformResult> {
    const { signal } = this;
    const endThread = (): void => thread.end("A job on the same worker has been aborted");
    signal.throwIfAborted();
    signal.addEventListener("abort", endThread);
    try {
      const request = { ...this.request, ...this.sheetFor(thread) };
      const outcome = await thread.request<JobReply>(
        "job",
        request,
        (event) => this.handle(event as JobEvent, thread),
      );
      if ("error" in outcome) throw this.errorOf(outcome);
      const secondary = outcome.secondary.map(([uri, result]) => [uri, unpackResult(result)] as const);
      return new TransformResult(unpackResult(outcome.principal), new Map(secondary));
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      signal.removeEventListener("abort", endThread);
      // This ends a wait for a resource or a chunk that the run no longer needs.
      this.stop(undefined);
      this.chunks?.return(undefined);
    }
  }

  private errorOf({ error, causeId }: Extract<JobReply, { error: unknown }>): XsltError {
    const thrown = causeId === undefined ? undefined : this.failures.get(causeId);
    return unpackError(error, thrown instanceof XsltError ? thrown.cause : thrown);
  }

  private sheetFor(thread: Thread): Pick<JobRequest, "sheetId" | "exported" | "forgottenId"> {
    const { id, exported } = this.sheet;
    const held = sheetsHeld.get(thread) ?? new Set();
    const isHeld = held.delete(id);
    const [forgottenId] = held.size < MOST_SHEETS ? [undefined] : held;
    if (forgottenId !== undefined) held.delete(forgottenId);
    sheetsHeld.set(thread, held.add(id));
    return { sheetId: id, exported: isHeld ? undefined : exported, forgottenId };
  }

  private handle(event: JobEvent, thread: Thread): void {
    const { onMessage, onWarning, onTrace, onOutput, onResultDocument } = this.options;
    try {
      switch (event.kind) {
        case "question":
          // If the worker has ended, the job has failed already.
          return void this.answer(event.id, event.question).then((it) => thread.request("answer", it)).catch(() => {});
        case "onMessage": {
          const fields = unpackValue(event.message) as MessageFields;
          return onMessage?.({ ...fields, toString: () => fields.text });
        }
        case "onWarning":
          return onWarning?.(unpackError(event.warning));
        case "onTrace":
          return onTrace?.(unpackValue(event.items) as unknown[], event.label);
        case "onOutput":
          return onOutput?.(event.bytes);
        case "onResultDocument":
          return onResultDocument?.(event.uri, new ResultDocument(unpackResult(event.result)));
      }
    } catch (error) {
      this.stop(error);
    }
  }

  private async answer(id: number, question: Question): Promise<JobAnswer> {
    try {
      if (question.kind === "resource") return { id, value: await this.loader?.readWhole(...question.request) };
      const chunk = (await this.chunks?.next())?.value;
      // Posting a view would copy all of its buffer.
      return { id, value: chunk && copyChunk(chunk) };
    } catch (error) {
      this.failures.set(id, error);
      return {
        id,
        failure: error instanceof XsltError ? packError(error) : isError(error) ? error.message : `${error}`,
      };
    }
  }
}

/** A source as a value that can be packed. A DOM node or a document of `@libs/xml` becomes a node. */
function plainSource(source: Source | null | undefined, { baseUri }: JobOptions, run: Run): unknown {
  if (!isDomNode(source) && !isLibsXmlDocument(source)) return bytesIfBuffer(source);
  return readSource(source, { baseUri }, run, (node) => node as XdmNode);
}

/** The options without the callbacks that a worker stands in for. One that is not plain data is an error. */
function dataOf(options: object): object {
  const entries = Object.entries(options).filter(([name]) => !NOTIFICATIONS.some((known) => known === name));
  for (const [name, value] of entries) {
    if (typeof value === "function" || value !== undefined && ["tracer", "workers", "dtd"].includes(name)) {
      throw workerError(`The option ${name} cannot be used on another thread. Use transformAsync`);
    }
  }
  return Object.fromEntries(entries);
}
