/** Compiles or loads the stylesheets of a session, once each. */
import { loadStylesheet, type Stylesheet, type XsltError } from "../../../mod.ts";
import { shown, uriOf } from "../../host/paths.ts";
import { type Flags, limitsFrom } from "../arguments/flags.ts";
import type { ArgumentValues } from "../arguments/options.ts";
import { undeclaredParameters } from "../arguments/parameter_names.ts";
import { compileOrLoad } from "../cache/cache.ts";
import { STYLESHEETS } from "../cache/compilers.ts";
import { classified, CommandError, Exit } from "../command_error.ts";
import type { Observation } from "../debugging/observation.ts";
import { checkNothingToCompile, dialectWarning, isExport, modulesOf } from "../exports.ts";
import type { CommandResolver, ResourceReader } from "../reading/reader.ts";
import { writeReport } from "../writing/writer.ts";
import { type Extensions, loadPlugins } from "./plugins.ts";

/** The library's warning that it does not follow `saxon:next-in-chain`, which the command does. */
const NEXT_IN_CHAIN = "Q{urn:jute:errors}next-in-chain";

/** What compiling needs of a session. */
export interface CompilingServices {
  readonly reader: ResourceReader;
  readonly values: ArgumentValues;
  readonly observation: Observation | undefined;
  warn(warning: XsltError): void;
  reportTime(what: string, start: number): void;
}

export class Stylesheets {
  private readonly compiled = new Map<string, Promise<Stylesheet>>();
  private readonly pipelines = new Map<string, Promise<Stylesheet[]>>();
  private plugins: Promise<Extensions> | undefined = undefined;

  constructor(private readonly flags: Flags, private readonly session: CompilingServices) {}

  /**
   * The stylesheet at a URI, which is compiled on first use.
   * @param resolver Used in place of the reader's own.
   */
  get(uri: string, resolver: CommandResolver = this.session.reader.forStylesheet): Promise<Stylesheet> {
    const sheet = this.compiled.get(uri) ?? this.compile(uri, resolver);
    this.compiled.set(uri, sheet);
    return sheet;
  }

  /** The stylesheet at a URI, and after it those that `saxon:next-in-chain` and `--then` pass the result on to. */
  pipeline(uri: string): Promise<Stylesheet[]> {
    const stages = this.pipelines.get(uri) ?? this.compilePipeline(uri);
    this.pipelines.set(uri, stages);
    return stages;
  }

  /** Takes a stylesheet that is in no file to be the one at a URI. */
  provide(uri: string, sheet: Promise<Stylesheet>): void {
    this.compiled.set(uri, sheet);
  }

  /** What the plug-ins add. They are loaded on first use. */
  extensions(): Promise<Extensions> {
    return this.plugins ??= loadPlugins(this.flags, this.session.reader);
  }

  async load(exported: Uint8Array): Promise<Stylesheet> {
    const { reader, observation } = this.session;
    const sheet = loadStylesheet(exported, {
      ...await this.extensions(),
      ...observation?.compileOptions,
      limits: limitsFrom(this.flags),
      isKept: exported.byteOffset === 0,
    });
    reader.addModules(modulesOf(sheet));
    return sheet;
  }

  private async compilePipeline(first: string): Promise<Stylesheet[]> {
    const stages: Stylesheet[] = [];
    for (const start of [first, ...this.flags.then.map(uriOf)]) {
      const chain = new Set([start]);
      for (const uri of chain) {
        const sheet = await this.get(uri);
        const next = sheet.executable.compiled.nextInChain;
        stages.push(sheet);
        if (next === undefined) break;
        if (chain.has(next)) throw new CommandError(Exit.STATIC, `saxon:next-in-chain leads back to ${shown(next)}`);
        chain.add(next);
      }
    }
    try {
      for (const warning of undeclaredParameters(this.flags, stages)) this.warn(warning);
    } catch (error) {
      throw classified(error, Exit.USAGE, undefined);
    }
    return stages;
  }

  private async compile(uri: string, resolver: CommandResolver): Promise<Stylesheet> {
    const { flags, session } = this;
    const [location, fragment = ""] = uri.split(/(#.*)/s);
    const start = performance.now();
    const { content, uri: actual } = await session.reader.named(location, "stylesheet");
    try {
      if (isExport(content)) {
        const sheet = await this.load(content);
        const warning = dialectWarning(sheet, uri, flags);
        checkNothingToCompile(sheet, uri, flags);
        if (warning) this.warn(warning);
        session.reportTime(`${sheet.provenance.isLoaded ? "Loaded" : "Compiled"} ${shown(uri)}`, start);
        return sheet;
      }
      const options = {
        ...session.values.compileOptions(() => content),
        ...await this.extensions(),
        ...session.observation?.compileOptions,
        baseUri: actual + fragment,
      };
      const request = {
        source: content,
        options,
        schemaUris: await this.schemaUris(),
        mayWait: flags["allow-network"],
      };
      // Whoever looks into the compiled stylesheet, or into what compiling reads, needs it freshly compiled.
      const isInspected = flags.check || flags.explain || flags["explain-to"] !== undefined ||
        flags.export !== undefined || session.observation !== undefined || resolver !== session.reader.forStylesheet;
      const { compiled: sheet, isFromCache } = await compileOrLoad(
        STYLESHEETS,
        request,
        { resolver, onWarning: this.warn },
        isInspected ? { ...flags, "no-cache": true } : flags,
      );
      session.reportTime(isFromCache ? `Loaded ${shown(uri)} from the cache` : `Compiled ${shown(uri)}`, start);
      if (uri === this.compiled.keys().next().value) await writeReport(flags["explain-to"], () => sheet.explain());
      return sheet;
    } catch (error) {
      throw classified(error, Exit.STATIC, uri);
    }
  }

  /** The schemas that `--schema` names. */
  private async schemaUris(): Promise<string[]> {
    const uris = this.flags.schema.map(uriOf);
    // Each is read first, so that a missing one is reported like any other missing file on the command line.
    for (const uri of uris) await this.session.reader.named(uri, "schema");
    return uris;
  }

  private readonly warn = (warning: XsltError): void => {
    if (warning.code !== NEXT_IN_CHAIN) this.session.warn(warning);
  };
}
