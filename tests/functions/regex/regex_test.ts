import { assert, assertEquals, assertInstanceOf, assertStringIncludes, assertThrows } from "@std/assert";
import fc from "fast-check";
import { compileRegex } from "../../../src/functions/regex/regex.ts";
import { XsltError } from "../../../src/model/error.ts";

/** Checks rows of a pattern, its flags, a string that it matches and one that it does not. */
function assertMatching(rows) {
  for (const [pattern, flags, accepted, rejected] of rows) {
    const regex = compileRegex(pattern, flags);
    assertEquals([pattern, regex.test(accepted), regex.test(rejected)], [pattern, true, false]);
  }
}

const errorOf = (pattern) => assertThrows(() => compileRegex(pattern, ""), XsltError);

Deno.test("escapes name the sets of XML Schema, not those of JavaScript", () => {
  assertMatching([
    ["\\d", "", "٧", "a"],
    ["\\w", "", "é", "_"],
    ["\\s", "", "\t", "\u00A0"],
    ["^\\i\\c*$", "", "a:b-1", "1a"],
    ["^[\\I\\p{Lu}]$", "", "1", "a"],
    ["^[^\\C\\d]$", "", "a", "1"],
    ["\\p{IsGreek}", "", "α", "a"],
    ["\\P{IsLatin-1Supplement}", "", "a", "é"],
    ["^.$", "", "\u2028", "\r"],
    ["^.$", "", "𝒳", "ab"],
  ]);
});

Deno.test("character classes subtract, and take a hyphen wherever it makes no range", () => {
  assertMatching([
    ["[a-z-[aeiou]]", "", "b", "e"],
    ["[a-z-[a-m-[c]]]", "", "c", "d"],
    ["[^a-z-[0-9]]", "", "A", "1"],
    ["[a-c-x]", "", "-", "d"],
    ["[a--[a]]", "", "-", "a"],
  ]);
});

Deno.test("a back-reference takes as many digits as there are groups", () => {
  assertMatching([["(a)\\11", "", "aa1", "aa"], [`${"(.)".repeat(11)}\\11`, "", "abcdefghijkk", "abcdefghijka1"]]);
});

Deno.test("each flag changes what matches", () => {
  assertMatching([
    ["a.b", "s", "a\nb", "ab"],
    ["^b$", "m", "a\nb\nc", "a\rb"],
    ["^$", "m", "a\n\nb", "a\n"],
    ["k", "i", "\u212A", "x"],
    ["[^q]", "i", "a", "Q"],
    ["^[a-c]\\p{Lu}$", "i", "BD", "Bd"],
    ["(a)\\1", "i", "aA", "ab"],
    ["a b[ ]\\ d", "x", "ab 1", "a b 1"],
    ["a.(", "qi", "A.(", "ab("],
  ]);
});

Deno.test("what only other dialects allow is an error that says where", () => {
  const patterns =
    "(?=a) (?i)a a** a{2,1} a{,1} { } ] \\b \\0 (a\\1) \\1(a) [] [^] [b-a] [a-\\d] [[] [--a] \\p{Foo} \\p{IsFoo} a) (a \\";
  for (const pattern of patterns.split(" ")) assertEquals([pattern, errorOf(pattern).code], [pattern, "FORX0002"]);
  assertStringIncludes(errorOf("ab\\q").description, `"\\q" is not an escape at character 3`);
});

Deno.test("nesting is limited", () => {
  assert(compileRegex(`${"(".repeat(250)}a${")".repeat(250)}`, "").test("a"));
  assertEquals(errorOf("(".repeat(100_000)).code, "Q{urn:jute:errors}limit");
  assertThrows(() => compileRegex("((a))", "", { nesting: 1 }), XsltError, "limits.nesting");
  assertEquals(errorOf("[a-".repeat(100_000)).code, "Q{urn:jute:errors}limit");
});

Deno.test("a mutated pattern either divides a string without loss or is rejected by the parser", () => {
  const seeds = ["^(a|b+?)\\1{2,3}$", "[^a-z\\d-[\\p{Lu}x]]*", "(?:\\P{IsGreek}|[\\I\\-𝒳])?\\.", "((a)|(.))\\w\\S"];
  const edit = fc.tuple(fc.nat(30), fc.nat(2), fc.constantFrom("", ..."()[]{}|\\^$-?*+.,:019pP 𝒳"));
  const flags = fc.subarray([..."smixq"]).map((letters) => letters.join(""));
  let accepted = 0;
  fc.assert(
    fc.property(fc.constantFrom(...seeds), fc.array(edit, { maxLength: 3 }), flags, (seed, edits, flags) => {
      const characters = [...seed];
      const input = "aab𝒳-1.\nZ";
      for (const [at, removed, inserted] of edits) characters.splice(at % characters.length, removed, inserted);
      let regex;
      try {
        regex = compileRegex(characters.join(""), flags);
      } catch (error) {
        assertInstanceOf(error, XsltError);
        return assertEquals(error.code, "FORX0002");
      }
      accepted++;
      assertEquals(regex.segments(input).map(({ text }) => text).join(""), input);
    }),
    { seed: 7, numRuns: 1500 },
  );
  assert(accepted > 500 && accepted < 1400, `${accepted} were accepted`);
});
