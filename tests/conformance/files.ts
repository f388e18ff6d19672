/** Finding and reading the suites' files. */
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** The folder of a suite: under `$JUTE_W3C`, or else under `../shared/w3c` beside the project. */
export function suiteRoot(name: string): URL {
  const folder = Deno.env.get("JUTE_W3C");
  return folder ? pathToFileURL(`${resolve(folder, name)}/`) : new URL(`../../../shared/w3c/${name}/`, import.meta.url);
}

const ORIGINS: Readonly<Record<string, string>> = {
  xmlconf: "the xmlconf folder of the archive at https://www.w3.org/XML/Test/",
  qt3: "a checkout of https://github.com/w3c/qt3tests",
  xslt30: "a checkout of https://github.com/w3c/xslt30-test",
  xsd: "a checkout of https://github.com/w3c/xsdtests",
  xslt40: "a folder with the sets record and type-alias of https://github.com/qt4cg/xslt40-test",
};

export function missingSuiteMessage(name: string): string {
  return `The suite ${name} is not at ${fileURLToPath(suiteRoot(name))}\n` +
    `  Put there ${ORIGINS[name]}, or set JUTE_W3C to the folder that holds "${name}".`;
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
