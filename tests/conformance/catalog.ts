/** Reading the catalogs of qt3 and xslt30, which share their outline. */
import { QName } from "../../src/model/names/qname.ts";
import { ELEMENT } from "../../src/model/tree/columns.ts";
import type { XdmNode } from "../../src/model/tree/node.ts";
import { hasStandIn } from "./stand_ins.ts";
import { parseDocument } from "../../src/xml/parse.ts";
import type { Dependency } from "./claims.ts";
import { exists, readFile } from "./files.ts";

/** An element of a catalog. */
export class Entry {
  private elements: Entry[] | undefined;

  constructor(readonly node: XdmNode, readonly base: URL) {}

  /** The outermost element of a file. */
  static load(file: URL): Entry {
    const options = { baseUri: file.href, resolver: readFile, externalEntities: true };
    return new Entry(parseDocument(Deno.readFileSync(file), options), file).all()[0];
  }

  get kind(): string {
    return this.node.name.local;
  }

  get text(): string {
    return this.node.stringValue;
  }

  /** The file that the `file` attribute names. */
  get file(): URL | undefined {
    const path = this.get("file");
    return path === undefined ? undefined : new URL(path, this.base);
  }

  get(attribute: string): string | undefined {
    return this.node.attribute(attribute);
  }

  flag(attribute: string): boolean | undefined {
    const value = this.get(attribute);
    return value === undefined ? undefined : ["true", "yes", "1"].includes(value.trim());
  }

  /** The `name` attribute as a QName. */
  get qname(): QName | undefined {
    const name = this.get("name")?.trim();
    if (name === undefined) return undefined;
    if (name.startsWith("Q{") || !name.includes(":")) return QName.fromKey(name);
    const [prefix, local] = name.split(":");
    return new QName(this.node.namespaces.uriFor(prefix)!, local, prefix);
  }

  /** The child elements, or those of one kind. */
  all(kind?: string): Entry[] {
    this.elements ??= this.node.children().filter((child) => child.kind === ELEMENT)
      .map((child) => new Entry(child, this.base));
    return kind === undefined ? this.elements : this.elements.filter((child) => child.kind === kind);
  }

  first(kind: string): Entry | undefined {
    return this.all().find((child) => child.kind === kind);
  }

  /** This element and all within it. */
  subtree(): Entry[] {
    return [this, ...this.all().flatMap((child) => child.subtree())];
  }
}

/** A `test-case` element with what it inherits. */
export interface CatalogCase {
  readonly entry: Entry;
  readonly environment: Entry | undefined;
  readonly dependencies: readonly Dependency[];
}

const catalogs = new Map<string, Entry>();

function catalogAt(root: URL): Entry {
  if (!catalogs.has(root.href)) catalogs.set(root.href, Entry.load(new URL("catalog.xml", root)));
  return catalogs.get(root.href)!;
}

export function setNames(root: URL): string[] {
  return catalogAt(root).all("test-set").map((set) => set.get("name")!);
}

export function casesOfSet(root: URL, name: string): CatalogCase[] {
  const catalog = catalogAt(root);
  const set = catalog.all("test-set").find((set) => set.get("name") === name)!;
  return casesInFile(set.file!, catalog.all("environment"));
}

export function casesInFile(file: URL, sharedEnvironments: readonly Entry[] = []): CatalogCase[] {
  const set = Entry.load(file);
  const inherited = dependenciesOf(set);
  const environments = new Map([...sharedEnvironments, ...set.all("environment")].map((it) => [it.get("name"), it]));
  return set.all("test-case").map((entry) => {
    const environment = entry.first("environment");
    const reference = environment?.get("ref");
    const own = dependenciesOf(entry);
    const namesSpec = own.some(({ type }) => type === "spec");
    return {
      entry,
      environment: reference === undefined ? environment : environments.get(reference),
      dependencies: [...own, ...inherited.filter(({ type }) => !(namesSpec && type === "spec"))]
        .sort((a, b) => Number(b.type === "spec") - Number(a.type === "spec")),
    };
  });
}

function dependenciesOf(owner: Entry): Dependency[] {
  return [...owner.all("dependency"), ...owner.all("dependencies").flatMap((list) => list.all())].map((entry) => ({
    type: entry.get("type") ?? entry.kind,
    value: entry.get("value") ?? "",
    satisfied: entry.flag("satisfied") ?? true,
  }));
}

/** The reason for not running a case that names an input or an expected result which is not there. */
export function absentFile({ entry, environment }: CatalogCase): string | undefined {
  const absent = [...entry.subtree(), ...environment?.subtree() ?? []]
    .some((it) =>
      it.file && it.kind !== "output" && it.kind !== "schema" && !exists(it.file) &&
      !(it.get("uri") && it.get("role") !== "." && hasStandIn(it.file.href))
    );
  return absent ? "absent file" : undefined;
}
