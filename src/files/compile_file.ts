/** The compilers, for what is in files. */
import {
  type ChunkResolver,
  compile,
  compileDtd,
  type CompileOptions,
  compileSchema,
  type CompileSchemaOptions,
  compileSchematron,
  type ReadOptions,
  type Resource,
  type Schematron,
  type SchematronOptions,
  type Stylesheet,
  type XmlDtd,
  type XmlSchema,
  XsltError,
} from "../../mod.ts";
import { reasonOf } from "../host/errors.ts";
import { shown, uriOf } from "../host/paths.ts";
import { type FileOptions, resolverWithTrust } from "./file_resolver.ts";

/**
 * Compiles the stylesheet in a file, with all that it includes and imports. Its runs read files as `fileResolver` does.
 * A `resolver` in the options is asked first, and the files supply what it does not have.
 *
 * @param path A path, or a URL. One that is not `file:` must be in a catalog.
 *
 * @example
 * ```ts
 * import { compileFile } from "@jute/xslt/files";
 * import { assertEquals } from "@std/assert";
 *
 * const sheet = compileFile("examples/invoice/invoice.xsl");
 * assertEquals(sheet.transform(`<invoice number="7"/>`).output.trim(), `<summary invoice="7" currency="EUR"/>`);
 * ```
 */
export function compileFile(path: string | URL, options: CompileOptions & FileOptions = {}): Stylesheet {
  return whileCompiling(options, (resolver) => {
    // A fragment picks a stylesheet that is embedded in the file.
    const [location, fragment = ""] = uriOf(String(path)).split(/(#.*)/s);
    const { uri, content } = principal(resolver, location, "stylesheet", "XTSE0165");
    const packages = options.packages?.map((each) => typeof each === "string" ? uriOf(each) : each);
    return compile(content, { ...options, baseUri: options.baseUri ?? uri + fragment, packages, resolver });
  });
}

/**
 * Compiles the XML Schema in a file, as `compileFile` does a stylesheet. Several files make one schema, in which each may
 * import another without giving its location.
 *
 * @example
 * ```ts
 * import { compileSchemaFile } from "@jute/xslt/files";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(compileSchemaFile("examples/invoice/invoice.xsd").validate("<receipt/>").valid, false);
 * ```
 */
export function compileSchemaFile(
  paths: string | URL | readonly (string | URL)[],
  options: Omit<CompileSchemaOptions, "baseUri"> & FileOptions = {},
): XmlSchema {
  return whileCompiling(options, (resolver) => {
    const uris = [paths].flat().map((path) => uriOf(String(path)));
    // Each is read first, so that a missing one is reported as by the other functions.
    for (const uri of uris) principal(resolver, uri, "schema", "FODC0002");
    return compileSchema(uris, { ...options, resolver });
  });
}

/**
 * Compiles the DTD in a file, with its modules, as `compileFile` does a stylesheet.
 *
 * @example
 * ```ts
 * import { compileDtdFile } from "@jute/xslt/files";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(compileDtdFile("examples/invoice/invoice.dtd").validate("<receipt/>").valid, false);
 * ```
 */
export function compileDtdFile(path: string | URL, options: Omit<ReadOptions, "baseUri"> & FileOptions = {}): XmlDtd {
  return whileCompiling(options, (resolver) => {
    const { uri, content } = principal(resolver, uriOf(String(path)), "schema", "FODC0002");
    return compileDtd(content, { ...options, baseUri: uri, resolver });
  });
}

/**
 * Compiles the Schematron rules in a file, with all that they include, as `compileFile` does a stylesheet.
 *
 * @example
 * ```ts
 * import { compileSchematronFile } from "@jute/xslt/files";
 * import { assertEquals } from "@std/assert";
 *
 * const rules = compileSchematronFile("examples/invoice/invoice.sch");
 * assertEquals(rules.validate(`<line quantity="9" price="9"/>`).findings[0].id, "over-limit");
 * ```
 */
export function compileSchematronFile(
  path: string | URL,
  options: Omit<SchematronOptions, "baseUri"> & FileOptions = {},
): Schematron {
  return whileCompiling(options, (resolver) => {
    const { uri, content } = principal(resolver, uriOf(String(path)), "schema", "FODC0002");
    return compileSchematron(content, { ...options, baseUri: uri, resolver });
  });
}

/**
 * Runs a compiler with the resolver that its result will keep. What is compiled is a program that the caller chose, so
 * its modules may take entities from any file. Afterwards the same modules may have the same entities again, which
 * `document("")` needs.
 */
function whileCompiling<T>(options: ReadOptions & FileOptions, compiler: (resolver: ChunkResolver) => T): T {
  const trusted = new Set<string>();
  let isCompiling = true;
  const files = resolverWithTrust(options, (entity, document) => {
    if (isCompiling) trusted.add(`${document} ${entity}`);
    return trusted.has(`${document} ${entity}`);
  });
  const own = options.resolver;
  try {
    return compiler(own ? (...request) => own(...request) ?? files(...request) : files);
  } finally {
    isCompiling = false;
  }
}

/** Reads the file that the caller has named. */
function principal(resolver: ChunkResolver, uri: string, kind: "stylesheet" | "schema", code: string): Resource {
  let answer: ReturnType<ChunkResolver>;
  try {
    answer = resolver(uri, kind);
  } catch (cause) {
    throw new XsltError(code, `Cannot read the ${kind} ${shown(uri)}: ${reasonOf(cause)}`, { cause });
  }
  if (answer === undefined) throw new XsltError(code, `The ${kind} ${shown(uri)} was not found`);
  const found = typeof answer === "object" && "content" in answer ? answer : { uri, content: answer };
  if (typeof found.content === "string" || ArrayBuffer.isView(found.content)) return found as Resource;
  throw new TypeError(`Expected the resolver to give the ${kind} ${shown(uri)} as a string or a Uint8Array`);
}
