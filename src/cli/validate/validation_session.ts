import { type Validity, XsltError } from "../../../mod.ts";
import { chunksOfFile } from "../../host/chunks.ts";
import { reasonOf } from "../../host/errors.ts";
import { fileUrl, shown, statOf } from "../../host/paths.ts";
import { type Flags, limitsFrom } from "../arguments/flags.ts";
import { ArgumentValues } from "../arguments/options.ts";
import { CommandError, Exit } from "../command_error.ts";
import { DiagnosticPrinter } from "../diagnostics.ts";
import type { Streams } from "../process/streams.ts";
import type { Input } from "../reading/input.ts";
import { ExcerptFinder } from "../reading/large_file.ts";
import { localOnly, ResourceReader } from "../reading/reader.ts";
import type { Job } from "../running/plan.ts";
import { messageOptions } from "../running/messages.ts";
import type { JobOutcome } from "../running/session.ts";
import { checkFlagsFit, phaseFor } from "./flag_use.ts";
import { asidesOf, fromError, fromFinding, type Problem, reported } from "./problems.ts";
import type { RuleCheck, SchemaCheck } from "./schema_compiler.ts";
import { SchemaLibrary } from "./schema_library.ts";
import { joinReports } from "./svrl.ts";

/** How much of a file, or of standard input, is held for messages to quote. */
const MOST_KEPT = 1 << 23;
const DEFAULT_MOST_ERRORS = 100;

/** How the validation of one file ended. */
export interface Verdict extends JobOutcome {
  /** Its part of the `--json` report. */
  readonly entry?: {
    readonly file: string;
    readonly valid: boolean;
    readonly truncated: boolean;
    readonly errors: object[];
    readonly warnings: object[];
  };
  /** Its `--svrl` report. */
  readonly svrl?: string;
}

/** What the checks of one file have found so far. */
class Tally {
  readonly problems: Problem[] = [];
  readonly reports: string[] = [];
  isTruncated = false;
  /** The exit code of a failure that ended a check, such as malformed XML. */
  failure: number | undefined = undefined;
  /** Whether a schema has found an error. */
  isInvalid = false;
}

/** Compiles each schema once, and validates files against them. A thread has one session at a time. */
export class ValidationSession {
  private readonly library: SchemaLibrary;
  private readonly values: ArgumentValues;
  /** The start of the file in hand, if that cannot be read again. */
  private kept: { readonly uri: string; content: Uint8Array } | undefined = undefined;
  private readonly warned = new Set<string>();

  constructor(
    private readonly flags: Flags,
    private readonly streams: Streams,
    private readonly color: boolean,
    readonly reader: ResourceReader = new ResourceReader(flags, streams),
  ) {
    this.library = new SchemaLibrary(flags, this.reader, (warning) => this.warn(warning), this.timed);
    this.values = new ArgumentValues(flags, this.reader);
  }

  /** A new printer on each use, since a printer keeps in memory the files that it has quoted. */
  get diagnostics(): DiagnosticPrinter {
    const contentOf = (uri: string) => uri === this.kept?.uri ? this.kept.content : this.reader.quotable(uri);
    const quoters = new Map<string, ExcerptFinder>();
    return new DiagnosticPrinter(this.color, contentOf, (uri) => {
      const url = fileUrl(uri);
      if (url && !quoters.has(uri) && (statOf(url)?.size ?? 0) > MOST_KEPT) quoters.set(uri, new ExcerptFinder(url));
      return quoters.get(uri);
    });
  }

  /** Compiles the schemas that the command line names, and returns their checks. */
  async prepare(): Promise<SchemaCheck[]> {
    const checks = await this.library.named();
    if (!this.library.usesOwn) checkFlagsFit(this.flags, checks).forEach((warning) => this.warn(warning));
    return checks;
  }

  /** Gives a warning about a schema or the command line, once. */
  warn(warning: XsltError): void {
    if (this.flags["fatal-warnings"]) throw new CommandError(Exit.STATIC, "jute", warning);
    if (!this.flags.quiet && !this.warned.has(warning.message)) this.streams.log(this.diagnostics.warning(warning));
    this.warned.add(warning.message);
  }

