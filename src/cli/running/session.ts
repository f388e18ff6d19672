import {
  evaluate,
  type ParseOptions,
  type Source,
  type Streamed,
  type Stylesheet,
  transformAsync,
  type TransformOptions,
  type TransformResult,
  ValidationError,
  type Workers,
  type XmlNode,
  XsltError,
} from "../../../mod.ts";
import { associatedStylesheet, prologOf } from "../reading/associated.ts";
import { classified, CommandError, Exit, usageError } from "../command_error.ts";
import { Delivery } from "../writing/delivery.ts";
import { DiagnosticPrinter } from "../diagnostics.ts";
import { Observation, tracingFlag } from "../debugging/observation.ts";
import { ChunkFeeder, type OnProgress } from "../writing/chunk_feeder.ts";
import type { Flags } from "../arguments/flags.ts";
import type { Streams } from "../process/streams.ts";
import type { Input } from "../reading/input.ts";
import { ArgumentValues, parseOptionsFrom } from "../arguments/options.ts";
import { shown } from "../../host/paths.ts";
import type { Job } from "./plan.ts";
import { messageOptions } from "./messages.ts";
import { blamingPlugins } from "./plugins.ts";
import { type CommandResolver, localOnly, ResourceReader, standardInputUri } from "../reading/reader.ts";
import { isPrepared, prepared } from "../reading/source_content.ts";
import { workersFor } from "./threads.ts";
import { Stylesheets } from "./stylesheets.ts";
import { hostProcess } from "../../host/host.ts";

/** How a job ended. */
export interface JobOutcome {
  readonly exitCode: number;
  /** The description of its failure, which has not been shown yet. */
  readonly error?: string;
  /** The files that it wrote. */
  readonly written: readonly string[];
}

/** The errors of a run without a source that mean that the stylesheet wants one. */
const WANTS_SOURCE = ["XTDE0040", "XTDE0044", "XTDE3086"];
/** The options of a stage whose result goes to another stylesheet, and so is not serialized. */
const INTERMEDIATE = { raw: true, output: undefined };

type SharedOptions = Omit<TransformOptions, "resolver">;

/** Compiles stylesheets once each, and carries out jobs with them. A thread has one session at a time. */
export class Session {
  readonly reader: ResourceReader;
  readonly diagnostics: DiagnosticPrinter;
  readonly values: ArgumentValues;
  readonly observation: Observation | undefined;
  readonly stylesheets: Stylesheets;
  /** Where warnings go, if they are not to be shown. */
  private warnings: XsltError[] | undefined = undefined;
  /** The workers for `saxon:threads`, which are started for the first stylesheet that asks for them. */
  private workers: Workers | undefined = undefined;

  constructor(
    private readonly flags: Flags,
    private readonly streams: Streams,
    color: boolean,
    reader: ResourceReader = new ResourceReader(flags, streams),
  ) {
    this.reader = reader;
    this.diagnostics = new DiagnosticPrinter(color, (uri) => reader.quotable(uri));
    this.observation = tracingFlag(flags) ? new Observation(flags, (text) => streams.log(text)) : undefined;
    this.values = new ArgumentValues(flags, reader);
    this.stylesheets = new Stylesheets(flags, this);
  }

  /**
   * The stylesheet at a URI, which is compiled on first use.
   * @param resolver Used in place of the reader's own.
   */
  stylesheet(uri: string, resolver?: CommandResolver): Promise<Stylesheet> {
    return this.stylesheets.get(uri, resolver);
  }

  /** Returns a list that gets the warnings from now on, in place of their being shown. */
  collectWarnings(): readonly XsltError[] {
    return this.warnings = [];
  }

  /** Ends the workers, if there are any. */
  close(): void {
    this.workers?.close();
  }

  /** Runs a job with this stylesheet, or else with the one that its source names. */
  async perform(job: Job, stylesheet: string | undefined, onProgress?: OnProgress): Promise<JobOutcome> {
    const delivery = new Delivery(job, this.flags, this.streams);
    try {
      const result = await this.transform(job, stylesheet, delivery, onProgress);
      this.observation?.endRun();
      return { exitCode: Exit.OK, written: result ? await delivery.finish(result) : [] };
    } catch (error) {
      const { text, exitCode } = this.diagnostics.failure(blamingPlugins(error, this.flags));
      if (exitCode === Exit.DYNAMIC) this.observation?.endRun();
      return { exitCode, error: text, written: [] };
    } finally {
      this.reader.close(job.source);
      await delivery.close();
    }
  }

