import { assertEquals } from "@std/assert";
import { assertXPath, xpath } from "../support.ts";

Deno.test("functions are applied to sequences", () => {
  assertXPath({
    "for-each(1 to 2, function($n) { $n, $n })": "1 1 2 2",
    "filter(1 to 5, function($n) { $n mod 2 = 0 })": "2 4",
    "filter(1, function($n) { $n })": "XPTY0004",
    "fold-left(1 to 3, '', concat#2), fold-right(1 to 3, '.', concat#2)": "123 123.",
    "for-each-pair((1, 2, 3), ('a', 'b'), concat#2)": "1a 2b",
    "apply(concat#3, ['a', 'b', 'c'])": "abc",
    "apply(concat#3, ['a'])": "FOAP0001",
  });
});

Deno.test("sort is stable, puts NaN first and compares keys item by item", () => {
  assertXPath({
    "sort((3, 0e0 div 0, 1))": "NaN 1 3",
    "sort((2, -1, 1, -2), (), abs#1)": "-1 1 2 -2",
    "sort(('ab', 'b', 'a'), (), string-to-codepoints#1)": "a ab b",
    "sort((1, 'a'))": "XPTY0004",
  });
});

Deno.test("functions are found by name, with the context of the lookup", () => {
  assertXPath({
    "function-lookup(xs:QName('fn:substring'), 2)('abc', 2)": "bc",
    "(('a', 'b') ! function-lookup(xs:QName('fn:position'), 0)) ! .()": "1 2",
    "function-lookup(xs:QName('xs:integer'), 1)('1') + 1": "2",
    "count(function-lookup(xs:QName('fn:substring'), 1))": "0",
    "function-name(abs#1), function-arity(concat#7)": "fn:abs 7",
    "load-xquery-module('urn:m')": "FOQM0006",
  });
});

Deno.test("error raises its code, and trace reports its value", () => {
  assertXPath({ "error()": "FOER0000", "error(QName('urn:e', 'e:bad'), 'Bad', 1)": "Q{urn:e}bad" });
  const traced = [];
  assertEquals(xpath("trace(1, 'one') + 1", { onTrace: (...args) => traced.push(args) }), "2");
  assertEquals(traced, [[1, "one"]]);
});
