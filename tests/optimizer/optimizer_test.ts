import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { compile, Optimizer } from "../../mod.ts";
import { stylesheet, xslt } from "../xslt_support.ts";

const ORDERS = Array.from(
  { length: 60 },
  (_, i) => `<o c="c${i % 7}" n="${i % 5}.0"><k>${i % 3}</k><k>${i % 2}</k></o>`,
);
const SOURCE = `<r zero="0" name="b">${ORDERS.join("")}</r>`;

const select = (expression: string) => `<xsl:value-of select="${expression}"/>`;
const main = (body: string) => `<xsl:template match="/">${body}</xsl:template>`;

/** Checks the output, with and without the optimizer, and whether a rewrite fires. */
function check(name: string, fires: boolean, declarations: string, expected: string): void {
  const fired = new Set<string>();
  const optimizer = new Optimizer({ trace: (rewrite) => fired.add(rewrite.name) });
  assertEquals(xslt(declarations, SOURCE, { optimizer: false }), expected);
  assertEquals(xslt(declarations, SOURCE, { optimizer }), expected);
  assertEquals(fired.has(name), fires, `${name} in ${declarations}`);
}

const fires = (name: string, body: string, expected: string, more = "") =>
  check(name, true, main(body) + more, expected);
const holds = (name: string, body: string, expected: string, more = "") =>
  check(name, false, main(body) + more, expected);

Deno.test("constants are folded", () => {
  fires("foldConstants", select("upper-case('a') || 2 * 3"), "A6");
  fires("foldConstants", select("if (/r/x) then 1 else if (1) then 2 else error()"), "2");
});

Deno.test("a constant that fails, or is costly, waits for the run", () => {
  holds("foldConstants", select("if (/r) then 1 else 1 idiv 0"), "1");
  holds("foldConstants", `<xsl:try select="1 idiv 0"><xsl:catch>caught</xsl:catch></xsl:try>`, "caught");
  assertEquals(xslt(main(select("if (/r) then 1 else string-join(1 to 100000000000)")), SOURCE), "1");
});

const ZERO = `<xsl:variable name="zero" select="xs:integer(r/@zero)"/>`;

Deno.test("an invariant is lifted out of a loop, and computed only if it is reached", () => {
  fires("liftInvariant", ZERO + select("(1, 2) ! (. + ($zero + 1) * 2)"), "3 4");
  fires("liftInvariant", ZERO + select("(1, 2) ! (if (. = 3) then 1 idiv $zero else .)"), "1 2");
  fires("liftInvariant", select("for $a in (1, 2), $b in (1, 2) return $b + $a * 10"), "11 12 21 22");
});

Deno.test("nothing is lifted that makes nodes, reads the loop's focus or group, or is inside a try", () => {
  const loop = (body: string) => `${ZERO}<xsl:for-each select="1, 2">${body}</xsl:for-each>`;
  holds("liftInvariant", loop(`<xsl:try select="1 idiv $zero"><xsl:catch>!</xsl:catch></xsl:try>`), "!!");
  holds("liftInvariant", loop(select("position() + $zero")), "12");
  const nodes = `<xsl:variable name="all" as="node()*">${loop("<a n='{$zero}'/>")}</xsl:variable>`;
  assertEquals(xslt(main(nodes + select("$all[1] is $all[2]")), SOURCE), "false");
  const groups = `<xsl:for-each-group select="1, 2, 3" group-by=". mod 2">${select("sum(current-group()) + 1")}`;
  holds("liftInvariant", `${groups}</xsl:for-each-group>`, "53");
});

Deno.test("an expression without local variables is computed once for the run, or for each document", () => {
  fires("promoteToGlobal", select("(1, 2) ! count($g[. > 1])"), "2 2", `<xsl:param name="g" select="1, 2, 3"/>`);
  const other = `<xsl:variable name="other"><xsl:copy-of select="r/o[position() > 1]"/></xsl:variable>`;
  fires("promoteToGlobal", other + select("(., $other, .) ! count(//o)"), "60 59 60");
  fires("promoteToGlobal", `<xsl:try select="1 idiv count(//x)"><xsl:catch>!</xsl:catch></xsl:try>`, "!");
});

