import {
  compile,
  compileAsync,
  compileSchemaAsync,
  evaluate,
  loadStylesheet,
  type ParseOptions,
  type Resolver,
  type Source,
  type Stylesheet,
  transformAsync,
  type TransformOptions,
  type TransformResult,
  ValidationError,
  type Workers,
  type XmlNode,
  type XmlSchema,
  XsltError,
} from "../../../mod.ts";
import { associatedStylesheet, prologOf } from "../reading/associated.ts";
import { CommandError, Exit, usageError } from "../command_error.ts";
import { Delivery } from "../writing/delivery.ts";
import { DiagnosticPrinter } from "../diagnostics.ts";
import { checkNothingToCompile, isExport, modulesOf } from "../exports.ts";
import { ChunkFeeder, type OnProgress } from "../writing/chunk_feeder.ts";
import type { Flags } from "../arguments/flags.ts";
import type { Streams } from "../process/streams.ts";
import type { Input } from "../reading/input.ts";
import { ArgumentValues, limitsFrom, parseOptionsFrom } from "../arguments/options.ts";
import { shown, uriOf } from "../../host/paths.ts";
import type { Job } from "./plan.ts";
import { Profile } from "./profile.ts";
import { type CommandResolver, ResourceReader, standardInputUri } from "../reading/reader.ts";
import { isPrepared, prepared } from "../reading/source_content.ts";
import { workersFor } from "./threads.ts";
import { writeReport } from "../writing/writer.ts";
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
/** The errors that, without a location, are about a name or a serialization parameter on the command line. */
const BAD_OPTION = ["FOCA0002", "SEPM0016"];

/** Compiles stylesheets once each, and carries out jobs with them. A thread has one session at a time. */
export class Session {
  readonly reader: ResourceReader;
  readonly diagnostics: DiagnosticPrinter;
  readonly values: ArgumentValues;
  private readonly profile: Profile | undefined;
  private readonly stylesheets = new Map<string, Promise<Stylesheet>>();
  /** The workers for `saxon:threads`, which are started for the first stylesheet that asks for them. */
  private workers: Workers | undefined = undefined;

  constructor(private readonly flags: Flags, private readonly streams: Streams, color: boolean) {
    this.reader = new ResourceReader(flags, streams);
    this.diagnostics = new DiagnosticPrinter(color, (uri) => this.reader.quotable(uri));
    this.profile = flags.profile || flags["profile-to"] ? new Profile() : undefined;
    this.values = new ArgumentValues(flags, localOnly(this.reader.forRun(undefined)));
  }

  /**
   * The stylesheet at a URI, which is compiled on first use.
   * @param resolver Used in place of the reader's own.
   */
  stylesheet(uri: string, resolver: CommandResolver = this.reader.forStylesheet): Promise<Stylesheet> {
    const sheet = this.stylesheets.get(uri) ?? this.compile(uri, resolver);
    this.stylesheets.set(uri, sheet);
    return sheet;
  }

  /** Loads an export, to be used as the stylesheet at a URI. */
  adopt(uri: string, exported: Uint8Array): void {
    this.stylesheets.set(uri, Promise.resolve(this.load(exported)));
  }

  /** Ends the workers, if there are any. */
  close(): void {
    this.workers?.close();
  }

  private load(exported: Uint8Array): Stylesheet {
    const sheet = loadStylesheet(exported, {
      limits: this.values.compileOptions().limits,
      tracing: this.profile && "calls",
      isKept: exported.byteOffset === 0,
    });
    this.reader.addModules(modulesOf(sheet));
    return sheet;
  }

  /** Runs a job with this stylesheet, or else with the one that its source names. */
  async perform(job: Job, stylesheet: string | undefined, onProgress?: OnProgress): Promise<JobOutcome> {
    const delivery = new Delivery(job, this.flags, this.streams);
    try {
      const result = await this.transform(job, stylesheet, delivery, onProgress);
      return { exitCode: Exit.OK, written: result ? await delivery.finish(result) : [] };
    } catch (error) {
      const { text, exitCode } = this.diagnostics.failure(error);
      return { exitCode, error: text, written: [] };
    } finally {
      this.reader.close(job.source);
      await delivery.close();
    }
  }

  /** Reports what `--profile` has measured in all the jobs so far. */
  async reportProfile(): Promise<void> {
    const { flags, profile } = this;
    if (!profile) return;
    if (flags.profile) this.streams.log(profile.report());
    await writeReport(flags["profile-to"], () => profile.report());
  }

