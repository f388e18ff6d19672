import { isDomNode } from "../../dom/shape.ts";
import { jsonToValue } from "../../functions/json/json.ts";
import { bytesIfBuffer, isBytes, isPromise } from "../../model/built_in_objects.ts";
import { fail, located, XsltError } from "../../model/error.ts";
import { checkSourceSize } from "../../model/limits.ts";
import { EMPTY, type Sequence } from "../../model/sequence.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import type { Run } from "../../dynamic_context/run.ts";
import { decodeText } from "../../xml/decode.ts";
import { domCopiesOf, fromValue } from "../values/from_javascript.ts";
import { isLibsXmlDocument, treeFromLibsXml } from "../values/libs_xml.ts";
import type { RunOptions } from "../options.ts";
import { isArriving } from "./streamed.ts";
import { XmlNode } from "../values/xml_node.ts";

/**
 * What a run starts from: XML (or JSON, under `sourceFormat`) as text or bytes, a node, a DOM node, a document from `@libs/xml`,
 * or any other value that a parameter can have.
 */
export type Source = string | Uint8Array | XmlNode | object | number | bigint | boolean;

/** Converts a source to its XPath value. `admit` parses XML, or adapts a node that is parsed already. */
export function readSource(
  source: Source | undefined | null,
  options: RunOptions,
  run: Run,
  admit: (input: string | Uint8Array | XdmNode, uri: string | undefined) => XdmNode,
): Sequence | undefined {
  if (source === undefined || source === null) return undefined;
  const uri = options.baseUri?.toString();
  source = bytesIfBuffer(source);
  if (typeof source === "string" || isBytes(source)) {
    return options.sourceFormat === "json" ? parseJson(source, uri, run) : admit(source, uri);
  }
  const advice = adviceOnWaiting(source, "transformAsync");
  if (advice) fail("XPTY0004", `The source has yet to arrive${advice}`);
  if (source instanceof XmlNode) return admit(source.node, uri);
  if (isDomNode(source)) return admit(domCopiesOf(run).nodeFor(source, uri), uri);
  return isLibsXmlDocument(source)
    ? admit(treeFromLibsXml(source, uri), uri)
    : fromValue(source, undefined, domCopiesOf(run));
}

/**
 * If the input is a promise or a stream, returns the end of an error message that says how to pass it. Otherwise
 * returns "".
 */
export function adviceOnWaiting(input: unknown, asyncFunction: string): string {
  if (isPromise(input)) return ". Await the promise first";
  return isArriving(input) ? `. Pass a Response, Request, Blob or stream to ${asyncFunction}, or read it first` : "";
}

function decodeJson(bytes: Uint8Array): string {
  try {
    // JSON starts with ASCII, which shows UTF-16 even without a byte order mark.
    return decodeText(bytes, bytes[0] === 0 ? "UTF-16BE" : bytes[1] === 0 ? "UTF-16LE" : undefined, "the JSON");
  } catch (error) {
    if (!(error instanceof XsltError && error.code === "FOUT1200")) throw error;
    const advice = "Save it as UTF-8, or decode it and pass the string; to the command, pass --source-encoding";
    return fail(error.code, error.description.replace("; name its encoding", `, as JSON must be. ${advice}`));
  }
}

function parseJson(source: string | Uint8Array, uri: string | undefined, run: Run): Sequence {
  try {
    checkSourceSize(source.length, run.settings.limits);
    const text = typeof source === "string" ? source : decodeJson(source);
    return jsonToValue("fn:parse-json", text, undefined, run) ?? EMPTY;
  } catch (error) {
    throw located(error, { module: uri });
  }
}
