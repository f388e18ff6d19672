import { assertEquals } from "@std/assert";
import { beside, faults, messages, rule, say, SCH, schema } from "./support.ts";

Deno.test("include and extends read whole files and fragments, each relative to the file that names it", () => {
  const files = {
    "parts/pattern.sch": `<pattern ${SCH}><rule context="/"><extends href="rule.sch"/></rule></pattern>`,
    "parts/rule.sch": `<rule ${SCH}>${say("doc('n.xml')")}</rule>`,
    "parts/n.xml": "<n>near</n>",
    "other.sch": schema(
      `<ns prefix="o" uri="urn:o"/><pattern id="p"><rule context="o:a">${say("'fragment'")}</rule></pattern>`,
    ),
    "whole.sch": schema(rule("*", say("'whole'"))),
  };
  const sch = schema(["parts/pattern.sch", "other.sch#p", "whole.sch"].map((it) => `<include href="${it}"/>`).join(""));
  assertEquals(messages(sch, `<a xmlns="urn:o"/>`, beside(files)), ["near", "fragment", "whole"]);
});

Deno.test("an abstract rule brings its variables and assertions, from its pattern or from rules", () => {
  const sch = schema(
    `<rules><rule abstract="true" id="shared"><let name="v" value="1"/>${say("$v, $own")}</rule></rules>
    <pattern><rule abstract="true" id="near"><extends rule="shared"/><let name="v" value="2"/>${say("$v")}</rule>
      <rule context="a"><extends rule="near"/><let name="own" value="name()"/></rule></pattern>`,
  );
  assertEquals(messages(sch, "<a/>"), ["1 a", "2"]);
});

Deno.test("an abstract rule of another pattern needs a dialect", () => {
  const sch = schema(
    `<pattern><rule abstract="true" id="r">${say("1")}</rule></pattern>\n${rule("/", `<extends rule="r"/>`)}`,
  );
  assertEquals(faults(sch), [
    `main.sch:3:37 The abstract rule "r" is in another pattern. Move it to a rules element of the schema. ` +
    `The dialect "saxon" allows this`,
  ]);
  assertEquals(messages(sch, "<a/>", { dialect: "saxon" }), ["1"]);
});

Deno.test("each instance of an abstract pattern has its own parameters and variables, replaced as whole names", () => {
  const instance = (row: string, extra = "") =>
    `<pattern is-a="table"><param name="row " value="${row}"/>${extra}</pattern>`;
  const sch = schema(`<pattern abstract="true" id="table"><param name="row"/><param name="row-2" value="'default'"/>
      <let name="rows" value="count(//$row)"/><rule context="$row[1]">${say("$rows, $row-2")}</rule></pattern>
    ${instance("a")}${instance("b", `<param name="row-2" value="'given'"/>`)}`);
  assertEquals(messages(sch, "<t><a/><b/><b/></t>"), ["1 default", "2 given"]);
});

Deno.test("rules are found in the annotations of an XML Schema and of those that it includes", () => {
  const xsd = (content: string) =>
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${SCH}>${content}</xs:schema>`;
  const annotation = (rules: string) =>
    `<xs:annotation><xs:documentation>${rule("/", say("'example'"))}</xs:documentation>
      <xs:appinfo>${rules}</xs:appinfo></xs:annotation>`;
  const main = xsd(`${annotation(`<ns prefix="p" uri="urn:p"/>`)}<xs:include schemaLocation="part.xsd"/>
    <xs:import namespace="urn:q" schemaLocation="missing.xsd"/>`);
  const part = xsd(`<xs:include schemaLocation="main.sch"/>${annotation(rule("p:a", say("(1, 2)")))}`);
  const warnings: string[] = [];
  const options = { ...beside({ "part.xsd": part }), onWarning: ({ description }) => warnings.push(description) };
  assertEquals(messages(main, `<a xmlns="urn:p"/>`, options), ["1 2"]);
  assertEquals(warnings, ["Cannot find file:///rules/missing.xsd. Any rules in it are left out"]);
});

Deno.test("in a RELAX NG grammar, a rule may stand without a pattern", () => {
  const bare = `<rule ${SCH} context="a">${say("name()")}</rule>`;
  const grammar = `<element name="a" xmlns="http://relaxng.org/ns/structure/1.0">${bare}${bare}<empty/></element>`;
  assertEquals(messages(grammar, "<a/>"), ["a", "a"]);
});
