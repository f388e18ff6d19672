import { assertEquals, assertStringIncludes } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

function messages(body: string, options = {}): string[] {
  const seen: string[] = [];
  const onMessage = ({ code, text }: { code: string; text: string }) => seen.push(`${code} ${text}`);
  return [instructions(body, `<doc a="1"/>`, { onMessage, ...options }), ...seen];
}

Deno.test("a message is its select and then its content, with its code", () => {
  assertEquals(messages(`<xsl:message select="1, doc/@a"><b>x</b></xsl:message>done`), ["done", "XTMM9000 1 1x"]);
  assertEquals(messages(`<xsl:message error-code="f:{name(*)}">x</xsl:message>`), ["", "Q{urn:f}doc x"]);
  assertEquals(messages(`<xsl:message error-code="not a name">x</xsl:message>`), ["", "XTMM9000 x"]);
});

Deno.test("a terminating message is an error that can be caught", () => {
  assertEquals(messages(`<xsl:message terminate="yes">x</xsl:message>`), ["XTMM9000", "XTMM9000 x"]);
  assertEquals(
    instructions(
      `<xsl:try><xsl:message terminate="{true()}"><b/></xsl:message><xsl:catch select="$err:value"/></xsl:try>`,
    ),
    "<b/>",
  );
  assertEquals(instructions(`<xsl:message terminate="{name(*)}"/>`), "XTDE0030");
});

Deno.test("an error in the content of a message does not end the run", () => {
  const [output, message] = messages(`<xsl:message select="1 idiv count(nothing)"/>done`);
  assertEquals(output, "done");
  assertStringIncludes(message, "FOAR0001");
});

Deno.test("assertions are checked only on request", () => {
  const options = { assertions: true };
  assertEquals(messages(`<xsl:assert test="nothing">x</xsl:assert>`), [""]);
  assertEquals(messages(`<xsl:assert test="doc">x</xsl:assert>`, options), [""]);
  assertEquals(messages(`<xsl:assert test="nothing">x</xsl:assert>`, options), ["XTMM9001", "XTMM9001 x"]);
  assertEquals(messages(`<xsl:assert test="error()">x</xsl:assert>`, options), ["XTMM9001", "XTMM9001 x"]);
});
