import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { evaluate, parseXml, transform, transformAsync, XsltError } from "../../mod.ts";
import { instructions, stylesheet } from "../xslt_support.ts";

const LIMIT = "Q{urn:jute:errors}limit";
const limits = { sourceBytes: 100 };
const large = `<r>${"<a>1</a>".repeat(40_000)}</r>`;

/** A stream that starts with some text and repeats another without end. */
function endless(start, repeated) {
  const [first, chunk] = [start, repeated.repeat(1000)].map((text) => new TextEncoder().encode(text));
  return new ReadableStream({
    start: (controller) => controller.enqueue(first),
    pull: (controller) => controller.enqueue(chunk),
  });
}

const streaming = (body) =>
  stylesheet(`<xsl:mode streamable="yes"/><xsl:output method="text"/><xsl:template match="/">${body}</xsl:template>`);

Deno.test("limits.sourceBytes bounds each input that is held, but not the stylesheet", () => {
  assertEquals(instructions("ok", `<a>${"x".repeat(93)}</a>`, { limits }), "ok");
  assertEquals(instructions("ok", `<a>${"é".repeat(47)}</a>`, { limits }), LIMIT);
  const options = { limits, resolver: () => large, externalEntities: true };
  for (const select of ["doc-available('b')", "unparsed-text('b')", "json-doc('b')"]) {
    assertEquals(instructions(`<xsl:try select="${select}"><xsl:catch/></xsl:try>`, "<a/>", options), LIMIT);
  }
  assertThrows(
    () => parseXml(`<!DOCTYPE a [<!ENTITY e SYSTEM "b">]><a>&e;</a>`, options),
    XsltError,
    "limits.sourceBytes",
  );
  assertThrows(
    () => evaluate(".", `"${"x".repeat(100)}"`, { limits, sourceFormat: "json" }),
    XsltError,
    "limits.sourceBytes",
  );
});

Deno.test("a streamed source may be larger than limits.sourceBytes, as long as less is held", async () => {
  assertEquals(transform(streaming(`<xsl:value-of select="sum(r/a)"/>`), large, { limits }).output, "40000");
  const held = streaming(`<xsl:value-of select="count(reverse(copy-of(r)/a))"/>`);
  const count = streaming(`<xsl:value-of select="count(r/a)"/>`);
  const options = { limits: { sourceBytes: 50_000 } };
  await assertRejects(() => transformAsync(held, endless("<r>", "<a/>"), options), XsltError, "limits.sourceBytes");
  await assertRejects(() => transformAsync(count, endless("<r>", "text"), options), XsltError, "limits.sourceBytes");
});

Deno.test("an endless stream is not read without end", async () => {
  const reversed = (select) =>
    stylesheet(`<xsl:template match="/"><xsl:copy-of select="reverse(${select})"/></xsl:template>`);
  const resolver = () => endless("<r>", "<a/>");
  const options = { limits: { sourceBytes: 50_000 }, resolver };
  await assertRejects(() => transformAsync(reversed("//*"), resolver(), options), XsltError, "limits.sourceBytes");
  await assertRejects(() => transformAsync(reversed("doc('urn:a')"), "<a/>", options), XsltError, "limits.sourceBytes");
  const timed = { limits: { milliseconds: 5 } };
  await assertRejects(() => transformAsync(reversed("//*"), resolver(), timed), XsltError, "limits.milliseconds");
});

Deno.test("once steps turn slow, few more are taken after the time is up", () => {
  let late = 0;
  let start;
  const call = () => {
    start ??= performance.now();
    if (performance.now() > start + 200) late++;
    for (const end = performance.now() + 5; performance.now() < end;);
    return 0;
  };
  const functions = { "Q{urn:f}slow": { signature: "function() as xs:integer", call } };
  const body = `<xsl:for-each select="1 to 100000"><xsl:if test=". > 300 and f:slow()">x</xsl:if></xsl:for-each>`;
  assertEquals(instructions(body, "<a/>", { functions, limits: { milliseconds: 200 } }), LIMIT);
  assert(late <= 1, `${late} calls were late`);
});

Deno.test("a long range is given up at the time limit, whatever reads it", () => {
  const options = { limits: { milliseconds: 20 } };
  const range = "(1 to xs:integer(.))";
  for (const name of ["value-of", "sequence", "copy-of", "apply-templates"]) {
    assertEquals([name, instructions(`<xsl:${name} select="${range}"/>`, "<r>90000000</r>", options)], [name, LIMIT]);
  }
  for (const name of ["string-join", "distinct-values", "sort", "max"]) {
    const counted = `<xsl:sequence select="${name}(${range})[last()] = ''"/>`;
    assertEquals([name, instructions(counted, "<r>90000000</r>", options)], [name, LIMIT]);
  }
});
