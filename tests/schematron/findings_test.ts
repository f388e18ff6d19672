import { assertEquals, assertThrows } from "@std/assert";
import { compileSchema, compileSchematron, compileSchematronAsync, parseXml, XsltError } from "../../mod.ts";
import { messages, rule, say, SCH, schema } from "./support.ts";

const ORDER = schema(`<title>Orders</title><ns prefix="o" uri="urn:o"/>
  <pattern id="lines"><rule context="line" id="line"><let name="price" value="number(@price)"/>
    <assert id="L1" flag="fatal" test="$price > 0" subject="@price" diagnostics="hint" properties="sku"
      >The <name/> costs <emph><value-of select="$price"/></emph> &amp; so is wrong.</assert>
  </rule></pattern>
  <diagnostics><diagnostic id="hint" xml:lang="de">Preis <value-of select="$price"/></diagnostic></diagnostics>
  <properties><property id="sku" role="key"><xsl:copy-of select="sku"/></property></properties>`);
const XML = `<order>\n  <line price="1"/>\n  <line price="-2"><sku>A7</sku></line>\n</order>`;

Deno.test("a finding has the assertion, its texts, and the place of its subject", () => {
  const { valid, findings } = compileSchematron(ORDER).validate(XML, { baseUri: "file:///order.xml" });
  assertEquals(JSON.parse(JSON.stringify({ valid, findings })), {
    valid: false,
    findings: [{
      kind: "assert",
      id: "L1",
      flag: "fatal",
      severity: "error",
      test: "$price > 0",
      description: "The line costs -2 & so is wrong.",
      diagnostics: [{ id: "hint", text: "Preis -2", language: "de" }],
      properties: [{ id: "sku", text: "A7", role: "key" }],
      path: "/order/line[2]/@price",
      module: "file:///order.xml",
      line: 3,
      column: 9,
    }],
  });
  assertEquals(findings[0].node.stringValue, "-2");
});

Deno.test("the report in SVRL has each fired rule and finding under its pattern", () => {
  const bytes = new TextEncoder().encode(XML);
  const result = compileSchematron(ORDER).validate(bytes);
  bytes.fill(32);
  assertEquals(
    result.svrl().replaceAll("svrl:", ""),
    `<?xml version="1.0" encoding="UTF-8"?>
<schematron-output xmlns:svrl="http://purl.oclc.org/dsdl/svrl" title="Orders" phase="#ALL">
  <ns-prefix-in-attribute-values prefix="o" uri="urn:o"/>
  <active-pattern id="lines"/>
  <fired-rule id="line" context="line"/>
  <fired-rule id="line" context="line"/>
  <failed-assert id="L1" flag="fatal" location="/Q{}order[1]/Q{}line[2]/@price" test="$price &gt; 0">
    <diagnostic-reference diagnostic="hint"><text xml:lang="de">Preis -2</text></diagnostic-reference>
    <property-reference property="sku" role="key"><text><sku>A7</sku></text></property-reference>
    <text>The line costs <emph>-2</emph> &amp; so is wrong.</text>
  </failed-assert>
</schematron-output>
`,
  );
});

Deno.test("the severity comes from the first label that names one, and only an error makes a document invalid", () => {
  const outcome = (labels: string, ruleLabels = "") => {
    const sch = schema(`<pattern><rule context="a" ${ruleLabels}><let name="v" value="'info'"/>
      <assert test="false()" ${labels}/></rule></pattern>`);
    const { valid, findings } = compileSchematron(sch).validate("<a/>");
    return `${findings[0].severity} ${valid}`;
  };
  assertEquals(outcome(""), "error false");
  assertEquals(outcome(`severity="info" flag="fatal"`), "info true");
  assertEquals(outcome(`flag="totals" role="WARN"`), "warning true");
  assertEquals(outcome(`flag="fatal" role="warning"`, `role="info"`), "error false");
  assertEquals(outcome(`role="totals"`, `role="warning"`), "warning true");
  assertEquals([outcome(`severity="$v"`), outcome(`role="{$v}rmation"`)], ["info true", "info true"]);
});

Deno.test("a message keeps the space between its values, and may have XSLT and foreign markup in it", () => {
  const message = `<name/> <value-of select="1"/><b xmlns="urn:b"><name ${SCH}/></b>
    <xsl:variable name="v" select="'!'"/><xsl:for-each select="@*"><name/><emph><value-of select="$v"/></emph></xsl:for-each>`;
  assertEquals(messages(schema(rule("a", `<report test="1">${message}</report>`)), `<a x="" y=""/>`), ["a 1ax!y!"]);
});

Deno.test("a parsed element is checked with all under it, and a typed document as if it had no types", () => {
  const rules = compileSchematron(schema(rule("*", say("name(), data(.) instance of xs:untypedAtomic"))));
  const descriptions = (source: object) => rules.validate(source).findings.map((it) => `${it.description} ${it.line}`);
  assertEquals(descriptions(parseXml("<a><b/>\n<c><d/></c></a>").children[0].children[2]), ["c true 2", "d true 2"]);
  const xsd = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>`;
  assertEquals(descriptions(compileSchema(xsd).validate("\n<n>1</n>").document!), ["n true 2"]);
});

Deno.test("what is not a well-formed document is an error", () => {
  const rules = compileSchematron(ORDER);
  assertThrows(() => rules.validate("<a>"), XsltError, "FODC0002");
  assertThrows(() => rules.validate(new Response("<a/>")), TypeError, "use validateAsync");
});

Deno.test("the asynchronous forms wait for includes, and for what contexts, tests and messages read", async () => {
  const content = `<let name="v" value="doc('v.xml')"/><pattern ${SCH}><rule context="a[doc('c.xml')]">
    <report test="doc('t.xml')"><value-of select="doc('m.xml'), $v"/></report></rule></pattern>
    <pattern documents="'d.xml'"><rule context="/">${say(".")}</rule></pattern>`;
  const asked: string[] = [];
  const resolver = (uri: string) => {
    const name = uri.slice("file:///".length);
    asked.push(name);
    return Promise.resolve(name === "part.sch" ? schema(content) : `<x>${name}</x>`);
  };
  const options = { baseUri: "file:///main.sch", resolver };
  const rules = await compileSchematronAsync(new Response(schema(`<include href="part.sch"/>`)), options);
  const { findings } = await rules.validateAsync(new Response("<a/>"), { baseUri: "file:///a.xml" });
  assertEquals(findings.map(({ description }) => description), ["m.xml v.xml", "d.xml"]);
  assertEquals(asked.sort(), ["c.xml", "d.xml", "m.xml", "part.sch", "t.xml", "v.xml"]);
});
