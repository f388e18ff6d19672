import { isWithin, parentOf, shown } from "../host/paths.ts";

/** Keeps a document, which anyone may have written, from reading other files as its DTD, entities or XIncludes. */
export class EntityGuard {
  /**
   * The folders of the DTDs and entities that catalogs have led to. Such files refer to others beside them, which may
   * be read too.
   */
  private readonly catalogFolders = new Set<string>();

  /**
   * @param allowed The URIs of the folders from which any document may read.
   * @param advice Says how to allow a folder.
   */
  constructor(private readonly allowed: readonly string[], private readonly advice: (folder: string) => string) {}

  /** Takes note of a DTD or entity that a catalog has given. */
  admit(file: URL): void {
    this.catalogFolders.add(parentOf(file.href));
  }

  /** Whether a document may read a file. `own` is as for `check`. */
  allows(file: URL, own: readonly (string | undefined)[]): boolean {
    return [...this.catalogFolders].some((folder) => file.href.startsWith(folder)) ||
      [...own, ...this.allowed].some((folder) => folder !== undefined && isWithin(file, folder));
  }

  /**
   * Fails unless a document may read a file.
   * @param own The folders that count as the document's own.
   */
  check(file: URL, own: readonly (string | undefined)[]): void {
    if (this.allows(file, own)) return;
    const advice = this.advice(shown(parentOf(file.href)));
    throw new Error(`externalEntities are read only from the document's folder or a catalog. ${advice}`);
  }
}