  async perform({ source }: Job): Promise<Verdict> {
    const uri = source!;
    const file = shown(uri);
    try {
      return this.verdictOn(file, await this.timed(() => `Validated ${file}`, () => this.validate(uri)));
    } catch (thrown) {
      const failure = thrown instanceof XsltError ? new CommandError(Exit.INPUT, file, thrown) : thrown;
      const { text, exitCode } = this.diagnostics.failure(failure);
      const errors = errorsIn(failure as Error).map((error) => reported(fromError(error, "error")));
      const entry = { file, valid: false, truncated: false, errors, warnings: [] };
      return { exitCode, written: [], error: text, entry };
    } finally {
      this.reader.close(uri);
    }
  }

  private get mostErrors(): number {
    return Number(this.flags["max-errors"] ?? DEFAULT_MOST_ERRORS);
  }

  private async validate(uri: string): Promise<Tally> {
    const input = await this.reader.open(uri, "file");
    const checks = await this.library.checksFor(input.head, input.uri);
    if (this.library.usesOwn) checkFlagsFit(this.flags, checks, uri).forEach((warning) => this.warn(warning));
    const tally = new Tally();
    for (const check of checks) {
      if (check.kind === "schematron") await this.checkRules(check, input, tally);
      else await this.checkGrammar(check, input, checks.length === 1, tally);
      if (tally.failure === Exit.INPUT) break;
    }
    return tally;
  }

  /** The options that all checks share. What the parser warns of, it warns of in each. */
  private optionsFor({ uri }: Input, { problems }: Tally) {
    return {
      baseUri: uri,
      externalEntities: true,
      xinclude: this.flags.xinclude,
      limits: limitsFrom(this.flags),
      onWarning(warning: XsltError): void {
        const isKnown = problems.some(({ description, line }) =>
          description === warning.description && line === warning.line
        );
        if (!isKnown) problems.push(fromError(warning, "warning"));
      },
    };
  }

  private async checkGrammar(check: Exclude<SchemaCheck, RuleCheck>, input: Input, isOnly: boolean, tally: Tally) {
    const { flags, library } = this;
    // The hints below the root need the whole document at once, so a large one is spared them unless the flag asks.
    const schemaLocations = flags["schema-locations"] || (library.usesOwn && input.isWhole);
    const { errors, truncated }: Validity = await check.schema.validateAsync(this.contentOf(input, isOnly), {
      ...this.optionsFor(input, tally),
      resolver: localOnly(library.guarded(input.uri)),
      schemaLocations,
      root: flags.root,
      maxErrors: this.mostErrors,
    }).catch((error) => {
      throw error instanceof XsltError && isAboutRoot(error) ? new CommandError(Exit.USAGE, "jute", error) : error;
    });
    for (const error of errors) tally.problems.push(fromError(error, "error", check.uri));
    tally.isTruncated ||= truncated;
    tally.isInvalid ||= errors.length > 0;
    if (errors.some(({ code }) => code === "FODC0002")) tally.failure = Exit.INPUT;
  }

  private async checkRules(check: RuleCheck, input: Input, tally: Tally): Promise<void> {
    const { flags, library, reader, streams } = this;
    const { collections, ...values } = this.values.ruleOptions();
    try {
      const result = await check.schema.validateAsync(this.whole(input), {
        ...this.optionsFor(input, tally),
        ...values,
        phase: phaseFor(check, flags),
        resolver: library.usesOwn ? library.guarded(input.uri) : reader.forRun(input.uri),
        collections: library.usesOwn ? undefined : collections,
        ...messageOptions(flags, streams.log),
      });
      for (const finding of result.findings) tally.problems.push(fromFinding(finding, check.uri));
      tally.isInvalid ||= !result.valid;
      if (flags.svrl) tally.reports.push(result.svrl());
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      tally.problems.push({ ...fromError(error, "error", check.uri), path: error.source?.path });
      tally.failure = reader.isAbout(input.uri, error) ? Exit.INPUT : Exit.DYNAMIC;
    }
  }

