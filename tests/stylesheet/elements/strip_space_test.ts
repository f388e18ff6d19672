import { assertEquals } from "@std/assert";
import { stylesheet, xslt } from "../../xslt_support.ts";

const DOC = `<r> <a> </a><b> </b><b xml:space="preserve"> </b></r>`;
const COPY = `<xsl:mode on-no-match="deep-copy"/>`;

Deno.test("The most specific test decides whether whitespace is stripped", () => {
  const sheet = `<xsl:preserve-space elements="a"/><xsl:strip-space elements="*"/>${COPY}`;
  assertEquals(xslt(sheet, DOC), `<r><a> </a><b/><b xml:space="preserve"> </b></r>`);
});

Deno.test("Import precedence outweighs a more specific test", () => {
  const files = { "low.xsl": stylesheet(`<xsl:strip-space elements="a"/>`) };
  assertEquals(xslt(`<xsl:import href="low.xsl"/><xsl:preserve-space elements="*"/>${COPY}`, DOC, { files }), DOC);
});

Deno.test("One test cannot both strip and preserve", () => {
  assertEquals(xslt(`<xsl:preserve-space elements="a"/><xsl:strip-space elements="b a"/>`, DOC), "XTSE0270");
});
