import { assertEquals } from "@std/assert";
import { assertXPath, xpath } from "../support.ts";

Deno.test("replace reads group numbers and escapes as XPath does", () => {
  assertXPath({
    "replace('abc', '(a)|(b)', '[$0$1$2$3]')": "[aa][bb]c",
    "replace('a', '(a)', '$12')": "a2",
    "replace('a', 'a', '\\$&\\\\')": "$&\\",
    "replace('a.', '.', '$1\\', 'q')": "a$1\\",
    "replace('a', 'a', '$')": "FORX0004",
    "replace('a', 'a', '\\n')": "FORX0004",
    "replace('a', 'b*', '')": "FORX0003",
  });
  assertEquals(xpath(`replace('${"a".repeat(99)}b', '${"(.)".repeat(100)}', '$100$1')`), "ba");
});

Deno.test("tokenize keeps empty tokens and leaves out groups", () => {
  assertXPath({
    "string-join(tokenize(',a;;b', '(,)|(;)'), '|')": "|a||b",
    "count(tokenize('', ','))": "0",
    "count(tokenize(' a  b '))": "2",
    "for $separator in ('a', 'b') return tokenize('1a2b3', $separator)": "1 2b3 1a2 3",
  });
});

Deno.test("a bad pattern is an error only if it is used", () => {
  assertXPath({ "matches('a', '(')": "FORX0002", "matches('a', 'a', 'g')": "FORX0001", "() ! matches(., '(')": "" });
});

Deno.test("analyze-string nests groups as the pattern does", () => {
  assertEquals(
    xpath("analyze-string('-abc', '(a(x?)(b))(y)?c')"),
    `<analyze-string-result xmlns="http://www.w3.org/2005/xpath-functions"><non-match>-</non-match><match>` +
      `<group nr="1">a<group nr="2"/><group nr="3">b</group></group>c</match></analyze-string-result>`,
  );
});

Deno.test("a pattern that is a fixed text gives what its form with a group gives", () => {
  for (const pattern of [" ", "ab", "\\.", "\\\\", "𝒳", "a\\nb", "aa"]) {
    for (const text of ["", "x", " a  ab ", "a.b\\ab", "𝒳𝒴𝒳", "a\nb", "aaa", "AB"]) {
      const uses = (each: string) =>
        ["", "i", "x"].map((flags) => {
          const args = `'${text}', '${each}'`;
          return xpath(
            `matches(${args}, '${flags}'), tokenize(${args}, '${flags}') ! (. || '|'), replace(${args}, '<$0>', '${flags}')`,
          );
        });
      assertEquals(uses(pattern), uses(`(?:${pattern})`));
    }
  }
});
