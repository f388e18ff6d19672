import { parseXml, type ResourceKind, type XmlNode } from "../../../mod.ts";
import { shown } from "../../host/paths.ts";
import { type CommandResolver, type Found, localOnly, type ResourceReader } from "../reading/reader.ts";
import type { Resources } from "./bundle_module.ts";
import { referencesIn } from "./static_documents.ts";

/** Keeps every file that the members of a bundle read as they are compiled, and those that they name for their runs. */
export class Collector implements Resources {
  readonly files = new Map<string, Uint8Array>();
  readonly documents = new Map<string, string>();
  readonly redirects = new Map<string, string>();
  /** The files that a run may read. The caller clears this once the members are compiled, so that their modules go. */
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

  /** The resolver for rules, every file of which may name a resource. */
  readonly rulesResolver: CommandResolver = async (...request) => {
    const found = await this.resolver(...request);
    return found && request[1] === "schema" ? this.keep(request[0], "stylesheet", found) : found;
  };

  /** A file that has been kept. */
  file(uri: string): Found {
    const found = this.kept(uri);
    if (!found) throw new Error(`${uri} has not been collected`);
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
