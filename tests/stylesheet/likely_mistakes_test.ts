import { assertEquals, assertStringIncludes } from "@std/assert";
import { xslt } from "../xslt_support.ts";

/** The warnings of compiling and running a stylesheet, each as its code and description. */
function warnings(text: string, source = "<a/>", options = {}): string[] {
  const found: string[] = [];
  const onWarning = ({ code, description }) => found.push(`${code.replace(/^Q\{.*\}/, "")}: ${description}`);
  xslt(text, source, { onWarning, ...options });
  return found;
}

const root = (body: string) => `<xsl:template match="/">${body}</xsl:template>`;

Deno.test("a mode without rules gets a warning with the nearest name, unless it is declared", () => {
  const text = root(`<xsl:apply-templates mode="tok"/>`) + `<xsl:template match="a" mode="toc"/>`;
  assertStringIncludes(
    warnings(text).join(),
    `mode: No template rule is written for the mode tok. Did you mean "toc"?`,
  );
  assertStringIncludes(warnings(text.replace("tok", "contents")).join(), `Did you mean "toc"?`);
  assertEquals(warnings(`${text}<xsl:mode name="tok"/>`), []);
  assertEquals(warnings(text.replace("tok", "toc")), []);
});

Deno.test("a mode without rules gets no warning if nothing suggests that another was meant", () => {
  const applied = ["text", "pass1", "pass2"].map((mode) => `<xsl:apply-templates mode="${mode}"/>`).join("");
  assertEquals(warnings(`${root(applied)}<xsl:template match="a" mode="pass1"/>`), []);
});

Deno.test("a tunnel parameter that nothing receives as one gets a warning", () => {
  const sender = root(`<xsl:apply-templates><xsl:with-param name="level" tunnel="yes"/></xsl:apply-templates>`);
  const receiver = (attributes: string) =>
    `${sender}\n<xsl:template match="a"><xsl:param ${attributes}/></xsl:template>`;
  const start = "tunnel: No template receives $level as a tunnel parameter. ";
  assertEquals(warnings(receiver(`name="level"`)), [`${start}The xsl:param on line 2 lacks tunnel="yes"`]);
  assertEquals(warnings(receiver(`name="levle" tunnel="yes"`)), [`${start}Did you mean "levle"?`]);
  assertEquals(warnings(receiver(`name="level" tunnel="yes"`)), []);
  assertEquals(warnings(receiver(`name="level" tunnel="yes"`), "<a/>", { lazy: true }), []);
});

Deno.test("what needs the focus in a function gets a warning, and what has one does not", () => {
  const inFunction = (body: string) =>
    warnings(`<xsl:key name="k" match="a" use="1"/><xsl:template name="t"/>
      <xsl:function name="f:f"><xsl:param name="n"/>${body}</xsl:function>`).map((text) => text.slice(0, 8));
  for (const select of ["count(//a)", "@id", "name()", "key('k', 1)", "position()", "$n[1], ."]) {
    assertEquals(inFunction(`<xsl:sequence select="${select}"/>`), ["XPDY0002"], select);
  }
  for (const select of ["$n//a[@id]", "$n/key('k', 1)", "key('k', 1, $n)", "function-lookup($n, 1)"]) {
    assertEquals(inFunction(`<xsl:sequence select="${select}"/>`), [], select);
  }
  assertEquals(inFunction(`<xsl:for-each select="$n"><xsl:copy/></xsl:for-each><xsl:call-template name="t"/>`), []);
});

Deno.test("a namespace that nearly equals the source's gets a warning", () => {
  const text = (uri: string) => `<xsl:template match="/" xmlns:s="${uri}"><xsl:value-of select="s:a"/></xsl:template>`;
  const source = `<x:a xmlns:x="http://example.org/shop/v2"/>`;
  for (const uri of ["https://www.example.org/Shop/v2/", "http://example.org/shop/v1", "http://exmaple.org/shop/v2"]) {
    assertStringIncludes(warnings(text(uri), source).join(), `uses the namespace "${uri}", but the source is in`);
  }
  assertEquals(warnings(text("http://example.org/shop/v2"), source), []);
  assertEquals(warnings(text("http://example.org/catalogue"), source), []);
});

Deno.test("in the saxon dialect a rule that ties warns once, unless the mode says not to", () => {
  const rules = `<xsl:template match="b[@x]">1</xsl:template><xsl:template match="a/b">2</xsl:template>
    <xsl:template match="c">3</xsl:template><xsl:template match="d">4</xsl:template>`;
  const source = `<a><b/><c/><d/><b x=""/><b x=""/></a>`;
  const codes = (text: string, dialect?: string) => warnings(text, source, { dialect }).map((it) => it.slice(0, 8));
  assertEquals(codes(rules, "saxon"), ["XTDE0540"]);
  assertEquals(xslt(rules, source, { dialect: "saxon" }), "23422");
  assertEquals(codes(`<xsl:mode warning-on-multiple-match="no"/>${rules}`, "saxon"), []);
  assertEquals(codes(rules), []);
});

Deno.test("the library says that it does not follow saxon:next-in-chain", () => {
  const text = `<xsl:output xmlns:saxon="http://saxon.sf.net/" saxon:next-in-chain="b.xsl"/>`;
  assertStringIncludes(warnings(text).join(), "Only the command follows saxon:next-in-chain");
  assertStringIncludes(warnings(text.replace("output", `output name="n"`)).join(), "is ignored here");
});
