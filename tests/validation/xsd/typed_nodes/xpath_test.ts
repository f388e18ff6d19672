import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { evaluate, XsltError } from "../../../../mod.ts";
import { schema, SHOP, typedXPath } from "./support.ts";

function check(cases: Record<string, string>) {
  for (const [xpath, expected] of Object.entries(cases)) assertEquals(typedXPath(xpath), expected, xpath);
}

Deno.test("a validated node atomizes to its typed value", () =>
  check({
    "sum(//price)": "0.3",
    "//item[1]/@count eq 10, //item[1]/@count > //gift/@count": "true|true",
    "data(//@sizes), //@sizes = 2": "1|2|3|true",
    "max(//@count) instance of xs:integer": "true",
    "count(data(//price)), //price ! nilled()": "2|false|false|true",
    "//@count = '9'": "XPTY0004",
    "data(/shop)": "FOTY0012",
    "string-length(//note), //item[2]/@count + 1": "4|2",
    "local-name-from-QName(//@kind)": "k",
    "sort(//@count)": "1|9|010",
    "id('a')/@id": "a",
    "let $f := abs#1 return $f(//gift/price) instance of xs:decimal": "true",
  }));

Deno.test("node tests name declarations and types", () =>
  check({
    "//schema-element(item) ! name()": "item|gift|item",
    "count(//element(*, money)), count(//element(*, money?)), count(//element(price, xs:decimal))": "2|3|2",
    "count(//@attribute(*, xs:integer)), count(//element(*, xs:untyped))": "3|0",
    ". instance of document-node(schema-element(shop))": "true",
    "parse-xml('<shop/>')/* instance of schema-element(shop)": "false",
    "//schema-element(price)": "XPST0008",
    "//element(*, mony)": "XPST0008",
  }));

Deno.test("simple types have casts and constructors", () =>
  check({
    "Q{}code(' AB ') instance of code, 'ab' castable as code": "true|false",
    "(3 cast as money) instance of money, 3 instance of money": "true|false",
    "xs:decimal(3 cast as money) instance of money": "false",
    "-1 cast as money": "FORG0001",
    "sum('1 2' cast as sizes)": "3",
    "1 cast as sizes": "XPTY0004",
    "('7' cast as when) instance of xs:integer, current-date() instance of when, 7.5 cast as when": "true|true|7",
    "function($w as when) { $w instance of xs:date }(xs:untypedAtomic('2026-01-02'))": "true",
    "function($w as when) { $w }(xs:untypedAtomic('soon'))": "FORG0001",
    "1 instance of sizes": "XPST0051",
  }));

Deno.test("a failed cast says what the type expects", () => {
  const error = assertThrows(() => evaluate("'x' cast as code", null, { schemas: [schema] }), XsltError);
  assertStringIncludes(error.description, "expected a value that matches the pattern [A-Z]{2}");
});

Deno.test("deep-equal compares typed values", () => {
  const [a, b] = ["1.0", "01"].map((price) => schema.validate(`<item><price>${price}</price></item>`).document);
  assertEquals(
    evaluate("deep-equal($a, $b), deep-equal($a, parse-xml(serialize($a)))", null, { variables: { a, b } }),
    [true, false],
  );
});

Deno.test("a typed document keeps its types in an expression without schemas", () => {
  assertEquals(evaluate("string(sum(//price))", schema.validate(SHOP).document), ["0.3"]);
});

Deno.test("json-to-xml validates when it is asked to", () => {
  const typeOf = (json: string) =>
    evaluate(`data(json-to-xml('${json}', map { 'validate': true() })/*/*) instance of xs:double`);
  assertEquals(typeOf(`{"a": 1}`), [true]);
  assertEquals(assertThrows(() => typeOf(`{"a": 1, "a": 2}`), XsltError).code, "FOJS0003");
});
