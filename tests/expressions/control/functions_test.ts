import { assertEquals } from "@std/assert";
import { XPATH_FUNCTIONS } from "../../../src/functions/library.ts";
import { parseBody } from "../../../src/xpath/standalone.ts";
import { assertXPath } from "../../support.ts";

Deno.test("a function keeps the variables that it was made with, and each call has its own", () =>
  assertXPath({
    "(for $i in 1 to 3 return function() { $i }) ! .()": "1 2 3",
    "let $f := function($f, $n) { if ($n = 0) then 0 else $f($f, $n - 1) + $n } return $f($f, 4)": "10",
    "let $add := function($a) { function($b) { $a + $b } }, $one := $add(1) return ($add(5)(1), $one(1))": "6 2",
    "1 ! function() { . }()": "XPDY0002",
    "(('a', 'bc') ! string-length#0) ! .()": "1 2",
  }));

Deno.test("arguments are atomized, cast, promoted and counted", () =>
  assertXPath({
    "function($a as xs:integer) { $a + 1 }(/r/@n)": "3",
    "function($a as xs:double*) { $a instance of xs:double+ }((1, 2.5, [/r/@n]))": "true",
    "function($a as xs:string) { $a instance of xs:string }(xs:anyURI('u'))": "true",
    "function($a as xs:integer) { $a }(/r/@s)": "FORG0001",
    "function($a as xs:QName) { $a }(/r/@s)": "XPTY0117",
    "function($a as xs:integer) { $a }('1')": "XPTY0004",
    "string-length(/r/@*)": "XPTY0004",
    "function($a) { $a }(1, 2)": "XPTY0004",
    "1(2)": "XPTY0004",
  }, { source: `<r n="2" s="x"/>` }));

Deno.test("a function takes on the signature that it is passed as", () =>
  assertXPath({
    "function($f as function(xs:double) as item()) { $f(1) }(function($a) { $a instance of xs:double })": "true",
    "function($f as function() as xs:string) { $f() }(function() { 1 })": "XPTY0004",
    "function($f as function(xs:string) as item()*) { $f('a') }(map { 'a': 1 })": "1",
    "function-arity(replace(?, 'a', ?)), function-name(abs#1)": "2 fn:abs",
  }));

Deno.test("in XPath 1.0 compatibility mode an argument is its first item, as a string or number", () =>
  assertXPath({
    "string-length(/r/@*), substring(12345, '2', true())": "1 2",
    "round(/r/@missing), floor('2.5')": "NaN 2",
    "(1000000.5, '1000000.5') ! floor(.)": "1000000 1.0E6",
    "name(/r/@*)": "n",
    "string-length#1(12)": "XPTY0004",
  }, { source: `<r n="2" s="xyz"/>`, backwardsCompatible: true }));

Deno.test("a certain type error is a warning, and an error only when it is reached", () => {
  const text = "if (1 = 2) then upper-case(1) else 'fine'";
  const warnings: string[] = [];
  const onWarning = ({ code, column }: { code: string; column?: number }) => warnings.push(`${code} at ${column}`);
  parseBody(text, { functions: XPATH_FUNCTIONS, analysis: { onWarning } }).prepare();
  assertEquals(warnings, ["XPTY0004 at 28"]);
  assertXPath({ [text]: "fine" });
});
