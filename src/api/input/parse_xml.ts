import { bytesIfBuffer } from "../../model/built_in_objects.ts";
import { STANDARD } from "../../model/dialect.ts";
import { fail } from "../../model/error.ts";
import { copyChunk, isChunk } from "../../xml/chunks/joining.ts";
import { parseDocument } from "../../xml/parse.ts";
import type { ParseOptions } from "../options.ts";
import { runSettings } from "../running/run_settings.ts";
import { adviceOnWaiting } from "./source.ts";
import { atBoundary } from "../values/to_javascript.ts";
import { XmlNode } from "../values/xml_node.ts";
import { xpointer } from "./xpointer.ts";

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
export function parseXml(xml: string | Uint8Array | ArrayBuffer, options: ParseOptions = {}): XmlNode {
  const uri = options.baseUri?.toString();
  const given = bytesIfBuffer(xml);
  if (!isChunk(given)) {
    fail(
      "XPTY0004",
      `parseXml needs a string, a Uint8Array or an ArrayBuffer${adviceOnWaiting(xml, "transformAsync")}`,
    );
  }
  // The tree points into its bytes, which the caller may go on to change.
  const input = copyChunk(given);
  const settings = { ...runSettings(options, { xpointer }, STANDARD), baseUri: uri, documentUri: uri };
  return atBoundary(() => new XmlNode(parseDocument(input, settings)));
}
