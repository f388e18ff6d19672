import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { Double } from "../../../src/model/atomic/floating.ts";
import { UntypedAtomic } from "../../../src/model/atomic/strings.ts";
import { Change, findChange, withChange, withoutChange } from "../../../src/model/collections/change_trie.ts";
import { MapBuilder, XdmMap } from "../../../src/model/collections/map.ts";
import { XS_INTEGER, XS_STRING } from "../../../src/model/types/atomic_type.ts";
import { ONE, SequenceType } from "../../../src/model/types/sequence_type.ts";

function numbered(size) {
  const builder = new MapBuilder();
  for (let i = 0; i < size; i++) builder.set(`k${i}`, i);
  return builder.build();
}

Deno.test("every version of a map agrees with a plain model, in content and order", () => {
  const key = fc.oneof(fc.nat(40), fc.nat(40).map((n) => `k${n}`));
  const step = fc.record({ back: fc.nat(3), action: fc.constantFrom("put", "put", "put", "remove", "list"), key });
  const property = fc.property(fc.nat(30), fc.array(step, { maxLength: 150, size: "max" }), (size, steps) => {
    const first = numbered(size);
    const versions = [[first, new Map(first.entries())]];
    steps.forEach(({ back, action, key }, value) => {
      const [map, old] = versions[Math.max(0, versions.length - 1 - back)];
      const model = new Map(old);
      assertEquals([map.get(key), map.size], [model.get(key), model.size]);
      if (action === "put") versions.push([map.put(key, value), model.set(key, value)]);
      else if (action === "list") assertEquals(map.keys(), [...model.keys()]);
      else {
        model.delete(key);
        versions.push([map.remove(key), model]);
      }
    });
    for (const [map, model] of versions) assertEquals(map.entries(), [...model]);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

Deno.test("keys are compared by op:same-key, in short and long maps", () => {
  for (const size of [0, 50]) {
    const map = numbered(size).put(1, "one").put(new Double(NaN), "nan").put("__proto__", "plain");
    assertEquals([map.get(new Double(1)), map.get(new Double(NaN)), map.get("1")], ["one", "nan", undefined]);
    assertEquals(map.get(new UntypedAtomic("__proto__")), "plain");
    assertEquals(map.put(new Double(1), "again").keys()[size], new Double(1));
  }
});

Deno.test("a map grown by put is checked against its type one entry at a time", () => {
  let checks = 0;
  const value = new SequenceType(XS_INTEGER, ONE);
  const matches = value.matches.bind(value);
  value.matches = (sequence) => ++checks > 0 && matches(sequence);
  const type = { key: XS_STRING, value };
  let map = XdmMap.EMPTY;
  for (let i = 0; i < 500; i++) assert((map = map.put(`k${i}`, i)).conformsTo(type));
  assertEquals(checks, 500);
  assertEquals([map.put("k1", "text").conformsTo(type), map.put(1, 1).conformsTo(type)], [false, false]);
});

Deno.test("the trie keeps apart entries whose hashes are equal", () => {
  const [a, b, c] = ["a", "b", "c"].map((id) => new Change(id, 7));
  const trie = withChange(withChange(withChange(undefined, a), b), c);
  const less = withoutChange(trie, b);
  assertEquals(["a", "b", "c", "d"].map((id) => findChange(trie, id, 7)), [a, b, c, undefined]);
  assertEquals(["a", "b", "c"].map((id) => findChange(less, id, 7)), [a, undefined, c]);
  assertEquals(withoutChange(withoutChange(less, a), c), undefined);
});
