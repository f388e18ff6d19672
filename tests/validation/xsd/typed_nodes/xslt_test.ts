import { assertEquals, assertThrows } from "@std/assert";
import { compile, loadStylesheet, XsltError } from "../../../../mod.ts";
import { tryWriting } from "../../../../src/api/exports/export.ts";
import { instructions, runXslt, stylesheet, xslt } from "../../../xslt_support.ts";
import { schema, SHOP, typedXslt, XSD } from "./support.ts";

const TYPED = { schemas: [schema], validation: "strict" as const };
const TEXT = { output: { method: "text" } };
const SUM = `<xsl:template match="/"><xsl:value-of select="sum(//price)"/></xsl:template>`;

/** Whether what a sequence constructor gives is of a type. */
const gives = (body: string, type: string) =>
  typedXslt(
    `<xsl:variable name="v" as="item()*">${body}</xsl:variable><xsl:value-of select="$v instance of ${type}"/>`,
  );

Deno.test("a schema is imported by location, inline, or from those that are given", () => {
  const options = { validation: "strict", files: { "shop.xsd": XSD, "bad.xsd": XSD.replace("xs:decimal", "xs:dec") } };
  assertEquals(xslt(`<xsl:import-schema schema-location="shop.xsd"/>${SUM}`, SHOP, options), "0.3");
  assertEquals(xslt(`<xsl:import-schema>${XSD}</xsl:import-schema>${SUM}`, SHOP, options), "0.3");
  assertEquals(xslt(`<xsl:import-schema schema-location="absent.xsd"/>${SUM}`, SHOP, TYPED), "0.3");
  assertEquals(xslt(`<xsl:import-schema schema-location="absent.xsd"/>${SUM}`, SHOP, options), "XTSE0165");
  assertEquals(xslt(`<xsl:import-schema schema-location="bad.xsd"/>${SUM}`, SHOP, options), "XTSE0220");
  assertEquals(xslt(`<xsl:import-schema namespace="urn:x">${XSD}</xsl:import-schema>`, SHOP), "XTSE0215");
  assertEquals(xslt(SUM, SHOP, options), "XTTE1512");
});

Deno.test("an invalid source gives all its errors, located", () => {
  const source = `<shop>\n<item count="x"><price>-1</price></item></shop>`;
  const { errors } = assertThrows(() => runXslt(SUM, source, TYPED), XsltError);
  assertEquals(errors.slice(0, 2).map(({ code, line, column }) => [code, line, column]), [["XTTE1510", 2, 7], [
    "XTTE1510",
    2,
    17,
  ]]);
  assertEquals(xslt(SUM, "<other><price>1</price></other>", { ...TYPED, validation: "lax" }), "1");
});

Deno.test("value-of, sorting, grouping and keys use typed values", () => {
  assertEquals(typedXslt(`<xsl:value-of select="//@sizes, //item[1]/@count" separator=","/>`), "1,2,3,10");
  assertEquals(
    typedXslt(`<xsl:for-each select="//@count"><xsl:sort select="."/><xsl:value-of select="., ''"/></xsl:for-each>`),
    "1 9 10 ",
  );
  assertEquals(typedXslt(`<xsl:for-each-group select="//item" group-by="@sizes">.</xsl:for-each-group>`), "...");
  const key =
    `<xsl:key name="k" match="item" use="@count"/><xsl:template match="/"><xsl:value-of select="key('k', 10)/@id"/></xsl:template>`;
  assertEquals(xslt(key, SHOP, TYPED), "a");
  assertEquals(
    typedXslt(`<xsl:value-of select="//price = true(), string-length(/shop)"  separator=","/>`, { version: "1.0" }),
    "true,13",
  );
});