Deno.test("a promoted value does not outlive its run", () => {
  const sheet = compile(stylesheet(`<xsl:output method="text"/><xsl:param name="p"/>${main(select("$p || '!'"))}`));
  assertEquals(["a", "b"].map((p) => sheet.transform("<r/>", { params: { p } }).output), ["a!", "b!"]);
});

Deno.test("what reads the context item, or may never end, is not promoted", () => {
  holds("promoteToGlobal", select("count(r/o)"), "60");
  holds("promoteToGlobal", ZERO + select("(1 to 100000000000)[. > 5][$zero + 1]"), "6");
});

const twice = (attributes: string, body = "let $b := $a return $a + $b") =>
  `<xsl:function name="f:twice" ${attributes}><xsl:param name="a"/><xsl:sequence select="${body}"/></xsl:function>`;

Deno.test("a small function is inlined", () => {
  fires("inlineFunction", select("f:twice(f:twice(1)) + f:twice(5)"), "14", twice(""));
  fires("inlineFunction", select("f:twice(1 idiv r/@zero)"), "FOAR0001", twice("", "1"));
});

Deno.test("a function that recurses, is cached, can be overridden or reads the focus is not inlined", () => {
  holds("inlineFunction", select("f:twice(2)"), "4", twice("", "if ($a = 0) then 0 else 2 + f:twice($a - 1)"));
  holds("inlineFunction", select("f:twice(2)"), "4", twice(`cache="yes"`));
  holds("inlineFunction", select("f:twice(2)"), "4", twice(`visibility="public"`));
  holds("inlineFunction", select("f:twice(2)"), "XPDY0002", twice("", "."));
});

Deno.test("an equality filter is indexed, and answers as the plain one does", () => {
  const counts = (values: string, predicate: string) => select(`for $v in (${values}) return count(//o[${predicate}])`);
  fires("indexFilter", counts("'c0', 'c1', 'c6', 'x', 'c0'", "@c = $v"), "9 9 8 0 9");
  fires("indexFilter", counts("0, 1, 2, 3e0, 9, '1', '1.0', 1.0", "$v = @n"), "12 12 12 12 0 0 12 12");
  fires("indexFilter", counts("0, 1, 2, 0, 1", "k = ($v, 2) and @n = 0"), "10 10 4 10 10");
  fires("indexFilter", counts("'c0', 'c0', 'c0', 1", "@c = $v"), "FORG0001");
  fires("indexFilter", counts("'0.0', '0.0', '0.0', 0", "@n eq $v"), "XPTY0004");
});

Deno.test("a key may call a small function, read a global variable, or follow another condition", () => {
  const counts = (predicate: string) => select(`for $v in ('c0', 'c1', 'c6', 'x') return count(//o[${predicate}])`);
  fires("indexFilter", counts("f:twice(@c) = $v || $v"), "9 9 8 0", twice("", "$a || $a"));
  fires("indexFilter", counts("@c || $g = $v || '!'"), "9 9 8 0", `<xsl:param name="g" select="'!'"/>`);
  fires("indexFilter", counts("@n = 0 and @c = $v"), "2 2 2 0");
});

Deno.test("a subscript that varies finds its child in a list", () => {
  fires("shortenWalk", select("for $i in (1, 60, 61, 2) return (r/o[$i]/@c, r/o[1]/k[$i])"), "c0 0 c3 c1 0");
  holds("shortenWalk", select("r/o[2]/@c"), "c1");
});

Deno.test("the farthest sibling, or one at a position that varies, is found in a list", () => {
  const each = (step: string) =>
    select(`for $i in 2 return r/o[position() = (1, 2, 58, 60)] ! sum(${step}/count(preceding::o))`);
  fires("shortenWalk", each("following-sibling::o[last()]"), "59 59 59 0");
  fires("shortenWalk", each("following-sibling::o[$i]"), "2 3 59 0");
  fires("shortenWalk", each("preceding-sibling::o[$i]"), "0 0 55 57");
  fires("shortenWalk", each("preceding-sibling::o[last() - 1]"), "0 0 1 1");
  fires("shortenWalk", each("following::k[last() - 2]"), "58 58 58 0");
  fires("shortenWalk", each("@c/following-sibling::*[last()]"), "0 0 0 0");
  holds("shortenWalk", select("r/o[2]/k[1]/preceding::*[last() - 1]/name()"), "k");
});

