/** Finding and reading the suites' files. */
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** The folder of a suite: under `$JUTE_W3C`, or else under `../shared` beside the project. */
export function suiteRoot(name: string): URL {
  const folder = Deno.env.get("JUTE_W3C");
  if (folder) return pathToFileURL(`${resolve(folder, name)}/`);
  return new URL(`../../../shared/${name === "schematron" ? "" : "w3c/"}${name}/`, import.meta.url);
}

const ORIGINS: Readonly<Record<string, string>> = {
  xmlconf: "the xmlconf folder of the archive at https://www.w3.org/XML/Test/",
  qt3: "a checkout of https://github.com/w3c/qt3tests",
  xslt30: "a checkout of https://github.com/w3c/xslt30-test",
  xsd: "a checkout of https://github.com/w3c/xsdtests",
  xslt40: "a folder with the sets record and type-alias of https://github.com/qt4cg/xslt40-test",
  schematron: "a folder with https://github.com/Schematron/schematron-conformance as conformance, and the folder " +
    "src/test/conformance of https://github.com/schxslt/schxslt2 as schxslt2",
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
