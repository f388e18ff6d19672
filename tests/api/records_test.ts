import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import fc from "fast-check";
import { gzipSync } from "node:zlib";
import { compileSchema, evaluate, ownDtd, parseXml, records, XsltError } from "../../mod.ts";

async function collect(source, pattern, options = {}, show = String) {
  const found = [];
  for await (const record of records(source, pattern, options)) found.push(show(record));
  return found;
}

const FEED =
  `<feed lang="en">\n<item id="1"><p>5</p></item>\n<box open="y"><item id="2"><p>50</p><item id="3"/></item></box></feed>`;
const ids = (record) => record.attribute("id");

Deno.test("records come from whatever a transformation reads", async () => {
  const bytes = new TextEncoder().encode(FEED);
  const sources = [FEED, bytes, bytes.buffer, [...FEED].values(), new Response(FEED), new Blob([gzipSync(FEED)])];
  for (const source of [...sources, parseXml(FEED), parseXml(FEED).toObject()]) {
    assertEquals(await collect(source, "item", {}, ids), ["1", "2"]);
  }
});

Deno.test("a record has its line, its ancestors' start tags, and nothing else of the document", async () => {
  const show = (record) => `${record.line}:${record.column} ${record.children[0].column} ${evaluate("/", record)}`;
  for (const streamWindow of [0, 20, undefined]) {
    assertEquals(await collect(FEED, "item", { streamWindow }, show), [
      `2:1 14 <feed lang="en"><item id="1"><p>5</p></item></feed>`,
      `3:15 28 <feed lang="en"><box open="y"><item id="2"><p>50</p><item id="3"/></item></box></feed>`,
    ]);
  }
});

Deno.test("a pattern has namespaces and variables", async () => {
  const xml = `<r xmlns="urn:d" xmlns:p="urn:p"><a id="1"/><p:a id="2"/><p:a id="3"/></r>`;
  const options = { namespaces: { "": "urn:d", q: "urn:p" }, variables: { least: 2 } };
  assertEquals(await collect(xml, "a | q:a[@id > $least]", options, ids), ["1", "3"]);
});

Deno.test("the records are the outermost matches, wherever the segments end", async () => {
  const element = (children) =>
    fc.tuple(fc.constantFrom("a", "b", "c"), fc.constantFrom("", ` k="1"`, ` k="2" j="3"`), children)
      .map(([name, attributes, content]) => `<${name}${attributes}>${content.join("")}</${name}>`);
  const leaf = fc.constantFrom("x", "y&amp;", "<!--c-->", "<?p d?>", "<b/>");
  const level = (depth) => element(fc.array(depth === 0 ? leaf : fc.oneof(leaf, level(depth - 1)), { maxLength: 4 }));
  const patterns = ["a", "a[b]", "*[@k = 1]/b", "b[. = 'x'] | c[../@k]", "/*/*[.//c][@k]", "a[has-children()]"];
  const others = ["a//b[not(c)]", "@k", "text()", "c/comment()", "a[b] except a[@k]", "*[ancestor::a/@j and b/@k = 1]"];
  const inputs = fc.tuple(level(3), fc.constantFrom(...patterns, ...others), fc.constantFrom(0, 1, 30, 65536));
  await fc.assert(
    fc.asyncProperty(inputs, async ([xml, pattern, streamWindow]) => {
      const path = pattern.startsWith("/") ? pattern : `//(${pattern})`;
      const show = (node) => `${node.column} ${node}`;
      assertEquals(await collect(xml, pattern, { streamWindow }, show), evaluate(`outermost(${path})`, xml).map(show));
    }),
    { seed: 25, numRuns: 300 },
  );
});

