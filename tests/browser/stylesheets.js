// Stylesheets with their sources. Each is run to a document, to a fragment of an HTML one, and to one of an XML one.
export const XSL = `xmlns:xsl="http://www.w3.org/1999/XSL/Transform"`;
export const sheet = (body, more = "") => `<xsl:stylesheet version="1.0" ${XSL} ${more}>${body}</xsl:stylesheet>`;
export const root = (content, top = "", more) => sheet(`${top}<xsl:template match="/">${content}</xsl:template>`, more);
export const value = (xpath) => `<xsl:value-of select="${xpath}"/>`;
export const output = (method, more = "") => `<xsl:output method="${method}" ${more}/>`;

const HTML = output("html", `indent="no"`);
const XML = output("xml");
const TEXT = output("text");
const PAGE = `<html><head><title>T</title></head><body class="b"><h1>A</h1><p>B<br/>C</p></body></html>`;
const WORDS = `<a>${
  ["b", "Z", "é", "A", "a", "ä", "B", "e", "z", "10", "9", "_x", "a b", "ab", "f"].map((w) => `<w>${w}</w>`).join("")
}</a>`;
const ELEMENTS =
  `a abbr acronym address applet area article aside audio b base basefont bdi bdo bgsound big blockquote br
  button canvas caption center cite code col colgroup data datalist dd del details dfn dialog dir div dl dt em embed
  fieldset figcaption figure font footer form frame h1 h2 h3 h4 h5 h6 header hgroup hr i iframe img input ins isindex kbd
  keygen label legend li link main map mark menu meta meter nav noembed noframes noscript object ol optgroup option output
  p param picture pre progress q rp rt ruby s samp script section select small source span strike strong style sub summary
  sup table tbody td template textarea tfoot th thead time title tr track tt u ul var video wbr xmp`.split(/\s+/);
const ITEMS = `<a><i g="x" n="10">one</i><i g="y" n="9">two</i><i g="x" n="1.5">three</i></a>`;
const values = (...xpaths) => root(`<r>${xpaths.map(value).join("|")}</r>`);
const sorted = (attributes) =>
  root(`<r><xsl:for-each select="//w"><xsl:sort ${attributes}/>${value(".")},</xsl:for-each></r>`);
const unescaped = (text) => `<xsl:text disable-output-escaping="yes">${text.replaceAll("<", "&lt;")}</xsl:text>`;
const IDENTITY =
  `<xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>`;

