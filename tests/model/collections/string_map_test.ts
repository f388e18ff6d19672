import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { StringMap } from "../../../src/model/collections/string_map.ts";

Deno.test("a string map holds what a Map holds, for short keys and long ones", () => {
  const key = fc.tuple(fc.string({ unit: fc.constantFrom("a", "é", "𝒳"), maxLength: 4 }), fc.constantFrom(1, 7))
    .map(([text, times]) => text.repeat(times));
  const property = fc.property(fc.array(fc.tuple(key, key), { maxLength: 200, size: "max" }), (steps) => {
    const map = new StringMap();
    const model = new Map();
    steps.forEach(([written, read], i) => {
      map.set(written, i);
      model.set(written, i);
      assertEquals(map.get(read), model.get(read));
    });
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("a string map goes on past the size of its table, also with the keys that are in that", () => {
  const map = new StringMap();
  const size = 300_000;
  for (let i = 0; i < size; i++) map.set(String(i), i);
  map.set("7", -7);
  assertEquals([0, 7, size - 1, size].map((i) => map.get(String(i))), [0, -7, size - 1, undefined]);
});

Deno.test("a key is found by its UTF-8 as by its text", () => {
  const keys = ["", "a", "ab", "ba", "é", "aé", "x".repeat(24), "x".repeat(25)];
  const map = new StringMap<number>();
  keys.forEach((key, i) => map.set(key, i));
  const find = (key: string) => {
    const bytes = new TextEncoder().encode(`<${key}>`);
    return map.getBySpan(bytes, 1, bytes.length - 1);
  };
  assertEquals(keys.map(find), keys.map((_, i) => i));
  assertEquals(["b", "abc", "è", "x".repeat(26)].map(find), [undefined, undefined, undefined, undefined]);
});
