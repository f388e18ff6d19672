/** A source as `--source-encoding` and `--html-source` have it read. */
import type { XmlNode } from "../api/xml_node.ts";
import { XsltError } from "../model/error.ts";
import { decodeText } from "../xml/decode.ts";
import { CommandError, Exit } from "./command_error.ts";
import type { Flags } from "./flags.ts";
import { shown } from "./paths.ts";

/** Whether a flag has the command prepare a source, so that the library cannot be given its bytes. */
export function isPrepared(flags: Flags): boolean {
  return flags["html-source"] || flags["source-encoding"] !== undefined;
}

export async function prepared(bytes: Uint8Array, uri: string, flags: Flags): Promise<Uint8Array | string | XmlNode> {
  if (!isPrepared(flags)) return bytes;
  try {
    const encoding = flags["source-encoding"], text = encoding && decodeText(bytes, encoding, shown(uri));
    if (!flags["html-source"]) return text!;
    const { decodeHtml, parseHtml } = await import("./html.ts");
    return parseHtml(text ?? decodeHtml(bytes), uri);
  } catch (error) {
    throw error instanceof XsltError ? new CommandError(Exit.INPUT, shown(uri), error) : error;
  }
}
