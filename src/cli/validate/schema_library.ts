/** The compiled schemas of one run of `jute validate`: those of the command line, or those that documents name. */
import { ownDtd, type XsltError } from "../../../mod.ts";
import { isNotGranted, reasonOf } from "../../host/errors.ts";
import { fileUrl, isWithin, parentOf, shown, uriOf } from "../../host/paths.ts";
import type { Flags } from "../arguments/flags.ts";
import { CommandError, Exit, usageError } from "../command_error.ts";
import { isExport } from "../exports.ts";
import { type CommandResolver, type Found, type ResourceReader, standardInputUri } from "../reading/reader.ts";
import { ownSchemasOf } from "./own_schemas.ts";
import { refuseRelaxNg, type SchemaCheck, SchemaCompiler, type SchemaReference } from "./schema_compiler.ts";

/** Of the sets of schemas that documents name, this many are kept for later documents. */
const MOST_SETS = 16;

export class SchemaLibrary {
  private namedChecks: Promise<SchemaCheck[]> | undefined = undefined;
  private readonly ownChecks = new Map<string, Promise<SchemaCheck[]>>();

  constructor(
    private readonly flags: Flags,
    private readonly reader: ResourceReader,
    private readonly onWarning: (warning: XsltError) => void,
    private readonly timed: <T>(what: (result: T) => string, action: () => Promise<T>) => Promise<T>,
  ) {}

  /** Whether the command line names no schema, so that each document must name its own. */
  get usesOwn(): boolean {
    return this.flags.schema.length === 0 && this.flags.rules.length === 0;
  }

  /** The checks of the schemas on the command line, which are compiled on first use. */
  named(): Promise<SchemaCheck[]> {
    const { flags, reader } = this;
    const references: SchemaReference[] = [
      ...flags.schema.map((path) => ({ uri: uriOf(path) })),
      ...flags.rules.map((path) => ({ uri: uriOf(path), kind: "schematron" as const })),
    ];
    return this.namedChecks ??= this.compile(references, (uri) => reader.named(uri, "schema"), reader.forStylesheet);
  }

  /** The checks for a document that starts with these bytes. */
  async checksFor(head: Uint8Array, uri: string): Promise<SchemaCheck[]> {
    const dtd: SchemaCheck = { kind: "dtd", uri: undefined, schema: ownDtd() };
    const asksForDtd = this.flags["validate-dtd"];
    if (!this.usesOwn) return [...asksForDtd ? [dtd] : [], ...await this.named()];
    const { references, hasDtd } = ownSchemasOf(head, uri);
    const checks = references.length === 0 ? [] : await this.own(references, uri);
    // Beside another grammar, a DOCTYPE is usually there only for its entities.
    if (asksForDtd || (hasDtd && checks.every(({ kind }) => kind === "schematron"))) return [dtd, ...checks];
    return checks.length > 0 ? checks : usageError(
      `${shown(uri)} is not a schema, and names none by xml-model, xsi:schemaLocation or a DOCTYPE. Give --schema FILE`,
    );
  }

  /**
   * A resolver for what a document has a say in. Anyone may have written a document, so the schemas that it names, and
   * all that their rules read, must be where its entities may be.
   */
  guarded(document: string | undefined): CommandResolver {
    const resolver = this.reader.forRun(document);
    return (uri, kind, ...rest) => resolver(uri, kind === "dtd" ? kind : "entity", ...rest);
  }

  private own(references: readonly SchemaReference[], document: string): Promise<SchemaCheck[]> {
    // A schema from a catalog or an allowed folder is compiled once for the documents of all folders.
    const isBeside = document !== standardInputUri() && references.some(({ uri }) => {
      const file = fileUrl(uri);
      return file && isWithin(file, parentOf(document));
    });
    const key = JSON.stringify([references, isBeside && parentOf(document)]);
    const resolver = this.guarded(isBeside ? document : undefined);
    const checks = this.ownChecks.get(key) ?? this.compile(references, (uri) => readOwn(uri, resolver), resolver);
    this.ownChecks.delete(key);
    this.ownChecks.set(key, checks);
    const [oldest] = this.ownChecks.keys();
    if (this.ownChecks.size > MOST_SETS) this.ownChecks.delete(oldest);
    return checks;
  }

  private async compile(
    references: readonly SchemaReference[],
    read: (uri: string) => Promise<Found>,
    resolver: CommandResolver,
  ): Promise<SchemaCheck[]> {
    if (references.length === 0) return [];
    // One that is known to be RELAX NG is not worth finding.
    references.forEach(refuseRelaxNg);
    const compiler = new SchemaCompiler(this.flags, resolver, this.onWarning);
    const names = references.map(({ uri }) => shown(uri)).join(", ");
    const what = (checks: readonly SchemaCheck[]): string =>
      compiler.fromCache === checks.length
        ? `Loaded ${names} from the cache`
        : `Compiled ${names}${compiler.fromCache > 0 ? ", in part from the cache," : ""}`;
    return await this.timed(what, async () => {
      const files = [];
      for (const reference of references) files.push({ ...reference, ...await read(reference.uri) });
      return await compiler.compile(files);
    });
  }
}

async function readOwn(uri: string, resolver: CommandResolver): Promise<Found> {
  const subject = `the schema ${shown(uri)}, which the document names`;
  let found: Found | undefined;
  try {
    found = await resolver(uri, "schema");
  } catch (error) {
    throw isNotGranted(error) ? error : new CommandError(Exit.INPUT, `Cannot read ${subject}: ${reasonOf(error)}`);
  }
  if (!found) throw new CommandError(Exit.INPUT, `Cannot find ${subject}`);
  // An export is checked only against damage, so only the user may choose one.
  if (isExport(found.content)) usageError(`A document cannot name an export. Give --schema ${shown(uri)}`);
  return found;
}
