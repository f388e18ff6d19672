import type { QName } from "../../../model/names/qname.ts";
import { describeNamespace, listOf } from "./wording.ts";

/** A wildcard (Structures 3.10). The namespace "" is that of names which have none. */
export class Wildcard {
  /** The names that it excludes, by their keys. */
  excludedNames: ReadonlyMap<string, QName> = new Map();
  /** `##defined`: it excludes the names that have a global declaration. */
  excludesDefined = false;
  /** `##definedSibling`: it excludes the names that its content model declares. */
  excludesSiblings = false;

  /** @param isNegated Whether it allows all namespaces but the listed ones. */
  constructor(
    readonly isNegated: boolean,
    readonly namespaces: readonly string[],
    readonly processContents: "strict" | "lax" | "skip",
  ) {}

  allowsNamespace(uri: string): boolean {
    return this.namespaces.includes(uri) !== this.isNegated;
  }

  /** Whether it allows a name, apart from the two keywords, whose meaning depends on where it stands. */
  allows(name: QName): boolean {
    return this.allowsNamespace(name.uri) && !this.excludedNames.has(name.key);
  }

  /** What it allows, for a message. */
  describe(kind: "element" | "attribute"): string {
    if (this.namespaces.length === 0) return `${this.isNegated ? "any" : "no"} ${kind}`;
    return `any ${kind} ${this.isNegated ? "but those in" : "in"} ${listOf(this.namespaces.map(describeNamespace))}`;
  }
}
