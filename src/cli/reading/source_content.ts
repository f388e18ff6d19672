/** Decodes or converts a source, as `--source-encoding` and `--html-source` ask. */
import { XsltError } from "../../../mod.ts";
import { CommandError, Exit } from "../command_error.ts";
import { decoded } from "./decoding.ts";
import type { Flags } from "../arguments/flags.ts";
import { decodeHtml, htmlToXml } from "./html.ts";
import { shown } from "../../host/paths.ts";

/** Whether a flag has the command prepare a source, so that the library cannot be given its bytes. */
export function isPrepared(flags: Flags): boolean {
  return flags["html-source"] || flags["source-encoding"] !== undefined;
}

export async function prepared(bytes: Uint8Array, uri: string, flags: Flags): Promise<Uint8Array | string> {
  if (!isPrepared(flags)) return bytes;
  try {
    const encoding = flags["source-encoding"];
    const text = encoding && decoded(bytes, uri, encoding);
    if (text !== undefined && !flags["html-source"]) return text;
    return await htmlToXml(text ?? decodeHtml(bytes, uri));
  } catch (error) {
    throw error instanceof XsltError ? new CommandError(Exit.INPUT, shown(uri), error) : error;
  }
}
