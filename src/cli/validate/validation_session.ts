import { compileSchemaAsync, type ValidationError, type Validity, type XmlSchema, XsltError } from "../../../mod.ts";
import { CommandError, Exit } from "../command_error.ts";
import { DiagnosticPrinter } from "../diagnostics.ts";
import type { Flags } from "../arguments/flags.ts";
import type { Streams } from "../process/streams.ts";
import { chunksOfFile } from "../../host/chunks.ts";
import { ExcerptFinder } from "../reading/large_file.ts";
import { limitsFrom } from "../arguments/options.ts";
import { fileUrl, shown, statOf } from "../../host/paths.ts";
import type { Job } from "../running/plan.ts";
import { localOnly, ResourceReader, standardInputUri } from "../reading/reader.ts";
import type { JobOutcome } from "../running/session.ts";
import { reasonOf } from "../../host/errors.ts";

/** How much of a file, or of standard input, is held for messages to quote. */
const MOST_KEPT = 1 << 23;

/** How the validation of one file ended. */
export interface Verdict extends JobOutcome {
  /** Its part of the `--json` report. */
  readonly entry?: {
    readonly file: string;
    readonly valid: boolean;
    readonly truncated: boolean;
    readonly errors: object[];
  };
}

/** An error in the form that the `--json` report gives it. */
export function reported(error: Error): object {
  const { code, description = error.message, module, line, column, path, found, expected } = error as Partial<
    ValidationError
  >;
  return { code, description, file: module && shown(module), line, column, path, found, expected };
}

/** Compiles a schema once, and validates files against it. A process has one at a time. */
export class ValidationSession {
  readonly reader: ResourceReader;
  private compiled: Promise<XmlSchema> | undefined = undefined;
  private keptInput: Uint8Array | undefined = undefined;

  constructor(private readonly flags: Flags, private readonly streams: Streams, private readonly color: boolean) {
    this.reader = new ResourceReader(flags, streams);
  }

  /** A new printer on each use, since a printer keeps in memory the files that it has quoted. */
  get diagnostics(): DiagnosticPrinter {
    const contentOf = (uri: string) => uri === standardInputUri() && this.keptInput || this.reader.quotable(uri);
    const quoters = new Map<string, ExcerptFinder>();
    return new DiagnosticPrinter(this.color, contentOf, (uri) => {
      const url = fileUrl(uri);
      if (url && !quoters.has(uri) && (statOf(url)?.size ?? 0) > MOST_KEPT) quoters.set(uri, new ExcerptFinder(url));
      return quoters.get(uri);
    });
  }

  schema(uri: string): Promise<XmlSchema> {
    return this.compiled ??= this.compile(uri);
  }

  private async compile(uri: string): Promise<XmlSchema> {
    const { reader, flags, warn: onWarning } = this;
    const start = performance.now();
    const { content, uri: baseUri } = await reader.named(uri, "schema");
    try {
      const schema = await compileSchemaAsync(content, {
        baseUri,
        resolver: reader.forStylesheet,
        limits: limitsFrom(flags),
        onWarning,
      });
      this.reportTime(`Compiled ${shown(uri)}`, start);
      return schema;
    } catch (error) {
      throw error instanceof XsltError ? new CommandError(Exit.STATIC, shown(uri), error) : error;
    }
  }

  async perform({ source }: Job, schema: string | undefined): Promise<Verdict> {
    const file = shown(source!);
    try {
      const { valid, errors, truncated } = await this.validate(source!, await this.schema(schema!));
      const { diagnostics } = this;
      const exitCode = valid ? Exit.OK : errors.some(({ code }) => code === "FODC0002") ? Exit.INPUT : Exit.INVALID;
      if (this.flags.json) {
        return { exitCode, written: [], entry: { file, valid, truncated, errors: errors.map(reported) } };
      }
      const more = truncated
        ? `${file}: stopped after ${errors.length} error${
          errors.length === 1 ? "" : "s"
        }; --max-errors raises the limit\n`
        : "";
      return { exitCode, written: [], error: errors.map((error) => diagnostics.error(error, file)).join("") + more };
    } catch (thrown) {
      const failure = thrown instanceof XsltError ? new CommandError(Exit.INPUT, file, thrown) : thrown;
      const { text, exitCode } = this.diagnostics.failure(failure);
      return {
        exitCode,
        written: [],
        error: text,
        entry: { file, valid: false, truncated: false, errors: [reported(thrown as Error)] },
      };
    }
  }

  private async validate(uri: string, schema: XmlSchema): Promise<Validity> {
    const { flags, reader } = this;
    const start = performance.now();
    const url = fileUrl(uri);
    const isInput = uri === standardInputUri();
    const resolver = localOnly(reader.forRun(uri));
    const found = isInput || (url && statOf(url)) ? undefined : await reader.named(uri, "file");
    const validity = await schema.validateAsync(found?.content ?? (isInput ? this.input() : readable(url!)), {
      baseUri: found?.uri ?? uri,
      // A schema that a document names may be read only from where the document's entities may.
      resolver: (target, kind, ...rest) => resolver(target, kind === "schema" ? "entity" : kind, ...rest),
      externalEntities: true,
      xinclude: flags.xinclude,
      schemaLocations: flags["schema-locations"],
      maxErrors: flags["max-errors"] === undefined ? undefined : Number(flags["max-errors"]),
    });
    this.reportTime(`Validated ${shown(uri)}`, start);
    return validity;
  }

  private async *input(): AsyncGenerator<Uint8Array> {
    const kept = new Uint8Array(MOST_KEPT);
    this.keptInput = kept.subarray(0, 0);
    for await (const chunk of this.streams.input().chunks(() => Promise.resolve())) {
      const part = chunk.subarray(0, MOST_KEPT - this.keptInput.length);
      kept.set(part, this.keptInput.length);
      this.keptInput = kept.subarray(0, this.keptInput.length + part.length);
      yield chunk;
    }
  }

  private readonly warn = (warning: XsltError): void => {
    if (!this.flags.quiet) this.streams.log(this.diagnostics.warning(warning));
  };

  private reportTime(what: string, start: number): void {
    if (this.flags.time) this.streams.log(`${what} in ${(performance.now() - start).toFixed(1)} ms\n`);
  }
}

async function* readable(url: URL): AsyncGenerator<Uint8Array> {
  try {
    yield* chunksOfFile(url);
  } catch (error) {
    throw new CommandError(Exit.INPUT, `Cannot read the file ${shown(url.href)}: ${reasonOf(error)}`);
  }
}