  private verdictOn(file: string, tally: Tally): Verdict {
    const { flags, mostErrors } = this;
    const all = tally.problems.map((problem): Problem =>
      flags["fatal-warnings"] && problem.severity === "warning" ? { ...problem, severity: "error" } : problem
    );
    const allErrors = all.filter(({ severity }) => severity === "error");
    const errors = allErrors.slice(0, mostErrors);
    const valid = errors.length === 0;
    const truncated = tally.isTruncated || allErrors.length > mostErrors;
    // A rule often fails on a value that the grammar has rejected, and the document is then simply invalid.
    const failure = tally.failure === Exit.DYNAMIC && tally.isInvalid ? undefined : tally.failure;
    const outcome = {
      exitCode: failure ?? (valid ? Exit.OK : Exit.INVALID),
      written: [],
      svrl: flags.svrl && tally.failure === undefined ? joinReports(tally.reports) : undefined,
    };
    if (flags.json) {
      const warnings = all.filter(({ severity }) => severity !== "error").map(reported);
      return { ...outcome, entry: { file, valid, truncated, errors: errors.map(reported), warnings } };
    }
    const { diagnostics } = this;
    const kept = new Set(errors);
    const texts = all.filter((problem) => problem.severity === "error" ? kept.has(problem) : !flags.quiet)
      .map((problem) =>
        diagnostics.remark(
          problem.severity,
          { ...problem, code: problem.code ?? problem.kind ?? "" },
          asidesOf(problem),
          file,
        )
      );
    const count = `${errors.length} error${errors.length === 1 ? "" : "s"}`;
    const more = truncated ? `${file}: stopped after ${count}; --max-errors raises the limit\n` : "";
    return { ...outcome, error: texts.join("") + more };
  }

  /**
   * A document for a check that can stream it. A plain file is read again for each check.
   * @param isOnly Whether no other check needs it, so that a pipe or a packed file need not be held.
   */
  private contentOf(input: Input, isOnly: boolean): Uint8Array | AsyncIterable<Uint8Array> {
    const url = fileUrl(input.uri);
    if (!input.isWhole && !input.isUnpacked && url && input.size !== undefined && !input.isUnpacked) {
      return readable(url);
    }
    return !input.isWhole && isOnly ? this.keeping(input) : this.whole(input);
  }

  private whole(input: Input): Uint8Array {
    this.kept = { uri: input.uri, content: this.reader.whole(input, "file") };
    return this.kept.content;
  }

  private async *keeping(input: Input): AsyncGenerator<Uint8Array> {
    const buffer = new Uint8Array(MOST_KEPT);
    const kept = this.kept = { uri: input.uri, content: buffer.subarray(0, 0) };
    for await (const chunk of input.chunks(() => Promise.resolve())) {
      const part = chunk.subarray(0, MOST_KEPT - kept.content.length);
      buffer.set(part, kept.content.length);
      kept.content = buffer.subarray(0, kept.content.length + part.length);
      yield chunk;
    }
  }

  private readonly timed = async <T>(what: (result: T) => string, action: () => Promise<T>): Promise<T> => {
    const start = performance.now();
    const result = await action();
    if (this.flags.time) this.streams.log(`${what(result)} in ${(performance.now() - start).toFixed(1)} ms\n`);
    return result;
  };
}

/** The errors that a failure stands for. */
export function errorsIn(failure: Error): readonly Error[] {
  return failure instanceof CommandError && failure.cause instanceof XsltError ? failure.cause.errors : [failure];
}

/** Whether an error says that `--root` is no name, or none of the schema. */
function isAboutRoot({ code, module }: XsltError): boolean {
  return module === undefined && (code === "XPST0008" || code === "FOCA0002");
}

async function* readable(url: URL): AsyncGenerator<Uint8Array> {
  try {
    yield* chunksOfFile(url);
  } catch (error) {
    throw new CommandError(Exit.INPUT, `Cannot read the file ${shown(url.href)}: ${reasonOf(error)}`);
  }
}
