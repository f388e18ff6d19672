import { assertEquals } from "@std/assert";
import { Optimizer } from "../../mod.ts";
import { Literal } from "../../src/expressions/literal.ts";
import { xslt } from "../xslt_support.ts";

/** The value of an expression that appends the source to a constant, and whether any constant holds it afterwards. */
function append(expression: string, constant = "()") {
  const literals = [];
  class Watcher extends Optimizer {
    override rewrite(expression, role) {
      const rewritten = super.rewrite(expression, role);
      if (rewritten instanceof Literal) literals.push(rewritten.value);
      return rewritten;
    }
  }
  const declarations = `<xsl:variable name="c" static="yes" select="${constant}"/>
    <xsl:template match="/"><xsl:value-of select="${expression}"/></xsl:template>`;
  const output = xslt(declarations, "<a>of the run</a>", { optimizer: new Watcher() });
  return [output, Deno.inspect(literals, { depth: 9, iterableLimit: 999 }).includes("of the run")];
}

Deno.test("what a run appends to a constant does not stay in the stylesheet", () => {
  const array = "fold-left(1 to 40, [], array:append#2)";
  const sequence = "fold-left(1 to 40, (), function($a, $b) { $a, $b })";
  assertEquals(append("array:size(array:append($c, string(.)))", array), ["41", false]);
  assertEquals(append("count(($c, string(.)))", sequence), ["41", false]);
  assertEquals(append("count(($c?a?1, string(.)))", `map { 'a': [${sequence}] }`), ["41", false]);
  assertEquals(append("let $s := insert-before(1 to 40, 41, 0) return count(($s, string(.)))"), ["42", false]);
});
