import { assertEquals, assertInstanceOf, assertThrows } from "@std/assert";
import { Compilation, compile, evaluate, parseXml, transform, XdmValue, XmlNode, XsltError } from "../../mod.ts";
import { runXslt, stylesheet, xslt } from "../xslt_support.ts";

const root = (body: string) => `<xsl:template match="/" name="xsl:initial-template">${body}</xsl:template>`;
const show = (xpath: string) => root(`<xsl:value-of select="${xpath}"/>`);
const bare = { output: { "omit-xml-declaration": true } };

Deno.test("a result has its text, its bytes in the declared encoding, and its media type", () => {
  const result = transform(stylesheet(`<xsl:output method="text" encoding="latin1"/>${root("é")}`), "<a/>");
  assertEquals([result.output, [...result.bytes()], result.mediaType], ["é", [0xe9], "text/plain"]);
});

Deno.test("secondary results are returned by absolute URI", () => {
  const { documents } = runXslt(
    root(`<xsl:result-document href="b.txt" method="text">b</xsl:result-document>`),
    "<a/>",
  );
  assertEquals([...documents].map(([uri, { output }]) => [uri, output]), [["file:///test/out/b.txt", "b"]]);
});

Deno.test("parameters have the XPath type of their JavaScript value", () => {
  const cases: [unknown, string][] = [
    ["a", "xs:string"],
    [1, "xs:double"],
    [1n, "xs:integer"],
    [true, "xs:boolean"],
    [[1, 2], "array(xs:double)"],
    [{ a: "b" }, "map(xs:string, xs:string)"],
    [new Map([[1n, null]]), "map(xs:integer, empty-sequence())"],
    [new Date(0), "xs:dateTime"],
    [null, "empty-sequence()"],
    [parseXml("<a/>"), "document-node()"],
    [XdmValue.of("xs:date", "2020-01-01"), "xs:date"],
  ];
  for (const [p, type] of cases) {
    assertEquals(
      xslt(`<xsl:param name="p"/>${show(`$p instance of ${type}`)}`, "<a/>", { params: { p } }),
      "true",
      type,
    );
  }
});

Deno.test("a string or number is cast to the declared type, and nothing is rounded away", () => {
  const given = (type: string, p: unknown) =>
    xslt(`<xsl:param name="p" as="${type}"/>${show("$p")}`, "<a/>", { params: { p } });
  assertEquals(given("xs:decimal", 0.1), "0.1");
  assertEquals(given("xs:integer", 1e21), "1000000000000000000000");
  assertEquals(given("xs:integer", 1.5), "FORG0001");
  assertEquals(given("xs:date", "2020-02-30"), "FORG0001");
  assertEquals(given("xs:integer*", ["1", 2]), "1 2");
});

Deno.test("__proto__ is an ordinary key in both directions", () => {
  const [map] = evaluate("$m", undefined, { variables: { m: JSON.parse(`{"__proto__": 1}`) } });
  assertEquals(Object.entries(map as object), [["__proto__", 1]]);
});

Deno.test("a run starts at a template, a mode or a function", () => {
  const main = root("initial") +
    `<xsl:template name="t" match="a" mode="f:m"><xsl:param name="p"/>t<xsl:value-of select="$p"/></xsl:template>
    <xsl:function name="f:twice" visibility="public"><xsl:param name="n" as="xs:integer"/><xsl:sequence select="2 * $n"/></xsl:function>`;
  assertEquals(xslt(main), "initial");
  assertEquals(xslt(main, undefined, { initialTemplate: "t", templateParams: { p: 1 } }), "t1");
  assertEquals(xslt(main, "<a/>", { initialMode: "Q{urn:f}m" }), "t");
  assertEquals(runXslt(main, undefined, { initialFunction: { name: "Q{urn:f}twice", args: [4] }, raw: true }).items, [
    8,
  ]);
  assertEquals(xslt(main, undefined, { initialFunction: "Q{urn:f}twice" }), "XTDE0041");
});

Deno.test("a parsed document serves several stylesheets, each with its own stripping", () => {
  const document = parseXml("<a> <b> <c/> </b> </a>");
  const count = show("count(//text())");
  const stripping = compile(
    stylesheet(`<xsl:strip-space elements="*"/>${count}<xsl:template match="c">c</xsl:template>`),
  );
  assertEquals(stripping.transform(document, bare).output, "0");
  assertEquals(transform(stylesheet(count), document, bare).output, "4");
  assertEquals(stripping.transform(evaluate("//c", document)[0] as XmlNode, bare).output, "c");
});

Deno.test("JSON can be the source", () => {
  const main = `<xsl:template match="."><xsl:value-of select="?a?2"/></xsl:template>`;
  assertEquals(xslt(main, `{"a": [1, 2]}`, { sourceFormat: "json" }), "2");
});

Deno.test("a failed run leaves the stylesheet usable, and its error has a JavaScript value", () => {
  const sheet = compile(stylesheet(show("if (a) then error(QName('urn:e', 'no'), 'Bad', map{'n': 1}) else 'fine'")));
  const error = assertThrows(() => sheet.transform("<a/>"), XsltError);
  assertEquals([error.code, error.description, error.value, error.line], ["Q{urn:e}no", "Bad", { n: 1 }, 1]);
  assertEquals(sheet.transform("<b/>", bare).output, "fine");
});

Deno.test("a compilation lists all its errors", () => {
  const text = stylesheet(`${show("$a")}\n<xsl:template name="t">\n<xsl:if/></xsl:template>`);
  const compilation = new Compilation();
  const error = assertThrows(() => compilation.compile(text), XsltError);
  assertEquals(error.errors.map(({ code, line }) => [code, line]), [["XPST0008", 1], ["XTSE0010", 3]]);
  assertEquals(compilation.errors, error.errors);
});

Deno.test("evaluate gives JavaScript values, and keeps exact what a number cannot hold", () => {
  assertEquals(evaluate("1, 2e0, 'a', true(), [1, ()], map{'a': 1}, 9007199254740993"), [1, 2, "a", true, [1, null], {
    a: 1,
  }, 9007199254740993n]);
  const [decimal, node] = evaluate("0.10000000000000000001, /p:a", `<a xmlns="urn:p"/>`, {
    namespaces: { p: "urn:p" },
  });
  assertInstanceOf(node, XmlNode);
  assertEquals([String(decimal), String(node)], ["0.10000000000000000001", `<a xmlns="urn:p"/>`]);
});

Deno.test("explain shows each body with types and lines", () => {
  const text = compile(stylesheet(`<xsl:variable name="v" select="count(a)"/>`)).explain();
  assertEquals(text.split("\n").slice(0, 2), ["variable $v", "  count as xs:integer (line 1)"]);
});

Deno.test("the document of a raw result is the source of the next stylesheet", () => {
  const first = compile(stylesheet(`<xsl:template match="/"><xsl:comment/><b><xsl:value-of select="."/></b>
    <xsl:result-document href="more.xml"><c/></xsl:result-document></xsl:template>`));
  const next = compile(stylesheet(`<xsl:output method="text"/>
    <xsl:template match="/"><xsl:value-of select="count(node()), *, base-uri()"/></xsl:template>`));
  const result = first.transform("<a>1</a>", { raw: true, baseOutputUri: "file:///out/main.xml" });
  assertEquals(next.transform(result.document).output, "2 1 file:///out/main.xml");
  assertEquals(result.documents.get("file:///out/more.xml").document.baseUri, "file:///out/more.xml");
  assertThrows(() => first.transform("<a/>").document, XsltError, "pass raw: true");
  assertThrows(() => next.transform(result), XsltError, "Pass the result's document");
});
