import { parse } from "@libs/xml";
import { assertEquals } from "@std/assert";
import { transform } from "../../mod.ts";
import { orErrorCode } from "../error_code.ts";
import { stylesheet } from "../xslt_support.ts";

const run = (body: string, source: string | object) =>
  transform(stylesheet(`<xsl:template match="/">${body}</xsl:template>`), source, {
    output: { "omit-xml-declaration": "yes" },
  }).output;
const copy = (source: string | object) => run(`<xsl:copy-of select="."/>`, source);

Deno.test("a document from @libs/xml keeps its order, attributes, comments and special characters", () => {
  const xml = `<r n="a&amp;b"><a>1 &lt; 2</a><b/><!--note--><a x="1">3</a></r>`;
  assertEquals(copy(parse(xml)), xml);
});

Deno.test("the namespaces of a document from @libs/xml are resolved", () => {
  const document = parse(`<r xmlns="urn:d" xmlns:p="urn:p"><p:a p:x="1"/></r>`);
  assertEquals(run(`<xsl:value-of select="(//*, //@*)!namespace-uri()"/>`, document), "urn:d urn:p urn:p");
  assertEquals(orErrorCode(() => copy(Object.assign(document, { r: { "p:a": null } }))), "FODC0002");
});

Deno.test("mixed content from @libs/xml keeps its spaces unless that package trims them", () => {
  const xml = "<p>One &amp; <b>two</b> three<![CDATA[ &amp;]]></p>";
  assertEquals(copy(parse(xml, { revive: { trim: false } })), "<p>One &amp; <b>two</b> three &amp;amp;</p>");
  assertEquals(copy(parse(xml)), "<p>One &amp;<b>two</b>three&amp;amp;</p>");
});

Deno.test("the processing instructions of a document from @libs/xml are kept, and its doctype has no place", () => {
  assertEquals(
    copy(parse(`<?xml version="1.0"?>\n<!DOCTYPE r>\n<?r a="1"?>\n<?second?><r/>`)),
    `<?r a="1"?><?second?><r/>`,
  );
});

Deno.test("an instruction after the root stays where the package has put it, which in version 8 is before the root", () => {
  const document = parse("<r/><?last?>\n");
  const isFirst = document["~children"][0]["~name"] === "last";
  assertEquals(copy(document), isFirst ? "<?last?><r/>" : "<r/><?last?>");
  const [last, r] = [node("last", []), node("r", [])];
  const visible = () => ({ "#instructions": { last: null }, r: null });
  assertEquals(copy(node("~xml", [last, r], visible())), "<?last?><r/>");
  assertEquals(copy(node("~xml", [r, last], visible())), "<r/><?last?>");
});

Deno.test("text beside CDATA is joined without the space that @libs/xml puts between them", () => {
  for (const attribute of [` k="1"`, ""]) {
    const document = parse(`<r><a${attribute}>ab<![CDATA[cd]]>ef</a></r>`, { revive: { trim: false } });
    assertEquals(copy(document), `<r><a${attribute}>abcdef</a></r>`);
  }
});

/** A node with the hidden properties that version 8 gives it. */
const node = (name, children, visible = {}) =>
  Object.defineProperties(visible, { "~name": { value: name }, "~children": { value: children } });
const piece = (text) => node("~text", undefined, { "#text": text });

Deno.test("the text of version 8, which is decoded already, is not decoded again", () => {
  const p = node("p", [piece("&lt;"), node("b", [piece("&amp;")])], { "#text": "< &", b: "&" });
  assertEquals(copy(node("~xml", [p], { p })), "<p>&amp;lt;<b>&amp;amp;</b></p>");
  // With the accessors of version 6, a piece shows it.
  const document = parse("<p>1<b/>2</p>");
  const [first, , last] = document.p["~children"];
  first["#text"] = "&lt;";
  last["#text"] = "a & b";
  assertEquals(copy(document), "<p>&amp;lt;<b/>a &amp; b</p>");
});

Deno.test("CDATA and revived values from @libs/xml keep their text", () => {
  assertEquals(copy(parse("<r><a><![CDATA[&amp;]]></a></r>")), "<r><a>&amp;amp;</a></r>");
  const custom = ({ value }) => /^\d{4}-/.test(value) ? new Date(value) : value;
  const xml = `<r at="2026-01-02T03:04:05.000Z"><day>2026-01-31T00:00:00.000Z</day></r>`;
  assertEquals(copy(parse(xml, { revive: { custom } })), xml);
});

Deno.test("edits to a document from @libs/xml count", () => {
  const document = parse(`<r><a>1</a><b>2</b><c id="1">3</c></r>`);
  document.r.a = "<new>";
  delete document.r.b;
  document.r.c["@id"] = 2;
  document.r.d = [{ "@x": "y", "#text": "4" }, null];
  assertEquals(copy(document), `<r><a>&lt;new&gt;</a><c id="2">3</c><d x="y">4</d><d/></r>`);
  document.r["a/><b"] = "";
  assertEquals(orErrorCode(() => copy(document)), "FODC0002");
});

Deno.test("@libs/xml reads a result back", () => {
  const result = parse(run(`<total currency="€"><xsl:value-of select="sum(//n)"/></total>`, "<r><n>1</n><n>2</n></r>"));
  assertEquals([result.total["@currency"], result.total["#text"]], ["€", "3"]);
});
