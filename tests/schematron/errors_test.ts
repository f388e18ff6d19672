import { assert, assertEquals, assertThrows } from "@std/assert";
import { compileSchematron, XsltError } from "../../mod.ts";
import { damaged, randomBelow } from "../validation/xsd/damage.ts";
import { beside, faults, messages, rule, say, SCH, schema } from "./support.ts";

Deno.test("one compilation reports the faults of all expressions, each at its place in its own file", () => {
  const part = `<pattern ${SCH}>\n<rule context="a[">${say("1")}</rule></pattern>`;
  const sch = schema(`${rule("a", `\n<assert test="$none"/>\n<report test="p:b"/>`)}<include href="part.sch"/>`, "");
  assertEquals(faults(sch, { "part.sch": part }).map((fault) => fault.split(" ")[0]), [
    "main.sch:3:15",
    "main.sch:4:15",
    "part.sch:2:18",
  ]);
});

Deno.test("a fault in the value of a parameter points into that value", () => {
  const sch = schema(`<pattern abstract="true" id="p"><rule context="a">
<assert test="1 = $n"/>
<assert test="$ok and $none"/></rule></pattern><pattern is-a="p">
<param name="n" value="2 + nope()"/><param name="ok" value="true() or false()"/></pattern>`);
  assertEquals(faults(sch).map((fault) => fault.split(" ")[0]), ["main.sch:5:28", "main.sch:4:23"]);
});

const FAULTS: [sch: string, description: string][] = [
  [schema(rule("a", `<asert test="1"/>`)), `asert is not a Schematron element. Did you mean "assert"?`],
  [schema(`<pattern><assert test="1"/></pattern>`), "assert is not allowed in pattern"],
  [schema(rule("a", `<assert xmlns="" test="1"/>`)), "assert is in no namespace"],
  [schema(rule("a", "<assert/>")), "assert needs the attribute test"],
  [schema("<pattern><rule/></pattern>"), "rule needs the attribute context"],
  [schema(`<let name="v" value="1"/><let name="v" value="2"/>`), "$v is already declared at line 2, in the same place"],
  [schema(`<let name="v" value="1"><a/></let>`), "let cannot have both a value and content"],
  [schema(`<pattern is-a="p"/>`), `There is no pattern with abstract="true" and the id "p"`],
  [
    schema(`<pattern abstract="true" id="p"><param name="a"/></pattern><pattern is-a="p"/>`),
    "The pattern needs a param named a",
  ],
  [
    schema(
      `<pattern><rule abstract="true" id="r"><extends rule="r"/></rule><rule context="a"><extends rule="r"/></rule></pattern>`,
    ),
    "The rule r extends itself",
  ],
  [schema(`<include href="main.sch"/>`), `"main.sch" includes itself`],
  [schema(`<include href="none.sch"/>`), "Cannot find file:///rules/none.sch"],
  [schema(`<include href="#none"/>`), `There is no element with the id "none" in file:///rules/main.sch`],
  [schema("", `defaultPhase="p"`), `The rules have no phase "p". Choose from #ALL`],
  [schema("", `queryBinding="stx"`), `The query binding "stx" is not supported`],
  [`<schema xmlns="http://www.ascc.net/xml/schematron"/>`, "This is Schematron 1.5"],
  [`<pattern ${SCH}/>`, "Compile the schema that includes this file"],
];

Deno.test("a fault in the structure of a schema is a located error", () => {
  for (const [sch, description] of FAULTS) {
    const found = faults(sch);
    assert(found.length === 1 && /^main\.sch:\d+:\d+ /.test(found[0]) && found[0].includes(description), `${found}`);
  }
});

Deno.test("what has no effect gets a warning, and a phase that lacks a pattern fails when it is chosen", () => {
  const warnings: string[] = [];
  const sch = schema(`<phase id="p"><active pattern="none"/></phase>
    ${rule("a", `<assert test="1" flags="x" diagnostics="d"/><xsl:message/>`)}`);
  const rules = compileSchematron(sch, { onWarning: ({ description }) => warnings.push(description) });
  assertEquals(warnings, [
    `assert has no attribute flags, so it is ignored. Did you mean "flag"?`,
    "xsl:message is ignored in a rule. Of XSLT's elements, only xsl:variable counts there",
    `There is no diagnostic "d", so it is left out`,
    `There is no pattern "none", so the phase p cannot be used`,
  ]);
  assertThrows(() => rules.validate("<a/>", { phase: "p" }), XsltError, `The phase p needs the pattern "none"`);
});

Deno.test("rules that could check nothing get a warning", () => {
  const warnings: string[] = [];
  const sch = schema(`<x:draft xmlns:x="urn:x">${rule("a", say("1"))}</x:draft>`);
  compileSchematron(sch, { onWarning: ({ description }) => warnings.push(description) });
  assertEquals(warnings, [
    "rule is ignored, because it is inside x:draft",
    "The schema has no pattern to apply, so every document is valid",
  ]);
});

