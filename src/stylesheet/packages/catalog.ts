import type { Package } from "../../instructions/components/package.ts";
import { fail } from "../../model/error.ts";
import { didYouMean } from "../../model/suggestion.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { trim } from "../../model/whitespace.ts";
import { compareVersions, parseVersion, type Version } from "./version.ts";

/** A library package that has not been compiled. */
export interface PackageSource {
  readonly outermost: XdmNode;
  readonly uri: string | undefined;
  /** Its name and version, where they are not to be read from the element. */
  readonly name?: string;
  readonly version?: string;
}

interface Entry {
  readonly name: string;
  readonly versionText: string;
  readonly version: Version;
  readonly source?: PackageSource;
  compiled?: Package;
}

/** The library packages that a compilation may use. Each is compiled when it is first used, and only once. */
export class PackageCatalog {
  private readonly entries: Entry[] = [];
  /** The packages that have been asked for. */
  private readonly used = new Set<Entry>();
  /** The packages whose compilation has begun and not ended. */
  private readonly path: Entry[] = [];

  /**
   * @param compile Compiles a library package, or throws its errors.
   * @param outer For a stylesheet that `fn:transform` compiles, the libraries of the one that calls it.
   */
  constructor(
    private readonly compile: (source: PackageSource) => Package,
    private readonly outer?: Pick<PackageCatalog, "find">,
  ) {}

  addCompiled(compiled: Package): void {
    this.add(compiled.name ?? "", compiled.version, { compiled });
  }

  addSource(source: PackageSource): void {
    const { outermost, name = outermost.attribute("name") ?? "" } = source;
    this.add(trim(name), source.version ?? outermost.attribute("package-version") ?? "1", { source });
  }

  /** Whether a package that was compiled before has been asked for. */
  isUsed(library: Package): boolean {
    return [...this.used].some(({ compiled }) => compiled === library);
  }

  /** The highest version of a package that is in a range. */
  find(name: string, inRange: (version: Version) => boolean): Package {
    const named = this.entries.filter((entry) => entry.name === name);
    const [entry] = named.filter(({ version }) => inRange(version)).sort((a, b) =>
      compareVersions(b.version, a.version)
    );
    if (!entry && this.outer) return this.outer.find(name, inRange);
    if (!entry) {
      const hint = named.length > 0
        ? ` in that version range. The versions are ${named.map(({ versionText }) => versionText).join(", ")}`
        : didYouMean(name, this.entries.map(({ name }) => name));
      return fail("XTSE3000", `There is no package ${name}${hint}`);
    }
    this.used.add(entry);
    if (entry.compiled) return entry.compiled;
    if (this.path.includes(entry)) {
      const cycle = [...this.path.slice(this.path.indexOf(entry)), entry].map(({ name }) => name);
      fail("XTSE3005", `A package uses itself: ${cycle.join(" -> ")}`);
    }
    this.path.push(entry);
    try {
      return entry.compiled = this.compile(entry.source!);
    } finally {
      this.path.pop();
    }
  }

  private add(name: string, versionText: string, content: Pick<Entry, "source" | "compiled">): void {
    // A malformed version is reported if the package is compiled.
    this.entries.push({ name, versionText, version: parseVersion(versionText) ?? [1n], ...content });
  }
}