  private async compile(uri: string, resolver: CommandResolver): Promise<Stylesheet> {
    const [location, fragment = ""] = uri.split(/(#.*)/s);
    const start = performance.now();
    const { content, uri: actual } = await this.reader.named(location, "stylesheet");
    const options = {
      ...this.values.compileOptions(),
      baseUri: actual + fragment,
      onWarning: this.warn,
      tracing: this.profile && "calls" as const,
    };
    try {
      if (isExport(content)) {
        const sheet = this.load(content);
        checkNothingToCompile(sheet, uri, this.flags);
        this.reportTime(`${sheet.provenance.isLoaded ? "Loaded" : "Compiled"} ${shown(uri)}`, start);
        return sheet;
      }
      const schemas = await this.schemas(resolver);
      const sheet = this.flags["allow-network"]
        ? await compileAsync(content, { ...options, schemas, resolver })
        : compile(content, { ...options, schemas, resolver: localOnly(resolver) });
      this.reportTime(`Compiled ${shown(uri)}`, start);
      await writeReport(this.flags["explain-to"], () => sheet.explain());
      return sheet;
    } catch (error) {
      throw classified(error, Exit.STATIC, uri);
    }
  }

  /** Compiles the schemas that `--schema` names, together, so that one may import another without a location. */
  private async schemas(resolver: CommandResolver): Promise<XmlSchema[] | undefined> {
    const uris = this.flags.schema.map(uriOf);
    if (uris.length === 0) return undefined;
    // Each is read first, so that a missing one is reported like any other missing file on the command line.
    for (const uri of uris) await this.reader.named(uri, "schema");
    return [await compileSchemaAsync(uris, { resolver, limits: limitsFrom(this.flags), onWarning: this.warn })];
  }

  /** Runs the transformation of a job. Returns undefined if the run was abandoned because nobody reads its result. */
  private async transform(
    job: Job,
    stylesheet: string | undefined,
    delivery: Delivery,
    onProgress: OnProgress | undefined,
  ): Promise<TransformResult | undefined> {
    const { flags, streams, reader } = this;
    // The stylesheet is compiled first, so that a static error is reported without waiting for standard input.
    const named = stylesheet === undefined ? undefined : await this.stylesheet(stylesheet);
    this.workers ??= named && workersFor(named, flags);
    const input = job.source === undefined ? undefined : await reader.open(job.source, "source");
    const uri = input?.uri;
    const whole = async (): Promise<Source | undefined> => input && await this.contentOf(input);
    const parse = async (): Promise<XmlNode | undefined> => input && this.parse(await this.contentOf(input), input.uri);
    const sheet = await this.stylesheet(stylesheet ?? await this.stylesheetOf(input!));
    const start = performance.now();
    const options: Omit<TransformOptions, "resolver"> = {
      ...await this.values.runOptions(sheet, parse),
      ...this.sourceOptions(uri),
      baseOutputUri: job.output === undefined ? job.folder : job.output + (job.extension ?? ""),
      onMessage: (message) => message.terminate || streams.log(`${message.text}\n`),
      onTrace: (items, label) => streams.log(`${label ? `${label}: ` : ""}${items.map(traced).join(", ")}\n`),
      tracer: this.profile,
      onWarning: this.warn,
      onResultDocument: delivery.onResultDocument,
    };
    const feeder = new ChunkFeeder(delivery, !sheet.documentUse.writesDocuments, onProgress);
    // Under --watch standard input is read whole, since a later run needs it again.
    const isFed = input?.isWhole === false && !isPrepared(flags) && !(flags.watch && uri === standardInputUri());
    const content = isFed ? feeder.chunks(() => input, input.size) : await whole();
    try {
      // Only an asynchronous run lets its results be written while it goes on, but a synchronous one is a little
      // faster.
      const workers = this.workers ??= workersFor(sheet, flags);
      const result = workers || isFed || sheet.documentUse.streamsDocuments || flags["allow-network"]
        ? await transformAsync(sheet, content, {
          ...options,
          resolver: reader.forRun(uri, (open, size) => feeder.chunks(open, size)),
          onOutput: delivery.onOutput,
          workers,
        })
        : sheet.transform(content, { ...options, resolver: localOnly(reader.forRun(uri)) });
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
    const sourceFormat = flags.json || /\.json$/i.test(uri ?? "") ? "json" : "xml";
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

  private readonly warn = (warning: XsltError): void => {
    if (this.flags["fatal-warnings"]) throw warning.escapeTo(0);
    if (!this.flags.quiet) this.streams.log(this.diagnostics.warning(warning));
  };

  private reportTime(what: string, start: number): void {
    if (this.flags.time) this.streams.log(`${what} in ${(performance.now() - start).toFixed(1)} ms\n`);
  }
}

function classified(error: unknown, exitCode: number, uri: string | undefined): unknown {
  if (!(error instanceof XsltError)) return error;
  if (error.module === undefined && BAD_OPTION.includes(error.code)) return new CommandError(Exit.USAGE, "jute", error);
  return new CommandError(exitCode, uri === undefined ? "jute" : shown(uri), error);
}

function codeOf(failure: unknown): string | undefined {
  return failure instanceof CommandError && failure.cause instanceof XsltError ? failure.cause.code : undefined;
}

function traced(item: unknown): string {
  const isData = Array.isArray(item) || item instanceof Map || Object.getPrototypeOf(item) === Object.prototype;
  return isData ? hostProcess.inspect(item) : String(item);
}

/** A resolver for the synchronous functions, which cannot wait for the network. */
export function localOnly(resolver: CommandResolver): Resolver {
  return (...request) => {
    const content = resolver(...request);
    if (!(content instanceof Promise)) return content;
    content.catch(() => {});
    throw new Error("only a stylesheet and its run can read from the network");
  };
}
