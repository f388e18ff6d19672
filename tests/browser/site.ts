/** What the browser is served: the harness, the script file, the examples, and the files that the cases load. */
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { examples } from "../../tools/browser/examples.ts";
import { output, root, sheet, value } from "./stylesheets.js";

const XHTML = `xmlns="http://www.w3.org/1999/xhtml"`;
const SCRIPT = `<script ${XHTML} src="/jute.browser.js"/>`;
const HTML = output("html", `indent="no"`);

const instruction = (href, more = "") => `<?xml-stylesheet type="text/xsl" href="${href}" ${more}?>`;
const page = (prolog, content = "") => `${prolog}<a>${SCRIPT}<b>é &amp; 😀</b>${content}</a>`;
const redirect = (location) => () => new Response(null, { status: 302, headers: { location } });
const withHeaders = (body, headers) => () => new Response(body, { headers });

const SCRIPTS = `<script src="first.js"/><script src="deferred.js" defer="defer"/><script src="slow.js"/>
  <script src="missing.js"/><script type="text/plain" src="slow.js"/><script>events.push("inline")</script>`;

const LIBRARY = {
  "/lib/imported.xsl": sheet(
    `<xsl:include href="deep/included.xsl"/><xsl:template match="i">[${value("concat(., $mark)")}]</xsl:template>`,
  ),
  "/lib/deep/included.xsl": sheet(
    `<xsl:variable name="mark" select="'!'"/><xsl:template name="deep">${
      value("document('../data.xml')")
    }</xsl:template>`,
  ),
  "/lib/text.xsl": sheet(output("text")),
  "/lib/main.xsl": root(
    `<r><xsl:call-template name="deep"/>${value("name(document('')/*)")}${value("document(/a/@href)")}</r>`,
    `<xsl:import href="imported.xsl"/>`,
  ),
  "/lib/deep/source.xml": `<a href="../data.xml"/>`,
  "/lib/data.xml": "<d>dätä</d>",
  "/lib/latin.xml": Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?><d>é</d>`, "latin1"),
  "/lib/utf16.xml": Buffer.from(`\uFEFF<?xml version="1.0" encoding="UTF-16"?><d>ü€</d>`, "utf16le"),
  "/lib/marked.xml": "\uFEFF<d>ñ</d>",
  "/moved.xml": redirect("/lib/data.xml"),
};

const PAGES = {
  "/pages/html.xml": page(`<?xml-stylesheet type="text/css" href="none.css"?>${instruction("html.xsl?a&amp;b")}`),
  "/pages/alternate.xml": page(instruction("html.xsl", `alternate="yes" title="t"`) + instruction("text.xsl")),
  "/pages/documents.xml": page(instruction("../lib/documents.xsl"), `<c href="../lib/data.xml"/>`),
  "/pages/html.xsl": root(
    `<html><head><title>T</title></head><body onload="events.push('onload')"><p>${value("//b")}</p>${SCRIPTS}<script>
      document.write("&lt;i>written&lt;/i>");
      document.body.appendChild(document.createElement("div")).innerHTML = "a&lt;br>b";
      events.push(typeof XSLTProcessor);
    </script></body></html>`,
    output("html", `encoding="ISO-8859-1"`),
  ),
  "/pages/xhtml.xml": page(instruction("xhtml.xsl")),
  "/pages/xhtml.xsl": root(
    `<html ${XHTML}><body onload="events.push('onload')"><p>${value("//b")}</p>${SCRIPTS}</body></html>`,
  ),
  "/pages/latin.xml": page(instruction("latin.xsl")),
  "/pages/latin.xsl": root(
    `<html><body><script src="latin.js"/></body></html>`,
    output("html", `encoding="ISO-8859-1"`),
  ),
  "/pages/latin-xhtml.xml": page(instruction("latin-xhtml.xsl")),
  "/pages/latin-xhtml.xsl": root(
    `<html ${XHTML}><body><script src="latin.js"/></body></html>`,
    output("xml", `encoding="ISO-8859-1"`),
  ),
  "/pages/latin.js": withHeaders(Buffer.from(`word = "Straße"`, "latin1"), { "content-type": "text/javascript" }),
  "/pages/text.xml": page(instruction("text.xsl")),
  "/pages/text.xsl": root(value("//b"), output("text")),
  "/pages/embedded.xml": page(
    `<!DOCTYPE a [<!ATTLIST xsl:stylesheet id ID #IMPLIED>]>${instruction("#s")}`,
    root(`<html><body>${value("//b")}</body></html>`, HTML, `id="s"`),
  ),
  "/pages/copy.xml": page(instruction("copy.xsl")),
  "/pages/copy.xsl": root(
    `<copied><xsl:copy-of select="a/*"/></copied>`,
  ),
  "/pages/policy.xml": withHeaders(page(instruction("policy.xsl")), {
    "content-type": "application/xml",
    "content-security-policy": "script-src 'self'",
  }),
  "/pages/policy.xsl": root(`<html><body><p>${value("//b")}</p>${SCRIPTS}</body></html>`, HTML),
  "/pages/broken.xml": page(instruction("missing.xsl")),
  "/pages/first.js": `events = ["first"];
    document.addEventListener("DOMContentLoaded", () => events.push("DOMContentLoaded"));
    addEventListener("load", () => events.push("load"));`,
  "/pages/deferred.js": `events.push("deferred")`,
  "/pages/slow.js": async () => {
    await new Promise((resolve) => setTimeout(resolve, 100));
    return new Response(`events.push("slow")`, { headers: { "content-type": "text/javascript" } });
  },
};

function documentsFrom(otherOrigin) {
  const uris = [
    "data.xml",
    "latin.xml",
    "utf16.xml",
    "marked.xml",
    "/moved.xml",
    "missing.xml",
    "/away.xml",
    `${otherOrigin}/data.xml`,
  ];
  const paragraphs = [...uris.map((uri) => `'${uri}'`), "//c/@href"].map((uri) =>
    `<p>${value(`document(${uri})`)}</p>`
  );
  return root(
    `<html><body>${paragraphs.join("")}<xsl:call-template name="deep"/></body></html>`,
    `<xsl:import href="imported.xsl"/>${HTML}`,
  );
}

/** A second origin, which would let any page read it. */
export const OTHER_SITE = {
  "/data.xml": withHeaders("<d>other</d>", { "access-control-allow-origin": "*" }),
  "/other.xsl": withHeaders(sheet(""), { "access-control-allow-origin": "*", "content-type": "text/xsl" }),
};

export function testSite(script: string, otherOrigin: string) {
  const modules = ["harness", "stylesheets", "scenarios", "pages", "jute_only"]
    .map((name) => [`/${name}.js`, readFileSync(new URL(`${name}.js`, import.meta.url), "utf8")]);
  return {
    "/index.html": `<!DOCTYPE html><body><script>OTHER_ORIGIN = "${otherOrigin}"</script>
      <script src="jute.browser.js"></script><script type="module" src="harness.js"></script>`,
    "/jute.browser.js": script,
    "/away.xml": redirect(`${otherOrigin}/data.xml`),
    ...Object.fromEntries(modules),
    ...examples(script, "/examples"),
    "/lib/documents.xsl": documentsFrom(otherOrigin),
    ...LIBRARY,
    ...PAGES,
  };
}
