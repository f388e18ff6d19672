import { assertEquals, assertThrows } from "@std/assert";
import { transform, XsltError } from "../../mod.ts";
import { BROWSER_LIBXSLT } from "../../src/model/dialect.ts";

function run(content, output, options = {}) {
  const xslt = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:output ${output} omit-xml-declaration="yes"/><xsl:template match="/" name="t">${content}</xsl:template>
  </xsl:stylesheet>`;
  return transform(xslt, "<a/>", { dialect: "libxslt", ...options }).output;
}

Deno.test("libxslt indents XML by two spaces, and nowhere under an element that has text", () => {
  assertEquals(
    run(`<xsl:comment>c</xsl:comment><a><b><c/></b><d><e><f/></e>x</d><g><h/></g></a>`, `indent="yes"`),
    "<!--c-->\n<a>\n  <b>\n    <c/>\n  </b>\n  <d><e><f/></e>x</d>\n  <g>\n    <h/>\n  </g>\n</a>\n",
  );
});

Deno.test("libxslt breaks HTML around the blocks of HTML 4 that have several children", () => {
  assertEquals(
    run(`<div><ul><li>a</li></ul><p><b/><br/><b/></p><section><i/><i/></section><hr/>x</div>`, `method="html"`),
    "<div>\n<ul><li>a</li></ul>\n<p><b></b><br><b></b></p>\n<section><i></i><i></i></section><hr>x</div>\n",
  );
});

Deno.test("output that waits to be indented counts against the limit", () => {
  const endless = `<xsl:text>0123456789</xsl:text><xsl:call-template name="t"/>`;
  assertThrows(() => run(endless, `indent="yes"`, { limits: { outputBytes: 1000 } }), XsltError, "outputBytes");
});

Deno.test("a browser's libxslt adds meta charset, or corrects the meta that is there", () => {
  const head = (content) => run(`<html><head>${content}</head></html>`, `indent="no"`, { dialect: BROWSER_LIBXSLT });
  assertEquals(head("<title/>"), `<html><head><meta charset="UTF-8"><title></title></head></html>`);
  assertEquals(head(`<title/><meta charset="x"/>`), `<html><head><title></title><meta charset="UTF-8"></head></html>`);
});

Deno.test("libxslt chooses the doctype of HTML by its version", () => {
  const doctype = (output) => run("<html/>", `indent="no" ${output}`).replace("<html></html>", "");
  assertEquals(doctype(""), "");
  assertEquals(doctype(`version="5"`), "<!DOCTYPE html>\n");
  assertEquals(doctype(`version="3.2"`), `<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 3.2//EN">\n`);
  assertEquals(doctype(`version="1.0"`), "");
  assertEquals(doctype(`version="1.0" method="html"`), doctype(`method="html"`));
});
