import { assertEquals } from "@std/assert";
import { assertXPath, xpath } from "../support.ts";

Deno.test("sequences are cut and rearranged", () => {
  assertXPath({
    "head(3 to 5), tail(3 to 5), head(())": "3 4 5",
    "insert-before((1, 2), 0, 9), insert-before((1, 2), 2, 9), insert-before((1, 2), 7, 9)": "9 1 2 1 9 2 1 2 9",
    "remove((1, 2), 0), remove((1, 2), 2), remove((1, 2), 3)": "1 2 1 1 2",
    "reverse(1 to 3)": "3 2 1",
    "subsequence(1 to 9, 1.5, 2), subsequence(1 to 9, 9)": "2 3 9",
    "empty(()), exists(()), count((1, 2))": "true false 2",
    "not(0), boolean('a'), true(), false()": "true true true false",
    "boolean((1, 2))": "FORG0006",
  });
});

Deno.test("long ranges are not built, and short prefixes stop early", () => {
  assertXPath({
    "subsequence(1 to 3000000000, 2147483647, 2)": "2147483647 2147483648",
    "count(tail(1 to 3000000000))": "2999999999",
    "subsequence((1 to 3000000000) ! (. * 2), 2e0, 2e0)": "4 6",
    "head((1 to 3000000000)[. mod 7 = 0])": "7",
  });
});

Deno.test("the number of items is checked", () => {
  assertXPath({
    "zero-or-one(()), one-or-more((1, 2)), exactly-one(3)": "1 2 3",
    "zero-or-one((1, 2))": "FORG0003",
    "one-or-more(())": "FORG0004",
    "exactly-one(())": "FORG0005",
  });
});

Deno.test("NaN is one distinct value, but has no index", () => {
  assertXPath({
    "distinct-values((1, 1.0, '1', xs:untypedAtomic('1'), 0e0 div 0, xs:float('NaN')))": "1 1 NaN",
    "index-of((1, 'a', 1e0), 1)": "1 3",
    [
      `let $s := (1 to 70, 1e0, '1', xs:untypedAtomic('1'), 1.0000000001, xs:float(1), true(), xs:date('2000-01-01Z'))
      return for $v in (101 to 110, 1, '1', 1.0000000001, true(), xs:date('2000-01-01+00:00')) return index-of($s, $v)`
    ]: "1 71 75 72 73 74 75 76 77",
    "index-of(0e0 div 0, 0e0 div 0)": "",
  });
});

Deno.test("deep-equal compares structure, and ignores comments and the order of attributes", () => {
  const compare = (a, b) => xpath(`deep-equal(parse-xml('${a}'), parse-xml('${b}'))`);
  assertEquals(compare(`<a x="1" y="2"><b/></a>`, `<a y="2" x="1"><!--c--><b/></a>`), "true");
  assertEquals(compare(`<a><b/><c/></a>`, `<a><b><c/></b></a>`), "false");
  assertEquals(compare(`<a>xy</a>`, `<a>x<!--c-->y</a>`), "false");
  assertEquals(compare(`<a x="1"/>`, `<a y="1"/>`), "false");
  const deep = "<a>".repeat(900) + "</a>".repeat(900);
  assertEquals(compare(deep, deep), "true");
  assertXPath({
    "deep-equal(map { 1: [2, (3, 4)] }, map { 1.0: [2e0, (3, 4)] })": "true",
    "deep-equal([1, 2], [(1, 2)]), deep-equal(map {}, []), deep-equal(1, '1')": "false false false",
    "deep-equal(abs#1, abs#1)": "FOTY0015",
  });
});
