import { assert, assertEquals, assertRejects } from "@std/assert";
import { gzipSync } from "node:zlib";
import {
  compile,
  compileAsync,
  compileSchema,
  createWorkers,
  evaluate,
  evaluateValue,
  ValidationError,
  XdmValue,
  XsltError,
} from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";

const module = (body, declarations = `<xsl:output method="text"/>`) =>
  stylesheet(`${declarations}<xsl:param name="p"/><xsl:template match=".">${body}</xsl:template>`);
const showing = (select) => module(`<xsl:value-of select="${select}"/>`);
const fieldsOf = ({ name, message, code, description, module, line, column, calls, source, value, errors }) => (
  { name, message, code, description, module, line, column, calls, source, value: String(value), errors: errors.length }
);

Deno.test("whole jobs on a worker", async (test) => {
  const workers = await createWorkers({ size: 1, maxQueued: 2 });

  await test.step("a job takes every kind of source and parameter, as they were when it was made", async () => {
    const sheet = compile(
      showing("., $p?n?1, $p?day + xs:dayTimeDuration('P1D'), $p?node is ., $p?at instance of xs:dateTime"),
    );
    const [node] = evaluate("//b", "<a><b>node</b></a>");
    const p = { n: [1], day: XdmValue.of("xs:date", "2026-01-31"), node, at: new Date(0) };
    const bytes = new TextEncoder().encode("<a>bytes</a>");
    const jobs = [node, bytes, new Blob([gzipSync("<a>gzip</a>")])].map((source) =>
      workers.transform(sheet, source, { params: { p } })
    );
    bytes.fill(0);
    p.n[0] = 2;
    assertEquals((await Promise.all(jobs)).map(({ output }) => output), [
      "node 1 2026-02-01 true true",
      "bytes 1 2026-02-01 false true",
      "gzip 1 2026-02-01 false true",
    ]);
    assertEquals((await workers.transform(compile(showing("?a?2")), { a: [1, 2] })).output, "2");
    assertEquals((await workers.transform(compile(showing(".")), ["<a>1", "2</a>"].values())).output, "12");
  });

  await test.step("results keep their encoding, secondary documents and raw items", async () => {
    const body =
      `<a>é</a><xsl:result-document href="b.json" method="json"><xsl:sequence select="[1]"/></xsl:result-document>`;
    const sheet = compile(module(body, `<xsl:output encoding="utf-16" media-type="x/y"/>`));
    const summary = (result) => [result.output, result.bytes(), result.mediaType, result.isAbsent];
    for (const raw of [false, true]) {
      const [there, here] = [await workers.transform(sheet, "<r/>", { raw }), sheet.transform("<r/>", { raw })];
      assertEquals(summary(there), summary(here));
      assertEquals(summary(there.documents.get("b.json")), summary(here.documents.get("b.json")));
      if (raw) assertEquals(evaluate("/a/string()", there.document), ["é"]);
    }
  });

  await test.step("the resolver and the callbacks are called on the caller's thread", async () => {
    const calls = [];
    const body =
      `<xsl:message><m>hi</m></xsl:message><xsl:value-of select="trace(doc('b.xml'), 'label'), doc-available('c')"/>
      <xsl:result-document href="d">D</xsl:result-document>`;
    const resolver = (uri) => Promise.resolve(uri === "file:///b.xml" ? new Response("<b>B</b>") : undefined);
    await workers.transform(await compileAsync(module(body), { baseUri: "file:///a.xsl", resolver }), "<r/>", {
      onMessage: (message) => calls.push(`${message} ${message.content} ${message.line}`),
      onTrace: (items, label) => calls.push(`${label} ${items}`),
      onResultDocument: (uri, { output }) => calls.push(`${uri} ${output}`),
      onOutput: (bytes) => calls.push(new TextDecoder().decode(bytes)),
    });
    assertEquals(calls, ["hi <m>hi</m> 1", "label <b>B</b>", "d D", "B false"]);
  });

  await test.step("an error keeps its fields, and its cause", async () => {
    const sheet = compile(showing("error(QName('urn:e', 'e'), 'no', (1.50, /a))"), { baseUri: "file:///a.xsl" });
    const there = await assertRejects(() => workers.transform(sheet, "<a>x</a>"), XsltError);
    const here = await assertRejects(async () => await sheet.transform("<a>x</a>"), XsltError);
    assertEquals(fieldsOf(there), fieldsOf(here));
    assertEquals([String(there.value), there.calls.length, there.line, there.source.path], ["1.5,<a>x</a>", 1, 1, "/"]);
    const cause = new Error("refused");
    const resolver = () => Promise.reject(cause);
    const unread = await assertRejects(() => workers.transform(compile(showing("doc('urn:a')")), "<a/>", { resolver }));
    assertEquals([unread.code, unread.cause === cause], ["FODC0002", true]);
  });

  await test.step("the errors of an invalid source keep theirs", async () => {
    const schema = compileSchema(
      `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>`,
    );
    const sheet = compile(showing("1"), { schemas: [schema] });
    const { cause } = await assertRejects(
      () => workers.transform(sheet, "\n<a>x</a>", { validation: "strict" }),
      XsltError,
    );
    assertEquals([cause instanceof ValidationError, cause.path, cause.found, cause.line], [true, "/a", "x", 2]);
  });

  await test.step("what cannot go to another thread is refused", async () => {
    const functions = { "Q{urn:f}f": { signature: "function() as item()", call: () => 1 } };
    const refusals = [
      [compile(showing("1"), { functions }), {}, "The extension Q{urn:f}f"],
      [compile(showing("1")), { collections: () => [] }, "The option collections"],
      [compile(showing("1")), { params: { p: evaluateValue("abs#1") } }, "A function item"],
      [showing("1"), {}, "compiled already"],
    ];
    for (const [sheet, options, text] of refusals) {
      await assertRejects(() => workers.transform(sheet, "<a/>", options), XsltError, text);
    }
  });

  await test.step("the queue is bounded, and a signal ends a job that waits or that never ends", async () => {
    const endless = compile(module(`<xsl:message/><xsl:value-of select="count((1 to 100000000000)[. mod 2 = 2])"/>`));
    const quick = compile(showing("'done'"));
    const [running, waiting] = [new AbortController(), new AbortController()];
    let onMessage;
    const started = new Promise((resolve) => onMessage = resolve);
    const jobs = Promise.allSettled([
      workers.transform(endless, "<a/>", { signal: running.signal, onMessage }),
      workers.transform(endless, "<a/>", { signal: waiting.signal }),
      workers.transform(quick, "<a/>"),
      workers.transform(quick, "<a/>"),
    ]);
    await started;
    waiting.abort("not wanted");
    running.abort("too slow");
    const outcomes = (await jobs).map(({ value, reason }) => value?.output ?? reason.code ?? reason);
    assertEquals(outcomes, ["too slow", "not wanted", "done", "Q{urn:jute:errors}busy"]);
  });

  await test.step("closing fails the job that runs, those that wait, and later ones", async () => {
    const sheet = compile(showing("1"));
    const jobs = [workers.transform(sheet, "<a/>"), workers.transform(sheet, "<a/>")];
    workers.close();
    for (const { reason } of await Promise.allSettled([...jobs, workers.transform(sheet, "<a/>")])) {
      assert(reason.description.includes("closed"));
    }
  });
});
