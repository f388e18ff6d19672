import { XPATH_FUNCTIONS } from "../functions/library.ts";
import type { XdmNode } from "../model/node.ts";
import { located } from "../model/error.ts";
import type { Sequence } from "../model/sequence.ts";
import type { Run } from "../runtime/run.ts";
import { decodeText } from "../xml/decode.ts";
import { parseDocument } from "../xml/parse.ts";
import { compileXPath } from "../xpath/standalone.ts";
import { fromJavaScript } from "./from_javascript.ts";
import { isLibsXmlDocument, treeFromLibsXml } from "./libs_xml.ts";
import type { ParseOptions, RunOptions } from "./options.ts";
import { runSettings } from "./run_settings.ts";
import { atBoundary } from "./to_javascript.ts";
import { XmlNode } from "./xml_node.ts";

/**
 * What a run starts from: XML (or JSON, under `sourceFormat`) as text or bytes, a node, a document from `@libs/xml`,
 * or any other value that a parameter can have.
 */
export type Source = string | Uint8Array | XmlNode | object | number | bigint | boolean;

/** The value of a source. `admit` parses XML, or adapts a node that is parsed already. */
export function readSource(
  source: Source | undefined | null,
  options: RunOptions,
  run: Run,
  admit: (input: string | Uint8Array | XdmNode, uri: string | undefined) => XdmNode,
): Sequence | undefined {
  if (source === undefined || source === null) return undefined;
  const uri = options.baseUri?.toString();
  if (source instanceof ArrayBuffer) source = new Uint8Array(source);
  if (typeof source === "string" || source instanceof Uint8Array) {
    return options.sourceFormat === "json" ? parseJson(source, uri, run) : admit(source, uri);
  }
  if (source instanceof XmlNode) return admit(source.node, uri);
  return isLibsXmlDocument(source) ? admit(treeFromLibsXml(source, uri), uri) : fromJavaScript(source);
}

function parseJson(source: string | Uint8Array, uri: string | undefined, run: Run): Sequence {
  try {
    const text = typeof source === "string" ? source : decodeText(source);
    return compileXPath("parse-json(.)", { functions: XPATH_FUNCTIONS })(run, text, []);
  } catch (error) {
    throw located(error, { module: uri });
  }
}

/**
 * Parses a document, to use as a source or parameter of any number of runs.
 *
 * @example
 * ```ts
 * import { parseXml } from "@jute/xslt";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(parseXml(`<a id="1"/>`).children[0].attribute("id"), "1");
 * ```
 */
export function parseXml(xml: string | Uint8Array, options: ParseOptions = {}): XmlNode {
  const uri = options.baseUri?.toString();
  // The tree points into its bytes, which the caller may go on to change.
  const input = typeof xml === "string" ? xml : new Uint8Array(xml);
  const settings = { ...runSettings(options), baseUri: uri, documentUri: uri, locations: true };
  return atBoundary(() => new XmlNode(parseDocument(input, settings)));
}
