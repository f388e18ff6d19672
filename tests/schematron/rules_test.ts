import { assertEquals, assertThrows } from "@std/assert";
import { compileSchematron, XsltError } from "../../mod.ts";
import { beside, messages, rule, say, schema } from "./support.ts";

Deno.test("in each pattern the first rule that matches a node fires, and in a group every one", () => {
  const rules = `<rule context="b[@x]">${say("'first'")}</rule><rule context="b | *[@x]">${say("'second'")}</rule>`;
  const xml = `<a><b x=""/><b/></a>`;
  assertEquals(messages(schema(`<pattern>${rules}</pattern>${rule("b", say("'other'"))}`), xml), [
    "first",
    "other",
    "second",
    "other",
  ]);
  assertEquals(messages(schema(`<group>${rules}</group>`), xml), ["first", "second", "second"]);
});

Deno.test("a rule can fire on every kind of node, and on each item of visit-each", () => {
  const sch = schema(rule("/ | @* | node()", say("path()")));
  assertEquals(messages(sch, `<a b="">c<!--d--><?e?></a>`), [
    "/",
    "/Q{}a[1]",
    "/Q{}a[1]/@b",
    "/Q{}a[1]/text()[1]",
    "/Q{}a[1]/comment()[1]",
    "/Q{}a[1]/processing-instruction(e)[1]",
  ]);
  const each = schema(`<pattern><rule context="@b" visit-each="tokenize(.)">${say(".")}</rule></pattern>`);
  const { findings } = compileSchematron(each).validate(`<a b="x y"/>`);
  assertEquals(findings.map(({ description, path }) => `${description} ${path}`), ["x /a/@b", "y /a/@b"]);
});

Deno.test("a context that tests the name follows the prefixes and the parameters of each run", () => {
  const contexts = ["*[starts-with(name(), 'p:') and @x]", "*[name() = $v]", "*[name(..) = 'r'][name() = 'b']"];
  const rules = compileSchematron(
    schema(`<let name="v" value="''"/>${contexts.map((context, i) => rule(context, say(`${i}`))).join("")}`),
  );
  const fired = (children: string, v = "") =>
    rules.validate(`<r xmlns:p="urn:n" xmlns:q="urn:n">${children}</r>`, { params: { v } }).findings
      .map(({ description, path }) => `${description} ${path}`);
  assertEquals(fired(`<q:a x=""/><p:a x=""/><p:a/><c><b/></c><b/>`), ["0 /r/p:a[2]", "2 /r/b"]);
  assertEquals(fired(`<q:a x=""/><c/>`, "c"), ["1 /r/c"]);
});

Deno.test("the binding xslt has the conversions of XPath 1.0, and the later ones do not", () => {
  const content = rule("a", say("b") + say("string(@n + 1)"));
  const xml = `<a><b>1</b><b>2</b></a>`;
  for (const binding of ["", `queryBinding="xslt"`, `queryBinding="EXSLT"`]) {
    assertEquals(messages(schema(content, binding), xml), ["1", "NaN"]);
  }
  for (const binding of ["xslt2", "xslt3", "xpath2", "xpath3", "xpath31"]) {
    assertEquals(messages(schema(content, `queryBinding="${binding}"`), xml), ["1 2", ""]);
  }
  const exslt = `<ns prefix="str" uri="http://exslt.org/strings"/>${rule("/", say("count(str:tokenize('a b'))"))}`;
  assertEquals(messages(schema(exslt, `queryBinding="exslt"`), xml), ["2"]);
});

Deno.test("a variable hides those of the levels around it, and its own value sees the hidden one", () => {
  const sch = schema(`<let name="v" value="'schema'"/>
    <phase id="p"><let name="v" value="$v || ' phase'"/><active pattern="plain"/><active pattern="own"/></phase>
    <pattern id="plain"><rule context="/">${say("$v")}</rule></pattern>
    <pattern id="own"><let name="v" value="$v || ' pattern'"/>
      <rule context="/"><let name="v" value="$v || ' rule'"/>${say("$v")}</rule></pattern>`);
  assertEquals(messages(sch, "<a/>"), ["schema", "schema pattern rule"]);
  assertEquals(messages(sch, "<a/>", {}, { phase: "p" }), ["schema phase", "schema phase pattern rule"]);
});

Deno.test("params replace the schema's variables, converted to their types", () => {
  const rules = compileSchematron(schema(`<let name="n" as="xs:integer" value="1"/><param name="p"/>
    <pattern><let name="own" value="'kept'"/><rule context="/">${say("$n + 1, $p, $own")}</rule></pattern>`));
  assertEquals(rules.parameters, ["n", "p"]);
  assertEquals(rules.validate("<a/>").findings[0].description, "2 kept");
  assertEquals(rules.validate("<a/>", { params: { n: 4, p: "x", own: 0 } }).findings[0].description, "5 x kept");
});

Deno.test("the content of a variable is copied as it stands", () => {
  const sch = schema(`<let name="codes"><code xmlns="" n="{1}"/> <xsl:text>a</xsl:text></let>
    ${rule("/", say("$codes/name(), $codes/@n"))}`);
  assertEquals(messages(sch, "<a/>"), ["code xsl:text {1}"]);
});

Deno.test("a variable that no assertion reads raises no error", () => {
  const content = `<let name="n" value="xs:integer(.)"/><assert test="not(. castable as xs:integer) or $n > 1"/>`;
  assertEquals(messages(schema(rule("a", content)), "<a>x</a>"), []);
});

