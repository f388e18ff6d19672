import { assertEquals, assertThrows } from "@std/assert";
import { compile, evaluate, transform, XsltError } from "../../mod.ts";
import { instructions, stylesheet } from "../xslt_support.ts";

const codeOf = (call) => assertThrows(call, XsltError).code;

Deno.test("a value that is too large for the engine is an error that cannot be caught", () => {
  const doubling = "string-length(fold-left(1 to 40, 'x', function($a, $b) { $a || $a }))";
  assertEquals(codeOf(() => evaluate(doubling)), "XPDY0130");
  assertEquals(instructions(`<xsl:try select="${doubling}"><xsl:catch/></xsl:try>`), "XPDY0130");
});

Deno.test("values pass to and from JavaScript however deeply they nest", () => {
  let [value] = evaluate("fold-left(1 to 30000, 7, function($a, $b) { [map { '__proto__': $a }] })");
  const bottom = "fold-left(1 to 30000, $value, function($a, $b) { $a?1?__proto__ })";
  assertEquals(evaluate(bottom, null, { variables: { value } }), [7]);
  for (let depth = 0; depth < 30000; depth++) [value] = Object.values(value[0]);
  assertEquals(value, 7);
});

Deno.test("a message names the way out of each usual mistake", () => {
  const sheet = compile(stylesheet(`<xsl:param name="n"/><xsl:template match=".">
    <xsl:value-of select="1 to $n"/></xsl:template>`));
  for (
    const [source, advice, options] of [
      ["<p>5&nbsp;kg</p>", "write &#160;"],
      ["<p a='&eacute;'/>", "write &#233;"],
      ["<p>&mdash;</p>", `<!ENTITY mdash "&#8212;">`],
      ["<!doctype html><p>", "an HTML page"],
      ["<html><br></html>", "an HTML page"],
      [`{"a": 1}`, `sourceFormat: "json"`],
      ["data/in.xml", "the name of a file"],
      ["https://example.org/feed", "the name of a file"],
      [new Response("<a/>"), "transformAsync"],
      [Promise.resolve("<a/>"), "Await"],
      [Uint8Array.of(0x22, 0xE9, 0x22), "Save it as UTF-8", { sourceFormat: "json" }],
      ["<a/>", "pass a bigint", { params: { n: 3 } }],
    ]
  ) assertThrows(() => sheet.transform(source, options), XsltError, advice);
  assertThrows(() => compile("style.xsl"), XsltError, "the name of a file");
  assertThrows(() => compile(new Response("")), XsltError, "compileAsync");
  assertThrows(() => evaluate("1 to $n", null, { variables: { n: 3 } }), XsltError, "pass a bigint");
  assertEquals(evaluate("?1", Uint8Array.of(0x5B, 0, 0x37, 0, 0x5D, 0), { sourceFormat: "json" }), [7]);
});

Deno.test("a full stack is never taken for an answer", () => {
  const overflow = () => overflow() + 1;
  const recursion = "Q{urn:jute:errors}recursion";
  const include = `<include xmlns="http://www.w3.org/2001/XInclude" href="b"><fallback/></include>`;
  for (const select of ["doc-available('b')", "unparsed-text-available('b')", "doc('b')"]) {
    const tried = `<xsl:try select="${select}"><xsl:catch/></xsl:try>`;
    assertEquals(instructions(tried, "<a/>", { resolver: overflow }), recursion);
  }
  assertEquals(instructions("", `<a>${include}</a>`, { resolver: overflow, xinclude: true }), recursion);
  assertEquals(
    instructions("", `<!DOCTYPE a SYSTEM "b"><a/>`, { resolver: overflow, externalEntities: true }),
    recursion,
  );
});

Deno.test("a reference is resolved against a path, or against the module that has it", () => {
  const asked = (baseUri) => {
    const uris = [];
    const resolver = (uri) => {
      uris.push(uri);
      return uris.length > 2 ? "<a/>" : stylesheet(
        uris.length === 1
          ? `<xsl:include href="../../b.xsl"/>`
          : `<xsl:template match="/"><xsl:copy-of select="document('c.xml')"/></xsl:template>`,
      );
    };
    transform(stylesheet(`<xsl:include href="lib/a.xsl"/>`), "<a/>", { baseUri, resolver });
    return uris.join(" ");
  };
  assertEquals(asked(undefined), "lib/a.xsl ../b.xsl ../c.xml");
  assertEquals(asked("./x/main.xsl"), "x/lib/a.xsl b.xsl c.xml");
  assertEquals(asked("/x/y/main.xsl"), "/x/y/lib/a.xsl /x/b.xsl /x/c.xml");
  assertEquals(asked("C:\\x\\main.xsl"), "C:/x/lib/a.xsl C:/b.xsl C:/c.xml");
  assertEquals(
    instructions(`<xsl:copy-of select="document('c')"/>`, "<a/>", { baseUri: undefined, resolver: () => "<c/>" }),
    "<c/>",
  );
});

Deno.test("limits.nesting bounds an expression", () => {
  assertThrows(() => evaluate("((((1))))", null, { limits: { nesting: 3 } }), XsltError, "limits.nesting");
  assertEquals(evaluate(`0${" + 1".repeat(520)}`, null, { limits: { nesting: 600 } }), [520]);
});

Deno.test("a stylesheet of the wrong type, or a missing source, is named as the fault", () => {
  assertThrows(() => compile(undefined), XsltError, "but found Undefined");
  assertThrows(() => compile(Promise.resolve("")), XsltError, "but found Promise");
  assertThrows(() => transform(stylesheet("")), XsltError, "No source was given");
});

Deno.test("a limit on nesting holds in a stylesheet and in what it evaluates", () => {
  const options = { limits: { nesting: 3 } };
  const limit = "Q{urn:jute:errors}limit";
  assertEquals(instructions(`<xsl:sequence select="((((1))))"/>`, "<a/>", options), limit);
  const evaluated = `<xsl:try><xsl:evaluate xpath="a"/><xsl:catch/></xsl:try>`;
  assertEquals(instructions(evaluated, "<a>((((1))))</a>", options), limit);
});

Deno.test("an asynchronous extension function is told that it cannot be one", () => {
  const functions = { "Q{urn:f}f": { signature: "function() as item()", call: () => Promise.resolve(1) } };
  assertThrows(() => evaluate("Q{urn:f}f()", null, { functions }), XsltError, "cannot be asynchronous");
});

Deno.test("xsl:item-type in a 3.0 stylesheet names the version that it needs", () => {
  assertThrows(() => compile(stylesheet(`<xsl:item-type name="t" as="item()"/>`)), XsltError, `needs version="4.0"`);
});
