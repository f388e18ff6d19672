import { assertEquals } from "@std/assert";
import { assertOutput, output } from "./support.ts";

const HTML = { method: "html", indent: "no" };
const XHTML = { method: "xhtml", indent: "no" };
const NS = 'xmlns="http://www.w3.org/1999/xhtml"';
const SVG = "http://www.w3.org/2000/svg";
const META = '<meta http-equiv="Content-Type" content="text/html; charset=UTF-8">';

Deno.test("the html method writes elements as HTML has them", () =>
  assertOutput(HTML, {
    "<html><p/><BR/><wbr/></html>": "<!DOCTYPE html><html><p></p><BR><wbr></html>",
    "<p>&lt;\u00A0</p><script a='&amp;'>1 &lt; 2</script>": '<p>&lt;&nbsp;</p><script a="&amp;">1 < 2</script>',
    '<x:br xmlns:x="u"/><?p v?>': '<x:br xmlns:x="u"/><?p v>',
    "<?p >?>": "SERE0015",
    [`<s:svg xmlns:s="${SVG}"><s:g s:a="1"/><p/></s:svg>`]:
      `<svg xmlns="${SVG}"><g xmlns:s="${SVG}" s:a="1"/><p xmlns=""></p></svg>`,
  }));

Deno.test("the html method writes attributes as HTML has them", () => {
  assertOutput(HTML, {
    '<input checked="CHECKED" disabled="no" value="é"/>': '<input checked disabled="no" value="é">',
    '<a href="e\u0301 ?&amp;" title="é&lt;&amp;{"/>': '<a href="%C3%A9 ?&amp;" title="é<&{"></a>',
    '<a href="é"/><p href="é"/>': '<a href="%C3%A9"></a><p href="é"></p>',
  });
  assertEquals(output('<a href="é"/>', { ...HTML, "escape-uri-attributes": "no" }), '<a href="é"></a>');
});

Deno.test("HTML 4 has its own doctype, empty elements and characters", () => {
  assertOutput({ ...HTML, version: "4.01" }, { "<html><wbr/></html>": "<html><wbr></wbr></html>", "\x85": "SERE0014" });
  assertEquals(output("<p/>", { ...HTML, "doctype-public": "p" }), '<!DOCTYPE html\n  PUBLIC "p">\n<p></p>');
  assertEquals(output("<p/>", { ...HTML, version: "6" }), "SESU0013");
});

Deno.test("the content type replaces the one in head", () => {
  const head = '<head a="1"><meta content="x" http-equiv=" content-type "/><meta name="n"/></head>';
  assertEquals(output(head, HTML), `<head a="1">${META}<meta name="n"></head>`);
  assertEquals(output("<head/>", HTML), `<head>${META}</head>`);
  assertEquals(output("<head/>", { ...HTML, "include-content-type": "no" }), "<head></head>");
});

Deno.test("HTML is indented by default, but not next to inline elements", () =>
  assertOutput({ method: "html" }, {
    "<div><p><b>x</b><i>y</i></p><pre><p/></pre></div>":
      "<div>\n   <p><b>x</b><i>y</i></p>\n   <pre><p></p></pre>\n</div>",
  }));

Deno.test("the xhtml method minimizes only what is expected to be empty", () => {
  assertOutput(XHTML, {
    [`<p ${NS}><br/><b/><script>&lt;</script></p>`]: `<p ${NS}><br /><b></b><script>&lt;</script></p>`,
    [`<input ${NS} checked="checked"/>`]: `<input ${NS} checked="checked" />`,
  });
  assertEquals(output("<html><br/></html>", { ...XHTML, "html-version": "5" }), "<!DOCTYPE html><html><br/></html>");
});

Deno.test("the first element chooses the default method", () =>
  assertOutput({ indent: "no" }, {
    " <?p?><HTML><br/></HTML>": " <?p><!DOCTYPE html><HTML><br></HTML>",
    "x<html><br/></html>": "x<html><br/></html>",
    [`<html ${NS}><br/></html>`]: `<html ${NS}><br /></html>`,
    "<!--c-->": "<!--c-->",
  }));

Deno.test("the text of a comment cannot end it in HTML", () => {
  const xml = "<p><!--><b>--><!---><b>--><!--a>--></p>";
  assertEquals(output(xml, { method: "html", indent: "no" }), "<p><!-- ><b>--><!-- -><b>--><!--a>--></p>");
});
