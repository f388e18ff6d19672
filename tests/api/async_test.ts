import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { compileAsync, transformAsync, XsltError } from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";

const output = { method: "text" };
const root = (body: string) => `<xsl:template match="/">${body}</xsl:template>`;

function serving(files: Record<string, string>) {
  const asked: string[] = [];
  const resolver = (uri: string) => {
    asked.push(uri);
    return Promise.resolve(new Response(files[uri], { status: uri in files ? 200 : 404 }));
  };
  return { asked, resolver };
}

Deno.test("modules and documents arrive by promise, each asked for once", async () => {
  const { asked, resolver } = serving({
    "app:/b.xsl": stylesheet(`<xsl:include href="c.xsl"/>`),
    "app:/c.xsl": stylesheet(root(`<xsl:value-of select="a, doc(doc('d.xml')), doc-available('none.xml')"/>`)),
    "app:/d.xml": "<next>e.xml</next>",
    "app:/e.xml": "<e>end</e>",
  });
  const sheet = await compileAsync(stylesheet(`<xsl:import href="b.xsl"/>`), { baseUri: "app:/a.xsl", resolver });
  assertEquals((await transformAsync(sheet, new Response("<a>start</a>").body, { output })).output, "start end false");
  assertEquals(asked, ["b.xsl", "c.xsl", "d.xml", "e.xml", "none.xml"].map((name) => `app:/${name}`));
});

Deno.test("messages are delivered once, and xsl:try does not take a wait for a failure", async () => {
  const body = `<xsl:message>before</xsl:message><xsl:try><xsl:message select="string(doc('app:/d.xml'))"/>
    <xsl:catch><xsl:message>caught</xsl:message></xsl:catch></xsl:try><xsl:message>after</xsl:message>`;
  const messages: string[] = [];
  const { resolver } = serving({ "app:/d.xml": "<d>during</d>" });
  await transformAsync(stylesheet(root(body)), "<a/>", { resolver, onMessage: ({ text }) => messages.push(text) });
  assertEquals(messages, ["before", "during", "after"]);
});

Deno.test("a rejected promise is a failure to read, with its cause", async () => {
  const cause = new Error("Offline");
  const xslt = stylesheet(root(`<xsl:copy-of select="doc('app:/d.xml')"/>`));
  const error = await assertRejects(
    () => transformAsync(xslt, "<a/>", { resolver: () => Promise.reject(cause) }),
    XsltError,
  );
  assertEquals([error.code, error.cause], ["FODC0002", cause]);
});

Deno.test("a signal ends the wait", async () => {
  const controller = new AbortController();
  const xslt = stylesheet(root(`<xsl:copy-of select="doc('app:/d.xml')"/>`));
  const resolver = () => new Promise<string>(() => controller.abort(new Error("Stopped")));
  await assertRejects(() => transformAsync(xslt, "<a/>", { resolver, signal: controller.signal }), Error, "Stopped");
});

Deno.test("a body is decoded by the charset of its media type, unless it has a byte order mark", async () => {
  const echo = stylesheet(root(`<xsl:value-of select="."/>`));
  const run = async (bytes: number[]) => {
    const body = new Response(new Uint8Array(bytes), { headers: { "content-type": "text/xml; charset=ISO-8859-1" } });
    return (await transformAsync(echo, body, { output })).output;
  };
  const encode = (text: string) => [...new TextEncoder().encode(text)];
  assertEquals(await run([...encode("<a>"), 0xE9, ...encode("</a>")]), "é");
  assertEquals(await run(encode("\uFEFF<a>é</a>")), "é");
});

Deno.test("a synchronous run asks the resolver afresh, and says so if it would have to wait", async () => {
  let version = 0;
  const resolver = (uri: string) => uri === "app:/now" ? `<v>${++version}</v>` : Promise.reject(new Error("Late"));
  const sheet = await compileAsync(stylesheet(root(`<xsl:value-of select="doc(a)"/>`)), { resolver });
  const run = (uri: string) => sheet.transform(`<a>${uri}</a>`, { output }).output;
  assertEquals([run("app:/now"), run("app:/now")], ["1", "2"]);
  assertThrows(() => run("app:/later"), XsltError, "Use transformAsync");
});