Deno.test("the phase of a run comes before that of the compilation, and that before the schema's", () => {
  const patterns = ["a", "b"].map((id) => `<pattern id="${id}"><rule context="*">${say(`'${id}'`)}</rule></pattern>`);
  const sch = schema(
    `<phase id="a"><active pattern="a"/></phase><phase id="b" when="r/s" from="r/s"><active pattern="b"/></phase>
    ${patterns.join("")}`,
    `defaultPhase="a"`,
  );
  const run = (compiled?: string, phase?: string, xml = "<r><s/></r>") =>
    messages(sch, xml, { phase: compiled }, { phase }).join("");
  assertEquals([run(), run("b"), run("b", "#DEFAULT"), run("b", "#ALL")], ["aa", "b", "aa", "abab"]);
  assertEquals([run("#ANY"), run("#ANY", undefined, "<r/>")], ["b", "ab"]);
  assertEquals(compileSchematron(sch).phases, ["a", "b"]);
  assertThrows(() => run(undefined, "other"), XsltError, `no phase "other". Choose from a, b, #ALL`);
  assertThrows(() => compileSchematron(sch, { phase: "other" }), XsltError, `no phase "other"`);
});

Deno.test("a variable of another phase is an error that names the phase", () => {
  const sch = schema(`<phase id="p"><let name="v" value="1"/></phase>${rule("/", say("$v"))}`);
  assertThrows(() => messages(sch, "<a/>"), XsltError, "$v has a value only in the phase p");
});

Deno.test("a pattern with documents checks each of those once, and not the source", () => {
  const sch = schema(`<pattern documents="//@href"><rule context="*">${say("name()")}</rule></pattern>`);
  const { findings } = compileSchematron(sch, beside({ "data/b.xml": "\n<b/>" }))
    .validate(`<a href="b.xml"><a href="./b.xml"/></a>`, { baseUri: "file:///rules/data/a.xml" });
  assertEquals(findings.map(({ description, module, line }) => [description, module, line]), [
    ["b", "file:///rules/data/b.xml", 2],
  ]);
});

Deno.test("embedded XSLT has the prefixes of ns, and the variables of the schema", () => {
  const library = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:function name="Q{urn:f}one"><xsl:sequence select="1"/></xsl:function></xsl:stylesheet>`;
  const sch = schema(`<ns prefix="f" uri="urn:f"/><let name="step" value="f:one()"/><xsl:include href="lib/f.xsl"/>
    <xsl:key name="k" match="f:b" use="@id"/>
    <xsl:function name="f:depth" as="xs:integer"><xsl:param name="n"/>
      <xsl:sequence select="if ($n = 0) then 0 else $step + f:depth($n - 1)"/></xsl:function>
    ${rule("/", `<xsl:variable name="b" select="key('k', 'x')"/>${say("f:depth(5000), local-name($b)")}`)}`);
  assertEquals(messages(sch, `<b xmlns="urn:f" id="x"/>`, beside({ "lib/f.xsl": library })), ["5000 b"]);
});

Deno.test("an ns hides a namespace declaration of the same prefix", () => {
  const sch = schema(`<ns prefix="p" uri="urn:right"/>${rule("p:a", say("1"))}`, `xmlns:p="urn:wrong"`);
  assertEquals(messages(sch, `<a xmlns="urn:right"/>`), ["1"]);
});

Deno.test("rules call extension functions, and read documents beside their own file", () => {
  const functions = {
    "Q{urn:f}twice": { signature: "function(xs:integer) as xs:integer", call: (n: number) => 2 * n },
  };
  const sch = schema(rule("/", say("Q{urn:f}twice(xs:integer(doc('n.xml')))")));
  assertEquals(messages(sch, "<a/>", { ...beside({ "n.xml": "<n>21</n>" }), functions }), ["42"]);
});

Deno.test("an assertion is skipped for an absent name only where that cannot change the outcome", () => {
  const tests = [
    ...["not(b/c)", "b/c", "count(b) = 0", "count(b/c) &gt;= 1", "count(//c) &lt; 1", "not((b | d)/c)", "empty(@e)"],
    ...["not(b) or d", "not(b) and not(d)", "not(b[not(c)])", "not(b/not(c))", "not(b/(c, .))", "not(b and not(c))"],
    ...["exists(d) or not(b)", "not(b) or not(.//c)", "not(parse-xml('&lt;z/>')/z)", "not(b/parse-xml('&lt;z/>')/z)"],
  ];
  const checks = (wrap: (test: string) => string) =>
    tests.flatMap((test) => ["assert", "report"].map((kind) => `<${kind} test="${wrap(test)}">${test}</${kind}>`));
  const [skipping, plain] = [(test: string) => test, (test: string) => `let $t := boolean(${test}) return $t`]
    .map((wrap) => compileSchematron(schema(rule("a", checks(wrap).join("")))));
  for (const xml of ["<a/>", "<a><b/></a>", "<a e=''><b><c/></b></a>", "<a><d><c/></d></a>", "<a><b/><d/></a>"]) {
    const [actual, expected] = [skipping, plain].map((rules) => rules.validate(xml).findings);
    assertEquals(actual.length, tests.length);
    assertEquals(actual.map((it) => it.kind + it.description), expected.map((it) => it.kind + it.description));
  }
  const failing = schema(rule("a", `<assert test="not(b[xs:integer(.) = 1]/c)"/>`));
  assertThrows(() => messages(failing, "<a><b>x</b></a>"), XsltError, "FORG0001");
});
