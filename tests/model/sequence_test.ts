import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { concatenate, IntegerRange, slice, toArray } from "../../src/model/sequence.ts";

const FORTY = Array.from({ length: 40 }, (_, i) => i + 1);

Deno.test("an item put before a short stretch of a long sequence adds only itself", () => {
  assertEquals(toArray(concatenate(9, slice(slice(FORTY, 1), 0, 2))), [9, 2, 3]);
});

Deno.test("sequences that share their items stay as they were made, whatever is cut from or joined to them", () => {
  const step = fc.tuple(fc.constantFrom("cut", "append", "prepend", "join"), fc.nat(3), fc.nat(12));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: "max" }), (steps) => {
      const versions = [[new IntegerRange(1, 40), FORTY], [[...FORTY], FORTY]];
      for (const [operation, age, n] of steps) {
        const [sequence, model] = versions.at(-1 - age) ?? versions[0];
        const item = -versions.length;
        const [other, otherModel] = versions[n % versions.length];
        if (operation === "cut") versions.push([slice(sequence, n, 40), model.slice(n, 40)]);
        else if (operation === "append") versions.push([concatenate(sequence, item), [...model, item]]);
        else if (operation === "prepend") versions.push([concatenate(item, sequence), [item, ...model]]);
        else versions.push([concatenate(sequence, other), [...model, ...otherModel]]);
      }
      for (const [sequence, model] of versions) assertEquals(toArray(sequence), model);
    }),
    { seed: 2, numRuns: 200 },
  );
});
