import { assertXPath } from "../../support.ts";

Deno.test("a numeric predicate selects by position, and any other by truth", () =>
  assertXPath({
    "(5, 6, 7)[2.0], (5, 6, 7)[2.5], (5, 6, 7)[2.00000000000000000001]": "6",
    "(5, 6, 7)[last() - 1], (5, 6, 7)[0], (5, 6, 7)[xs:double('NaN')]": "6",
    "(3, 2, 1)[.]": "2",
    "for $p in (2, 'x', '') return (5, 6)[$p]": "6 5 6",
    "(5, 6, 7)[position() >= 1.5e0], (5, 6, 7)[position() lt 2.5e0]": "6 7 5 6",
    "(5, 6)[position() > xs:double('NaN')]": "",
    "(5, 6)[1, 2]": "FORG0006",
    "()[error()]": "",
  }));

Deno.test("a range is never built, and loops over it stop early", () =>
  assertXPath({
    "count(1 to 1000000000000)": "1000000000000",
    "(1 to 1000000000000)[last()], (1 to 1000000000000)[position() > 999999999999]": "1000000000000 1000000000000",
    "(1 to 1000000000000)[. mod 7 = 0][20]": "140",
    "((1 to 1000000000000) ! (. * 2))[position() le 2]": "2 4",
    "some $i in 1 to 1000000000000 satisfies $i = 3": "true",
    "exists(for $i in 1 to 1000000000000 return $i[. > 5])": "true",
    "9007199254740991 to 9007199254740993": "9007199254740991 9007199254740992 9007199254740993",
    "3 to 1, () to 2": "",
  }, { limits: { milliseconds: 5000 } }));

Deno.test("a sequence grows at either end without being copied", () =>
  assertXPath({
    "count(fold-left(1 to 200000, (), function($all, $i) { $all, $i, $i }))": "400000",
    "fold-left(1 to 200000, (), function($all, $i) { $i, $all })[position() = (1, 200000)]": "200000 1",
    "fold-left(1 to 200000, (), function($all, $i) { -$i, $all, $i })[position() = (1, 400000)]": "-200000 200000",
  }, { limits: { milliseconds: 20_000 } }));

Deno.test("sequences that grow from the same one do not disturb each other", () =>
  assertXPath({
    [
      `let $s := fold-left(1 to 50, (), function($all, $i) { $i, $all }),
         $a := ('a', $s), $b := ('b', $s), $c := ($s, 'c'), $d := ($s, 'd'), $e := ('e', tail($a)), $f := ($c, $c)
       return ($a[1], $b[1], $c[last()], $d[last()], $e[1], $a[1], $s[1], $s[last()], $f[51], $f[52], count($f))`
    ]: "a b c d e a 50 1 c 50 102",
  }));

Deno.test("an operand of one item still raises an error that follows the item", () =>
  assertXPath({ "(4, error()) + 3": "FOER0000" }));

Deno.test("lookups read maps and arrays", () =>
  assertXPath({
    "(map { 'a': 1 }, map { 'b': 2 }, map { 'a': 3 })?a": "1 3",
    "[1, 2]?3": "FOAY0001",
    "[1, 2]?a": "XPTY0004",
    "1?a": "XPTY0004",
    "map { 1: 'a', 1.0: 'b' }": "XQDY0137",
    "map { (1, 2): 'a' }": "XPTY0004",
  }));
