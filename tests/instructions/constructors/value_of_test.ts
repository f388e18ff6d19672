import { assertEquals } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

Deno.test("xsl:value-of joins items, with no separator between text nodes", () => {
  assertEquals(
    instructions(`<xsl:value-of select="1, [2, 3], doc/b" separator="|"/>`, "<doc><b>x<c>y</c></b></doc>"),
    "1|2|3|xy",
  );
  assertEquals(instructions(`<xsl:value-of select="doc/text(), 1" separator="|"/>`, "<doc>a<b/>c</doc>"), "ac|1");
  assertEquals(
    instructions(`<xsl:value-of separator="|"><xsl:text/><xsl:sequence select="1"/><a>2</a></xsl:value-of>`),
    "1|2",
  );
  assertEquals(instructions(`<xsl:value-of select="map{}"/>`), "FOTY0013");
});

Deno.test("XSLT 1.0 takes only the first item", () => {
  assertEquals(
    instructions(`<xsl:value-of select="doc/b"/><a c="{doc/b}"/>`, "<doc><b>1</b><b>2</b></doc>", { version: "1.0" }),
    `1<a c="1"/>`,
  );
});

Deno.test("atomic values in content are separated unless a text node stands between them", () => {
  assertEquals(
    instructions(
      `<a><xsl:sequence select="1, 2"/><xsl:sequence select="3"/><xsl:value-of select="nothing"/><xsl:sequence select="4"/></a>`,
    ),
    "<a>1 2 34</a>",
  );
});

Deno.test("xsl:text keeps whitespace, expands value templates and can disable escaping", () => {
  assertEquals(instructions(`<xsl:text expand-text="yes"> {1 + 1} </xsl:text>`), " 2 ");
  assertEquals(
    instructions(`<xsl:text disable-output-escaping="yes">&lt;</xsl:text><xsl:text>&lt;</xsl:text>`),
    "<&lt;",
  );
  assertEquals(instructions("<xsl:text><a/></xsl:text>"), "XTSE0010");
});

Deno.test("under XSLT 1.0 a variable remembers where escaping was disabled", () => {
  const raw = `<xsl:text disable-output-escaping="yes">&lt;</xsl:text>`;
  const run = (content, use, version = "1.0") =>
    instructions(
      `<xsl:variable name="v">${content}</xsl:variable>
       <xsl:variable name="w"><xsl:copy-of select="$v"/></xsl:variable>${use}`,
      "<doc/>",
      { version },
    );
  const copy = `<xsl:copy-of select="$w"/>`;
  assertEquals(run(raw, copy), "<");
  assertEquals(run(raw, copy, "2.0"), "&lt;");
  assertEquals(run(`&amp;${raw}${raw}&amp;<a>${raw}&gt;</a>`, copy), "&amp;<<&amp;<a><&gt;</a>");
  assertEquals(run(`<a>&amp;${raw}</a>`, `<xsl:copy-of select="$v/a/text()"/>`), "&amp;<");
  assertEquals(run(raw, `<xsl:value-of select="$v"/>`), "&lt;");
  assertEquals(run(`<a><xsl:attribute name="b">${raw}</xsl:attribute></a>`, copy), `<a b="&lt;"/>`);
});

Deno.test("a comment cannot end early", () => {
  assertEquals(instructions(`<xsl:comment select="'a---b-'"/>`), "<!--a- - -b- -->");
});

Deno.test("a processing instruction cannot end early, and needs a proper name", () => {
  assertEquals(instructions(`<xsl:processing-instruction name="p" select="'  a?>b'"/>`), "<?p a? >b?>");
  assertEquals(instructions(`<xsl:processing-instruction name="XML"/>`), "XTDE0890");
});

Deno.test("xsl:namespace adds a binding, which wins over the prefix of the element", () => {
  assertEquals(instructions(`<a><xsl:namespace name="p">urn:p</xsl:namespace></a>`), `<a xmlns:p="urn:p"/>`);
  assertEquals(
    instructions(`<xsl:element name="f:a"><xsl:namespace name="f">urn:p</xsl:namespace></xsl:element>`),
    `<f_0:a xmlns:f="urn:p" xmlns:f_0="urn:f"/>`,
  );
  assertEquals(instructions(`<a xmlns:p="urn:a"><xsl:namespace name="p">urn:p</xsl:namespace></a>`), "XTDE0430");
  assertEquals(instructions(`<a><xsl:namespace name="">urn:p</xsl:namespace></a>`), "XTDE0440");
  assertEquals(instructions(`<a><xsl:namespace name="xmlns">urn:p</xsl:namespace></a>`), "XTDE0920");
  assertEquals(instructions(`<a><xsl:namespace name="xml">urn:p</xsl:namespace></a>`), "XTDE0925");
  assertEquals(instructions(`<a><xsl:namespace name="p" select="''"/></a>`), "XTDE0930");
});

Deno.test("a temporary tree is a document with the base URI of its variable, whatever its content", () => {
  assertEquals(
    instructions(
      `<xsl:variable name="v" xml:base="sub/">a<xsl:value-of select="1"/></xsl:variable><xsl:value-of select="count($v/node()), $v, base-uri($v)"/>`,
    ),
    "1 a1 file:///test/sub/",
  );
  assertEquals(
    instructions(
      `<xsl:variable name="v"><a b="c">1<xsl:comment>x</xsl:comment></a>2</xsl:variable><xsl:value-of select="count($v/node()), $v * 2"/>`,
    ),
    "2 24",
  );
  assertEquals(
    instructions(
      `<xsl:variable name="v"><xsl:text/></xsl:variable><xsl:value-of select="count($v/node()), boolean($v)"/>`,
    ),
    "0 true",
  );
});
