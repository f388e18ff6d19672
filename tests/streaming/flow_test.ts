/** What declares no flow is safe, and one declaration makes it stream. */
import { assertEquals, assertStringIncludes } from "@std/assert";
import { compile, Optimizer, TryCatch } from "../../mod.ts";
import { define } from "../../src/functions/built_in.ts";
import { BuiltInCall } from "../../src/functions/built_in_call.ts";
import { stylesheet } from "../xslt_support.ts";

function longest(nodes) {
  const most = Math.max(...nodes.map(({ stringValue }) => stringValue.length));
  return nodes.filter(({ stringValue }) => stringValue.length === most);
}

/** Compiles a rule in which `innermost` stands for a function that the library does not have. */
function withLongest(match: string, select: string, options?) {
  const definition = define("fn:longest($nodes as node()*) as node()*", longest, options);
  class Adding extends Optimizer {
    override rewrite(expression, role) {
      const isStandIn = expression instanceof BuiltInCall && expression.definition.local === "innermost";
      return isStandIn ? definition.call(expression.args, expression.site) : super.rewrite(expression, role);
    }
  }
  const rule = `<xsl:template match="${match}"><xsl:value-of select="${select}/@id"/></xsl:template>`;
  return compile(stylesheet(`<xsl:output method="text"/>${rule}`), { optimizer: new Adding() });
}

const DECLARED = { flow: { args: [{ reads: true, returns: true }] } };
const SOURCE = `<r><a><b id="1">x</b><b id="2">xyz</b></a><a><b id="3">xy</b></a></r>`;

Deno.test("a function that declares nothing keeps the source whole", () => {
  const sheet = withLongest("a", "innermost(b)");
  assertStringIncludes(sheet.explain(), "not streamed, because longest() could go anywhere from a node of the source");
  assertStringIncludes(sheet.explain(), "not projected either");
  assertEquals(sheet.transform(SOURCE, { streamWindow: 0 }).output, "23");
});

Deno.test("one declaration lets it be streamed", () => {
  const sheet = withLongest("a", "innermost(b)", DECLARED);
  assertStringIncludes(sheet.explain(), "A large source is streamed");
  assertEquals(sheet.transform(SOURCE, { streamWindow: 0 }).output, "23");
});

Deno.test("and projected, where it needs all the records at once", () => {
  const sheet = withLongest("/", "innermost(r/a/b)", DECLARED);
  assertStringIncludes(sheet.explain(), "it would gain nothing: the stylesheet keeps a selection");
  assertStringIncludes(sheet.explain(), "/r/a/b, with all that is in it");
  assertEquals(sheet.transform(SOURCE, { streamWindow: 0 }).output, "2");
});

Deno.test("a subclass of TryCatch does not inherit the flow of xsl:try", () => {
  const text = stylesheet(`<xsl:template match="a"><xsl:try select="b"><xsl:catch/></xsl:try></xsl:template>`);
  assertStringIncludes(compile(text).explain(), "A large source is streamed");
  const expressions = { TryCatch: class Watching extends TryCatch {} };
  assertStringIncludes(compile(text, { expressions }).explain(), "could go anywhere from a node of the source");
});
