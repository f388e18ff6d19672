/** Finding and reading the suites' files. */
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** The folder of a suite: under `$JUTE_W3C`, or else under `../shared/w3c` beside the project. */
export function suiteRoot(name: string): URL {
  const folder = Deno.env.get("JUTE_W3C");
  return folder ? pathToFileURL(`${resolve(folder, name)}/`) : new URL(`../../../shared/w3c/${name}/`, import.meta.url);
}

export function missingSuiteMessage(name: string): string {
  return `Skipped the W3C suite ${name}: set JUTE_W3C to a folder in which "${name}" is a checkout of it`;
}

export function exists(file: URL): boolean {
  try {
    Deno.statSync(file);
    return true;
  } catch {
    return false;
  }
}

/** A resolver for `file:` URIs. */
export function readFile(uri: string): Uint8Array | undefined {
  if (!uri.startsWith("file:")) return undefined;
  try {
    return Deno.readFileSync(new URL(uri));
  } catch {
    return undefined;
  }
}
