import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { compileRegex, Regex } from "../../../src/functions/regex/regex.ts";
import { sourceOf } from "../../../src/functions/regex/syntax.ts";
import { translate } from "../../../src/functions/regex/translator.ts";
import { WorstCase } from "../../../src/functions/regex/worst_case.ts";
import { XsltError } from "../../../src/model/error.ts";
import { Budget } from "../../../src/dynamic_context/budget.ts";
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

Deno.test("the backtracker finds the same matches and groups as a RegExp", () => {
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.array(fc.array(tie("piece"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((pieces) => pieces.join("")).join("|")),
    piece: fc.tuple(
      fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom("a", "b", ".", "[^a]", "^", "$", "\\1"),
        fc.tuple(fc.constantFrom("", "", "", "?:", "?:", "?=", "?!", "?<=", "?<!"), tie("pattern"))
          .map(([kind, inner]) => `(${kind}${inner})`),
      ),
      fc.constantFrom("", "", "?", "*", "+", "{2}", "{0,2}", "*?", "+?", "??", "{1,9999}", "{0,9999}?"),
    ).map((parts) => parts.join("")),
  }));
  const text = fc.string({ unit: fc.constantFrom("a", "b", "é"), maxLength: 5 });
  fc.assert(
    fc.property(pattern, text, (inner, input) => {
      const pattern = `(a?)(?:${inner})`;
      const { root, capturesNatively } = translate(pattern, "j", 250);
      const kept = (spans) => spans && [...spans].slice(0, capturesNatively ? undefined : 1);
      const backtracker = new Regex(pattern, "j", 250).backtracker(input);
      let from = 0;
      for (const { indices } of input.matchAll(new RegExp(sourceOf(root), "dgu"))) {
        assertEquals(kept(backtracker.find(from)), kept(indices));
        from = Math.max(indices[0][1], indices[0][0] + 1);
      }
      assertEquals(backtracker.find(from), undefined);
    }),
    { seed: 3, numRuns: 1500 },
  );
});

Deno.test("the backtracker steps over whole characters, forwards and backwards", () => {
  const spans = (pattern, input) => new Regex(pattern, "j", 250).backtracker(input).find(0);
  assertEquals(spans("(.*)(.)", "a𐐀𐐀"), [[0, 5], [0, 3], [3, 5]]);
  assertEquals(spans("(?<=(.)(.*))b", "𐐀𐐀b"), [[4, 5], [0, 2], [2, 4]]);
});

Deno.test("a pattern that a RegExp would never finish gets its answer", () => {
  const sentence = "Please contact our customer service department today!";
  assertXPath({
    [`matches('${sentence}', '^(\\w+\\s?)+$'), matches('${sentence}', '^(\\w+\\s?)+!$')`]: "false true",
    [`matches('${"a".repeat(60)}!', '^(a|a){1,99}$'), matches('${"a".repeat(60)}', '${"a?".repeat(60)}a{60}')`]:
      "false true",
    [`replace('${"x".repeat(50)} xxy', '(x+x+)+y', '[$1]')`]: `${"x".repeat(50)} [xx]`,
    [`count(tokenize('${"x".repeat(50)} xxy.', '(x+x+)+y'))`]: "2",
  });
  assert(!compileRegex("\\s+$", "").test(`${" ".repeat(1_000_000)}x`));
  assert(!compileRegex("a.*a.*a.*a.*b", "").test("a".repeat(100_000)));
});

Deno.test("a long input fills no stack", () => {
  assert(compileRegex("^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==)?$", "").test("QUJD".repeat(1_000_000)));
  assertEquals(compileRegex("[^#]+", "").split("it’s ".repeat(2_000_000)), ["", ""]);
});

Deno.test("backtracking over a back-reference ends at the time limit, or without one at a count", () => {
  const regex = compileRegex("^(a+)+\\1$", "");
  const input = `${"a".repeat(60)}!`;
  assertThrows(() => regex.test(input, new Budget({ milliseconds: 20 })), XsltError, "more than 20 ms");
  assertThrows(() => regex.test(input), XsltError, "backtracks too much");
});

Deno.test("ordinary patterns stay on RegExp, and those that could run away do not", () => {
  const line = "alpha, beta.gamma 12-34 ";
  const page = line.repeat(50_000);
  const allows = (pattern, input) => new WorstCase(translate(pattern, "", 250).root, "u").allows(input);
  for (const pattern of ["\\s+", ",", "\\s*,\\s*", "(\\d+)-(\\d+)", "^.*$", "[^,]+", "alpha|beta"]) {
    assert(allows(pattern, page), pattern);
  }
  for (const pattern of ["^(\\w+\\.)*\\w+$", "^\\s*(.*?)\\s*$", "^[^@]+@[^@]+\\.\\w+$", '"([^"\\\\]|\\\\.)*"']) {
    assert(allows(pattern, line.repeat(4)), pattern);
  }
  for (const pattern of ["^(\\w+\\s?)+$", "(a*)*b", "(a|ab|b)*c", "(é|\\w)+!", "(.*,){12}x"]) {
    assert(!allows(pattern, line.repeat(4)), pattern);
  }
  assert(!allows("\\s*,", " ".repeat(100_000)));
});
