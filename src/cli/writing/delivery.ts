import type { ResultDocument, TransformResult } from "../../../mod.ts";
import { CommandError, Exit } from "../command_error.ts";
import type { Flags } from "../arguments/flags.ts";
import type { Streams } from "../process/streams.ts";
import { fileUrl, parentOf, plainUri, realUri, shown, uriOf } from "../../host/paths.ts";
import type { Job } from "../running/plan.ts";
import { Staging, writing } from "./staging.ts";
import { checkConfined, checkPermitted, isWrittenInPlace } from "./writer.ts";
import { appendToFile, fileSystem, hostProcess } from "../../host/host.ts";
import type { OpenFile } from "../../host/interfaces.ts";

const EXTENSIONS: readonly [mediaType: RegExp, extension: string][] = [
  [/xhtml/, ".xhtml"],
  [/html/, ".html"],
  [/json/, ".json"],
  [/svg/, ".svg"],
  [/xml/, ".xml"],
  [/csv/, ".csv"],
];

/** A principal result is held back up to this size, so that a run which fails before that has written none of it. */
const MOST_HELD = 1 << 20;

/**
 * Writes the results of a job. They are held as the run makes them, and written while it waits for more input and when
 * it has succeeded. No file is replaced before it has succeeded.
 */
export class Delivery {
  /**
   * The error that kept a result from being written during the run. It is kept because the run may report it as an
   * error of its own.
   */
  failure: unknown = undefined;
  /** Whether the reader of standard output has stopped. */
  isOutputClosed = false;
  private readonly parts: Uint8Array[] = [];
  private size = 0;
  private readonly documents = new Map<string, Uint8Array>();
  private readonly written = new Set<string>();
  private readonly folders: readonly string[];
  private staging: Staging | undefined = undefined;
  /** The file that has the principal result so far, and its handle if it is written in place. */
  private principal: string | undefined = undefined;
  private device: OpenFile | undefined = undefined;

  constructor(private readonly job: Job, private readonly flags: Flags, private readonly streams: Streams) {
    this.folders = [job.folder, ...flags["allow-output"].concat(flags["write-only-in"] ?? []).map(uriOf)];
  }

  readonly onOutput = (bytes: Uint8Array): void => {
    if (this.flags["no-output"]) return;
    this.parts.push(bytes);
    this.size += bytes.length;
  };

  readonly onResultDocument = (uri: string, document: ResultDocument): void => {
    this.documents.set(uri, document.bytes());
  };

  /** Writes the secondary results so far, and the principal one if it has grown too large to hold. */
  async spill(): Promise<void> {
    const { output, extension } = this.job;
    try {
      if (this.failure) throw this.failure;
      await this.writeDocuments();
      if (this.size <= MOST_HELD) return;
      // The media type, which may decide the name, is known only at the end, so until then the file has a temporary
      // name.
      if (output !== undefined) {
        this.principal ??= extension === undefined ? output : `${parentOf(output)}jute-${hostProcess.pid}.part`;
      }
      await this.writePrincipal();
    } catch (error) {
      throw this.failure = error;
    }
  }

  /** Writes the rest, puts the files in their places, and returns their URIs. */
  async finish(result: TransformResult): Promise<string[]> {
    const { job, flags, principal } = this;
    const hasPrincipal = !flags["no-output"] && !result.isAbsent;
    if (this.failure) throw this.failure;
    await this.writeDocuments();
    if (hasPrincipal) this.onOutput(result.bytes());
    if (hasPrincipal && job.output !== undefined) {
      const uri = this.principal = this.principalFile(result, job.output);
      if (principal !== undefined && principal !== uri) await this.staging!.redirect(principal, uri);
      await this.writePrincipal();
      this.written.add(uri);
    }
    await this.staging?.commit();
    if (hasPrincipal && job.output === undefined) await this.writePrincipal();
    return Array.from(this.written, plainUri);
  }

  /** Removes whatever has not been put in its place. It must always be called. */
  async close(): Promise<void> {
    this.device?.close();
    await this.staging?.close();
  }

  private async writeDocuments(): Promise<void> {
    const { documents } = this;
    for (const uri of documents.keys()) {
      checkConfined(uri, this.folders);
      checkPermitted(uri, this.flags);
    }
    for (const [uri, bytes] of documents) {
      if (isWrittenInPlace(uri)) await writing(uri, () => appendToFile(new URL(uri), bytes));
      else await (this.staging ??= new Staging()).write(uri, bytes);
      this.written.add(uri);
    }
    documents.clear();
  }

  private async writePrincipal(): Promise<void> {
    const { principal: uri } = this;
    const parts = this.parts.splice(0);
    if (uri === undefined) return this.print(parts);
    checkPermitted(uri, this.flags);
    for (const bytes of parts) {
      if (!this.device && !isWrittenInPlace(uri)) await (this.staging ??= new Staging()).append(uri, bytes);
      else await writing(uri, () => this.writeInPlace(uri, bytes));
    }
  }

  /** A named pipe is opened once, since its reader takes the closing for the end. */
  private writeInPlace(uri: string, bytes: Uint8Array): void {
    this.device ??= fileSystem.open(new URL(uri), "append");
    this.device.write(bytes);
  }

  private print(parts: readonly Uint8Array[]): void {
    for (const bytes of parts) if (!this.streams.output(bytes)) this.isOutputClosed = true;
  }

  private principalFile({ mediaType }: TransformResult, output: string): string {
    const { job } = this;
    if (job.extension === undefined) return output;
    const uri = output + (job.extension || (EXTENSIONS.find(([pattern]) => pattern.test(mediaType))?.[1] ?? ".txt"));
    const source = job.source === undefined ? undefined : fileUrl(job.source);
    const replaced = this.written.has(uri)
      ? "a secondary result"
      : source && realUri(source) === realUri(new URL(uri)) && "its source";
    if (!replaced) return uri;
    throw new CommandError(
      Exit.OUTPUT,
      `The result ${shown(uri)} would replace ${replaced}. Pass another folder or --extension`,
    );
  }
}
