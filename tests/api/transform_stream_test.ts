import { assert, assertEquals, assertRejects } from "@std/assert";
import { compile, transformStream, XsltError } from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";

const IDENTITY = `<xsl:output omit-xml-declaration="yes"/>
  <xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>`;
const RECORDS = "<a>some text</a>\n".repeat(1000);
const encoder = new TextEncoder();

/** A source of so many chunks of records, which counts how many have been read. */
function feed(size: number, end = "</r>") {
  const state = { read: 0, isCancelled: false };
  const stream = new ReadableStream({
    pull(controller) {
      state.read++;
      controller.enqueue(encoder.encode(state.read === 1 ? "<r>" : state.read <= size + 1 ? RECORDS : end));
      if (state.read > size + 1) controller.close();
    },
    cancel() {
      state.isCancelled = true;
    },
  }, { highWaterMark: 0 });
  return { state, stream };
}

const pause = () => new Promise((resolve) => setTimeout(resolve, 30));

const SHEETS = {
  "an XSLT 1.0 identity rule": stylesheet(IDENTITY, "1.0"),
  "a try around each record": stylesheet(
    `<xsl:mode streamable="yes" on-no-match="shallow-copy"/>
    <xsl:template match="a"><xsl:try><xsl:copy-of select="."/><xsl:catch/></xsl:try></xsl:template>`,
  ),
  "a try without rollback": stylesheet(
    `<xsl:mode streamable="yes"/>
    <xsl:template match="/"><xsl:try rollback-output="no"><xsl:copy-of select="."/><xsl:catch/></xsl:try></xsl:template>`,
  ),
  "adjacent groups": stylesheet(
    `<xsl:mode streamable="yes"/><xsl:template match="r"><r><xsl:for-each-group select="a" group-adjacent="1">
    <xsl:copy-of select="current-group()"/></xsl:for-each-group></r></xsl:template>`,
  ),
  "the first branch of a fork": stylesheet(
    `<xsl:mode streamable="yes"/><xsl:template match="r"><r><xsl:fork><xsl:sequence><xsl:copy-of select="a"/></xsl:sequence>
    <xsl:sequence select="count(a)"/></xsl:fork></r></xsl:template>`,
  ),
};

for (const [name, xslt] of Object.entries(SHEETS)) {
  Deno.test(`with ${name}, an endless source is read only as fast as the result, until that is cancelled`, async () => {
    const { state, stream } = feed(Infinity);
    const reader = transformStream(compile(xslt), stream).getReader();
    for (let length = 0; length < 500_000;) length += (await reader.read()).value!.length;
    await pause();
    assert(state.read < 60, `${state.read} chunks were read`);
    await reader.cancel();
    await pause();
    assertEquals(state.isCancelled, true);
  });
}

Deno.test("the stream holds the whole result", async () => {
  const body = transformStream(SHEETS["an XSLT 1.0 identity rule"], feed(20).stream);
  assertEquals(await new Response(body).text(), `<r>${RECORDS.repeat(20)}</r>`);
});

Deno.test("a fault late in the source errors the stream with its place, after what came before", async () => {
  const reader = transformStream(SHEETS["a try around each record"], feed(20, "</q>").stream).getReader();
  let length = 0;
  const error = await assertRejects(async () => {
    for (;;) length += (await reader.read()).value!.length;
  }, XsltError);
  assertEquals([error.code, error.line, error.column, length > 100_000], ["FODC0002", 20_001, 1, true]);
});

Deno.test("a stylesheet that cannot stream gives its result at the end", async () => {
  const xslt = stylesheet(`<xsl:output method="text"/><xsl:template match="/">
    <xsl:value-of select="count(//a[last()]/preceding-sibling::a)"/></xsl:template>`);
  assertEquals(await new Response(transformStream(xslt, feed(10).stream)).text(), "9999");
});

Deno.test("a document from the resolver is streamed, and let go when no more of it is needed", async () => {
  const { state, stream } = feed(Infinity);
  const xslt = stylesheet(`<xsl:output method="text"/><xsl:template name="xsl:initial-template">
    <xsl:source-document streamable="yes" href="urn:feed"><xsl:value-of select="r/a[9000]"/></xsl:source-document></xsl:template>`);
  assertEquals(await new Response(transformStream(xslt, null, { resolver: () => stream })).text(), "some text");
  await pause();
  assertEquals(state.isCancelled, true);
});

Deno.test("each secondary result is handed on when it is finished, and not kept", () => {
  const seen: string[] = [];
  const sheet = compile(stylesheet(`<xsl:template match="a"><xsl:message select="string(.)"/>
    <xsl:result-document href="{.}" method="text"><xsl:value-of select="."/></xsl:result-document></xsl:template>`));
  const { documents } = sheet.transform(["<r><a>1</a><", "a>2</a></r>"].values(), {
    onMessage: ({ text }) => seen.push(text),
    onResultDocument: (uri, { output }) => seen.push(`${uri}=${output}`),
  });
  assertEquals([seen, documents.size], [["1", "1=1", "2", "2=2"], 0]);
});

Deno.test("onOutput takes the principal result in pieces", () => {
  const pieces: string[] = [];
  const decoder = new TextDecoder();
  const result = compile(stylesheet(IDENTITY)).transform(`<r>${RECORDS}</r>`, {
    streamWindow: 1000,
    onOutput: (bytes) => pieces.push(decoder.decode(bytes)),
  });
  assertEquals([pieces.join(""), pieces.length > 10, result.output], [`<r>${RECORDS}</r>`, true, ""]);
});
