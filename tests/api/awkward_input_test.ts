import { assertEquals, assertThrows } from "@std/assert";
import { compile, evaluate, transform, XsltError } from "../../mod.ts";
import { instructions, stylesheet } from "../xslt_support.ts";

const codeOf = (call) => assertThrows(call, XsltError).code;

Deno.test("a value that is too large for the engine is an error that cannot be caught", () => {
  const doubling = "string-length(fold-left(1 to 40, 'x', function($a, $b) { $a || $a }))";
  assertEquals(codeOf(() => evaluate(doubling)), "XPDY0130");
  assertEquals(instructions(`<xsl:try select="${doubling}"><xsl:catch/></xsl:try>`), "XPDY0130");
});

Deno.test("a result that is too deep to convert is an XsltError", () => {
  assertEquals(
    codeOf(() => evaluate("fold-left(1 to 100000, 0, function($a, $b) { [$a] })")),
    "Q{urn:jute:errors}recursion",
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
  const options = { limits: { nesting: 3 } }, limit = "Q{urn:jute:errors}limit";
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
