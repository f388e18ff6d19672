import type { ResultDocument, TransformResult } from "../../../mod.ts";
import { CommandError, Exit } from "../command_error.ts";
import type { Flags } from "../arguments/flags.ts";
import type { Streams } from "../process/streams.ts";
import { fileUrl, parentOf, plainUri, realUri, shown, uriOf } from "../../host/paths.ts";
import type { Job } from "../running/plan.ts";
import { Spool, type SpooledRange } from "./spool.ts";
import { Staging, writing } from "./staging.ts";
import { checkConfined, checkPermitted, isWrittenInPlace } from "./writer.ts";
import { appendToFile, fileSystem } from "../../host/host.ts";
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
 * Writes the results of a job. They are held as the run makes them, and spooled or printed while it waits for more
 * input. No file is made or replaced before it has succeeded.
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
  private spool: Spool | undefined = undefined;
  /** Where the spool has each secondary result, and the parts of the principal one. */
  private readonly spooledDocuments = new Map<string, SpooledRange>();
  private readonly spooledParts: SpooledRange[] = [];
  /** The file of the principal result, if that is written in place. */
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
      await this.writeDocuments(async (uri, bytes) =>
        void this.spooledDocuments.set(uri, await this.addToSpool(uri, bytes))
      );
      if (this.size <= MOST_HELD) return;
      // The media type, which may decide the name, is known only at the end.
      const isInPlace = output === undefined || extension === undefined && (this.device || isWrittenInPlace(output));
      if (isInPlace) return await this.writePrincipal(output);
      const near = extension === undefined ? output : `${parentOf(output)}result`;
      if (extension === undefined) checkPermitted(output, this.flags);
      for (const bytes of this.parts.splice(0)) this.spooledParts.push(await this.addToSpool(near, bytes));
    } catch (error) {
      throw this.failure = error;
    }
  }

  /** Writes the rest, puts the files in their places, and returns their URIs. */
  async finish(result: TransformResult): Promise<string[]> {
    const { job, flags } = this;
    const hasPrincipal = !flags["no-output"] && !result.isAbsent;
    if (this.failure) throw this.failure;
    for (const [uri, range] of this.spooledDocuments) await this.unspool(uri, [range]);
    await this.writeDocuments((uri, bytes) => this.staged.write(uri, bytes));
    if (hasPrincipal) this.onOutput(result.bytes());
    if (hasPrincipal && job.output !== undefined) {
      const uri = this.principalFile(result, job.output);
      checkPermitted(uri, flags);
      await this.unspool(uri, this.spooledParts);
      await this.writePrincipal(uri);
      this.written.add(uri);
    }
    await this.staging?.commit();
    if (hasPrincipal && job.output === undefined) await this.writePrincipal(undefined);
    return Array.from(this.written, plainUri);
  }

  /** Removes whatever has not been put in its place. It must always be called. */
  async close(): Promise<void> {
    this.device?.close();
    this.spool?.close();
    await this.staging?.close();
  }

  private get staged(): Staging {
    return this.staging ??= new Staging();
  }

  private async addToSpool(uri: string, bytes: Uint8Array): Promise<SpooledRange> {
    return await writing(uri, async () => {
      this.spool ??= await Spool.beside(uri);
      return this.spool.add(bytes);
    });
  }

  private async unspool(uri: string, ranges: readonly SpooledRange[]): Promise<void> {
    for (const range of ranges) {
      for (const bytes of this.spool?.read(range) ?? []) await this.staged.append(uri, bytes);
    }
  }

  private async writeDocuments(write: (uri: string, bytes: Uint8Array) => Promise<void>): Promise<void> {
    const { documents } = this;
    for (const uri of documents.keys()) {
      checkConfined(uri, this.folders);
      checkPermitted(uri, this.flags);
    }
    for (const [uri, bytes] of documents) {
      if (isWrittenInPlace(uri)) await writing(uri, () => appendToFile(new URL(uri), bytes));
      else await write(uri, bytes);
      this.written.add(uri);
    }
    documents.clear();
  }

  private async writePrincipal(uri: string | undefined): Promise<void> {
    const parts = this.parts.splice(0);
    if (uri === undefined) return this.print(parts);
    checkPermitted(uri, this.flags);
    for (const bytes of parts) {
      if (!this.device && !isWrittenInPlace(uri)) await this.staged.append(uri, bytes);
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