Deno.test("a subscript that varies under // counts among the children of each parent", () => {
  fires(
    "shortenWalk",
    select("for $i in (1, 2, 3, 61) return (count(//*[$i]), count(r//k[$i]))"),
    "62 60 61 60 1 0 0 0",
  );
});

Deno.test("alternatives are indexed together, and their matches come in order, each once", () => {
  const counts = (predicate: string) => select(`for $v in (0, 1, 2, 0, 9) return count(//o[${predicate}])`);
  fires("indexFilter", counts("@n = $v or k = $v"), "44 44 28 44 0");
  fires("indexFilter", counts("@c = 'c0' or @n &lt; $v or @c = 'c1'"), "18 26 34 18 60");
  fires("indexFilter", select("for $v in (1, 1, 1, 2) return //o[@n = $v or @c = 'c' || $v][4]/@c"), "c4 c4 c4 c5");
  fires("indexFilter", counts("@n >= 0 * $v or @c = $v"), "60 60 60 60 60");
  holds("indexFilter", counts("@n = $v or not(k)"), "12 12 12 12 0");
  const each = "r/o[position() le 4] ! count(for $o in //o return if ($o/@c = @c or $o/@n = @n) then 1 else ())";
  fires("indexLoop", select(each), "19 19 19 19");
});

Deno.test("decimals, dates and times are indexed by their values", () => {
  const counts = (values: string, predicate: string) =>
    select(`for $v in (${values}) return count((1 to 40)[${predicate}])`);
  fires("indexFilter", counts("0.25, 0.25, 0.250, 0.25e0, 0.3, 0.25000000000000000001", ". div 4 = $v"), "1 1 1 1 0 0");
  fires("indexFilter", counts("1, 1, 1, 1", "1 + . div 100000000000000000 = $v"), "0 0 0 0");
  const day = "(xs:date('2000-01-01Z') + xs:dayTimeDuration('P1D') * (. idiv 2))";
  const days = "('2000-01-02Z', '2000-01-02Z', '2000-01-02Z', '2000-01-02+01:00') ! xs:date(.)";
  fires("indexFilter", counts(days, `${day} eq $v`), "2 2 2 0");
  fires("indexFilter", counts(days, `xs:untypedAtomic(${day}) = $v`), "2 2 2 0");
  fires("indexFilter", counts(days, `${day} &lt;= $v`), "3 3 3 1");
  fires("indexFilter", counts(`${days}, xs:dateTime('2000-01-02T00:00:00Z')`, `${day} = $v`), "XPTY0004");
  const times = "('00:00:01Z', '00:00:01Z', '01:00:01+01:00', '00:00:01.0000001Z') ! xs:time(.)";
  fires("indexFilter", counts(times, "xs:time('00:00:00Z') + xs:dayTimeDuration('PT1S') * . = $v"), "1 1 1 0");
});

Deno.test("a filter by identity is indexed", () => {
  const place = "for $o in (r/o[position() > 56], r) return count(//*[.. is $o][. is $o/k[2]])";
  fires("indexFilter", select(place), "1 1 1 1 0");
  fires("indexFilter", select("for $o in r/o[position() > 56] return count(//o[k is $o])"), "XPTY0004");
});

