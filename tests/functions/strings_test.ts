import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { advance, codePointLength } from "../../src/functions/strings/code_points.ts";
import { assertXPath, xpathValue } from "../support.ts";

Deno.test("strings are measured and cut by code point", () => {
  assertXPath({
    "string-length('a𝒳b')": "3",
    "string-length(())": "0",
    "substring('a𝒳bc', 2, 2)": "𝒳b",
    "substring('12345', 1.5, 2.6)": "234",
    "substring('12345', -3, 5)": "1",
    "substring('12345', 0 div 0e0, 3)": "",
    "substring('12345', -42, 1 div 0e0)": "12345",
    "substring('12345', -1 div 0e0, 1 div 0e0)": "",
    "string-to-codepoints('a𝒳')": "97 119987",
    "codepoints-to-string((97, 119987))": "a𝒳",
    "codepoints-to-string(0)": "FOCH0001",
    "codepoints-to-string(55296)": "FOCH0001",
  });
});

Deno.test("substring and string-length agree with an array of characters, for short and long text", () => {
  const characters = fc.array(fc.constantFrom("a", "é", "中", "𝒳"), { maxLength: 90, size: "max" });
  fc.assert(
    fc.property(characters, fc.nat(80), fc.nat(80), (all, start, length) => {
      const text = all.join("");
      assertEquals(xpathValue(`string-length('${text}')`), all.length);
      assertEquals(
        xpathValue(`substring('${text}', ${start + 1}, ${length})`),
        all.slice(start, start + length).join(""),
      );
    }),
    { seed: 1 },
  );
});

Deno.test("translate uses the first mapping of a character and drops those without one", () => {
  assertXPath({
    "translate('--aaa--', 'abc-', 'ABC')": "AAA",
    "translate('aba', 'aa', 'xy')": "xbx",
    "translate('a𝒳é', '𝒳éa', 'x𝒴')": "x𝒴",
    "for $to in ('1', '2') return translate('a', 'a', $to)": "1 2",
  });
});

Deno.test("strings are joined, normalised and changed in case", () => {
  assertXPath({
    "concat('a', (), 1, 2.50)": "a12.5",
    "concat('a')": "XPST0017",
    "concat#4('a', 'b', 'c', 'd')": "abcd",
    "concat((1, 2), 'a')": "XPTY0004",
    "string-join((1, 'b'), '-')": "1-b",
    "normalize-space(' a \t b ')": "a b",
    "12 ! string-length()": "2",
    "string-length(normalize-unicode('é', ' nfd '))": "2",
    "normalize-unicode('a', 'NFX')": "FOCH0003",
    "upper-case('straße')": "STRASSE",
    "codepoint-equal('a', ())": "",
  });
  assertXPath({ "concat((1, 2), 'a')": "1a" }, { backwardsCompatible: true });
});

Deno.test("one string is found in another", () => {
  assertXPath({
    "contains('', ()), starts-with('abc', 'b'), ends-with('abc', 'bc')": "true false true",
    "substring-before('a=b=c', '='), substring-after('a=b=c', '=')": "a b=c",
    "substring-after('abc', '')": "abc",
    "substring-after('abc', 'x')": "",
    "contains-token(('a b', 'c'), ' b '), contains-token('a b', '')": "true false",
    "compare('\uFFFD', '𝒳'), compare('a', 'a'), compare('a', ())": "-1 0",
    "contains('a', 'a', 'urn:unknown')": "FOCH0002",
  });
});

Deno.test("a long text is measured and cut by code point, in any order of asking", () => {
  const characters = fc.array(fc.constantFrom("a", "’", "𝒳"), { minLength: 200, maxLength: 700 });
  fc.assert(
    fc.property(characters, fc.array(fc.nat(800), { minLength: 1 }), (all, starts) => {
      const text = all.join("");
      for (const start of starts) assertEquals(text.slice(advance(text, 0, start)), all.slice(start).join(""));
      assertEquals(codePointLength(text), all.length);
    }),
    { seed: 1, numRuns: 50 },
  );
});

Deno.test("a loop over a long text stays linear when an equal text came before", () => {
  const start = performance.now();
  for (let run = 0; run < 2; run++) {
    const text = Array(200_000).fill("’𝒳").join("");
    for (let i = 0; i < 400_000; i += 2) assertEquals(advance(text, 0, i), 1.5 * i);
  }
  assert(performance.now() - start < 3000);
});

Deno.test("contains finds a word in a long list of codes as it finds any other text", () => {
  const list = `'AAA ${"BB CC  DD ".repeat(10)}ZZ'`;
  const parts = ["' CC '", "' C '", "' AAA '", "' ZZ '", "'  '", "' BB CC '", "' '", "'C '", "()"];
  assertXPath({
    [parts.map((part) => `(${part} ! string(), '')[1] ! contains(${list}, .)`).join(", ")]:
      "true false false false true true true true true",
  });
});

Deno.test("translate finds one of a few characters anywhere in a long text", () => {
  const long = "x".repeat(40);
  assertXPath({
    [`translate('${long}', 'ſ𝒳', 's')`]: long,
    [`translate('${long}𝒳ſ', 'ſ𝒳', 's')`]: `${long}s`,
    [`translate('${long}𝒴', '𝒳', 's')`]: `${long}𝒴`,
  });
});
