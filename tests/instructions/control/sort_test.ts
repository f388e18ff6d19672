import { assertEquals } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

const sorted = (select: string, ...keys: string[]) =>
  instructions(
    `<xsl:perform-sort select="${select}">${keys.map((key) => `<xsl:sort ${key}/>`).join("")}</xsl:perform-sort>`,
  );

Deno.test("keys compare by their type, or as data-type says", () => {
  assertEquals(sorted("10, 9.5, 1e0", ""), "1 9.5 10");
  assertEquals(sorted("10, 9", `data-type="text"`), "10 9");
  assertEquals(sorted("'10', 'x', '9'", `data-type="{'number'}"`), "x 9 10");
  assertEquals(sorted("xs:date('2001-01-02'), xs:date('2001-01-01')", ""), "2001-01-01 2001-01-02");
  assertEquals(sorted("10000000000000000001, 10000000000000000000", ""), "10000000000000000000 10000000000000000001");
});

Deno.test("strings compare by code point, unless a language or collation is given", () => {
  assertEquals(sorted("'&#x10000;', '&#xFF00;', 'a', 'B'", ""), "B a \uFF00 \u{10000}");
  assertEquals(sorted("'b', 'a', 'B', 'A'", `lang="en" case-order="upper-first"`), "A a B b");
  assertEquals(sorted("'a', 'b'", `collation="urn:unknown"`), "XTDE1035");
});

Deno.test("an empty key is less than NaN, which is less than any number", () => {
  assertEquals(sorted("1 to 3", `select="[-1, number('x'), ()](.)"`), "3 2 1");
});

Deno.test("later keys break ties, and remaining ties keep their order even when descending", () => {
  assertEquals(sorted("1 to 6", `select=". mod 2" order="descending"`), "1 3 5 2 4 6");
  assertEquals(sorted("1 to 6", `select=". mod 2"`, `select="position()" order="descending"`), "6 4 2 5 3 1");
});

Deno.test("bad keys and settings are errors", () => {
  assertEquals(sorted("1, 'a'", ""), "XTDE1030");
  assertEquals(sorted("1, 2", `select="., ."`), "XTTE1020");
  assertEquals(sorted("1, 2", `order="up"`), "XTSE0020");
  assertEquals(sorted("1, 2", `order="{name(*)}"`), "XTDE0030");
  assertEquals(sorted("1, 2", "", `stable="yes"`), "XTSE1017");
});

Deno.test("a sort of many items with few keys is stable", () => {
  const cycle = (keys: string) => `select="[${keys}](. mod 4 + 1)"`;
  const withRemainders = (...groups: number[][]) =>
    groups.flatMap((group) => [...Array(100).keys()].filter((i) => group.includes(i % 4))).join(" ");
  const long = (...keys: string[]) => sorted("0 to 99", ...keys);
  assertEquals(long(cycle("'b', (), '', 'B'")), withRemainders([1], [2], [3], [0]));
  assertEquals(long(cycle("'&#x10000;', '&#xFF00;', 'a', 'a'")), withRemainders([2, 3], [1], [0]));
  assertEquals(long(cycle("0, number('x'), -0e0, -1")), withRemainders([1], [3], [0, 2]));
  assertEquals(long(`${cycle("10, 9, 10, 2")} order="descending"`), withRemainders([0, 2], [1], [3]));
  const caseless = `${cycle("'b', 'A', 'B', 'a'")} collation="http://www.w3.org/2013/collation/UCA?strength=primary"`;
  assertEquals(long(caseless), withRemainders([1, 3], [0, 2]));
  assertEquals(long(caseless, `select=". mod 4" order="descending"`), withRemainders([3], [1], [2], [0]));
});