Deno.test("a filter by order is indexed, with each side a number or untyped", () => {
  const counts = (values: string, predicate: string) => select(`for $v in (${values}) return count(//o[${predicate}])`);
  fires(
    "indexFilter",
    counts("0, 1, 2, 3e0, 9, number('x'), 1.5", "@n lt $v cast as xs:string"),
    "0 12 24 36 60 60 24",
  );
  fires("indexFilter", counts("0, 1, 2, 3e0, 9, number('x'), 1.5", "@n &lt; $v"), "0 12 24 36 60 0 24");
  fires("indexFilter", counts("0, 0, 0, 1, 2", "$v &lt;= k"), "60 60 60 50 20");
  fires("indexFilter", counts("1, 1, 1, 2", "k > ($v, 9)"), "20 20 20 0");
  fires("indexFilter", counts("r/o[position() le 5]/@n", "2 * @n >= $v"), "60 48 48 36 36");
  fires("indexFilter", counts("r/o[position() le 5]/@n", "k = 1 * $v"), "40 40 20 0 0");
  fires("indexFilter", counts("1, 1, 1, xs:untypedAtomic('10')", "@n &lt; $v"), "12 12 12 24");
  const legacy =
    `<xsl:value-of select="string-join(for $v in (1, 1, 1, xs:untypedAtomic('10')) return count(//o[@n &lt; $v]), ' ')" version="1.0"/>`;
  fires("indexFilter", legacy, "12 12 12 60");
});

Deno.test("a loop that starts with a comparison is indexed", () => {
  const each = (expression: string) => select(`r/o[position() le 5] ! (${expression})`);
  fires("indexLoop", each("count(for $o in //o return if ($o/@c = @c) then $o else ())"), "9 9 9 9 8");
  fires("indexLoop", each("count(for $o in //o return if (@c = $o/@c and $o/@n = 0) then 1 else ())"), "2 2 1 2 1");
  fires("indexLoop", each("some $o in //o satisfies $o/k = 1 * @n"), "true true true false false");
  const loop = (action: string) =>
    `<xsl:for-each select="0 to 3"><xsl:variable name="v" select="."/><xsl:for-each select="11 to 30">
      <xsl:if test=". - 20 = $v">${select(action)};</xsl:if></xsl:for-each></xsl:for-each>`;
  fires("indexLoop", loop("."), "20;21;22;23;");
  holds("indexLoop", loop("position()"), "10;11;12;13;");
  holds("indexLoop", each("count(for $o in //o return if ($o/@c = @c) then 1 else 0)"), "60 60 60 60 60");
  holds("indexLoop", each("count(for $o in //o return if ($o/k[. = $o/@n] = k) then 1 else ())"), "0 0 0 0 0");
});

Deno.test("a search among the preceding or following nodes is indexed", () => {
  fires("indexLoop", select("r/o[not(@c = preceding::o/@c)]/@c"), "c0 c1 c2 c3 c4 c5 c6");
  fires("indexLoop", select("count(//k[not(following::k = .)])"), "3");
  fires("indexLoop", select("r/o/@c[not(. = ../preceding-sibling::o/@c)]"), "c0 c1 c2 c3 c4 c5 c6");
  fires("indexLoop", select("count(r/o/k[not(. = ../following-sibling::o/k/text())])"), "3");
  holds("indexLoop", select("count(r/o[k = preceding-sibling::o/k/(if (last() = 2) then . else ())])"), "0");
  fires("indexFilter", select("sum(r/o/@c ! (let $c := . return count(../following-sibling::o[@c = $c])))"), "228");
  const sum = (step: string) => select(`sum(r/o/count(let $c := @c return ${step}[@c = $c]))`);
  for (const axis of ["preceding", "following", "preceding-sibling", "following-sibling"]) {
    fires("indexFilter", sum(`${axis}::*`), "228");
  }
  const nearest = "r/o[position() > 55]/(let $c := @c return preceding-sibling::o[@c = $c][1]/@n ! string())";
  fires("indexFilter", select(nearest), "3.0 4.0 0.0 1.0 2.0");
  const outside = "//k ! count(let $name := name(..) return preceding::*[name() = $name])";
  fires("indexFilter", select(`sum(${outside})`), "3540");
});

