/** `jute bundle`: collects all that a stylesheet reads, for a host that has no files. */
import { parseXml, type ResourceKind, type XmlNode, XsltError } from "../../../mod.ts";
import { moduleText, type Resources } from "./bundle_module.ts";
import { CommandError, Exit, usageError } from "../command_error.ts";
import { isExport } from "../exports.ts";
import type { Flags } from "../arguments/flags.ts";
import { print, STANDARD_STREAMS } from "../process/streams.ts";
import { fileUrl, parentOf, realUri, shown, statOf, uriOf } from "../../host/paths.ts";
import { type CommandResolver, type Found, localOnly, type ResourceReader } from "../reading/reader.ts";
import { warnOfRunFlags } from "../arguments/run_flags.ts";
import type { Session } from "../running/session.ts";
import { standaloneText } from "../standalone/module.ts";
import { referencesIn } from "./static_documents.ts";
import { checkNotAmong, replaceFiles } from "../writing/writer.ts";
import { fileSystem, readTextFile } from "../../host/host.ts";

const PACKAGE = "@jute/xslt";

export async function bundle(flags: Flags, operands: readonly string[], session: Session): Promise<number> {
  const named = flags.stylesheet ? [flags.stylesheet, ...operands] : operands;
  if (named.length !== 1) usageError("Expected jute bundle STYLESHEET -o FILE");
  if (flags.validate || flags["validate-lax"]) {
    usageError(`A bundle does not hold how its sources are validated. Give each run the option validation`);
  }
  if (flags.standalone && flags.engine) usageError("A standalone bundle imports no engine. Leave out --engine");
  const uri = uriOf(named[0]);
  const output = flags.output && flags.output !== "-" ? uriOf(flags.output) : undefined;
  const collector = new Collector(
    session.reader,
    (text) => flags.quiet || STANDARD_STREAMS.log(`jute: warning: ${text}\n`),
  );
  const main = await session.reader.named(uri, "stylesheet");
  collector.keep(uri, "stylesheet", main);
  if (isExport(main.content)) usageError(`${shown(uri)} is an export. Bundle the stylesheet that it was made from`);
  warnOfRunFlags("A bundle", flags, await session.stylesheet(uri, collector.resolver));
  collector.neededByRuns.clear();
  for (const file of flags.include.map(uriOf)) collector.keep(file, "text", await session.reader.named(file, "file"));
  try {
    await collector.addReferences();
  } catch (error) {
    throw error instanceof XsltError ? new CommandError(Exit.INPUT, "jute", error) : error;
  }
  const target = output && fileUrl(output);
  if (target) checkNotAmong(collector.files.keys(), target, "The bundle");
  const place = output ?? uriOf("-");
  const text = flags.standalone
    ? await standaloneText(
      main,
      collector,
      collector.neededByRuns,
      session.values.compileOptions(),
      flags.schema.map(uriOf),
      [
        ...flags.keep,
        ...flags.xinclude ? ["xinclude"] : [],
      ],
    )
    : moduleText(main.uri, collector, flags, importable(flags.engine ?? engineFor(place), place));
  if (output === undefined) print(text);
  else await replaceFiles(new Map([[output, new TextEncoder().encode(text)]]));
  return Exit.OK;
}

class Collector implements Resources {
  readonly files = new Map<string, Uint8Array>();
  readonly documents = new Map<string, string>();
  readonly redirects = new Map<string, string>();
  /** The files that a run may read. The caller clears this once the stylesheet is compiled, so that its modules go. */
  readonly neededByRuns = new Set<string>();
  private readonly modules = new Set<string>();
  private entitiesRead = 0;

  constructor(private readonly reader: ResourceReader, private readonly warn: (text: string) => void) {}

  /** A resolver that keeps what it reads. */
  readonly resolver: CommandResolver = (uri, kind, publicId) => {
    const answer = this.kept(uri) ?? this.reader.forStylesheet(uri, kind, publicId);
    return answer instanceof Promise
      ? answer.then((found) => this.keep(uri, kind, found))
      : this.keep(uri, kind, answer);
  };

