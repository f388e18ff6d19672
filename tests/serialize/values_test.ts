import { assertXPath } from "../support.ts";

const as = (method) => (value, more = "") => `serialize((${value}), map{'method':'${method}'${more}})`;
const json = as("json");
const adaptive = as("adaptive");
const text = as("text");
const source = '<a b="&lt;">x<c>y</c><!--z--></a>';

Deno.test("the text method writes only text", () =>
  assertXPath({
    [text(".")]: "xy",
    [text("1, [2, '<'], //c, 3")]: "1 2 <y3",
    [text("//@b")]: "SENR0001",
  }, { source }));

Deno.test("the json method writes maps, arrays and scalars", () =>
  assertXPath({
    [json("map{'a':[1, 1.5, 1e20, true(), ()], 2:xs:date('2020-01-02')}")]:
      '{"a":[1,1.5,1.0E20,true,null],"2":"2020-01-02"}',
    [json("codepoints-to-string((34, 47, 92, 10, 133, 233))")]: String.raw`"\"\/\\\n\u0085é"`,
    [json("'é😀'", ", 'encoding':'ascii'")]: String.raw`"\u00E9\uD83D\uDE00"`,
    [json("//c")]: String.raw`"<c>y<\/c>"`,
    [json("//c", ", 'json-node-output-method':'text'")]: '"y"',
    [json("map{'a':[1, []]}", ", 'indent':true()")]: '{\n  "a": [\n    1,\n    []\n  ]\n}',
    [json("map{1:1, '1':2}", ", 'allow-duplicate-names':true()")]: '{"1":1,"1":2}',
    [json("xs:float('INF')")]: "SERE0020",
    [json("abs#1")]: "SERE0021",
    [json("map{1:1, '1':2}")]: "SERE0022",
    [json("[(1, 2)]")]: "SERE0023",
  }, { source }));

Deno.test("the adaptive method writes any item", () =>
  assertXPath({
    [adaptive(`'a"b', 1, 1.5, 100e0, true()`)]: '"a""b"\n1\n1.5\n1.0e2\ntrue()',
    [adaptive("[xs:float(1), xs:dayTimeDuration('PT1S'), QName('u', 'p:n')]")]:
      '[xs:float("1"),xs:duration("PT1S"),Q{u}n]',
    [adaptive("'é', parse-xml-fragment('<!--é-->')", ", 'encoding':'ascii'")]: '"&#xE9;"\n<!--&#xE9;-->',
    [adaptive("map{1:(//@b, //c)}")]: 'map{1:(b="&lt;",<c>y</c>)}',
    [adaptive("abs#1, function() { 1 }", ", 'item-separator':';'")]: "fn:abs#1;(anonymous-function)#0",
  }, { source }));
