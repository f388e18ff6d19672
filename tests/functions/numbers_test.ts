import { assertXPath } from "../support.ts";

Deno.test("rounding keeps the type and the sign of zero", () =>
  assertXPath({
    "round(2.5), round(-2.5), round(-0.2e0), round(1250, -2), round(35.425e0, 2)": "3 -2 -0 1300 35.42",
    "round(2.346e0, 2), round(-0.001e0, 2), round(1.005e0, 2), round-half-to-even(0.125e0, 2)": "2.35 -0 1 0.12",
    "round-half-to-even(2.5), round-half-to-even(3.5e0), round-half-to-even(1.2345, 3)": "2 4 1.234",
    "round(123, -999999999999), round(1.5, 999999999999)": "0 1.5",
    "floor(-1.5), ceiling(-0.5e0), abs(-1.5), abs(xs:byte(-128)), count(abs(()))": "-2 -0 1.5 128 0",
    "floor(xs:float(1.5)) instance of xs:float, floor(1.5) instance of xs:integer": "true false",
  }));

Deno.test("fn:number never fails", () =>
  assertXPath({
    "number(' 1e3 '), number('x'), number(()), number(true()), number(xs:anyURI('1')), '2' ! number()":
      "1000 NaN NaN 1 NaN 2",
  }));

Deno.test("the math functions follow IEEE 754", () =>
  assertXPath({
    "math:pow(2, 10), math:pow(1, number('x')), math:pow(-1, 1e0 div 0), math:exp10(-5)": "1024 1 1 0.00001",
    "math:sqrt(-1), math:log(0), math:atan2(0, -1) = math:pi(), count(math:sin(()))": "NaN -INF true 0",
  }));

Deno.test("a random number generator is a function of its seed", () =>
  assertXPath({
    "random-number-generator(1)?number = random-number-generator(1)?number": "true",
    "let $g := random-number-generator(1) return $g?number = ($g?next()?number, random-number-generator(2)?number)":
      "false",
    "let $p := random-number-generator(1)?permute(1 to 50) return (deep-equal(sort($p), 1 to 50), deep-equal($p, 1 to 50))":
      "true false",
  }));

Deno.test("aggregates promote numbers and reject mixtures", () =>
  assertXPath({
    "sum(a/b), sum(a/c), sum((0.1, 0.2)), sum((), 'none'), avg((1, 2)), count(avg(()))": "3.5 0 0.3 none 1.5 0",
    "sum(a/b) instance of xs:double, sum(a/c) instance of xs:integer, max((3, 1e0)) instance of xs:double":
      "true true true",
    "avg(('P1Y', 'P2Y') ! xs:yearMonthDuration(.))": "P1Y6M",
    "min(a/b), max(('a', xs:anyURI('b'))) instance of xs:string, max((1, number('x'), 2))": "1 true NaN",
    "sum(a/@s)": "FORG0001",
    "sum((1, '2'))": "FORG0006",
    "max((1, '2'))": "FORG0006",
    "min(xs:duration('P1D'))": "FORG0006",
  }, { source: `<a s="x"><b>1</b><b>2.5</b></a>` }));
