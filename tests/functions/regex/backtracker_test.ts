import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { compileRegex } from "../../../src/functions/regex/regex.ts";
import { assertXPath } from "../../support.ts";

Deno.test("a group keeps what it captured in an earlier turn of a repetition", () => {
  assertXPath({
    "replace('1h30m, 5m', '(?:(\\d+)h|(\\d+)m)+', '$1:$2')": "1:30, :5",
    "replace('ABb', '((a)?b)+', '$1/$2', 'i')": "b/A",
    "matches('aba', '^(?:(a)|b)+\\1$'), matches('ab', '^(?:(a)|b)+\\1$')": "true false",
    "string-join(tokenize('abax-bcabay', '(?:(a)|b){2}\\1'), '|')": "|x-bc|y",
    "analyze-string('ab', '((a)|b)+')/*/* ! (@nr || .)": "2a 1b",
    "replace('a' || string-join((1 to 20000) ! 'b'), '(?:(a)|b)+', '$1')": "a",
  });
});

Deno.test("the flag i applies to a back-reference and still spares a category", () => {
  assertXPath({ "('Aa', 'AA', 'aa', 'Ab') ! matches(., '^(\\p{Lu})\\1$', 'i')": "true true false false" });
});

Deno.test("the backtracker finds the same matches as a RegExp", () => {
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.array(fc.array(tie("piece"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((pieces) => pieces.join("")).join("|")),
    piece: fc.tuple(
      fc.oneof({ maxDepth: 2 }, fc.constantFrom("a", "b", ".", "[^a]", "^", "$"), tie("pattern").map((p) => `(${p})`)),
      fc.constantFrom("", "", "?", "*", "+", "{2}", "{0,2}", "*?", "+?"),
    ).map((parts) => parts.join("")),
  }));
  const text = fc.string({ unit: fc.constantFrom("a", "b", "𐐀"), maxLength: 4 });
  fc.assert(
    fc.property(pattern, text, (pattern, input) => {
      const { native, backtrack } = compileRegex(`(?:${pattern})(?:(x)|y)*`, "");
      native.lastIndex = 0;
      const match = native.exec(input);
      assertEquals(backtrack(input, 0)?.[0], match ? [match.index, match.index + match[0].length] : undefined);
    }),
    { seed: 3, numRuns: 500 },
  );
});
