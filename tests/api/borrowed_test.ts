import { assertEquals, assertThrows } from "@std/assert";
import { compile, transform, transformAsync, XsltError } from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";

const utf8 = (text) => new TextEncoder().encode(text);
const root = (body) => stylesheet(`<xsl:output method="text"/><xsl:template match="/">${body}</xsl:template>`);

/** Runs a body on bytes that are then overwritten, and gives the result. */
function runAndReuse(body, options, run = transform) {
  const bytes = utf8("<a>alice</a>");
  try {
    return run(root(body), bytes, options);
  } finally {
    bytes.fill(88);
  }
}

Deno.test("nothing that a run hands out points into the caller's bytes", async () => {
  const seen = [];
  const keep = (value) => void seen.push(value);
  const copy = `<xsl:sequence select="a"/>`;
  keep(runAndReuse(copy, { raw: true }).output);
  keep((await runAndReuse(copy, {}, transformAsync)).output);
  runAndReuse(`<xsl:message select="a"/>`, { onMessage: ({ content }) => keep(content) });
  runAndReuse(`<xsl:sequence select="trace(a)"/>`, { onTrace: ([node]) => keep(node) });
  runAndReuse(`<xsl:sequence select="trace([(a, a)])"/>`, { onTrace: ([[pair]]) => keep(pair) });
  runAndReuse(`<xsl:sequence select="f:keep(a)"/>`, {
    functions: { "Q{urn:f}keep": { signature: "function(node()) as item()?", call: keep } },
  });
  keep(assertThrows(() => runAndReuse(`<xsl:sequence select="error((), '', a)"/>`), XsltError).value);
  const node = "<a>alice</a>";
  assertEquals(seen.map(String), ["alice", "alice", node, node, "alice alice", node, node]);
});

Deno.test("a stylesheet and a resolver may reuse their bytes too", () => {
  const bytes = utf8(root(`<xsl:value-of select="document('')//@method, doc('urn:alice'), doc('urn:bobby')"/>`));
  const buffer = new Uint8Array(12);
  const resolver = (uri) => {
    buffer.set(utf8(`<a>${uri.slice(4)}</a>`));
    return buffer;
  };
  const sheet = compile(bytes, { resolver });
  bytes.fill(88);
  assertEquals(sheet.transform("<a/>").output, "text alice bobby");
});
