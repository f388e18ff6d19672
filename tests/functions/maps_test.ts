import { assertXPath } from "../support.ts";

Deno.test("map functions read and derive maps", () =>
  assertXPath({
    "map:size(map{1:2, 'a':()})": "2",
    "map:keys(map{'z':1, 2:1, 'a':1})": "z 2 a",
    "map:contains(map{'a':()}, 'a'), map:contains(map{'a':()}, 'b')": "true false",
    "map:get(map{1:('x','y')}, 1e0)": "x y",
    "map:put(map{'a':1, 'b':2}, 'a', 3)": 'map{"a":3,"b":2}',
    "map:remove(map{'a':1, 'b':2, 'c':3}, ('a', 'c', 'd'))": 'map{"b":2}',
    "map:entry(1, ())": "map{1:()}",
    "map:for-each(map{'a':1, 'b':2}, concat#2)": "a1 b2",
    "map:find(([map{1:'a', 2:map{1:'b'}}], 1), 1)": '["a","b"]',
    "map{1:2}((1, 2))": "XPTY0004",
  }));

Deno.test("map:merge treats duplicates as its option says", () => {
  const merge = (duplicates) => `map:merge((map{1:'a'}, map{1:'b', 2:'c'}), map{'duplicates':${duplicates}})`;
  assertXPath({
    "map:merge(())": "map{}",
    "map:merge((map{1:'a'}, map{1:'b'}))": 'map{1:"a"}',
    [merge("'use-last'")]: 'map{1:"b",2:"c"}',
    "map:merge((map{1:0}, map{1e0:0}), map{'duplicates':'use-last'})": "map{1.0e0:0}",
    [merge("'combine'")]: 'map{1:("a","b"),2:"c"}',
    [merge("'reject'")]: "FOJS0003",
    [merge("'other'")]: "FOJS0005",
    [merge("1")]: "XPTY0004",
  });
});

Deno.test("map:merge gives the same values when it adds to a large map", () => {
  const merge = (duplicates) =>
    `map:merge((map{1:'a', 0:'z'}, map:merge((1 to 500) ! map{.:'m'}), map{1:'b'}), map{'duplicates':'${duplicates}'})
      ! (map:size(.), ?0, ?1)`;
  assertXPath({
    [merge("use-first")]: "501 z a",
    [merge("use-last")]: "501 z b",
    [merge("combine")]: "501 z a m b",
    [merge("reject")]: "FOJS0003",
  });
});