Deno.test("rules that miss the default namespace of a document get a warning that shows the way out", () => {
  const warnings: string[] = [];
  const rules = compileSchematron(schema(rule("a/b", say("1"))), { onWarning: (it) => warnings.push(it.description) });
  for (const xml of ["<a/>", "<b/>", `<c xmlns="urn:d"/>`, `<a xmlns="urn:d"><b/></a>`]) rules.validate(xml);
  assertEquals(warnings, [
    "No rule has fired. This one is for b in no namespace, but the document has it in urn:d. " +
    `Declare a prefix with <ns prefix="p" uri="urn:d"/>, and write p:b`,
  ]);
});

Deno.test("a dynamic error has its place in the rules, and names the rule and the node", () => {
  const sch = schema(rule("b", `\n<assert test="xs:integer(.) > 0"/>`));
  const error = assertThrows(() => messages(sch, "<a><b>1</b>\n<b>x</b></a>", beside()), XsltError);
  assertEquals([error.code, error.module, error.line], ["FORG0001", "file:///rules/main.sch", 3]);
  assert(error.description.endsWith(`. The rule context="b" was checking /a/b[2] (line 2)`), error.description);
  assertEquals(error.calls.map(({ name, node }) => [name, node]), [[`rule context="b"`, "/a/b[2]"]]);
});

Deno.test("the limit on time holds for rules", () => {
  const sch = schema(rule("a", `<assert test="every $n in 1 to 1000000000 satisfies $n + count(*) > 0"/>`));
  assertThrows(() => messages(sch, "<a/>", { limits: { milliseconds: 5 } }), XsltError, "more than 5 ms");
});

Deno.test("abstract rules that double at each step are refused before they fill the memory", () => {
  const steps = Array.from({ length: 40 }, (_, i) => {
    const extension = i < 39 ? `<extends rule="r${i + 1}"/>` : "";
    return `<rule abstract="true" id="r${i}">${extension}${extension}</rule>`;
  });
  const sch = schema(`<pattern>${steps.join("")}<rule context="a"><extends rule="r0"/></rule></pattern>`);
  assert(faults(sch)[0].includes("With all that it extends, the rule has over"));
});

const RICH = schema(
  `<title>All</title><ns prefix="f" uri="urn:f"/><let name="limit" as="xs:integer" value="2"/><param name="p" value="1"/>
  <let name="data"><f:code id="x">text</f:code></let><xsl:key name="k" match="b" use="@id"/>
  <xsl:function name="f:twice"><xsl:param name="n"/><xsl:sequence select="2 * $n"/></xsl:function>
  <phase id="all" from="*" when="a"><let name="v" value="1"/><active pattern="one"/><active pattern="two"/></phase>
  <rules><rule abstract="true" id="base"><let name="n" value="count(*)"/><report test="$n" role="$v">n</report></rule></rules>
  <pattern abstract="true" id="shape"><param name="item" value="b"/><let name="w" value="//$item"/>
    <rule context="$item[@id]" subject=".."><assert test="not(key('k', @id) is $w)" diagnostics="d" properties="q" id="A"
      flag="{$p}">The <name/> has <emph>no</emph> <value-of select="f:twice($limit)"/><f:b><name path="@id"/></f:b></assert>
    </rule></pattern><pattern is-a="shape" id="one"><param name="item" value="b"/></pattern>
  <group id="two" documents="'b.xml'"><rule context="*" visit-each="1 to 2"><report test=". = 1">each</report></rule></group>
  <pattern><rule context="a | @*"><extends rule="base"/><extends href="part.sch#r"/></rule></pattern>
  <include href="part.sch"/><diagnostics><diagnostic id="d" xml:lang="en"><value-of select="$data"/></diagnostic></diagnostics>
  <properties><property id="q" scheme="s"><xsl:for-each select="@*"><name/></xsl:for-each></property></properties>`,
  `xmlns:f="urn:f" queryBinding="xslt3" defaultPhase="all"`,
);

const MUTATIONS = 300;

Deno.test("damaged rules always give rules or an XsltError, and so do their runs and exports", () => {
  const part = `<pattern ${SCH}><rule id="r" context="b"><assert test="not(c/d)">part</assert></rule></pattern>`;
  const below = randomBelow(24);
  const outcomes = { valid: 0, refused: 0 };
  for (let i = 0; i < MUTATIONS; i++) {
    let sch = RICH;
    for (let faults = i === 0 ? 0 : 1 + below(2); faults > 0; faults--) sch = damaged(sch, below);
    try {
      const rules = compileSchematron(sch, beside({ "part.sch": part, "b.xml": "<b/>" }));
      rules.validate(`<a><b id="1"/></a>`, { baseUri: "file:///rules/a.xml" }).svrl();
      if (i % 10 === 0) rules.export();
      outcomes.valid++;
    } catch (error) {
      if (i === 0 || !(error instanceof XsltError)) throw new Error(`These rules fail: ${sch}`, { cause: error });
      outcomes.refused++;
    }
  }
  assert(outcomes.valid > 30 && outcomes.refused > 30, JSON.stringify(outcomes));
});
