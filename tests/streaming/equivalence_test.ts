/** Streaming and the resumable form change no result, wherever the chunks and segments happen to end. */
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { compile, transformAsync } from "../../mod.ts";
import { orErrorCode } from "../error_code.ts";
import { stylesheet } from "../xslt_support.ts";

const { element } = fc.letrec<{ element: string; child: string }>((tie) => ({
  element: fc.tuple(fc.constantFrom("a", "b", "c"), fc.nat(3), fc.array(tie("child"), { maxLength: 3 }))
    .map(([name, k, children]) => `<${name} k="${k}">${children.join("")}</${name}>`),
  child: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("1", "é ", "&amp;", "<!--c-->", "<b/>"),
    tie("element"),
    tie("element"),
  ),
}));
const document = fc.array(element, { maxLength: 4 }).map((children) => `<r k="9">${children.join("")}</r>`);

const SELECTIONS = [
  "*",
  "a",
  ".//b",
  ".//a/b",
  "*/*",
  "a | b/c",
  "*[@k > 0]",
  "*[2]",
  "*[position() > 1]",
  "*[b]",
  "tail(*)",
  "*/copy-of()",
  "outermost(.//b)",
  "descendant-or-self::*",
  "* except a",
  "*/snapshot()/..",
  "subsequence(*, 2, 2)",
  "remove(*, 1)",
  "(*/*)[last()]",
  "*[has-children()]",
  ".//text()",
  "*/self::a",
  "*[@k = current()/@k]",
];

/** Each has `%` for a selection. */
const BODIES = [
  `<xsl:copy-of select="%"/>`,
  `<xsl:copy-of select="%" copy-namespaces="no"/>`,
  `<xsl:apply-templates select="%[not(. is current())]"/>`,
  `<xsl:value-of select="%" separator="|"/>`,
  `{count(%)}`,
  `{sum((%)/@k)} {exists(%)}`,
  `{max((%)/string-length())}`,
  `{(%)/../@k}`,
  `<xsl:for-each select="%">{position()}{name()}{../@k}<xsl:copy-of select="*"/></xsl:for-each>`,
  `<xsl:for-each select="%"><xsl:sort select="string()"/>{.}</xsl:for-each>`,
  `<xsl:for-each select="%"><xsl:try>[{xs:integer(.)}]<xsl:catch>!</xsl:catch></xsl:try></xsl:for-each>`,
  `<xsl:iterate select="%"><xsl:param name="n" select="0"/><xsl:on-completion select="$n"/><xsl:choose>
    <xsl:when test="$n > 4"><xsl:break select="string()"/></xsl:when>
    <xsl:otherwise><xsl:next-iteration><xsl:with-param name="n" select="$n + string-length()"/></xsl:next-iteration></xsl:otherwise>
  </xsl:choose></xsl:iterate>`,
  `<xsl:for-each-group select="%" group-adjacent="string(@k)"><g k="{current-grouping-key()}"><xsl:copy-of select="current-group()"/></g></xsl:for-each-group>`,
  `<xsl:for-each-group select="%" group-starting-with="a">{count(current-group())}</xsl:for-each-group>`,
  `<xsl:fork><xsl:for-each-group select="%" group-by="name()">{position()}:{sum(current-group()/@k)} </xsl:for-each-group></xsl:fork>`,
  `<xsl:fork><xsl:sequence><xsl:copy-of select="%"/></xsl:sequence><xsl:sequence select="count(.//c)"/></xsl:fork>`,
  `<xsl:variable name="v" select="%"/><xsl:if test="@k > 1">{$v}</xsl:if><xsl:apply-templates select="b"/>`,
  `<xsl:for-each select="%">{f:size(.)}</xsl:for-each>`,
  `{f:children(%)}`,
  `{(%) instance of element(a)+}`,
  `{(%)/@k = 2}`,
  `{(%) = "1"}`,
  `{map { 1: count(%), 2: f:size(.) }?*}`,
  `<xsl:for-each-group select="%" group-adjacent="name()">{current-group()/*/@k}</xsl:for-each-group>`,
  `<xsl:apply-templates select="%[not(. is current())]"/>{accumulator-before('n')}-{accumulator-after('n')}`,
];

function sheetOf(isDeclared: boolean, match: string, body: string): string {
  return stylesheet(`<xsl:mode streamable="${isDeclared}" on-no-match="shallow-copy" use-accumulators="n"/>
    <xsl:accumulator name="n" streamable="yes" initial-value="0">
      <xsl:accumulator-rule match="a" select="$value + 1"/><xsl:accumulator-rule match="b" phase="end" select="$value * 2 mod 97"/>
    </xsl:accumulator>
    <xsl:function name="f:size" streamability="absorbing"><xsl:param name="node" as="node()"/>
      <xsl:sequence select="count($node//node())"/>
    </xsl:function>
    <xsl:function name="f:children" streamability="absorbing"><xsl:param name="nodes" as="node()*"/>
      <xsl:sequence select="$nodes/*/name()"/>
    </xsl:function>
    <xsl:template match="${match}" expand-text="yes"><out>${body}</out></xsl:template>`);
}

const sheets = fc.tuple(
  fc.boolean(),
  fc.constantFrom("r", "a", "r/*"),
  fc.constantFrom(...BODIES),
  fc.constantFrom(...SELECTIONS),
)
  .map(([isDeclared, match, body, selection]) =>
    sheetOf(isDeclared, match, body.replaceAll("%[", `(${selection})[`).replaceAll("%", selection))
  );

function* chunks(text: string, size: number) {
  const bytes = new TextEncoder().encode(text);
  for (let i = 0; i < bytes.length; i += size) yield bytes.subarray(i, i + size);
}

const RUNS = { seed: 11, numRuns: 400 };
/** Some of the stylesheets never end. */
const limits = { recursion: 300 };

Deno.test("a streamed run gives what a plain one does", () => {
  let streamed = 0;
  fc.assert(
    fc.property(sheets, document, fc.nat(40), fc.integer({ min: 1, max: 50 }), (xslt, source, streamWindow, size) => {
      const sheet = compile(xslt, { limits });
      const pieces: Uint8Array[] = [];
      const actual = orErrorCode(() => {
        sheet.transform(chunks(source, size), { streamWindow, onOutput: (bytes) => pieces.push(bytes) });
        return new TextDecoder().decode(Uint8Array.from(pieces.flatMap((piece) => [...piece])));
      });
      if (pieces.length > 1) streamed++;
      assertEquals(actual, orErrorCode(() => sheet.transform(source).output));
    }),
    RUNS,
  );
  assertEquals(streamed > RUNS.numRuns / 4, true, `only ${streamed} runs were streamed`);
});

Deno.test("a run that waits for its chunks and resources gives what a plain one does", async () => {
  await fc.assert(
    fc.asyncProperty(sheets, document, fc.nat(40), async (given, source, streamWindow) => {
      const xslt = given.replaceAll("<out>", `<out d="{doc('urn:' || name())}">`);
      const sheet = compile(xslt, { limits });
      const options = { streamWindow, resolver: (uri: string) => Promise.resolve(`<d>${uri}</d>`) };
      const actual = await transformAsync(sheet, ReadableStream.from(chunks(source, 7)), options)
        .then(({ output }) => output, (error) => error.code ?? error);
      assertEquals(actual, orErrorCode(() => sheet.transform(source, { resolver: (uri) => `<d>${uri}</d>` }).output));
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 2 },
  );
});
