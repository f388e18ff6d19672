import { assertXPath } from "../support.ts";

Deno.test("array functions read and derive arrays", () =>
  assertXPath({
    "array:size([(), (1, 2)])": "2",
    "array:get([1, (2, 3)], 2)": "2 3",
    "array:put([1, 2], 1, ())": "[(),2]",
    "array:append([1], (2, 3))": "[1,(2,3)]",
    "array:subarray([1, 2, 3], 2), array:subarray([1, 2, 3], 2, 1), array:subarray([1], 2, 0)": "[2,3] [2] []",
    "array:remove([1, 2, 3], 1), array:remove([1, 2, 3], 3), array:remove([1, 2, 3], (2, 2, 1))": "[2,3] [1,2] [3]",
    "array:insert-before([1, 2], 2, 'x'), array:insert-before([], 1, 'x')": '[1,"x",2] ["x"]',
    "array:head([1, 2]), array:tail([1, 2]), array:reverse([1, 2])": "1 [2] [2,1]",
    "array:join(()), array:join(([1], [], [2, [3]]))": "[] [1,2,[3]]",
    "array:join((array{1 to 200}, ['x'])) ! (array:size(.), ?200, ?201)": "201 200 x",
    "array:flatten(([1, [2, (3, [4])]], 5))": "1 2 3 4 5",
    "[7](xs:untypedAtomic('1')), [7](xs:byte(1))": "7 7",
  }));

Deno.test("array functions call a function for each member", () =>
  assertXPath({
    "array:for-each([(1, 2), ()], count#1)": "[2,0]",
    "array:filter([1, (), 2], exists#1)": "[1,2]",
    "array:fold-left([1, 2], 0, concat#2), array:fold-right([1, 2], 0, concat#2)": "012 120",
    "array:for-each-pair([1, 2, 3], [4, 5], concat#2)": '["14","25"]',
    "array:sort([2, (1, 5), 1]), array:sort([1, -2], (), function($n) { -abs($n) })": "[1,(1,5),2] [-2,1]",
  }));

Deno.test("array functions reject positions outside the array", () =>
  assertXPath({
    "array:head([])": "FOAY0001",
    "array:tail([])": "FOAY0001",
    "array:put([1], 2, 0)": "FOAY0001",
    "array:remove([1], 0)": "FOAY0001",
    "array:insert-before([1], 3, 0)": "FOAY0001",
    "array:subarray([1], 1, 2)": "FOAY0001",
    "array:subarray([1], 1, -1)": "FOAY0002",
    "[1](1.0)": "XPTY0004",
  }));