  /** Runs the transformation of a job. Returns undefined if the run was abandoned because nobody reads its result. */
  private async transform(
    job: Job,
    stylesheet: string | undefined,
    delivery: Delivery,
    onProgress: OnProgress | undefined,
  ): Promise<TransformResult | undefined> {
    const { flags, reader } = this;
    // The stylesheet is compiled first, so that a static error is reported without waiting for standard input.
    const named = stylesheet === undefined ? undefined : await this.stylesheets.pipeline(stylesheet);
    this.workers ??= named && workersFor(named[0], flags);
    const input = job.source === undefined ? undefined : await reader.open(job.source, "source");
    const uri = input?.uri;
    const whole = async (): Promise<Source | undefined> => input && await this.contentOf(input);
    const parse = async (): Promise<XmlNode | undefined> => input && this.parse(await this.contentOf(input), input.uri);
    const [sheet, ...later] = named ?? await this.stylesheets.pipeline(await this.stylesheetOf(input!));
    const start = performance.now();
    const shared: SharedOptions = {
      ...await this.values.runOptions(sheet, parse),
      ...parseOptionsFrom(flags),
      ...messageOptions(flags, (text) => this.streams.log(text)),
      baseOutputUri: job.output === undefined ? job.folder : job.output + (job.extension ?? ""),
      tracer: this.observation?.tracer,
      onWarning: this.warn,
      onResultDocument: delivery.onResultDocument,
    };
    const options = {
      ...shared,
      ...this.values.entryOptions(sheet),
      ...this.sourceOptions(uri),
      ...later.length > 0 && INTERMEDIATE,
      // The expression of --why needs the whole document.
      streamWindow: flags.why === undefined ? undefined : Number.MAX_SAFE_INTEGER,
    };
    const feeder = new ChunkFeeder(delivery, !sheet.documentUse.writesDocuments, onProgress);
    const feedingResolver = () => reader.forRun(uri, (open, size) => feeder.chunks(open, size));
    // Under --watch standard input is read whole, since a later run needs it again.
    const isFed = input?.isWhole === false && !isPrepared(flags) && !(flags.watch && uri === standardInputUri());
    const content = isFed ? feeder.chunks(() => input, input.size) : await whole();
    const run = (stage: Stylesheet, source: Source | Streamed | undefined, options: SharedOptions) => {
      const workers = stage === sheet ? this.workers ??= workersFor(sheet, flags) : undefined;
      // Only an asynchronous run lets its results be written while it goes on, but a synchronous one is a little
      // faster.
      if (
        !workers && !(isFed && source === content) && !stage.documentUse.streamsDocuments && !flags["allow-network"]
      ) {
        return stage.transform(source, { ...options, resolver: localOnly(reader.forRun(uri)) });
      }
      const onOutput = options.raw ? undefined : delivery.onOutput;
      return transformAsync(stage, source, { ...options, resolver: feedingResolver(), onOutput, workers });
    };
    try {
      let result = await run(sheet, content, options);
      for (const [i, stage] of later.entries()) {
        // The relative URIs in a result have mostly been copied from the source, so it keeps the source's base URI.
        const { document } = result;
        document.node.tree.baseUri = uri ?? document.baseUri;
        result = await run(stage, document, i < later.length - 1 ? { ...shared, ...INTERMEDIATE } : shared);
      }
      this.reportTime(uri === undefined ? "Ran" : `Transformed ${shown(uri)}`, start);
      return result;
    } catch (error) {
      if (feeder.isAbandoned) return undefined;
      if (delivery.failure || !(error instanceof XsltError)) throw delivery.failure ?? error;
      if (uri === undefined && this.wantsInput(error)) {
        return this.transform({ ...job, source: standardInputUri() }, stylesheet, delivery, onProgress);
      }
      if (error.cause instanceof ValidationError && error.cause.module !== undefined) {
        throw classified(error, Exit.INVALID, uri);
      }
      const isAboutSource = isFed ? reader.isAbout(input.uri, error) : await this.isAboutSource(error, parse);
      throw classified(error, isAboutSource ? Exit.INPUT : Exit.DYNAMIC, uri);
    }
  }

  private sourceOptions(
    uri: string | undefined,
  ): Omit<ParseOptions, "resolver"> & Pick<TransformOptions, "sourceFormat"> {
    const { flags } = this;
    const sourceFormat = flags.json || /\.json(\.gz)?$/i.test(uri ?? "") ? "json" : "xml";
    return { ...parseOptionsFrom(flags), baseUri: uri, sourceFormat };
  }

  /** Reads a source whole, and decodes or converts it if a flag asks for that. */
  private async contentOf(input: Input): Promise<Source> {
    return await prepared(this.reader.whole(input), input.uri, this.flags);
  }

  /** Parses a source apart from any run. */
  private parse(content: Source, uri: string): XmlNode {
    try {
      return evaluate(".", content, {
        ...this.sourceOptions(uri),
        dtd: undefined,
        resolver: localOnly(this.reader.forRun(uri)),
      })[0] as XmlNode;
    } catch (error) {
      throw classified(error, Exit.INPUT, uri);
    }
  }

  /**
   * Whether an error is a failure to parse the source. A run parses its own source, so the only way to tell is to parse
   * it again alone.
   */
  private async isAboutSource(error: XsltError, parse: () => Promise<unknown>): Promise<boolean> {
    try {
      if (error.calls.length === 0) await parse();
      return false;
    } catch (failure) {
      return codeOf(failure) === error.code;
    }
  }

  private async stylesheetOf(input: Input): Promise<string> {
    const { uri } = input;
    const start = async (): Promise<XmlNode> =>
      this.parse(input.isWhole || isPrepared(this.flags) ? await this.contentOf(input) : prologOf(input.head), uri);
    const found = this.sourceOptions(uri).sourceFormat === "xml" ? associatedStylesheet(await start()) : undefined;
    return found ??
      usageError(`${shown(uri)} is not a stylesheet, and has no xml-stylesheet instruction that names one`);
  }

  /**
   * Whether a run failed for lack of a source while something is piped in, which should then be taken as the source.
   */
  private wantsInput({ code, calls }: XsltError): boolean {
    return WANTS_SOURCE.includes(code) && calls.length === 0 && !this.flags["initial-template"] &&
      !hostProcess.stdin.isTerminal() && this.streams.input().head.length > 0;
  }

  readonly warn = (warning: XsltError): void => {
    if (this.warnings) return void this.warnings.push(warning);
    if (this.flags["fatal-warnings"]) throw warning.escapeTo(0);
    if (!this.flags.quiet) this.streams.log(this.diagnostics.warning(warning));
  };

  reportTime(what: string, start: number): void {
    if (this.flags.time) this.streams.log(`${what} in ${(performance.now() - start).toFixed(1)} ms\n`);
  }
}

function codeOf(failure: unknown): string | undefined {
  return failure instanceof CommandError && failure.cause instanceof XsltError ? failure.cause.code : undefined;
}