Deno.test("new nodes are validated against declarations and types", () => {
  assertEquals(
    typedXslt(`<item xsl:validation="strict"> <price>1</price></item>`),
    `<item count="1"><price>1</price></item>`,
  );
  assertEquals(gives(`<xsl:element name="p" type="money">2</xsl:element>`, "element(p, money)"), "true");
  assertEquals(
    gives(`<xsl:attribute name="due" validation="strict">3</xsl:attribute>`, "schema-attribute(due)"),
    "true",
  );
  assertEquals(
    gives(`<xsl:document validation="strict"><shop/></xsl:document>`, "document-node(schema-element(shop))"),
    "true",
  );
  const failures = {
    XTTE1510: `<item xsl:validation="strict"/>`,
    XTTE1512: `<other xsl:validation="strict"/>`,
    XTTE1515: `<other xsl:validation="lax"><item/></other>`,
    XTSE1520: `<p xsl:type="mony"/>`,
    XTSE1530: `<xsl:attribute name="a" type="item"/>`,
    XTTE1535: `<xsl:copy-of select="//@id" type="item"/>`,
    XTTE1540: `<p xsl:type="money">-1</p>`,
    XTTE1545: `<p><xsl:attribute name="a" type="xs:QName">b</xsl:attribute></p>`,
    XTTE1550: `<xsl:result-document validation="strict"><shop/><shop/></xsl:result-document>`,
    XTTE1555:
      `<xsl:document validation="strict"><shop><xsl:copy-of select="//item[1], //item[1]"/></shop></xsl:document>`,
    XTTE0950: `<p><xsl:copy-of select="//@kind" validation="preserve"/></p>`,
  };
  for (const [code, body] of Object.entries(failures)) assertEquals(typedXslt(body), code, body);
});

Deno.test("a copy loses its types unless it and all around it preserve them", () => {
  const price = (outer: string, inner: string) =>
    typedXslt(
      `<xsl:variable name="v"><a xsl:validation="${outer}"><xsl:copy-of select="//gift" validation="${inner}"/></a></xsl:variable>
      <xsl:value-of select="data($v//price) instance of money"/>`,
    );
  assertEquals([price("preserve", "preserve"), price("strip", "preserve"), price("preserve", "strip")], [
    "true",
    "false",
    "false",
  ]);
  assertEquals(gives(`<xsl:sequence select="copy-of(//gift)"/>`, "schema-element(gift)"), "true");
  assertEquals(gives(`<xsl:copy-of select="//gift/@count"/>`, "attribute(*, xs:untypedAtomic)"), "true");
});

Deno.test("a catch reports an invalid copy and keeps it as it was", () => {
  const body = `<out><xsl:for-each select="*/*"><xsl:try><xsl:copy-of select="." validation="strict"/>
    <xsl:catch><e code="{$err:code}" path="{contains($err:description, '/item/price')}"><xsl:copy-of select="."/></e></xsl:catch>
  </xsl:try></xsl:for-each></out>`;
  assertEquals(
    instructions(body, "<r><item><price>x</price></item><item><price>1</price></item></r>", { schemas: [schema] }),
    `<out><e code="err:XTTE1510" path="true"><item><price>x</price></item></e><item count="1"><price>1</price></item></out>`,
  );
});

Deno.test("a try inside an element that is validated takes its output back, and cannot catch that element's errors", () => {
  const item = (tried: string) =>
    typedXslt(
      `<item xsl:validation="strict"><xsl:try>${tried}<xsl:catch><price>2</price></xsl:catch></xsl:try></item>`,
    );
  assertEquals(item(`<wrong/><xsl:sequence select="error()"/>`), `<item count="1"><price>2</price></item>`);
  assertEquals(item(`<wrong/><wrong/>`), "XTTE1510");
});

Deno.test("typed modes check their nodes, and read names as declarations", () => {
  const rules = (typed: string, match = "item") =>
    `<xsl:mode typed="${typed}" on-no-match="shallow-skip"/><xsl:template match="${match}">.</xsl:template>`;
  assertEquals([xslt(rules("yes"), SHOP, TYPED), xslt(rules("strict"), SHOP, TYPED)], ["..", "..."]);
  assertEquals([xslt(rules("lax", "price"), SHOP, TYPED), xslt(rules("strict", "price"), SHOP, TYPED)], [
    "...",
    "XTSE3105",
  ]);
  assertEquals([xslt(rules("no"), SHOP, TYPED), xslt(rules("yes"), SHOP, { schemas: [schema] })], [
    "XTTE3110",
    "XTTE3100",
  ]);
});

Deno.test("input-type-annotations strips the types and keeps the defaults", () => {
  const text = stylesheet(
    `<xsl:template match="/"><xsl:value-of select="data(//@count) ! (. instance of xs:untypedAtomic)"/></xsl:template>`,
  );
  assertEquals(xslt(text.replace(" ", ` input-type-annotations="strip" `), SHOP, TYPED), "true true true");
});

