/** Cases that a rewrite would get wrong if it lacked one of its conditions. */
import { assertEquals } from "@std/assert";
import { runXslt, stylesheet, xslt } from "../xslt_support.ts";

/** Large enough for values to be remembered and for indexes to be built. */
const SOURCE = `<r>${Array.from({ length: 60 }, (_, i) => `<o n="${i}"><k>a</k><k>b</k></o>`).join("")}</r>`;

const select = (expression: string) => `<xsl:value-of select="${expression}"/>`;
const main = (body: string) => `<xsl:template match="/">${body}</xsl:template>`;

/** Checks the output or error code, with and without the optimizer. */
function check(declarations: string, expected: string, options = {}): void {
  assertEquals(xslt(declarations, SOURCE, { ...options, optimizer: false }), expected);
  assertEquals(xslt(declarations, SOURCE, options), expected);
}

/** Runs a function of one package, whose `$limit` is 10 in one use of the package and 20 in another. */
function checkTwoUses(body: string, calls: string, expected: string): void {
  const library = (name: string, content: string) =>
    stylesheet(content).replaceAll("xsl:stylesheet", "xsl:package").replace(" ", ` name="${name}" `);
  const fn = (name: string, xpath: string) =>
    `<xsl:function name="f:${name}" visibility="public"><xsl:param name="nodes"/><xsl:sequence select="${xpath}"/></xsl:function>`;
  const user = (name: string, limit: number) =>
    library(
      name,
      `<xsl:use-package name="base"><xsl:override><xsl:variable name="limit" as="xs:integer" select="${limit}"/></xsl:override>
      </xsl:use-package>${fn(name, "f:base($nodes)")}`,
    );
  const files = {
    "base.xsl": library(
      "base",
      `<xsl:variable name="limit" as="xs:integer" select="0" visibility="public"/>${fn("base", body)}`,
    ),
    "ten.xsl": user("ten", 10),
    "twenty.xsl": user("twenty", 20),
  };
  const packages = Object.keys(files).map((name) => `file:///test/${name}`);
  check(`<xsl:use-package name="ten"/><xsl:use-package name="twenty"/>${main(select(calls))}`, expected, {
    files,
    packages,
  });
}

const IN_TURN = "let $all := r/o return (f:ten($all), f:twenty($all), f:ten($all))";

Deno.test("a value kept for the run or the document belongs to one use of a package", () => {
  checkTwoUses("$limit * 2 + 1", IN_TURN, "21 41 21");
  checkTwoUses("$nodes[1] ! count(//o[position() le $limit])", IN_TURN, "10 20 10");
});

Deno.test("a value shared by siblings belongs to one use of a package", () => {
  checkTwoUses("$nodes[1] ! count(../o[position() le $limit])", IN_TURN, "10 20 10");
});

Deno.test("an index belongs to one use of a package", () => {
  checkTwoUses("sum(for $v in (30, 30, 30, 30) return $nodes[@n + $limit = $v]/@n)", IN_TURN, "80 40 80");
});

Deno.test("a running count belongs to one use of a package", () => {
  checkTwoUses("$nodes[last()] ! count(preceding-sibling::o[@n >= $limit])", IN_TURN, "49 39 49");
});

Deno.test("nodes at the same place in two documents share nothing", () => {
  // Small trees share their storage, so only large ones have nodes in the same rows.
  const padded = SOURCE.replace("</r>", `${"<x/>".repeat(70_000)}</r>`);
  const files = { "all.xml": padded, "fewer.xml": padded.replace(/<o n="\d">.*?<\/o>/g, "") };
  const roots = "(doc('all.xml')/r, doc('fewer.xml')/r, doc('all.xml')/r)";
  check(main(select(`${roots} ! o[1] ! count(../o)`)), "60 50 60", { files });
  const counts = `for $r in ${roots} return let $v := 5 + count($r) return count($r/o[@n = $v])`;
  check(main(select(counts)), "1 0 1", { files });
});

Deno.test("a count to one side starts afresh when its condition reads a variable", () => {
  const counts = "for $v in (10, 20) return r/o[last()] ! count(preceding-sibling::o[not(@n &lt; $v)])";
  check(main(select(counts)), "49 39");
});

Deno.test("an indexed value comparison still rejects several values", () => {
  const counts = "for $v in (1 to 5) return count(//o[@n eq ('1', '2'[$v = 5])])";
  check(main(select(counts)), "XPTY0004");
  const late = "for $v in (['1'], ['1'], ['1'], ['1'], ['1', '2']) return count(//o[@n eq $v])";
  check(main(select(late)), "XPTY0004");
});

const choose = (subjects: string, tests: string[]) =>
  main(
    `<xsl:for-each select="${subjects}"><xsl:choose>${
      tests.map((test, i) => `<xsl:when test="${test}">${i}</xsl:when>`).join("")
    }<xsl:otherwise>-</xsl:otherwise></xsl:choose></xsl:for-each>`,
  );

Deno.test("a switch keeps an alternative about another subject, and a label of another type", () => {
  check(choose("r/o[position() le 2]", ["@n = 'x' or name() = 'o'", "@n = '0'", "@n = '1'", "@n = '2'"]), "00");
  check(choose("r/o[position() le 5]", ["@n = '0'", "@n = '1'", "@n = 2", "@n = '3'"]), "0123-");
});

Deno.test("a variable that is only copied keeps its focus, its effects and the copy's options", () => {
  const variable = (content: string) => `<xsl:variable name="v">${content}</xsl:variable>`;
  const copy = `<xsl:copy-of select="$v"/>`;
  check(
    main(
      `${
        variable(`<a xmlns:p="urn:p"><xsl:namespace name="q">urn:q</xsl:namespace></a>`)
      }<xsl:copy-of select="$v" copy-namespaces="no"/>`,
    ),
    "<a/>",
  );
  check(main(`${variable(select("count(*)"))}<xsl:copy select="r">${copy}</xsl:copy>`), "<r>1</r>");
  const messages: string[] = [];
  const body = `${variable("<xsl:message>first</xsl:message>")}<xsl:message>second</xsl:message>${copy}`;
  runXslt(main(body), SOURCE, { onMessage: ({ text }) => messages.push(text) });
  assertEquals(messages, ["first", "second"]);
});

Deno.test("a position counts in document order, even where the order of the result does not matter", () => {
  check(main(select("r/o[5] ! ((preceding-sibling::o)[position() mod 4 = 1]/@n = 0)")), "true");
  check(main(select("r/o[5] ! exists((preceding-sibling::o)[xs:integer(@n) + 1][@n = 0])")), "true");
});

Deno.test("a logical operator with a constant side still gives a boolean", () => {
  check(main(select("true() and r/o[1]/@n, false() or count(r/x)")), "true false");
});

Deno.test("a small function does not see its caller's group or captured substrings", () => {
  const fn = (xpath: string) => `<xsl:function name="f:inner"><xsl:sequence select="${xpath}"/></xsl:function>`;
  const match = `<xsl:analyze-string select="'a'" regex="(a)"><xsl:matching-substring>[${
    select("f:inner()")
  }]</xsl:matching-substring></xsl:analyze-string>`;
  check(fn("regex-group(1)") + main(match), "[]");
  const groups = `<xsl:for-each-group select="1, 2" group-by=".">${select("f:inner()")}</xsl:for-each-group>`;
  check(fn("current-group()") + main(groups), "XTDE1061");
});