Deno.test("an index reads no document for the nodes that a search would not reach", () => {
  const requests = (expression: string) => {
    const uris: string[] = [];
    const resolver = (uri: string) => (uris.push(uri), "<x>1</x>");
    return [xslt(main(select(expression)), SOURCE, { resolver }), uris.length];
  };
  const walk = "r/o[position() le 4] ! (let $v := position() return count(preceding::o[doc(@c) = $v]))";
  assertEquals(requests(walk), ["0 0 0 0", 3]);
  const first = "for $v in (1, 1, 1, 1) return some $o in //o satisfies doc($o/@c) = $v";
  assertEquals(requests(first), ["true true true true", 1]);
});

Deno.test("a search that stops early costs no more for having an index", () => {
  const size = 100_000;
  const tests = [
    "let $v := number(@n) return $all[@n &lt;= $v][1]",
    "let $v := (@k, 'odd', 'even') return some $a in $all satisfies $a/@k = $v",
  ];
  const rows = Array.from({ length: size }, (_, i) => `<a n="${i}" k="${i % 2 ? "odd" : "even"}"/>`);
  const range = "every $v in 1 to 9 satisfies some $i in 1 to 9000000 satisfies $i = $v";
  const body = main(select(`count(r/a[${tests.join("][")}]), ${range}`));
  const options = { limits: { milliseconds: 20_000 } };
  assertEquals(xslt(`<xsl:param name="all" select="r/a"/>${body}`, `<r>${rows.join("")}</r>`, options), `${size} true`);
});

Deno.test("the matches for several values come in order, each once", () => {
  const matches = "for $v in (0, 0, 0, 1) return string-join(//o[k = ($v, 2, 7)] ! count(preceding-sibling::o), '-')";
  const positions = (test) => ORDERS.map((_, i) => i).filter(test).join("-");
  const zero = positions((i) => i % 3 !== 1 || i % 2 === 0);
  const one = positions((i) => i % 3 !== 0 || i % 2 === 1);
  fires("indexFilter", select(matches), `${zero} ${zero} ${zero} ${one}`);
});

Deno.test("what depends only on the parent is shared by its children", () => {
  fires("shareWithSiblings", select("r/o[position() > 58]/(., k) ! count(../*)"), "60 2 2 60 2 2");
  fires("shareWithSiblings", select("r/o[position() > 58] ! ../o[last()]/@c"), "c3 c3");
  holds("shareWithSiblings", select("r/o[position() > 58] ! (../@name || k[1])"), "b1 b2");
  holds("shareWithSiblings", select("r/o[position() > 58]/k[1] ! count(../preceding-sibling::o)"), "58 59");
});

Deno.test("a count of the nodes to one side goes on from an earlier one, in any order", () => {
  const sums = (nodes: string, step: string) => select(`sum((${nodes}, reverse(${nodes})) ! count(${step}))`);
  fires("shortenWalk", sums("r/o", "preceding-sibling::o"), "3540");
  fires("shortenWalk", sums("r/o", "following-sibling::*[@n = 0]"), "660");
  fires("shortenWalk", sums("//k", "following::k"), "14280");
  fires("shortenWalk", sums("r/o/(., k)", "preceding::o"), "10620");
  holds("shortenWalk", sums("r/o", "preceding-sibling::o[position() mod 2 = 0]"), "1740");
  holds("shortenWalk", sums("r/o", "(preceding-sibling::o)[@n]"), "3540");
  holds("shortenWalk", sums("r/o", "(preceding::o)[@n][k]"), "3540");
});

Deno.test("the last node of a union is found without the others", () => {
  const last = "r/o[3]/(., k) ! name((ancestor::* | preceding::k | (/r/o[2], /r))[last()])";
  fires("shortenWalk", select(last), "k o k");
  holds("shortenWalk", select("(r/o except r/o[60])[last()]/@c"), "c2");
});