export const STYLESHEETS = {
  "html: a page without a doctype is in quirks mode": [root(PAGE, HTML)],
  "html: indented by default": [root(PAGE, output("html"))],
  "html: chosen by the first element": [root(`<xsl:comment>c</xsl:comment>${PAGE}`)],
  "html: chosen by HTML in capitals": [root(`<HTML><BODY><P>a</P></BODY></HTML>`)],
  "html: chosen despite a media type": [
    root(`<html><body>a</body></html>`, `<xsl:output media-type="text/x-page" indent="no"/>`),
  ],
  "html: the legacy doctype": [root(PAGE, output("html", `indent="no" doctype-system="about:legacy-compat"`))],
  "html: a meta with another encoding": [
    root(
      `<html><head><title/><meta http-equiv="content-type" content="text/html; charset=koi8-r" id="m"/></head></html>`,
    ),
  ],
  "html: an empty head, and one that is not the page's": [root(`<html><head/><body><head/></body></html>`)],
  "html: a head alone": [root(`<head><title>T</title></head>`, output("html"))],
  "html: indented with the elements of HTML5": [
    root(
      `<div><section><h2>a</h2><nav><a/><a/></nav><p>b</p></section><hr/><noscript><i/><i/></noscript><script/><video><source/><track/></video><p><b/><br/><i/></p><ul><xsl:text> </xsl:text><li/><xsl:text> </xsl:text></ul><xsl:comment>c</xsl:comment></div><div/>`,
      output("html"),
    ),
  ],
  "html: every element, indented": [
    root(ELEMENTS.map((name) => `<div><${name}/><${name}/></div>`).join(""), output("html")),
  ],
  "html: a final line break": [root(`<p/>a<xsl:text>&#10;</xsl:text>`, output("html"))],
  ...Object.fromEntries(
    [`version="4.0"`, `version="4.01"`, `version="3.2"`, `version="5.0"`, `doctype-public=""`, `doctype-system=""`]
      .map((attribute) => [`html: the doctype for ${attribute}`, [root("<p>a</p>", output("html", attribute))]]),
  ),
  "html: characters that the encoding lacks": [
    root(`<div><script>"é"</script><xsl:comment>€</xsl:comment></div>`, output("html", `encoding="us-ascii"`)),
  ],
  "html: a public doctype": [root(PAGE, output("html", `indent="no" doctype-public="-//W3C//DTD HTML 4.01//EN"`))],
  "html: version 5": [root(PAGE, output("html", `indent="no" version="5"`))],
  "html: a doctype written as text": [root(unescaped("<!DOCTYPE html>") + PAGE, HTML)],
  "html: several roots": [root(`a<p>b</p><p>c</p>`, HTML)],
  "html: nothing": [root(``, HTML)],
  "html: rows without a table": [root(`<tr><td>a</td></tr>`, HTML)],
  "html: a table gains its tbody": [root(`<table><tr><td>a</td></tr></table>`, HTML)],
  "html: lists, tables and forms, indented": [
    root(
      `<div><ul><li>a</li><li><b>b</b></li></ul><table><tr><td>a</td><td/></tr></table><form><input/><select><option>a</option><option>b</option></select></form><pre><b>a</b><i>b</i></pre></div>`,
      output("html"),
    ),
  ],
  "html: unescaped markup": [
    root(`<div><xsl:value-of select="." disable-output-escaping="yes"/></div>`, HTML),
    "<a>&lt;b>x&lt;/b> &amp;nbsp;</a>",
  ],
  "html: script and style are not escaped": [
    root(`<div><style>a > b {}</style><script>1 &lt; 2 &amp;&amp; 3</script></div>`, HTML),
  ],
  "html: boolean attributes and URIs": [
    root(`<p><input checked="checked" disabled=""/><a href="a b/é?x=1&amp;y=2" title="é &lt; &quot;">l</a></p>`, HTML),
  ],
  "html: svg and template": [
    root(
      `<div><svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><circle r="1"/><g/></svg><template><i>a</i></template></div>`,
      HTML,
    ),
  ],
  "html: a legacy encoding": [
    root(`<html><head/><body>é€😀</body></html>`, output("html", `indent="no" encoding="ISO-8859-1"`)),
  ],
  "html: a meta of its own": [
    root(`<html><head><meta http-equiv="Content-Type" content="text/html; charset=utf-8"/></head></html>`, HTML),
  ],
  "html: a meta charset of its own": [root(`<html><head><meta charset="utf-8"/></head></html>`, HTML)],
  "html: comments and instructions": [
    root(
      `<p><xsl:comment>c</xsl:comment><xsl:processing-instruction name="p">d</xsl:processing-instruction></p>`,
      HTML,
    ),
  ],
  "html: XHTML elements": [
    root(`<html xmlns="http://www.w3.org/1999/xhtml"><body><p>a<br/>b</p><div/></body></html>`, HTML),
  ],
  "xml: one root": [root(`<r a="1"><B>x</B><c/></r>`, XML)],
  "xml: by default": [root(`<r><b>x</b></r>`)],
  "xml: XHTML by default": [
    root(`<html xmlns="http://www.w3.org/1999/xhtml"><head><title>T</title></head><body><p>a</p></body></html>`),
  ],
  "xml: XHTML with a doctype": [
    root(
      `<html xmlns="http://www.w3.org/1999/xhtml"><body><p>a</p></body></html>`,
      output("xml", `doctype-system="about:legacy-compat"`),
    ),
  ],
  "xml: indented": [root(`<r><b><c/></b><d>x<e/></d></r>`, output("xml", `indent="yes"`))],
  "xml: XHTML 1.0": [
    root(
      `<html xmlns="http://www.w3.org/1999/xhtml"><head><title>T</title></head><body><p><a/><br/></p></body></html>`,
      output(
        "xml",
        `indent="yes" doctype-public="-//W3C//DTD XHTML 1.0 Strict//EN" doctype-system="http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd"`,
      ),
    ),
  ],
  "xml: the xhtml method": [root(`<p>a</p>`, output("xhtml"))],
  "xml: namespaces": [root(`<r xmlns="urn:d" p:a="1"><p:b/><c xmlns=""/></r>`, XML, `xmlns:p="urn:p" xmlns:u="urn:u"`)],
  "xml: SVG": [
    root(
      `<svg xmlns="http://www.w3.org/2000/svg"><rect width="{count(//i)}"/></svg>`,
      output("xml", `media-type="image/svg+xml"`),
    ),
    ITEMS,
  ],
  "xml: CDATA sections": [root(`<r><c>a &lt; b</c></r>`, output("xml", `cdata-section-elements="c"`))],
  "xml: standalone, in UTF-16": [root(`<r>é</r>`, output("xml", `standalone="yes" encoding="UTF-16"`))],
  "xml: several roots": [root(`<b/><c/>`, XML)],
  "xml: only text": [root(`a &lt; b`, XML)],
  "xml: nothing": [root(``, XML)],
  "xml: unescaped markup that is not well-formed": [root(`<r>${unescaped("<b>")}</r>`, XML)],
  "xml: a copy": [
    sheet(XML + IDENTITY),
    `<a xmlns:p="urn:p" p:b="&#10;&#9;" xml:lang="en"> <!--c--><?p d?><![CDATA[<]]>&#13;😀</a>`,
  ],
  "xml: a copy of the prolog": [
    sheet(XML + IDENTITY),
    `<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE a [<!ENTITY e "x">]><?p d?><!--c--><a>&e;</a><!--e-->`,
  ],
  "text: markup stays text": [root(`a &lt;b> &amp;amp;<c>d</c>`, TEXT)],
  "text: characters that the encoding lacks": [root("é€", output("text", `encoding="us-ascii"`))],
  "text: line breaks": [root(`<xsl:text>&#10;a&#10;&#10;</xsl:text>`, TEXT)],
  "text: nothing": [root(``, TEXT)],
  "sort: by locale": [sorted(""), WORDS],
  "sort: descending": [sorted(`order="descending"`), WORDS],
  "sort: in Swedish": [sorted(`lang="sv"`), WORDS],
  "sort: capitals first": [sorted(`case-order="upper-first"`), WORDS],
  "sort: small letters first": [sorted(`case-order="lower-first"`), WORDS],
  "sort: numbers": [sorted(`data-type="number"`), WORDS],
  "XSLT 1.0: numbers as text": [
    values("1750000 * 1", "1 div 3", "0.1 + 0.2", "1 div 0", "-0", "sum(//@n)", "round(2.5)"),
    ITEMS,
  ],
  "XSLT 1.0: format-number": [
    values("format-number(80, '#.##')", "format-number(1234.565, '#,##0.00')", "format-number(0.5, '0%')"),
  ],
  "XSLT 1.0: the first of several nodes": [values("//i", "concat(//i, '!')", "//@n > 9", "'10' > '9'"), ITEMS],
  "XSLT 1.0: whatever version is declared": [values("//i").replace("1.0", "2.0"), ITEMS],
  "XSLT 1.0: keys and numbering": [
    root(
      `<r><xsl:for-each select="//i[generate-id() = generate-id(key('g', @g))]"><xsl:number format="i."/>${
        value("count(key('g', @g))")
      }</xsl:for-each></r>`,
      `<xsl:key name="g" match="i" use="@g"/>`,
    ),
    ITEMS,
  ],
  "XSLT 1.0: stripped space": [
    root(`<r>${value("count(//text())")}</r>`, `<xsl:strip-space elements="a"/>`),
    "<a> <b> </b> </a>",
  ],
  "XSLT 1.0: node-set": [
    root(
      `<xsl:variable name="v"><b/><b/></xsl:variable><r>${value("count(e:node-set($v)/b)")}</r>`,
      "",
      `xmlns:e="http://exslt.org/common" exclude-result-prefixes="e"`,
    ),
  ],
  "XSLT 1.0: a literal result element": [`<p xsl:version="1.0" ${XSL}>${value("count(//i)")}</p>`, ITEMS],
  "loading: import and include": [
    root(
      `<r><xsl:apply-templates select="//i"/></r>`,
      `<xsl:import href="lib/imported.xsl"/>`,
    ),
    ITEMS,
  ],
  "loading: the method of an import": [root(`<p>a</p>`, `<xsl:import href="lib/text.xsl"/>`)],
  "loading: a method of its own over an import": [root(`<p>a</p>`, `<xsl:import href="lib/text.xsl"/>${XML}`)],
  "loading: a missing document": [values("count(document('missing.xml'))")],
  "failure: a missing import": [root(`<r/>`, `<xsl:import href="missing.xsl"/>`)],
  "failure: bad XPath": [values("1 +")],
  "failure: an unknown variable": [values("$nothing")],
  "failure: an unknown function": [values("nothing()")],
  "failure: a terminating message": [root(`<r><xsl:message terminate="yes">stop</xsl:message></r>`)],
  "failure: not a stylesheet": ["<r/>"],
  "failure: endless recursion": [
    sheet(`<xsl:template match="/" name="t"><r><xsl:call-template name="t"/></r></xsl:template>`),
  ],
};
