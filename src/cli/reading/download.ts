/** Reading from the network. */
import { decoded } from "./decoding.ts";

const DECLARED_ENCODING = /^(<\?xml\s[^>]*?encoding\s*=\s*["'])[^"']*/;

/** The content at a URI, with the URI after any redirects; undefined if the server has none. */
export async function download(
  uri: string,
  isText: boolean,
  mostBytes: number,
): Promise<{ uri: string; content: Uint8Array } | undefined> {
  const response = await fetch(uri);
  if (!response.ok) {
    await response.body?.cancel();
    if (response.status === 404 || response.status === 410) return undefined;
    throw new Error(`the server answered ${response.status}`);
  }
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > mostBytes) throw new Error(`it has more than ${mostBytes} bytes; --max-source sets this limit`);
    chunks.push(chunk);
  }
  const bytes = new Uint8Array(await new Blob(chunks).arrayBuffer());
  const charset = /;\s*charset\s*=\s*["']?([^"';,\s]+)/i.exec(response.headers.get("content-type") ?? "")?.[1];
  if (charset === undefined) return { uri: response.url, content: bytes };
  // The charset overrides what the content declares (RFC 7303 section 3.2). The text is passed on as UTF-8 with a byte
  // order mark, so that the parser does not decode it in another way.
  const text = decoded(bytes, uri, charset);
  const marked = `\uFEFF${isText ? text : text.replace(DECLARED_ENCODING, "$1UTF-8")}`;
  return { uri: response.url, content: new TextEncoder().encode(marked) };
}