Deno.test("asking every node about its siblings, or whether it is in a set, takes time in proportion", () => {
  const size = 50_000;
  const tests = [
    "count(preceding-sibling::a) + count(following::a) + 1 = count(../a)",
    "../a[last()] >> (/r | preceding::a)[last()]",
    "not(@n = preceding::a/@n)",
    "@n[not(. = ../preceding-sibling::a/@n)]",
    "count(following-sibling::a[last()] | preceding-sibling::a[last()]) > 0",
    "let $i := xs:integer(@n) + 1 return /r//a[$i] is .",
    "let $a := . return ../a[. is $a]",
    "let $n := @n return $all[@m = $n or @n = $n]",
    "let $n := @n * 1 return $all[xs:decimal(@n) div 4 = $n div 4]",
    "index-of($all/@n, @n) = @n + 1",
    "let $n := string(@n) return exists($records?*[?n = $n])",
    "count(. | $all) = count($all) and . intersect $all and not(. except $all)",
  ];
  const rows = Array.from({ length: size }, (_, i) => `<a n="${i}"/>`);
  const declarations = `<xsl:param name="all" select="r/a"/>
    <xsl:param name="records" select="array { r/a ! map { 'n': string(@n) } }"/>${
    main(select(`count(r/a[${tests.join("][")}])`))
  }`;
  const output = xslt(declarations, `<r>${rows.join("")}</r>`, { limits: { milliseconds: 20_000 } });
  assertEquals(output, String(size));
});

Deno.test("a join takes time in proportion to its input", () => {
  const size = 30_000;
  const rows = Array.from({ length: size }, (_, i) => `<c id="${i}"/><o c="${i}"/>`);
  const body = `<xsl:for-each select="//c"><xsl:variable name="id" select="@id"/>
    ${select("count(//o[@c = $id]) * count(//o) idiv count(/r/c)")}</xsl:for-each>`;
  assertEquals(xslt(main(body), `<r>${rows.join("")}</r>`, { limits: { milliseconds: 20_000 } }), "1".repeat(size));
});

Deno.test("so does a join that starts from the parent, from a parameter or from the focus of a loop", () => {
  const size = 20_000;
  const rows = Array.from({ length: size }, (_, i) => `<c id="${i}"/><o c="${i}"/>`);
  const declarations = `<xsl:template match="r">${select("sum(for $id in c/@id return count(o[@c = $id]))")}
      <xsl:apply-templates select="c"/></xsl:template>
    <xsl:template match="c"><xsl:param name="doc" select="/"/>
      ${select("count(../o[@c = current()/@id]) + count($doc//o[@c = current()/@id])")}</xsl:template>`;
  const output = xslt(declarations, `<r>${rows.join("")}</r>`, { limits: { milliseconds: 20_000 } });
  assertEquals(output, size + "2".repeat(size));
});

Deno.test("a filter is not indexed under another collation, or if its key varies", () => {
  const collation = "http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive";
  const counted = `select="for $v in 'C0' return count(//o[@c = $v])"`;
  holds("indexFilter", `<xsl:value-of ${counted} default-collation="${collation}"/>`, "9");
  holds("indexFilter", select("for $v in '0' return count(//o[@c || $v = 'c00'])"), "9");
});

const choose = (subject: string, tests: string[]) =>
  `<xsl:for-each select="${subject}"><xsl:choose>${
    tests.map((test, i) => `<xsl:when test="${test}">${i}</xsl:when>`).join("")
  }<xsl:otherwise>-</xsl:otherwise></xsl:choose></xsl:for-each>`;

Deno.test("a choice among literals becomes a switch", () => {
  const strings = [". = 'a'", ". = ('b', 'a')", ". eq 'c' or . = 'd'", ". = 'e'", "string-length() = 2"];
  fires("toSwitch", choose("'a', r/@name, 'd', xs:anyURI('e'), 'xx', 'x'", strings), "01234-");
  fires("toSwitch", choose("1, 2e0, r/@zero, 9", [". = 0", ". = 1", ". = 2", ". = 3"]), "120-");
  fires("toSwitch", choose("1", strings), "XPTY0004");
});

Deno.test("a choice among names of the context node becomes a switch, which keeps the order of the tests", () => {
  const tests = ["self::a", "self::r[@none]", "@zero = 1", "self::r and o", "self::o/..", "self::r", "self::b"];
  fires("toSwitch", choose("r, r/o[1], r/@name", tests), "34-");
  fires("toSwitch", choose("1", tests), "XPTY0020");
});