Deno.test("a stylesheet without schemas gives the typed result for a typed document, however that comes", () => {
  const { document } = schema.validate(SHOP);
  const sheet = compile(stylesheet(SUM));
  assertEquals(sheet.transform("<r><price>0.1</price><price>0.2</price></r>", TEXT).output, "0.30000000000000004");
  assertEquals(sheet.transform(document, TEXT).output, "0.3");
  assertEquals(loadStylesheet(sheet.export()).transform(document, TEXT).output, "0.3");
  const byParameter =
    `<xsl:param name="p"/><xsl:template match="/"><xsl:value-of select="sum($p?d//price)"/></xsl:template>`;
  assertEquals(xslt(byParameter, "<a/>", { params: { p: { d: document } } }), "0.3");
  const functions = { "Q{urn:f}get": { signature: "function() as node()", call: () => document } };
  assertEquals(instructions(`<xsl:value-of select="sum(f:get()//price)"/>`, "<a/>", { functions }), "XPTY0004");
});

Deno.test("a library sees the types of the nodes that it is handed", () => {
  const library = stylesheet(
    `<xsl:function name="f:sum" visibility="public"><xsl:param name="n"/><xsl:sequence select="$n/price + 0.1"/></xsl:function>`,
  )
    .replaceAll("xsl:stylesheet", "xsl:package").replace(" ", ` name="urn:l" `);
  const main = `<xsl:use-package name="urn:l"/><xsl:import-schema>${XSD}</xsl:import-schema>
    <xsl:template match="/"><xsl:value-of select="f:sum(//gift)"/></xsl:template>`;
  const run = (given: unknown) =>
    xslt(main, SHOP, { validation: "strict", packages: [given], files: { "l.xsl": library } });
  assertEquals([run("file:///test/l.xsl"), run(compile(library, { schemas: [] })), run(compile(library))], [
    "0.3",
    "0.3",
    "XTSE3000",
  ]);
});

Deno.test("an export holds its schemas, as components and as sources", () => {
  const text = stylesheet(`<xsl:template match="/"><xsl:value-of select="sum(//element(*, money))"/></xsl:template>`);
  const loaded = loadStylesheet(compile(text, { schemas: [schema] }).export());
  const options = { ...TEXT, validation: "strict" as const };
  assertEquals(tryWriting(loaded.executable) !== undefined, true);
  for (const sheet of [loaded, loaded.provenance.typed!()]) {
    assertEquals(sheet.transform(SHOP, options).output, "0.3");
    assertThrows(() => sheet.transform(SHOP.replace("010", "0"), options), XsltError, "@count gt 0");
  }
});

Deno.test("a streamed source has the types and defaults of a whole one, wherever its segments end", () => {
  const rules = `<xsl:mode streamable="yes" on-no-match="shallow-copy"/><xsl:strip-space elements="*"/>
    <xsl:template match="element(note, xs:string)"><xsl:value-of select="upper-case(.)"/></xsl:template>
    <xsl:template match="gift"><xsl:value-of select="copy-of(.)/price instance of element(*, money)"/></xsl:template>`;
  const whole = xslt(rules, SHOP, TYPED);
  assertEquals(/NONE<\/item>true<item count="1">/.test(whole), true, whole);
  for (const streamWindow of [0, 7, 40]) {
    const options = { ...TYPED, streamWindow, streamingFallback: false };
    assertEquals(xslt(rules, SHOP, options), whole);
    assertEquals(xslt(rules, SHOP.replace("0.2", "-1"), options), "XTTE1510");
  }
});

Deno.test("a streamed copy is validated and written before its source has ended", () => {
  const sheet = compile(
    stylesheet(
      `<xsl:mode streamable="yes"/><xsl:template match="/"><xsl:copy-of select="." validation="strict"/></xsl:template>`,
    ),
    { schemas: [schema], streamingFallback: false },
  );
  let written = 0;
  let writtenBeforeEnd = 0;
  function* source() {
    yield "<shop>";
    for (let i = 0; i < 40; i++) yield "<item><price>1</price></item>".repeat(100);
    writtenBeforeEnd = written;
    yield "</shop>";
  }
  sheet.transform(source(), { validation: "strict", streamWindow: 1000, onOutput: ({ length }) => written += length });
  assertEquals(writtenBeforeEnd > written / 2, true, `${writtenBeforeEnd} of ${written}`);
});
