import { assertEquals, assertThrows } from "@std/assert";
import { compileSchema, compileXPath, evaluate, parseExpression, parseXml, XsltError } from "../../mod.ts";
import { orErrorCode } from "../error_code.ts";

const SHOP = `<shop><item id="a"><price>2.50</price></item><item id="b"><price>4</price></item></shop>`;

Deno.test("a compiled expression gives each type of result, with the variables of each call", () => {
  const price = compileXPath("//item[@id = $id]/price", { variables: ["id"] });
  const results = (id, shop = parseXml(SHOP)) =>
    ["number", "string", "boolean", "nodes", "evaluate", "value"].map((form) =>
      String(price[form](shop, { variables: { id } }))
    );
  assertEquals(results("a"), ["2.5", "2.50", "true", "<price>2.50</price>", "<price>2.50</price>", "2.50"]);
  assertEquals(results("b", SHOP), ["4", "4", "true", "<price>4</price>", "<price>4</price>", "4"]);
  assertEquals(results(null), ["NaN", "", "false", "", "", ""]);
});

Deno.test("a result of the wrong shape is an error, except that XPath 1.0 takes the first node", () => {
  const prices = compileXPath("//price");
  assertThrows(() => prices.number(SHOP), XsltError, "Expected one number, but found a sequence of 2 items");
  assertEquals(orErrorCode(() => prices.string(SHOP)), "XPTY0004");
  assertEquals(orErrorCode(() => compileXPath("1").nodes()), "XPTY0004");
  assertEquals(orErrorCode(() => compileXPath("1, 2").boolean()), "FORG0006");
  assertEquals(compileXPath("//price", { dialect: "libxslt" }).number(SHOP), 2.5);
});

Deno.test("a variable must be declared when compiling, and given at each evaluation", () => {
  const error = assertThrows(() => compileXPath("1 + $idd", { variables: ["id"] }), XsltError);
  assertEquals([error.code, error.column], ["XPST0008", 5]);
  assertThrows(() => compileXPath("$id", { variables: { id: 1 } }), XsltError, "lists names");
  const twice = compileXPath("$toString * 2", { variables: ["toString"] });
  assertEquals(twice.number(null, { variables: { toString: 4 } }), 8);
  assertThrows(() => twice.number(null, { variables: {} }), XsltError, "no value for toString");
});

Deno.test("a compiled expression has its namespaces, functions and resolver, and a call may replace the resolver", () => {
  const xpath = compileXPath("f:twice(doc('n.xml')/n) + $f:k", {
    namespaces: { "": "urn:d", f: "urn:f" },
    variables: ["Q{urn:f}k"],
    functions: { "Q{urn:f}twice": { signature: "function(xs:double) as xs:double", call: (n) => 2 * n } },
    baseUri: "file:///a/",
    resolver: (uri) => uri === "file:///a/n.xml" ? `<n xmlns="urn:d">3</n>` : undefined,
  });
  const variables = { "Q{urn:f}k": 1 };
  assertEquals(xpath.number(null, { variables }), 7);
  assertEquals(xpath.number(null, { variables, resolver: () => `<n xmlns="urn:d">5</n>` }), 11);
});

Deno.test("one compiled expression serves untyped and validated nodes", () => {
  const schema = compileSchema(
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="n" type="xs:integer"/></xs:schema>`,
  );
  const isInteger = compileXPath("data(n) instance of xs:integer");
  const sources = ["<n>1</n>", schema.validate("<n>1</n>").document, "<n>1</n>"];
  assertEquals(sources.map((source) => isInteger.boolean(source)), [false, true, false]);
});

Deno.test("a parsed expression takes the variables of each evaluation, and otherwise those that it was parsed with", () => {
  const parsed = parseExpression("string(//item[@id = $id])", { variables: { id: "a" } });
  const calls = [{ variables: { id: "b" } }, {}, { variables: { id: null } }];
  assertEquals(calls.flatMap((options) => evaluate(parsed, SHOP, options)), ["4", "2.50", ""]);
});