  keep(uri: string, kind: ResourceKind, found: Found | undefined): Found | undefined {
    if (!found) return undefined;
    const asked = new URL(uri).href;
    const actual = new URL(found.uri).href;
    this.files.set(actual, found.content);
    if (kind !== "dtd" && kind !== "entity") this.neededByRuns.add(actual);
    if (asked !== actual) this.redirects.set(asked, actual);
    if (kind === "stylesheet") this.modules.add(actual);
    if (kind === "dtd" || kind === "entity") this.entitiesRead++;
    return found;
  }

  private kept(asked: string): Found | undefined {
    const normal = URL.parse(asked)?.href ?? asked;
    const uri = this.redirects.get(normal) ?? normal;
    const content = this.files.get(uri);
    return content && { uri, content };
  }

  /** Adds the resources that the modules name in literal strings. */
  async addReferences(): Promise<void> {
    for (const module of this.modules) {
      const references = referencesIn(this.parse(module));
      if (references.some(({ uri }) => uri === undefined)) {
        this.warn(
          `${shown(module)} computes the name of a resource. Add it with --include, or pass a resolver to the run`,
        );
      }
      for (const { uri, isXml, isOptional } of references) {
        if (uri === undefined) continue;
        const found = await this.tryReading(uri);
        if (found) {
          if (isXml) this.expandEntities(new URL(found.uri).href);
        } else if (!isOptional) {
          this.warn(`${shown(uri)}, which ${shown(module)} names, cannot be read and is left out`);
        }
      }
    }
  }

  private async tryReading(uri: string): Promise<Found | undefined> {
    try {
      return await this.resolver(uri, "document");
    } catch {
      return undefined;
    }
  }

  /** Stores a document with its external entities expanded, because by default a run does not read those. */
  private expandEntities(uri: string): void {
    const before = this.entitiesRead;
    const document = this.parse(uri);
    if (this.entitiesRead > before) this.documents.set(uri, document.toString());
  }

  private parse(uri: string): XmlNode {
    return parseXml(this.files.get(uri)!, { baseUri: uri, resolver: localOnly(this.resolver), externalEntities: true });
  }
}

/** The package's name where a configuration above the output mentions it; otherwise the engine of this command. */
function engineFor(output: string): string {
  for (
    let folder = parentOf(output), previous;
    folder !== previous;
    [previous, folder] = [folder, new URL("..", folder).href]
  ) {
    const configurations = ["deno.json", "deno.jsonc", "package.json"].map((name) => new URL(name, folder));
    if (configurations.some((file) => statOf(file)?.isFile && readTextFile(file).includes(`"${PACKAGE}"`))) {
      return PACKAGE;
    }
  }
  // The first path holds when the command runs from source, and the second when it is installed. A command from JSR has
  // its engine at an https: URL, which Node and bundlers refuse to import.
  const engines = ["../../../mod.ts", "./mod.js"].map((path) => new URL(path, import.meta.url).href);
  return engines.find((uri) => fileUrl(uri) && statOf(new URL(uri))) ?? PACKAGE;
}

/** A local file is imported by its path from the output, as no bundler or host takes a `file:` URL. */
function importable(specifier: string, output: string): string {
  const file = fileUrl(specifier);
  if (!file) return specifier;
  const [to, from] = [realUri(file), parentOf(realUri(new URL(output)))].map((uri) => new URL(uri));
  const down = to.pathname.split("/");
  const up = from.pathname.split("/").slice(0, -1);
  // No path leads to another drive or server.
  if (to.host !== from.host || (fileSystem.isWindows && down[1] !== up[1])) return PACKAGE;
  while (up.length > 0 && up[0] === down[0]) {
    up.shift();
    down.shift();
  }
  return ("../".repeat(up.length) || "./") + down.join("/");
}
