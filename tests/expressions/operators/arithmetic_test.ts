import { assertXPath } from "../../support.ts";

const source = `<a n="2.5" s="x"><b>3</b><b>4</b></a>`;

Deno.test("integers and decimals are exact at any size", () =>
  assertXPath({
    "9007199254740991 + 2, 94906267 * 94906267, -9007199254740993 + 2":
      "9007199254740993 9007199515875289 -9007199254740991",
    "0.1 + 0.2, 1.10 * 3, 1 div 8, 2 div 3": "0.3 3.3 0.125 0.666666666666666667",
    "1 div 3000000000000000000000": "0.000000000000000000000333333333333333333",
    "-7 idiv 2, -7 mod 2, 7.5 mod 2, 7.5 idiv -2": "-3 -1 1.5 -3",
    "1e0 div (0 * -1), 1e0 div (-4 mod 2), 1e0 div -0": "INF INF INF",
    "1 mod 0": "FOAR0001",
    "1.5 div 0": "FOAR0001",
  }));

Deno.test("operands are promoted to a common type", () =>
  assertXPath({
    "(4 div 2) instance of xs:integer, (xs:byte(1) + xs:byte(1)) instance of xs:byte": "false false",
    "(xs:float(1) + 1.5) instance of xs:float, (xs:float(1) + 1e0) instance of xs:double": "true true",
    "for $n in (1, 0.5, 1e0, xs:float(2)) return ($n + 1) instance of xs:decimal": "true true false false",
    "1e0 div 0, -0e0, 5e0 idiv 2": "INF -0 2",
    "xs:double('INF') idiv 2": "FOAR0002",
  }));

Deno.test("a node is atomized and cast to a double", () =>
  assertXPath({
    "a/@n * 2, -a/@n, a/b[1] + a/b[2], count(a/c + 1), [a/@n] + 1": "5 -2.5 7 0 3.5",
    "a/@s + 1": "FORG0001",
    "a/b + 1": "XPTY0004",
    "'1' + a/@n": "XPTY0004",
    "-'1'": "XPTY0004",
  }, { source }));

Deno.test("XPath 1.0 compatibility takes the number of the first item", () =>
  assertXPath({
    "a/b + 1, a/@s + 1, a/c + 1, '2' * true(), -(), 1 div 0": "4 NaN NaN 2 NaN INF",
    "(1 + 1) instance of xs:double, (7 idiv 2) instance of xs:integer": "true true",
    "for $v in ('2', a/b[1], xs:dayTimeDuration('P1D')) return $v * 2": "4 6 P2D",
  }, { source, backwardsCompatible: true }));

Deno.test("dates, times and durations have arithmetic", () =>
  assertXPath({
    "xs:date('2000-01-31') + xs:yearMonthDuration('P1M')": "2000-02-29",
    "xs:dayTimeDuration('PT1.75S') + xs:dateTime('1999-12-31T23:59:59.5Z')": "2000-01-01T00:00:01.25Z",
    "xs:time('00:30:00') - xs:dayTimeDuration('P3DT1H')": "23:30:00",
    "xs:date('2000-03-01') - xs:date('2000-02-28Z')": "P1DT22H",
    "xs:yearMonthDuration('P2Y11M') * 2.3, xs:dayTimeDuration('PT1S') div 3": "P6Y9M PT0.333333333S",
    "xs:dayTimeDuration('PT1H') div xs:dayTimeDuration('PT40M')": "1.5",
    "xs:dayTimeDuration('PT1H') div 0": "FODT0002",
    "xs:date('99999999-12-31') + xs:dayTimeDuration('P1D')": "FODT0001",
    "xs:duration('P1D') + xs:duration('P1D')": "XPTY0004",
  }, { timezone: 120 }));
