/** What the proof promises: a rule gives the same result for a node in a segment as in the whole document. */
import { assert, assertEquals } from "@std/assert";
import { compile } from "../../../mod.ts";
import { UNNAMED_MODE } from "../../../src/model/names/reserved_names.ts";
import { obstacleToStreaming } from "../../../src/streaming/verdict.ts";
import { orErrorCode } from "../../support.ts";
import { stylesheet } from "../../xslt_support.ts";

const ITEM = `<item k="3" mark="">t<a k="4">u<b k="5"/></a><b k="6">v</b></item>`;
const OTHERS = `w<a k="7"><b k="8">x</b></a><item k="3">y</item>`;
const documentWith = (others: string) => `<r k="1">${others}<a k="2">${others}${ITEM}${others}</a>${others}</r>`;

const STEPS = [
  ".",
  "a",
  "*",
  "node()",
  "@k",
  "..",
  "ancestor::*",
  "ancestor-or-self::node()",
  "descendant::b",
  "(a | b)",
];
const RARE_STEPS = ["(/)", "root()", "following-sibling::*", "preceding::a", "key('k', '3')", "current()", "$p", "$g"];
const COMBINATIONS = [
  "X/Y",
  "X/Y",
  "X ! Y",
  "(X | Y)",
  "(X except Y)",
  "(X, Y)",
  "X[Y]",
  "X[last()]",
  "X[. = 'u']",
  "X[has-children()]",
  "reverse(X)",
  "outermost(X)",
  "snapshot(X)",
  "f:parents(X)",
  "f:same(X)",
  "(let $v := X return Y/$v)",
  "(for $v in X return $v/Y)",
  "(if (X) then Y else ())",
  "(some $v in X satisfies $v/Y)",
];
const USES = ["count(X)", "X ! name()", "X ! string()", "X/@k", "X ! path()"];
const PATTERNS = ["item[@mark]", "item[@mark][X]", "*[X]/item[@mark]", "item[2][@mark]"];

Deno.test("a rule that the proof accepts cannot tell a segment from the whole document", () => {
  let seed = 11;
  let accepted = 0;
  let exposed = 0;
  const next = (bound: number) => {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
  };
  const pick = (choices: string[]) => choices[next(choices.length)];
  const fill = (text: string, depth: number): string =>
    text.replace(
      /[XY]/g,
      () => `(${depth > 0 && next(4) ? fill(pick(COMBINATIONS), depth - 1) : pick(next(6) ? STEPS : RARE_STEPS)})`,
    );
  for (let i = 0; i < 400; i++) {
    const match = fill(next(3) ? PATTERNS[0] : pick(PATTERNS), 1).replaceAll("$p", ".");
    const select = fill(pick(USES), 2);
    const parameter = fill("X", 0).replaceAll("$p", ".");
    const sheet = compile(stylesheet(`<xsl:mode on-no-match="shallow-skip"/><xsl:key name="k" match="*" use="@k"/>
      <xsl:variable name="g" select="/*"/>
      <xsl:function name="f:parents"><xsl:param name="n"/><xsl:sequence select="$n/.."/></xsl:function>
      <xsl:function name="f:same"><xsl:param name="n"/><xsl:sequence select="$n"/></xsl:function>
      <xsl:template match="${match}"><xsl:call-template name="t"><xsl:with-param name="p" select="${parameter}"/></xsl:call-template></xsl:template>
      <xsl:template name="t"><xsl:param name="p"/>[<xsl:value-of select="${select}"/>]</xsl:template>`));
    const { compiled } = sheet.executable;
    const [whole, segment] = [OTHERS, ""].map((others) =>
      orErrorCode(() => sheet.transform(documentWith(others)).output)
    );
    if (obstacleToStreaming(compiled, compiled.initialModes.get(UNNAMED_MODE.key)!)) exposed += +(whole !== segment);
    else {
      assertEquals(segment, whole, `${match}: ${select}, where $p is ${parameter}`);
      accepted++;
    }
  }
  assert(accepted > 80 && exposed > 40, `${accepted} were accepted, and ${exposed} of the others would be wrong`);
});