Deno.test("a pattern that looks outside the record is refused at once, with the reason", () => {
  const reasons = {
    "item[2]": "position",
    "item[last() = 1]": "position",
    "item[following-sibling::item]": "following-sibling axis",
    "box[title]/item": "content of an ancestor",
    "item[../title = 'x']": "content of an ancestor",
    "item[root()//x]": "content of an ancestor",
    "item[id('x')]": "may go anywhere",
    "item[path() = '']": "may go anywhere",
    "item[let $i := . return $i/../x]": "may go anywhere",
    "item[doc('x')]": "reads a resource",
    "* except item[p]": "second operand",
    "/": "not inside the document",
  };
  for (const [pattern, reason] of Object.entries(reasons)) {
    assertThrows(() => records(FEED, pattern), XsltError, reason);
  }
  assertEquals(assertThrows(() => records(FEED, "item["), XsltError).code, "XTSE0340");
});

Deno.test("the source is read as the records are, and cancelled when the loop is left or aborted", async () => {
  for (const isAborted of [false, true]) {
    const controller = new AbortController();
    let resolve;
    const cancelled = new Promise((given) => resolve = given);
    let pulls = 0;
    const source = new ReadableStream({
      pull: (stream) => stream.enqueue(new TextEncoder().encode(pulls++ ? "<a/>".repeat(10_000) : "<r>")),
      cancel: resolve,
    });
    const loop = async () => {
      for await (const _ of records(source, "a", { signal: controller.signal })) {
        if (!isAborted) return "left";
        controller.abort("aborted");
      }
    };
    assertEquals(await loop().catch((reason) => reason), isAborted ? "aborted" : "left");
    await cancelled;
    assert(pulls < 6);
  }
});

Deno.test("the records before a fault are given, and the limit on a source bounds one record", async () => {
  const found = [];
  const error = await assertRejects(() => collect("<r><a/><a/>\n<a></r>", "a", {}, (it) => found.push(it)), XsltError);
  assertEquals([found.length, error.code, error.line], [2, "FODC0002", 2]);
  const xml = `<r>${`<a>${"<b/>".repeat(50)}</a>`.repeat(50)}</r>`;
  const options = { limits: { sourceBytes: 1000 }, streamWindow: 64 };
  assertEquals((await collect(xml, "a", options)).length, 50);
  await assertRejects(() => collect(xml, "r", options), XsltError, "sourceBytes");
});

Deno.test("external entities and inclusions are read through an asynchronous resolver", async () => {
  const options = { baseUri: "file:///r.xml", resolver: () => Promise.resolve("<a><b/></a>") };
  const show = ({ baseUri }) => baseUri;
  for (const streamWindow of [0, undefined]) {
    const xml = `<!DOCTYPE r [<!ENTITY e SYSTEM "e.xml">]><r>&e;<a/></r>`;
    const found = await collect(xml, "a", { ...options, externalEntities: true, streamWindow }, show);
    assertEquals(found, ["file:///e.xml", "file:///r.xml"]);
  }
  const including = new Response(`<r><include xmlns="http://www.w3.org/2001/XInclude" href="i.xml"/></r>`);
  assertEquals(await collect(including, "b", { ...options, xinclude: true }, show), ["file:///i.xml"]);
});

Deno.test("validated records have their types", async () => {
  const schema = compileSchema(
    `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><sequence>
    <element name="a" maxOccurs="unbounded"><complexType><sequence><element name="n" type="int" maxOccurs="2"/></sequence>
    </complexType></element></sequence></complexType></element></schema>`,
  );
  for (const streamWindow of [0, undefined]) {
    const options = { schemas: [schema], validation: "strict", streamWindow };
    const found = await collect("<r><a><n>1</n></a><a><n>02</n></a></r>", "a[n eq 2]", options, (it) => it.toObject());
    assertEquals(found, [{ n: [2] }]);
    await assertRejects(() => collect("<r><a><n>x</n></a></r>", "a", options), XsltError);
  }
});

Deno.test("a feed can be validated against its DTD as it is read", async () => {
  const feed = (content) => `<!DOCTYPE r [<!ELEMENT r (a*)><!ELEMENT a EMPTY>]><r>${content}</r>`;
  assertEquals(await collect(feed("<a/>"), "a", { dtd: ownDtd() }), ["<a/>"]);
  await assertRejects(() => collect(feed("<a/><b/>"), "a", { dtd: ownDtd() }), XsltError);
});
