/** The documents, resources and collections that a catalog's `environment` element provides. */
import { folderCollection } from "../../src/cli/reading/collections.ts";
import type { XdmNode } from "../../src/model/tree/node.ts";
import type { RunSettings } from "../../src/dynamic_context/run_settings.ts";
import { Schema } from "../../src/validation/xsd/components/schema.ts";
import { compileSchemaDocuments } from "../../src/schema_compilers/xsd/compile.ts";
import { functionsSchema } from "../../src/schema_compilers/xsd/documents/functions_namespace.ts";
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
  const bytes = Deno.readFileSync(entry.file);
  const encoding = entry.get("encoding");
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
    const baseUri = uriOf(source);
    const documentUri = source.file && baseUri;
    const options = { baseUri, documentUri, resolver: readFile, externalEntities: true };
    documents.set(source, parseDocument(contentOf(source), options));
  }
  return documents.get(source)!;
}

const schemas = new WeakMap<Entry, Schema>();

/** The schemas of an environment, compiled together. One without a file is that of the functions' namespace. */
export function schemaOf(environment: Entry, isWanted: (schema: Entry) => boolean = () => true): Schema {
  if (!schemas.has(environment)) {
    const sources = environment.all("schema").filter(isWanted)
      .map(({ file }) => file ? { uri: file.href } : { content: functionsSchema() });
    schemas.set(
      environment,
      sources.length > 0 ? compileSchemaDocuments(sources, { resolver: readFile }) : new Schema(),
    );
  }
  return schemas.get(environment)!;
}

/** How a `source` element is to be validated, if it is. */
export function validationOf(source: Entry | undefined): "strict" | "lax" | undefined {
  const mode = source?.get("validation");
  return mode === "strict" || mode === "lax" ? mode : undefined;
}
