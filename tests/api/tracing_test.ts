import { assertEquals } from "@std/assert";
import { compile, loadStylesheet, rivalsOf, transformAsync } from "../../mod.ts";
import { instructions, stylesheet, xslt } from "../xslt_support.ts";

/** A tracer that lists what it is told. */
function recorder(events: string[]) {
  return {
    enter: (point, item) => events.push(`+${point.name}${item === undefined ? "" : ` ${item.name ?? item}`}`.trim()),
    leave: (point) => events.push(`-${point.name}`),
  };
}

/** Why each rival lost, for the elements of one name. */
function reasons(rules: string, source: string, name: string, files = {}): string[] {
  const found: string[] = [];
  const choose = (choice) => {
    if (choice.item.localName !== name) return;
    found.push(`won: ${choice.rule?.name ?? choice.onNoMatch}`);
    for (const rival of rivalsOf(choice)) found.push(`${rival.name.slice(15)} ${rival.reason}`);
  };
  xslt(rules, source, { tracing: "calls", tracer: { choose }, files });
  return found;
}

const LOOP = `<xsl:template match="a"><xsl:for-each select="1, 2"><xsl:if test=". = 2"><b/></xsl:if></xsl:for-each>
  </xsl:template>`;
const LOOP_EVENTS = `+template match="a" a,+xsl:for-each a,+xsl:if 1,-xsl:if,+xsl:if 2,+xsl:if 2,+<b> 2,-<b>,-xsl:if,` +
  `-xsl:if,-xsl:for-each,-template match="a"`;

Deno.test("a tracer is told of each template, instruction and branch, with the context item", () => {
  const events: string[] = [];
  assertEquals(xslt(LOOP, "<a/>", { tracing: true, tracer: recorder(events) }), "<b/>");
  assertEquals(events.join(), LOOP_EVENTS);
});

Deno.test("an asynchronous run, and a run from an export, report the same", async () => {
  const events: string[] = [];
  const plain = compile(stylesheet(LOOP)).export();
  await transformAsync(loadStylesheet(plain, { tracing: true }), "<a/>", { tracer: recorder(events) });
  assertEquals(events.splice(0).join(), LOOP_EVENTS);
  loadStylesheet(compile(stylesheet(LOOP), { tracing: true }).export()).transform("<a/>", { tracer: recorder(events) });
  assertEquals(events.join(), LOOP_EVENTS);
});

Deno.test(`with tracing: "calls" only templates and functions report, also small ones`, () => {
  const events: string[] = [];
  const text = `<xsl:function name="f:one"><xsl:sequence select="1"/></xsl:function>
    <xsl:template match="a"><xsl:value-of select="f:one()"/></xsl:template>`;
  assertEquals(xslt(text, "<a/>", { tracing: "calls", tracer: recorder(events) }), "1");
  assertEquals(events, [`+template match="a" a`, "+function f:one#0", "-function f:one#0", `-template match="a"`]);
});

Deno.test("a construct that fails is left all the same", () => {
  const events: string[] = [];
  const options = { tracing: true, tracer: recorder(events) };
  assertEquals(instructions(`<xsl:sequence select="error()"/>`, "<a/>", options), "FOER0000");
  assertEquals(events.slice(2), ["-xsl:sequence", `-template match="/"`]);
});

Deno.test("every construct is listed as it is compiled, with its place", () => {
  const points = [];
  const text =
    `<xsl:template name="t">\n<xsl:choose>\n<xsl:when test="false()">no</xsl:when></xsl:choose></xsl:template>`;
  compile(stylesheet(text), { tracing: true, onTracePoint: (point) => points.push(point) });
  assertEquals(points.map(({ kind, name, line, branchOf }) => [kind, name, line, branchOf?.line]), [
    ["branch", "xsl:when", 3, 2],
    ["instruction", "xsl:choose", 2, undefined],
    ["template", `template name="t"`, 1, undefined],
  ]);
});

Deno.test("without tracing nothing is wrapped, and a tracer is refused", () => {
  assertEquals(compile(stylesheet(LOOP)).explain().includes("trace"), false);
  assertEquals(compile(stylesheet(LOOP), { tracing: true }).explain().includes("trace"), true);
  assertEquals(xslt(LOOP, "<a/>", { tracer: {} }), "XPTY0004");
});

Deno.test("tracing evaluates no unused variable, and keeps tail calls", () => {
  const options = { tracing: true, tracer: {}, limits: { recursion: 300 } };
  assertEquals(instructions(`<xsl:variable name="v" select="1 idiv count(/z)"/>ok`, "<a/>", options), "ok");
  const countdown = `<xsl:function name="f:down" as="xs:integer"><xsl:param name="n" as="xs:integer"/>
    <xsl:sequence select="if ($n = 0) then 0 else f:down($n - 1)"/></xsl:function>
    <xsl:template match="/"><xsl:value-of select="f:down(2000)"/></xsl:template>`;
  assertEquals(xslt(countdown, "<a/>", options), "0");
});

Deno.test("each choice of a rule is reported, the built-in rules' too", () => {
  const choices: string[] = [];
  const choose = ({ item, mode, rule, onNoMatch }) => choices.push(`${item.kind} ${mode} ${rule?.name ?? onNoMatch}`);
  const text = `<xsl:mode on-no-match="shallow-copy"/><xsl:template match="c"/>`;
  assertEquals(xslt(text, "<a><b>x</b><c/></a>", { tracing: "calls", tracer: { choose } }), "<a><b>x</b></a>");
  assertEquals(choices, [
    "document-node unnamed mode shallow-copy",
    "element unnamed mode shallow-copy",
    "element unnamed mode shallow-copy",
    "text unnamed mode shallow-copy",
    `element unnamed mode template match="c"`,
  ]);
});

Deno.test("each rival of a rule has the reason why it lost", () => {
  const rules = ["a/b", "/a/b", "*", "b[@x]", "f:b", "z/b", "a[let $v := @x return $v]//b", "f:a/b", "c"]
    .map((pattern) =>
      `<xsl:template match="${pattern}"><xsl:if test="self::a"><xsl:next-match/></xsl:if></xsl:template>`
    );
  const files = { "base.xsl": stylesheet(`<xsl:template match="b" priority="9"/>`) };
  assertEquals(reasons(`<xsl:import href="base.xsl"/>${rules.join("")}`, "<a><b/></a>", "b", files), [
    `won: template match="/a/b"`,
    `"f:a/b" namespace`,
    `"a[let $v := @x return $v]//b" predicate`,
    `"z/b" path`,
    `"b[@x]" predicate`,
    `"a/b" order`,
    `"f:b" namespace`,
    `"*" priority`,
    `"b" precedence`,
  ]);
});

Deno.test("a rule that xsl:next-match has passed is said to be so", () => {
  assertEquals(reasons(`<xsl:template match="a"><xsl:next-match/></xsl:template>`, "<a/>", "a"), [
    `won: template match="a"`,
    "won: text-only-copy",
    `"a" passed over`,
  ]);
});
