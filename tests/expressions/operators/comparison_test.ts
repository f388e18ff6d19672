import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { assertXPath, xpath } from "../../support.ts";

const source = `<a n="10" s="x" e="" d="2001-01-01"><b>9</b><b>10.0</b></a>`;

Deno.test("a value comparison takes untyped values as strings", () =>
  assertXPath({
    "a/@n lt a/b[1], 1 eq 1.0, 0.1 eq xs:float(0.1), 0.1e0 eq xs:float(0.1), count(a/c eq 1)": "true true true false 0",
    "9007199254740993 gt 9007199254740992, 0e0 div 0 ne 0e0 div 0, '\u{10000}' gt '\uFFFD'": "true true true",
    "xs:time('12:00:00') eq xs:time('11:00:00Z'), xs:duration('P1Y') eq xs:duration('P12M')": "true true",
    "a/@n eq 10": "XPTY0004",
    "a/b eq '9'": "XPTY0004",
    "xs:gYear('2000') lt xs:gYear('2001')": "XPTY0004",
  }, { source, timezone: 60 }));

Deno.test("a general comparison casts an untyped value to suit the other", () =>
  assertXPath({
    "a/b = 10, a/b = '10', a/b = a/@n, a/b != 9, a/@n < a/b, 9.5 > a/b, a/c != 1":
      "true false false true true true false",
    "a/@d = xs:date('2001-01-01'), [1, [2]] = 2, a/@s = a/c/number()": "true true false",
    "(999999999999, 2.5, 0) ! (. = 1 to 1000000000000, . > 1 to 1000000000000)": "true true false true false false",
    "a/@s = 1": "FORG0001",
    "'1' = 1": "XPTY0004",
  }, { source }));

Deno.test("XPath 1.0 compatibility compares booleans, numbers and then strings", () =>
  assertXPath({
    "a/@e = true(), a/c = false(), a/b > false(), 'x' = true(), 2 = true()": "true true true true true",
    "a/@s = 1, a/@s != 1, a/c != 1, '1.0' = 1, '10' > '9', a/@n > a/b": "false true false true true true",
    "for $v in (true(), 10, '10', a/b[2]) return (a/@n = $v, a/@none != $v)":
      "true true true false true false false false",
  }, { source, backwardsCompatible: true }));

Deno.test("long sequences compare as their pairs do", () => {
  const number = fc.tuple(fc.integer({ min: 0, max: 400 }), fc.constantFrom("#", "#.0", "#e0", "xs:untypedAtomic('#')"))
    .map(([value, form]) => form.replace("#", String(value)));
  const shifted = fc.tuple(
    fc.array(fc.oneof(number, fc.constant("number(())")), { minLength: 13, maxLength: 18 }),
    fc.constantFrom("", " ! (. + 400)", " ! (. * 0)"),
  )
    .map(([items, shift]) => `(${items})${shift}`);
  fc.assert(
    fc.property(shifted, shifted, fc.constantFrom("=", "!=", "<", "<=", ">", ">="), (a, b, operator) => {
      const byPairs = xpath(`some $a in ${a}, $b in ${b} satisfies $a ${operator} $b`);
      assertEquals([xpath(`${a} ${operator} ${b}`), /^(true|false)$/.test(byPairs)], [byPairs, true]);
    }),
    { seed: 7, numRuns: 120 },
  );
});

Deno.test("a sequence that is searched repeatedly keeps giving the right answer", () =>
  assertXPath({
    "let $ids := (1 to 40) ! string(. * 2) return count((1 to 100)[string() = $ids])": "40",
    "let $ids := (1 to 40) ! (. * 2) return count((1 to 100)[xs:untypedAtomic(. || '.0') = $ids])": "40",
  }));
