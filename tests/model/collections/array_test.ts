import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { XdmArray } from "../../../src/model/collections/array.ts";
import { XS_INTEGER } from "../../../src/model/types/atomic_type.ts";
import { ONE, SequenceType } from "../../../src/model/types/sequence_type.ts";
import { orErrorCode } from "../../error_code.ts";

const upTo = (length) => Array.from({ length }, (_, i) => i);

Deno.test("every version of an array agrees with a plain model", () => {
  const action = fc.constantFrom("append", "append", "put", "tail", "front", "list");
  const step = fc.record({ back: fc.nat(3), action, at: fc.nat() });
  const property = fc.property(fc.nat(70), fc.array(step, { maxLength: 100, size: "max" }), (size, steps) => {
    const versions = [[new XdmArray(upTo(size)), upTo(size)]];
    steps.forEach(({ back, action, at }, i) => {
      const [array, model] = versions[Math.max(0, versions.length - 1 - back)];
      const { length } = model;
      const value = `v${i}`;
      if (action === "append" || length === 0) return versions.push([array.append(value), [...model, value]]);
      const index = at % length;
      assertEquals(array.get(index + 1), model[index]);
      if (action === "put") versions.push([array.put(index + 1, value), model.with(index, value)]);
      else if (action === "tail") versions.push([array.slice(1, length), model.slice(1)]);
      else if (action === "front") versions.push([array.slice(0, length - 1), model.slice(0, -1)]);
      else assertEquals(array.members, model);
    });
    for (const [array, model] of versions) assertEquals(array.members, model);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

Deno.test("a position outside an array is FOAY0001", () => {
  const array = new XdmArray(["a"]);
  assertEquals([0, 1, 2, 2n ** 70n].map((n) => orErrorCode(() => array.get(n))), [
    "FOAY0001",
    "a",
    "FOAY0001",
    "FOAY0001",
  ]);
});

Deno.test("a type that an array had does not pass on through a member of another", () => {
  const type = new SequenceType(XS_INTEGER, ONE);
  const array = new XdmArray(upTo(40));
  assertEquals([array, array.append(1), array.append("x"), array.put(1, [])].map((a) => a.conformsTo(type)), [
    true,
    true,
    false,
    false,
  ]);
});