Deno.test("tests of different subjects do not become a switch", () => {
  holds("toSwitch", choose("r", ["@a = 'b'", "@b = 'b'", "@c = 'b'", "@name = 'b'"]), "3");
});

Deno.test("a general comparison of two single values becomes a value comparison", () => {
  fires("toValueComparison", select("count(r/o) = 60"), "true");
  holds("toValueComparison", select("r/@missing = 'a', r/o/@n = 1, exactly-one(r/@zero) = 0"), "false true true");
});

Deno.test("nodes are not sorted where their order does not matter", () => {
  fires("removeSort", select("r/o/k/..[@n = 1]/@c = 'c1', exists(r/o/..)"), "true true");
  fires("removeSort", select("count(r/o[not(preceding-sibling::o/@c = 'c2')])"), "3");
  holds("removeSort", select("count(r/o/..), exists((r/o/..)[2])"), "1 false");
});

Deno.test("a variable that is only copied is built in place", () => {
  const variable = (content: string) => `<xsl:variable name="v">${content}</xsl:variable>`;
  const copy = `<xsl:copy-of select="$v"/>`;
  fires("skipTemporaryTree", `${variable("<a/>b")}<r>${copy}</r>`, "<r><a/>b</r>");
  fires("skipTemporaryTree", `${variable(`<xsl:attribute name="a"/>`)}<r>${copy}</r>`, "XTDE0420");
  holds("skipTemporaryTree", `${variable("<a/>")}${copy}${select("count($v/a)")}`, "<a/>1");
  holds("skipTemporaryTree", `${variable(select("error()"))}<xsl:try>${copy}<xsl:catch/></xsl:try>`, "FOER0000");
  holds("skipTemporaryTree", variable(`<xsl:text disable-output-escaping="yes">&lt;</xsl:text>`) + copy, "&lt;");
});

Deno.test("a subclass can turn one rewrite off", () => {
  class Unfolded extends Optimizer {
    protected override foldConstants() {
      return undefined;
    }
  }
  const text = stylesheet(main(select("20 + 22")));
  assertStringIncludes(compile(text).explain(), "42");
  assert(!compile(text, { optimizer: Unfolded }).explain().includes("42"));
});

Deno.test("what remains after a part that reads the focus is lifted still depends on the focus", () => {
  const rule = `<xsl:template match="o">${select("for $a in 'c' return @*[name() eq $a] || ''")}</xsl:template>`;
  fires("liftInvariant", `<xsl:apply-templates select="r/o[position() le 3]"/>`, "c0c1c2", rule);
});

Deno.test("a text is not measured to tell whether it is empty", () => {
  const each = (test: string) => select(`for $s in (r/@name, r/@none, r/@zero, '') ! string() return ${test}`);
  fires("testForEmptyText", each("string-length($s) > 0"), "true true false");
  fires("testForEmptyText", each("string-length($s[. = 'b']) eq 0"), "false true true");
  fires("testForEmptyText", each("string-length($s) != 0"), "true true false");
  fires("testForEmptyText", each("normalize-space(translate($s, '0', ' ')) != ''"), "true false false");
  fires("testForEmptyText", each("normalize-space($s) eq ''"), "false false true");
  holds("testForEmptyText", each("normalize-space($s) >= ''"), "true true true");
  holds("testForEmptyText", each("string-length($s) >= 0"), "true true true");
  holds("testForEmptyText", each("string-length($s) > 1"), "false false false");
});

Deno.test("a position under // counts among the children of each parent", () => {
  const agree = (short: string, long: string) =>
    assertEquals(
      xslt(main(select(`deep-equal(${short} ! generate-id(), ${long} ! generate-id()), count(${short}) > 0`)), SOURCE),
      "true true",
    );
  agree("//k[. = 1][1]", "//k[. = 1][not(preceding-sibling::k = 1)]");
  agree("(r, r/o[3], r/o[3]/@c)//*[last()]", "(r//*[not(following-sibling::*)])");
  agree("(r/o[2] ! .//text()[1])", "r/o[2]/k/text()");
});
