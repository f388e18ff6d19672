/** The documents, resources and collections that a catalog's `environment` element provides. */
import { folderCollection } from "../../src/cli/collections.ts";
import type { XdmNode } from "../../src/model/tree/node.ts";
import type { RunSettings } from "../../src/runtime/run.ts";
import { decodeText } from "../../src/xml/decode.ts";
import { parseDocument } from "../../src/xml/parse.ts";
import type { Entry } from "./catalog.ts";
import { exists, readFile } from "./files.ts";

/** The URI under which a source, resource or collection is offered. */
export function uriOf(entry: Entry): string {
  const uri = entry.get("uri");
  return uri === undefined ? (entry.file ?? entry.base).href : URL.canParse(uri) ? uri : new URL(uri, entry.base).href;
}

export function contentOf(entry: Entry): string | Uint8Array {
  if (!entry.file) return entry.first("content")!.text;
  // A resource's encoding is what an HTTP header would give. The Unicode ones are left to be detected and checked.
  const bytes = Deno.readFileSync(entry.file), encoding = entry.get("encoding");
  return encoding === undefined || /^utf/i.test(encoding) ? bytes : decodeText(bytes, encoding);
}

/** Settings that offer the environment's content under its URIs, and any local file or folder as the command does. */
export function settingsFor(environment: Entry | undefined): RunSettings {
  const offered = environment?.subtree().filter(({ kind }) => kind === "source" || kind === "resource") ?? [];
  return {
    externalEntities: true,
    resolver(uri) {
      const entry = offered.find((entry) => entry.get("uri") !== undefined && uriOf(entry) === uri);
      return entry && (!entry.file || exists(entry.file)) ? contentOf(entry) : readFile(uri);
    },
    collections: (uri) =>
      environment?.all("collection").find((entry) => (entry.get("uri") ? uriOf(entry) : undefined) === uri)
        ?.all("source").map(uriOf) ?? folderCollection(uri),
  };
}

const documents = new WeakMap<Entry, XdmNode>();

/** The document of a `source` element, parsed once. */
export function documentOf(source: Entry): XdmNode {
  if (!documents.has(source)) {
    const baseUri = uriOf(source), documentUri = source.file && baseUri;
    const options = { baseUri, documentUri, resolver: readFile, externalEntities: true };
    documents.set(source, parseDocument(contentOf(source), options));
  }
  return documents.get(source)!;
}
