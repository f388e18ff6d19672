import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { XPATH_FUNCTIONS } from "../../src/functions/library.ts";
import { XsltError } from "../../src/model/error.ts";
import { Optimizer } from "../../src/optimizer/optimizer.ts";
import { parseBody } from "../../src/xpath/standalone.ts";
import { xpath, xpathValue } from "../support.ts";
import { SAMPLES, SOURCE } from "./samples.ts";

const tokensOf = (text: string) => text.match(/[\w:-]+|\s+|./g)!;
const TEXTS = Object.keys(SAMPLES);
const TOKENS = [...new Set(TEXTS.flatMap(tokensOf)), "\0", "𝒳", "Q{", "~"];
const OPTIONS = { source: SOURCE, limits: { milliseconds: 2000 } };

/** A sample with some of its tokens dropped, replaced or added. */
const mutant = fc.tuple(
  fc.constantFrom(...TEXTS),
  fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...TOKENS)), { minLength: 1, maxLength: 2 }),
).map(([text, edits]) => {
  const tokens = tokensOf(text);
  for (const [place, dropped, added] of edits) tokens.splice(place % tokens.length, dropped, added);
  return tokens.join("");
});

Deno.test("a mangled expression gives a value or a located XsltError, never a crash", () => {
  fc.assert(
    fc.property(mutant, fc.boolean(), (text, backwardsCompatible) => {
      try {
        xpathValue(text, { ...OPTIONS, backwardsCompatible, version4: true });
      } catch (error) {
        assert(error instanceof XsltError, `${error}`);
        assert(error.column! >= 1 && error.column! <= text.length + 1, error.message);
      }
    }),
    { seed: 31, numRuns: 4000 },
  );
});

Deno.test("a mangled expression that has a value keeps it when optimised and printed", () => {
  fc.assert(
    fc.property(mutant, (text) => {
      const expected = xpath(text, OPTIONS);
      if (/^[A-Z]{4}\d{4}$/.test(expected)) return;
      const body = parseBody(text, { functions: XPATH_FUNCTIONS, analysis: { optimizer: new Optimizer() } });
      assertEquals(xpath(`${body.prepare()}`, OPTIONS), expected);
    }),
    { seed: 32, numRuns: 3000 },
  );
});
