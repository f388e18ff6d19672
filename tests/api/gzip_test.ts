import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { gzipSync } from "node:zlib";
import {
  compileAsync,
  compileSchema,
  parseXml,
  transform,
  transformAsync,
  transformStream,
  XsltError,
} from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";

const gzip = (text, level?) => new Uint8Array(gzipSync(text, { level }));
const text = (select) =>
  stylesheet(`<xsl:output method="text"/><xsl:template match="/"><xsl:value-of select="${select}"/></xsl:template>`);

/** The bytes one at a time, in a buffer that is used again. */
async function* bytewise(bytes) {
  const buffer = new Uint8Array(1);
  for (const byte of bytes) yield buffer.fill(byte);
}

Deno.test("gzip is read wherever a stream is", async () => {
  const sheet = await compileAsync(new Blob([gzip(text("/a, doc('urn:b'), unparsed-text('urn:c')"))]), {
    resolver: (uri) => new Response(gzip(uri === "urn:b" ? "<b>2</b>" : "3")),
  });
  const source = gzip("<a>é</a>");
  const latin1 = gzip(Uint8Array.from("<a>é</a>", (character) => character.charCodeAt(0)));
  const declared = new Response(latin1, { headers: { "content-type": "text/xml; charset=iso-8859-1" } });
  for (const stream of [new Blob([source]), bytewise(source), declared]) {
    assertEquals((await transformAsync(sheet, stream)).output, "é 2 3");
  }
  const schema = compileSchema(`<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>`);
  assertEquals((await schema.validateAsync(new Blob([source]))).valid, true);
});

Deno.test("gzip is read no faster than the result is, and is cancelled with it", async () => {
  const bytes = gzip(`<r>${"<a>some text</a>".repeat(200_000)}</r>`, 0);
  let offset = 0;
  let resolve;
  const cancelled = new Promise((given) => resolve = given);
  const source = new ReadableStream({
    pull: (controller) => controller.enqueue(bytes.subarray(offset, offset += 1 << 14)),
    cancel: resolve,
  });
  const reader = transformStream(stylesheet(`<xsl:mode streamable="yes" on-no-match="shallow-copy"/>`), source)
    .getReader();
  await reader.read();
  await new Promise((done) => setTimeout(done, 30));
  assert(offset < bytes.length / 4, `${offset} bytes were read`);
  await reader.cancel();
  await cancelled;
});

Deno.test("damaged gzip is an error, and the limit on a source counts what it expands to", async () => {
  const bytes = gzip(`<a>${"x".repeat(100_000)}</a>`);
  for (const damaged of [bytes.subarray(0, -4), bytes.with(12, 255), bytes.subarray(0, 2)]) {
    await assertRejects(() => transformAsync(text("1"), new Blob([damaged])), XsltError, "gzip data is damaged");
  }
  const limits = { sourceBytes: 10_000 };
  await assertRejects(() => transformAsync(text("/a"), new Blob([bytes]), { limits }), XsltError, "sourceBytes");
});

Deno.test("where gzip cannot be read, it is named as the cause", () => {
  const bytes = gzip("<a/>");
  const calls = [
    () => parseXml(bytes),
    () => transform(bytes),
    () => transform(text("1"), [bytes].values(), { streamWindow: 0 }),
    () => transform(text("1"), bytes, { sourceFormat: "json" }),
    () => transform(text("unparsed-text('urn:a')"), "<a/>", { resolver: () => bytes }),
  ];
  for (const call of calls) assertThrows(call, XsltError, "compressed with gzip");
});
