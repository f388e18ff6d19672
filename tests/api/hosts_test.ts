import { assertEquals, assertRejects } from "@std/assert";
import process from "node:process";
import { runInNewContext } from "node:vm";
import {
  compile,
  createWorkers,
  evaluate,
  loadStylesheet,
  parseXml,
  transformAsync,
  transformStream,
  XsltError,
} from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";

const text = (select) =>
  stylesheet(`<xsl:output method="text"/><xsl:template match="/"><xsl:value-of select="${select}"/></xsl:template>`);
const foreignBytes = (bytes) => runInNewContext("Uint8Array.from(bytes)", { bytes });
const foreignText = (text) => foreignBytes(new TextEncoder().encode(text));

Deno.test("values from another realm are converted as those of this one are", () => {
  const answer = (xpath, code) => evaluate(xpath, null, { variables: { v: runInNewContext(code) } })[0];
  assertEquals(answer("$v?sizes?1?size", "({ sizes: [{ size: 4 }] })"), 4);
  assertEquals(answer("$v?size", "new Map([['size', 5]])"), 5);
  assertEquals(answer("$v instance of xs:dateTime", "new Date(0)"), true);
  assertEquals(answer("$v instance of xs:base64Binary", "new Uint8Array(2)"), true);
});

Deno.test("bytes, buffers and promises from another realm are read", async () => {
  const xml = foreignText("<a>1</a>");
  assertEquals([xml, xml.buffer].map((bytes) => String(parseXml(bytes))), ["<a>1</a>", "<a>1</a>"]);
  const sheet = loadStylesheet(foreignBytes(compile(foreignText(text("/a, doc('urn:b')"))).export()));
  assertEquals(sheet.transform(xml.buffer, { resolver: () => xml }).output, "1 1");
  const resolver = () => runInNewContext("Promise.resolve(xml)", { xml });
  assertEquals((await transformAsync(sheet, xml, { resolver })).output, "1 1");
});

Deno.test("transformStream needs no ByteLengthQueuingStrategy, which Vercel's runtime lacks", async () => {
  const { ByteLengthQueuingStrategy } = globalThis;
  let stream;
  try {
    globalThis.ByteLengthQueuingStrategy = undefined;
    stream = transformStream(text("count(//a)"), "<r><a/><a/></r>");
  } finally {
    globalThis.ByteLengthQueuingStrategy = ByteLengthQueuingStrategy;
  }
  assertEquals(await new Response(stream).text(), "2");
});

Deno.test("where there are no workers, and a module has no URL, createWorkers says so", async () => {
  const [{ Worker }, { getBuiltinModule }] = [globalThis, process];
  let starting;
  try {
    globalThis.Worker = process.getBuiltinModule = undefined;
    starting = createWorkers({ size: 1, url: "no URL" });
  } finally {
    globalThis.Worker = Worker;
    process.getBuiltinModule = getBuiltinModule;
  }
  await assertRejects(() => starting, XsltError, "There are no workers here");
  await assertRejects(() => createWorkers({ size: 1, url: "no URL" }), XsltError, "absolute url");
});
