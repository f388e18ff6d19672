import { isDomNode } from "../dom/shape.ts";
import { jsonToValue } from "../functions/json.ts";
import { located } from "../model/error.ts";
import { EMPTY, type Sequence } from "../model/sequence.ts";
import type { XdmNode } from "../model/tree/node.ts";
import type { Run } from "../runtime/run.ts";
import { decodeText } from "../xml/decode.ts";
import { domCopiesOf, fromValue } from "./from_javascript.ts";
import { isLibsXmlDocument, treeFromLibsXml } from "./libs_xml.ts";
import type { RunOptions } from "./options.ts";
import { XmlNode } from "./xml_node.ts";

/**
 * What a run starts from: XML (or JSON, under `sourceFormat`) as text or bytes, a node, a DOM node, a document from `@libs/xml`,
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
  if (isDomNode(source)) return admit(domCopiesOf(run).nodeFor(source, uri), uri);
  return isLibsXmlDocument(source)
    ? admit(treeFromLibsXml(source, uri), uri)
    : fromValue(source, undefined, domCopiesOf(run));
}

function parseJson(source: string | Uint8Array, uri: string | undefined, run: Run): Sequence {
  try {
    const text = typeof source === "string" ? source : decodeText(source);
    return jsonToValue("fn:parse-json", text, undefined, run) ?? EMPTY;
  } catch (error) {
    throw located(error, { module: uri });
  }
}
