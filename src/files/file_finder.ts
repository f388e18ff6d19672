/** Finds the file that a URI stands for, by catalogs and a search path. */
import { isMissing, isNotGranted, reasonOf } from "../host/errors.ts";
import { fileSystem, hostProcess } from "../host/host.ts";
import { fileUrl, folderUri, statOf, uriOf } from "../host/paths.ts";
import { Catalogs } from "./catalog.ts";

const SYSTEM_CATALOG = "file:///etc/xml/catalog";

export interface FinderSettings {
  /** The URIs of the catalogs that are asked before those of the environment. */
  readonly catalogs: readonly string[];
  /** The URIs of the folders in which to look for what is not found. */
  readonly searchPath: readonly string[];
  /** Reads a catalog, as `readIfPresent` does. */
  readonly read: (uri: string) => Uint8Array | undefined;
  readonly onBrokenCatalog: (uri: string, reason: string) => void;
}

/** The content of a local file, or undefined if there is no such file. */
export function readIfPresent(uri: string): Uint8Array | undefined {
  const url = fileUrl(uri);
  try {
    return url && fileSystem.readFile(url);
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw isNotGranted(error) ? error : new Error(reasonOf(error));
  }
}

export class FileFinder {
  private readonly catalogs: Catalogs;
  private readonly hasOwnCatalogs: boolean;
  private readonly searchPath: readonly string[];

  constructor({ catalogs, searchPath, read, onBrokenCatalog }: FinderSettings) {
    const listed = hostProcess.variable("XML_CATALOG_FILES")?.split(/\s+/).filter(Boolean).map(uriOf);
    const system = hostProcess.isGranted("read") ? [SYSTEM_CATALOG] : [];
    this.hasOwnCatalogs = catalogs.length > 0 || listed !== undefined;
    this.catalogs = new Catalogs([...catalogs, ...listed ?? system], read, onBrokenCatalog);
    this.searchPath = searchPath;
  }

  /**
   * The URI that a catalog or the search path gives in place of this one. The system's catalogs take time to read, so
   * they are not consulted for a local file that exists.
   */
  mapped(uri: string, publicId?: string, referrer?: string): string | undefined {
    const file = fileUrl(uri);
    const isPlain = !this.hasOwnCatalogs && publicId === undefined && file && statOf(file);
    return isPlain ? undefined : this.catalogs.resolve(uri, publicId, referrer) ?? this.searched(uri);
  }

  /** As in xsltproc, a resource that is not found is looked for on the search path, by the last segment of its URI. */
  private searched(uri: string): string | undefined {
    const file = fileUrl(uri);
    const name = uri.slice(uri.lastIndexOf("/") + 1);
    if (this.searchPath.length === 0 || (file && statOf(file))) return undefined;
    return this.searchPath.map((folder) => folderUri(folder) + name)
      .find((each) => statOf(fileUrl(each) ?? "")?.isFile);
  }
}
