import { assertEquals, assertInstanceOf } from "@std/assert";
import { ForEach, type Item, Literal, NameTest, TryCatch, type XsltError } from "../../../mod.ts";
import { Body } from "../../../src/expressions/body.ts";
import { ContextItem } from "../../../src/expressions/context_item.ts";
import { ErrorExpression } from "../../../src/expressions/error_expression.ts";
import type { Expression } from "../../../src/expressions/expression.ts";
import { stringValue } from "../../../src/model/accessors.ts";
import { toArray } from "../../../src/model/sequence.ts";
import { Context } from "../../../src/dynamic_context/context.ts";
import { Run } from "../../../src/dynamic_context/run.ts";
import { orErrorCode } from "../../error_code.ts";
import { instructions, xslt } from "../../xslt_support.ts";

function valueOf(expression: Expression) {
  const body = new Body(expression);
  const evaluate = body.prepare().elaborateSequence();
  return orErrorCode(() => toArray(evaluate(new Context(new Run(), body.newFrame()))).map(stringValue));
}

Deno.test("a ForEach built by hand puts its separator between the items", () => {
  assertEquals(valueOf(new ForEach(new Literal([1, 2]), new ContextItem(), new Literal("-"))), ["1", "-", "2"]);
});

Deno.test("a TryCatch built by hand uses the first catch that matches", () => {
  const catching = (code: string) =>
    new TryCatch(new ErrorExpression(code, "Failed"))
      .addCatchExpression(new NameTest(undefined, "A"), new Literal("first"))
      .addCatchExpression([new NameTest(undefined, "A"), new NameTest(undefined, "B")], new Literal("second"));
  assertEquals(["A", "B", "C"].map((code) => valueOf(catching(code))), [["first"], ["second"], "C"]);
});

Deno.test("a copy keeps the subclass and its private fields", () => {
  class Counting extends ForEach {
    #count = 0;
    get count() {
      return this.#count;
    }
    protected override onItem() {
      this.#count++;
    }
  }
  const original = new Counting(new Literal([1, 2]), new ContextItem());
  const copy = original.copy();
  assertInstanceOf(copy, Counting);
  assertEquals([valueOf(copy), copy.count, original.count], [["1", "2"], 2, 0]);
});

Deno.test("the hooks of ForEach see every item, and can skip those that fail", () => {
  const seen: string[] = [];
  class Skipping extends ForEach {
    protected override onItem(_item: Item, position: number, size: number) {
      seen.push(`${position}/${size}`);
    }
    protected override onItemError(error: XsltError, item: Item) {
      return seen.push(`${item} ${error.code}`) > 0;
    }
  }
  const body = `<xsl:for-each select="1, 0, 2"><i><xsl:value-of select="2 idiv ."/></i></xsl:for-each>
    <xsl:variable name="unused" select="(7 ! 1)[1]"/>`;
  assertEquals(instructions(body, "<doc/>", { expressions: { ForEach: Skipping } }), "<i>2</i><i>1</i>");
  assertEquals(seen, ["1/3", "2/3", "0 FOAR0001", "3/3", "1/1"]);
});

Deno.test("the hooks of TryCatch can retry, and see each outcome", () => {
  const seen: string[] = [];
  class Watching extends TryCatch {
    protected override shouldRetry(_error: XsltError, failures: number) {
      return seen.push(`failure ${failures}`) > 0 && failures < 2;
    }
    protected override onCatch(error: XsltError) {
      seen.push(error.code);
    }
    protected override onSuccess() {
      seen.push("success");
    }
  }
  const body = `<xsl:for-each select="0, 1">
    <xsl:try><i><xsl:value-of select="1 idiv ."/></i><xsl:catch><failed/></xsl:catch></xsl:try></xsl:for-each>`;
  assertEquals(instructions(body, "<doc/>", { expressions: { TryCatch: Watching } }), "<failed/><i>1</i>");
  assertEquals(seen, ["failure 1", "failure 2", "FOAR0001", "success"]);
});

Deno.test("without rollback, a try recovers only while it has written nothing", () => {
  const trying = (content: string) =>
    instructions(`<r><xsl:try rollback-output="no">${content}<xsl:sequence select="error()"/>
      <xsl:catch>caught</xsl:catch></xsl:try></r>`);
  assertEquals([trying(""), trying("<a/>")], ["<r>caught</r>", "XTDE3530"]);
});

Deno.test("a tail call in a loop is made before the next item, in either form", () => {
  const declarations = `<xsl:function name="f:down" as="xs:integer*"><xsl:param name="n"/>
      <xsl:sequence select="$n, ($n - 1, $n - 2)[. > 0] ! f:down(.)"/></xsl:function>
    <xsl:template match="/"><xsl:sequence select="f:down(3), '|', string-join(f:down(3))"/></xsl:template>`;
  assertEquals(xslt(declarations, "<doc/>"), "3 2 1 1 | 3211");
});
