import { assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { evaluate, transform } from "../../mod.ts";
import { collationFor, collationOf } from "../../src/dynamic_context/collations/collations.ts";
import { stylesheet } from "../xslt_support.ts";

const uca = (query) => collationFor(`http://www.w3.org/2013/collation/UCA?${query}`);
const sorted = (collation, text) => text.split(" ").sort((a, b) => collation.compare(a, b)).join(" ");

Deno.test("a collation URI may be relative", () => {
  const html = collationFor("html-ascii-case-insensitive", "http://www.w3.org/2005/xpath-functions/collation/");
  assertEquals([html.compare("A", "a"), html.key("ÉA"), html.endOf("xAb", "aB")], [0, "Éa", 3]);
  assertEquals(collationFor("urn:unknown"), undefined);
});

Deno.test("the parameters of a UCA collation decide the order", () => {
  assertEquals(sorted(uca("lang=de"), "z ä b"), "ä b z");
  assertEquals(sorted(uca("lang=sv"), "z ä b"), "b z ä");
  assertEquals(sorted(uca("numeric=yes"), "a10 a9"), "a9 a10");
  assertEquals(sorted(uca("backwards=yes"), "coté côte"), "côte coté");
  assertEquals(sorted(collationOf({ caseOrder: "upper-first" }), "b a A"), "A a b");
  assertEquals(uca("strength=primary").compare("Résumé", "resume"), 0);
  assertEquals(uca("alternate=blanked").compare("a-b", "ab"), 0);
});

Deno.test("what cannot be honoured is ignored, unless there is to be no fallback", () => {
  assertEquals(uca("reorder=Grek;lang=x").compare("a", "B"), -1);
  assertEquals(uca("reorder=Grek;fallback=no"), undefined);
});

Deno.test("a UCA collation finds the shortest match", () => {
  const collation = uca("strength=primary;alternate=blanked");
  assertEquals([collation.startOf("a-É-f-g", "ef"), collation.endOf("a-É-f-g", "ef")], [2, 5]);
  assertEquals([collation.startsWith("-Straße", "strass"), collation.endsWith("abab-", "AB")], [true, true]);
  assertEquals([collation.startOf("abc", "ac"), collation.endsWith("aba", "ab")], [-1, false]);
  assertThrows(() => uca("numeric=yes").startOf("a", "a"), Error, "FOCH0004");
});

Deno.test("two strings have the same key exactly when they compare as equal", () => {
  const word = fc.array(fc.constantFrom(..."aAäÄsSßoøØ-01"), { maxLength: 2 }).map((letters) => letters.join(""));
  const queries = ["strength=1", "strength=2", "strength=3", "strength=1;lang=sv", "alternate=shifted", "numeric=yes"];
  fc.assert(
    fc.property(fc.constantFrom(...queries).map(uca), word, word, (collation, a, b) => {
      assertEquals(collation.key(a) === collation.key(b), collation.compare(a, b) === 0);
    }),
    { seed: 3, numRuns: 5000 },
  );
});

Deno.test("a UCA collation finds what a comparison of every substring finds", () => {
  const letters = fc.constantFrom(..."aAäsSßøoåæeぁあア- \u00ADσΣς", "e\u0301", "é");
  const word = (maxLength) => fc.array(letters, { maxLength });
  const queries = ["strength=1", "strength=2", "strength=3", "strength=5", "strength=1;lang=sv"]
    .flatMap((query) => [query, `${query};alternate=blanked`]).concat("strength=4;alternate=shifted");
  fc.assert(
    fc.property(fc.constantFrom(...queries), word(7), word(2), (query, characters, wanted) => {
      const collation = uca(query);
      const part = wanted.join("");
      const piece = (from, to) => characters.slice(from, to).join("");
      const isIgnored = (text) => collation.compare(text, "") === 0;
      fc.pre(!isIgnored(part));
      const spans = characters.flatMap((_, i) => characters.map((_, j) => [i, j + 1]).slice(i))
        .filter(([i, j]) => !isIgnored(characters[i]) && collation.compare(piece(i, j), part) === 0);
      const text = piece();
      assertEquals(
        ["startOf", "endOf", "startsWith", "endsWith"].map((method) => collation[method](text, part)),
        [
          ...spans[0]?.map((bound) => piece(0, bound).length) ?? [-1, -1],
          spans.some(([i]) => isIgnored(piece(0, i))),
          spans.some(([, j]) => isIgnored(piece(j))),
        ],
      );
    }),
    { seed: 5, numRuns: 1500 },
  );
});

Deno.test("the work of a UCA search is linear, and is reported as it goes", () => {
  const collation = uca("strength=primary;alternate=blanked");
  const workOf = (method, text, part) => {
    let work = 0;
    collation[method](text, part, { spend: (units) => work += units });
    return work;
  };
  for (const method of ["startOf", "endsWith"]) {
    const [small, large] = [200, 2000].map((n) => workOf(method, "a-".repeat(n), `${"A".repeat(n / 2)}b`));
    assertEquals(Math.round(large / small), 10);
  }
  const source = `<a>${"a".repeat(2_000_000)}</a>`;
  const search = () => evaluate(`contains(a, 'b', '${collation.uri}')`, source, { limits: { milliseconds: 30 } });
  assertThrows(search, Error, "more than 30 ms");
});

Deno.test("with fallback=no a collation follows its whole tailoring, or is refused", () => {
  assertEquals(uca("fallback=no;lang=sv;backwards=yes"), undefined);
  assertEquals(sorted(uca("lang=sv;backwards=yes"), "ä z"), "z ä");
  assertEquals(sorted(uca("fallback=no;lang=fr-CA"), "coté côte"), "côte coté");
  assertEquals(sorted(uca("fallback=no;lang=fr-CA;backwards=no"), "côte coté"), "coté côte");
  // Whether Thai can be made to see punctuation depends on the host.
  assertEquals(uca("fallback=no;lang=th;alternate=non-ignorable")?.compare("a-b", "ab") ?? -1, -1);
});

Deno.test("a language that the host cannot sort by gives one warning, wherever it is asked for", () => {
  const warningsOf = (body, declarations = "") => {
    const warnings = [];
    const xslt = stylesheet(`${declarations}<xsl:template match="/">${body}</xsl:template>`);
    transform(xslt, "<r><a>b</a><a>a</a></r>", { onWarning: ({ code }) => warnings.push(code) });
    return warnings;
  };
  const sorting = (lang) => `<xsl:for-each select="//a"><xsl:sort lang="${lang}"/>x</xsl:for-each>`;
  // No host has Klingon.
  const uri = "http://www.w3.org/2013/collation/UCA?lang=tlh";
  const uses = [
    [sorting("tlh") + sorting("tlh")],
    [`<xsl:value-of select="sort(//a, '${uri}'), max(//a/string(), '${uri}')"/>`],
    [`<xsl:for-each-group select="//a" group-by="." collation="${uri}">x</xsl:for-each-group>`],
    [`<xsl:value-of select="//a = 'a'" default-collation="${uri}"/>`],
    ["", `<xsl:key name="k" match="a" use="." collation="${uri}"/>`],
  ];
  for (const use of uses) assertEquals(warningsOf(...use), ["Q{urn:jute:errors}collation"]);
  assertEquals(warningsOf(sorting("sv") + sorting("ga")), []);
});
