import { assertEquals } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

Deno.test("output is rolled back, attributes included", () => {
  assertEquals(
    instructions(
      `<a x="1"><xsl:try><xsl:attribute name="x">2</xsl:attribute><b>t<xsl:sequence select="error()"/></b><xsl:catch><xsl:attribute name="y"/>caught</xsl:catch></xsl:try></a>`,
    ),
    `<a x="1" y="">caught</a>`,
  );
});

Deno.test("the first catch that matches is used", () => {
  assertEquals(
    instructions(
      `<xsl:try select="1 idiv count(nothing)"><xsl:catch errors="f:*">f</xsl:catch><xsl:catch errors="err:FOAR0002 *:FOAR0001">zero</xsl:catch><xsl:catch>any</xsl:catch></xsl:try>`,
    ),
    "zero",
  );
  assertEquals(instructions(`<xsl:try select="error()"><xsl:catch errors="err:FOAR0001"/></xsl:try>`), "FOER0000");
});

Deno.test("a catch sees the error, but not the variables of the try", () => {
  assertEquals(
    instructions(
      `<xsl:try select="error(xs:QName('f:e'), 'text', 7)"><xsl:catch select="$err:code, $err:description, $err:value, $err:module, $err:line-number"/></xsl:try>`,
    ),
    "f:e text 7 file:///test/main.xsl 1",
  );
  assertEquals(
    instructions(`<xsl:try><xsl:variable name="v" select="1"/><xsl:catch select="$v"/></xsl:try>`),
    "XPST0008",
  );
});

Deno.test("the error of a variable that is declared outside is not caught", () => {
  assertEquals(
    instructions(`<xsl:variable name="v" select="1 idiv count(nothing)"/><xsl:try select="$v"><xsl:catch/></xsl:try>`),
    "FOAR0001",
  );
});

Deno.test("without rollback, an error is caught only while nothing is written", () => {
  assertEquals(
    instructions(
      `<xsl:try rollback-output="no"><xsl:sequence select="error()"/><xsl:catch>caught</xsl:catch></xsl:try>`,
    ),
    "caught",
  );
  assertEquals(
    instructions(`<xsl:try rollback-output="no"><a/><xsl:sequence select="error()"/><xsl:catch/></xsl:try>`),
    "XTDE3530",
  );
});

Deno.test("a code that no specification defines gets a warning with the nearest real one", () => {
  const warnings: string[] = [];
  const onWarning = (warning: { description: string }) => warnings.push(warning.description);
  instructions(`<xsl:try><xsl:catch errors="err:FAOR0001 err:XTDE0410 f:mine"/></xsl:try>`, "<doc/>", { onWarning });
  assertEquals(warnings, [`No specification defines the error code FAOR0001. Did you mean "FOAR0001"?`]);
});

Deno.test("output that was rolled back leaves the principal result free for xsl:result-document", () => {
  assertEquals(
    instructions(
      `<xsl:try><a><xsl:sequence select="error()"/></a><xsl:catch><xsl:result-document>x</xsl:result-document></xsl:catch></xsl:try>`,
    ),
    "x",
  );
});
