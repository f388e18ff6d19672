import { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import type { Declaration } from "../declaration.ts";
import type { PackagePart, SourcePackage } from "../packages/source_package.ts";

/** What one `xsl:namespace-alias` declares. */
export interface NamespaceAlias {
  readonly literalUri: string;
  readonly resultUri: string;
  readonly resultPrefix: string;
  readonly declaration: Declaration;
}

/** The namespace aliases of a package (XSLT 11.1.4), and the names and namespaces that they give literal results. */
export class NamespaceAliases implements PackagePart {
  private readonly declared: NamespaceAlias[] = [];
  private winners: Map<string, NamespaceAlias> | undefined = undefined;
  private readonly copied = new Map<Namespaces, Map<ReadonlySet<string>, Namespaces>>();
  private readonly shared = new Map<string, Namespaces>([["[]", Namespaces.NONE]]);

  constructor(private readonly owner: SourcePackage) {}

  add(alias: NamespaceAlias): void {
    this.declared.push(alias);
  }

  finish(): void {
    for (const { literalUri, resultUri, declaration } of this.declared) {
      const winner = this.byLiteralUri.get(literalUri)!;
      if (winner.declaration.precedence > declaration.precedence || winner.resultUri === resultUri) continue;
      const description = `The namespace "${literalUri}" is an alias for both "${resultUri}" and "${winner.resultUri}"`;
      declaration.tolerate(declaration.error("XTSE0810", description), "The last one counts");
    }
  }

  /** The name that a name in the stylesheet has in the result. */
  resultName(name: QName): QName {
    const alias = this.byLiteralUri.get(name.uri);
    if (!alias) return name;
    const keepsPrefix = this.owner.dialect.keepsAliasedPrefixes && alias.resultUri !== "";
    return new QName(alias.resultUri, name.local, keepsPrefix ? name.prefix : alias.resultPrefix);
  }

  /**
   * The namespace nodes of a literal result element (section 11.1.3). Equal sets are the same object, so that at run
   * time a child finds by one comparison that it adds nothing to its parent's.
   */
  resultNamespaces(inScope: Namespaces, excluded: ReadonlySet<string>, resultName: QName): Namespaces {
    let byExcluded = this.copied.get(inScope);
    if (!byExcluded) {
      byExcluded = new Map();
      this.copied.set(inScope, byExcluded);
    }
    let namespaces = byExcluded.get(excluded);
    if (!namespaces) {
      namespaces = this.share(this.select(inScope, excluded));
      byExcluded.set(excluded, namespaces);
    }
    // An alias can put an element in no namespace, and such an element has no default namespace.
    if (resultName.uri !== "" || namespaces.defaultUri === "") return namespaces;
    return this.share([...namespaces.bindings].filter(([prefix]) => prefix !== ""));
  }

  private select(inScope: Namespaces, excluded: ReadonlySet<string>): [prefix: string, uri: string][] {
    const aliases = this.byLiteralUri;
    if (this.owner.dialect.keepsAliasedPrefixes) {
      return [...inScope.bindings].flatMap(([prefix, uri]) => {
        const resultUri = aliases.get(uri)?.resultUri ?? uri;
        return excluded.has(uri) || resultUri === "" ? [] : [[prefix, resultUri]];
      });
    }
    const targets = new Set([...aliases.values()].map(({ resultUri }) => resultUri));
    return [...inScope.bindings].filter(([, uri]) => targets.has(uri) || !(aliases.has(uri) || excluded.has(uri)));
  }

  private share(bindings: [prefix: string, uri: string][]): Namespaces {
    const key = JSON.stringify(bindings);
    const namespaces = this.shared.get(key) ?? Namespaces.NONE.declare(new Map(bindings));
    this.shared.set(key, namespaces);
    return namespaces;
  }

  /** For each literal namespace, the last declaration of the highest precedence. */
  private get byLiteralUri(): ReadonlyMap<string, NamespaceAlias> {
    return this.winners ??= new Map(
      this.declared.toSorted((a, b) => a.declaration.precedence - b.declaration.precedence)
        .map((alias) => [alias.literalUri, alias]),
    );
  }
}
