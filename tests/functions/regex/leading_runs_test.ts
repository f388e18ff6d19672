import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { LeadingRuns } from "../../../src/functions/regex/leading_runs.ts";
import { sourceOf } from "../../../src/functions/regex/syntax.ts";
import { translate } from "../../../src/functions/regex/translator.ts";
import { assertXPath } from "../../support.ts";

const runsOf = (pattern) => new LeadingRuns(translate(pattern, "j", 250).root, "u");

Deno.test("a long run is skipped if the pattern starts with its repetition and can fail after it", () => {
  const text = `x${" ".repeat(40)}y`;
  for (const pattern of ["([^;§]*)([;§])", "\\s+$", "^\\s+|\\s+$", "(.|\\n)*?;", "(\\s{2,}-)?;"]) {
    assert(runsOf(pattern).areLongIn(text), pattern);
  }
  for (const pattern of ["\\s+", "^\\s*;", "x\\s*;", "\\s{0,99};", "\\d*;", "(\\s*,)+;"]) {
    assert(!runsOf(pattern).areLongIn(text), pattern);
  }
});

Deno.test("a run in which the pattern has failed is not tried again", () => {
  // A RegExp alone would take hours.
  assertEquals(runsOf("([^;§]*)([;§])").search(false).exec("word ".repeat(1_000_000)), null);
});

Deno.test("skipping runs changes no match and no group", () => {
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.array(fc.array(tie("piece"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((pieces) => pieces.join("")).join("|")),
    piece: fc.tuple(
      fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom("a", "b", ".", "[^a]", "(a|𐐀)", "^", "$"),
        fc.tuple(fc.constantFrom("", "", "?:", "?=", "?<!"), tie("pattern")).map(([kind, inner]) =>
          `(${kind}${inner})`
        ),
      ),
      fc.constantFrom("", "", "", "?", "*", "+", "{2,}", "*?", "+?"),
    ).map((parts) => parts.join("")),
  }));
  const text = fc.string({ unit: fc.constantFrom("a", "b", "𐐀"), maxLength: 6 });
  const withIndex = (match) => match && [match.index, ...match];
  fc.assert(
    fc.property(pattern, text, (pattern, input) => {
      const native = new RegExp(sourceOf(translate(pattern, "j", 250).root), "gu");
      const search = runsOf(pattern).search(false);
      for (const { index } of input.matchAll(/./gu)) {
        native.lastIndex = search.lastIndex = index;
        assertEquals(withIndex(search.exec(input)), withIndex(native.exec(input)));
      }
    }),
    { seed: 3, numRuns: 1000 },
  );
});

Deno.test("every function gives its usual result on a long run", () => {
  const run = "w".repeat(30);
  assertXPath({
    [`matches('${run}', '\\w*;'), matches('${run};', '\\w*;')`]: "false true",
    [`replace('${run}1w2w', '(\\w*?)(\\d)', '[$2]')`]: "[1][2]w",
    [`string-join(tokenize('-${run}1w2-w', '\\w+?\\d'), '|')`]: "-||-w",
    [`analyze-string('${run};ab', '([^;]*)(;)')//*:group ! string-length()`]: "30 1",
  });
});

Deno.test("a pattern that starts with a repeated group is not tried on a text that lacks what it needs", () => {
  const text = "one two ".repeat(9);
  const patterns = ["(\\w+ )*;", "((?:\\w+ )+)(;|§)", "(\\w+ )*;?", "(\\w+ )*(;|two)", "(\\w+ )*o(?!;)", "(\\w+ )*;|o"];
  assertEquals(patterns.map((pattern) => runsOf(pattern).cannotMatch(text)), [true, true, false, false, false, false]);
  assertXPath({
    [`matches('${text}', '(\\w+ )*;'), matches('${text}', '(\\w+ )*T', 'i')`]: "false true",
    [`(replace('${text}', '(\\w+ )+;', ''), tokenize('${text}', '(\\w+ )+;')) ! string-length()`]: "72 72",
  });
});
