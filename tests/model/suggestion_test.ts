import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { nearest } from "../../src/model/suggestion.ts";

/** The edit distance by its definition, with a swap of two neighbours as one edit. */
function edits(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? table[i - 2][j - 2] + 1 : Infinity;
      const change = table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, change, swap);
    }
  }
  return table[a.length][b.length];
}

Deno.test("the suggestion is the first candidate with the fewest edits, of at most one for three letters", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength: 1, maxLength: 11 });
  fc.assert(
    fc.property(word, fc.array(word, { maxLength: 30, size: "max" }), (name, candidates) => {
      const close = candidates.filter((it) => it !== name && edits(name, it) <= Math.min(3, name.length / 3));
      assertEquals(nearest(name, candidates), close.sort((a, b) => edits(name, a) - edits(name, b))[0]);
    }),
    { seed: 24, numRuns: 300 },
  );
});
