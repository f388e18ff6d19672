import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { XPATH_FUNCTIONS } from "../../src/functions/library.ts";
import { XsltError } from "../../src/model/error.ts";
import { Optimizer } from "../../src/optimizer/optimizer.ts";
import { NESTING_LIMIT } from "../../src/xpath/name_parser.ts";
import { parseEnclosed } from "../../src/xpath/parse.ts";
import { parseBody, standaloneSite } from "../../src/xpath/standalone.ts";
import { assertXPath, orErrorCode, xpath, xpathValue } from "../support.ts";
import { SAMPLES, SOURCE } from "./samples.ts";

function complaint(text: string): string {
  const { code, line, column, description } = assertThrows(() => xpathValue(text), XsltError);
  return `${code} ${line}:${column} ${description}`;
}

Deno.test("every construct of the grammar parses and evaluates", () => assertXPath(SAMPLES, { source: SOURCE }));

Deno.test("the text of an expression parses back to one with the same value, at every stage", () => {
  for (const [text, expected] of Object.entries(SAMPLES)) {
    const body = parseBody(text, { functions: XPATH_FUNCTIONS, analysis: { optimizer: new Optimizer() } });
    for (const printed of [`${body.expression}`, `${body.check().expression}`, `${body.prepare()}`]) {
      assertEquals(xpath(printed, { source: SOURCE }), expected, printed);
    }
  }
});

Deno.test("keywords are names where the grammar expects a name", () =>
  assertXPath({
    "/div/(div div div)": "1",
    "/div/(for, if, map, element) ! name()": "for if",
    "/div/(* * 1)": "XPTY0004",
    "/ * 5": "XPST0003",
    "4 treat as item() + - 5": "-1",
    "let $m := map { 'a': 'k' } return map{$m?a:true()}?k": "true",
    "10div 3": "XPST0003",
    "1 = 1 = 1": "XPST0003",
    "let $aé := 1, $xs:é := 2, $é := 3 return $aé + $xs:é + $é": "6",
    "switch(1)": "XPST0003",
  }, { source: "<div><div>4</div><for/><if/></div>" }));

Deno.test("an error says where it is and what was expected", () => {
  assertEquals(complaint("1 +"), "XPST0003 1:4 Expected an expression, but found the end of the expression");
  assertEquals(complaint("(1,\n '𝒳' 3)"), `XPST0003 2:6 Expected ")", but found "3"`);
  assertEquals(complaint("1, 'abc"), "XPST0003 1:4 This string is never closed with '");
  assertEquals(complaint("1 (: a"), `XPST0003 1:3 This comment is never closed with ":)"`);
  assertEquals(complaint("1, 2 idiv 0").split(" ", 2), ["FOAR0001", "1:6"]);
});

Deno.test("an unknown name comes with the nearest known one", () => {
  assertEquals(complaint("1 + cuont(2)"), `XPST0017 1:5 There is no function cuont. Did you mean "count"?`);
  assertEquals(complaint("sqrt(2)"), `XPST0017 1:1 There is no function sqrt. Did you mean "math:sqrt"?`);
  assertEquals(
    complaint("substring(1)"),
    "XPST0017 1:1 The function substring cannot take 1 argument: it takes 2 or 3",
  );
  assertEquals(
    complaint("let $total := 1 return $totl"),
    `XPST0008 1:24 There is no variable $totl in scope. Did you mean "total"?`,
  );
  assertEquals(complaint("decendant::a"), `XPST0003 1:1 There is no axis "decendant". Did you mean "descendant"?`);
  assertEquals(
    complaint("1 instance of xs:intger"),
    `XPST0051 1:15 There is no atomic type xs:intger. Did you mean "xs:integer"?`,
  );
});

Deno.test("habits from other languages get a hint", () => {
  assertStringIncludes(complaint("1 == 1"), `Write "=" for "=="`);
  assertStringIncludes(complaint("1 && 1"), `Write "and" for "&&"`);
  assertStringIncludes(complaint("1 = 1 || 2 = 2"), `write "or"`);
  assertStringIncludes(complaint("let $a := 1 return $a-1"), `To subtract from $a, put a space before the "-"`);
});

Deno.test("a syntax error is reported before an unknown name that precedes it", () =>
  assertXPath({ "$x +": "XPST0003", "p:a": "XPST0081", "1 cast as xs:NOTATION": "XPST0080" }));

Deno.test("nesting has a limit, which long flat expressions do not reach", () => {
  const nested = (open: string, close: string, depth: number) => xpath(`${open.repeat(depth)}1${close.repeat(depth)}`);
  assertEquals(nested("(", ")", NESTING_LIMIT - 1), "1");
  assertEquals(nested("abs(", ")", NESTING_LIMIT - 1), "1");
  assertEquals(nested("1[", "]", NESTING_LIMIT / 2 - 1), "1");
  for (const [open, close] of [["(", ")"], ["-", ""], ["", "+1"], ["", "[1]"], ["", "!1"], ["", "/a"], ["[", "]"]]) {
    assertEquals(nested(open, close, 100_000), "Q{urn:jute:errors}limit");
  }
  assertEquals(nested("(", `${"+1".repeat(250)})`, 200), "Q{urn:jute:errors}limit");
  assertEquals(nested("(0 + 0)[1] ! 0 or ", "", 2000), "true");
  assertEquals(nested("0 or ", "", 20_000), "true");
  assertEquals(nested("if (0) then 0 else ", "", 20_000), "1");
  assertEquals(xpath(`count((${"1, ".repeat(20_000)}1))`), "20001");
});

Deno.test("an enclosed expression ends at its own closing brace", () => {
  const site = standaloneSite({ functions: XPATH_FUNCTIONS });
  const endOf = (text: string) => orErrorCode(() => parseEnclosed(text, 1, site).end);
  assertEquals(["{'}'}it's", "{map{}}}", "{(: } :)}^", "{'}'", "{1 2}"].map(endOf), [5, 7, 9, "XTSE0350", "XPST0003"]);
});
