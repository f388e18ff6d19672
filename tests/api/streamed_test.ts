import { assertEquals, assertRejects } from "@std/assert";
import { compileAsync, transformAsync, XsltError } from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";

const root = (select) =>
  stylesheet(`<xsl:output method="text"/><xsl:template match="/"><xsl:value-of select="${select}"/></xsl:template>`);
const declaring = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?><a>${text}</a>`;

/** A response whose bytes are the characters of a string, and come one at a time. */
function response(text, charset) {
  const body = new ReadableStream({
    start(controller) {
      for (const byte of text) controller.enqueue(Uint8Array.of(byte.charCodeAt(0)));
      controller.close();
    },
  });
  return new Response(body, { headers: { "content-type": `application/xml; charset=${charset}` } });
}

Deno.test("a byte order mark decides the encoding of a body, then its charset, then its declaration", async () => {
  for (
    const [body, charset, expected] of [
      ["<a>caf\xE9</a>", "iso-8859-1", "café"],
      [declaring("windows-1251", "\xC4\xC1"), '"KOI8-R"', "да"],
      [declaring("ISO-8859-1", "caf\xC3\xA9"), "utf-8", "café"],
      [declaring("utf-16", "caf\xC3\xA9"), "UTF-8", "café"],
      ["<a>caf\xC3\xA9</a>", "utf-8", "café"],
      ["\xEF\xBB\xBF<a>caf\xC3\xA9</a>", "iso-8859-1", "café"],
      ["<\0a\0>\0\xE9\0<\0/\0a\0>\0", "utf-16", "é"],
      ["<a>\x93\xFA\x95\x5C</a>", "Shift_JIS", "日表"],
    ]
  ) assertEquals((await transformAsync(root("."), response(body, charset))).output, expected);
  const resolver = () => response("\xC3\xA9", "utf-8");
  assertEquals((await transformAsync(root("unparsed-text('urn:t', 'latin1')"), "<a/>", { resolver })).output, "é");
  const mislabelled = () => transformAsync(root("."), response(declaring("ISO-8859-1", "\xE9"), "utf-8"));
  await assertRejects(mislabelled, XsltError, "pass the body alone");
});

Deno.test("a stream that fails, or has been read, is an XsltError with the cause", async () => {
  const cause = new TypeError("connection reset");
  const used = new Response("<a/>");
  const broken = () => new ReadableStream({ pull: (controller) => controller.error(cause) });
  for (const call of [() => transformAsync(root("."), broken()), () => compileAsync(broken())]) {
    const error = await assertRejects(call, XsltError);
    assertEquals([error.code, error.cause], ["FODC0002", cause]);
  }
  await used.text();
  await assertRejects(() => transformAsync(root("."), used), XsltError, "has been read already");
});
