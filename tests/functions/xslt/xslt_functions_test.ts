import { assertEquals } from "@std/assert";
import { VERSION } from "../../../src/functions/xslt/system_properties.ts";
import configuration from "../../../deno.json" with { type: "json" };
import { instructions, xslt } from "../../xslt_support.ts";

const files = {
  "a.xml": `<a><link>sub/b.xml</link><e xml:id="x">E</e></a>`,
  "sub/b.xml": `<b><link>c.xml</link></b>`,
  "sub/c.xml": "<c/>",
};

function valueOf(select: string, source?: string, options = {}) {
  return instructions(`<xsl:value-of select="${select}"/>`, source, { files, ...options });
}

Deno.test("document() resolves a node against its own base URI, or against the second argument's", () => {
  assertEquals(valueOf("document(document(document('a.xml')//link)//link)/*/name()"), "c");
  assertEquals(valueOf("document('c.xml', document('sub/b.xml'))/*/name()"), "c");
  assertEquals(valueOf("count(document(('a.xml', './a.xml')) | doc('a.xml'))"), "1");
});

Deno.test("document() understands an ID as a fragment identifier", () => {
  assertEquals(valueOf("document('a.xml#x')"), "E");
  assertEquals(valueOf("document('a.xml#none')"), "");
  assertEquals(valueOf("document('a.xml#1/2')"), "XTDE1160");
});

Deno.test("document('') is the stylesheet, even without a base URI", () => {
  assertEquals(valueOf("document('')/*/*/name()"), "xsl:template");
  assertEquals(valueOf("document('')/*/*/name()", undefined, { baseUri: undefined }), "xsl:template");
});

Deno.test("A missing document is an error, but with XSLT 1.0 behaviour an empty sequence", () => {
  assertEquals(valueOf("count(document('none.xml'))"), "FODC0002");
  assertEquals(valueOf("count(document('none.xml'))", undefined, { version: "1.0" }), "0");
  assertEquals(valueOf("stream-available('a.xml'), stream-available('none.xml')"), "true false");
});

Deno.test("copy-of() drops the ancestors, and snapshot() keeps them without their other children", () => {
  const source = `<r a="1" xmlns:p="urn:p"><x/><y b="2"><z/></y></r>`;
  const copy = (select: string) => instructions(`<xsl:copy-of select="${select}" copy-namespaces="no"/>`, source);
  assertEquals(copy("root(copy-of(//y))"), `<y b="2"><z/></y>`);
  assertEquals(copy("root(snapshot(//y))"), `<r a="1"><y b="2"><z/></y></r>`);
  assertEquals(copy("root(snapshot(//@b))"), `<r a="1"><y b="2"/></r>`);
  assertEquals(valueOf("snapshot(//y/namespace::p) ! (., name(..)), copy-of(1)", source), "urn:p y 1");
});

Deno.test("Unparsed entities are found from any node of their document", () => {
  const source = `<!DOCTYPE a [<!NOTATION n SYSTEM "n"><!ENTITY e PUBLIC "-//E" "e.png" NDATA n>]><a/>`;
  assertEquals(
    valueOf("unparsed-entity-uri('e'), unparsed-entity-public-id('e', a)", source),
    "file:///test/e.png -//E",
  );
  assertEquals(valueOf("unparsed-entity-uri('none')", source), "");
  assertEquals(valueOf("unparsed-entity-uri('e', copy-of(a))", source), "XTDE1370");
});

Deno.test("System properties tell the truth", () => {
  const names = "('xsl:version', 'xsl:is-schema-aware', 'xsl:supports-streaming', 'other')";
  assertEquals(valueOf(`string-join(${names} ! system-property(.), ',')`), "3.0,yes,yes,");
  assertEquals(valueOf("count(available-system-properties())"), "14");
  assertEquals(valueOf("system-property('p:a')"), "XTDE1390");
  assertEquals(VERSION, configuration.version);
});

Deno.test("A stylesheet can ask which functions, elements and types there are", () => {
  assertEquals(valueOf("('key', 'xs:int', 'current', 'f:none') ! function-available(.)"), "true true true false");
  assertEquals(valueOf("(1, 2) ! function-available('key', .)"), "false true");
  assertEquals(valueOf("('xsl:merge', 'xsl:template', 'xsl:none') ! element-available(.)"), "true true false");
  assertEquals(valueOf("('xs:date', 'xs:IDREFS', 'xs:none', 'date') ! type-available(.)"), "true true false false");
  assertEquals(valueOf("function-available('1')"), "XTDE1400");
  assertEquals(xslt(`<xsl:template match="/" use-when="function-available('key')">x</xsl:template>`, "<a>y</a>"), "y");
});

Deno.test("stream-available reads only as far as the end of the first start tag", () => {
  assertEquals(
    instructions(`<xsl:value-of select="('open', 'cut', 'text', 'absent') ! stream-available(.)"/>`, "<doc/>", {
      files: { open: "<a b='1'><c>", cut: "<a b='1'", text: "a" },
    }),
    "true false false false",
  );
});
