import { assertEquals } from "@std/assert";
import type { Atomic } from "../../../src/model/atomic/atomic_value.ts";
import { CODEPOINT_COLLATION } from "../../../src/model/atomic/collation.ts";
import { isSameValue } from "../../../src/model/atomic/compare.ts";
import { AtomicIndex } from "../../../src/model/collections/atomic_index.ts";
import { sameKeyOf } from "../../../src/model/collections/same_key.ts";
import { toArray } from "../../../src/model/sequence.ts";
import { xpathValue } from "../../support.ts";

const atoms = (text: string) => toArray(xpathValue(text)) as Atomic[];

Deno.test("an index finds exactly the values that are the same", () => {
  const values = atoms(`1, 1.0, 1e0, xs:float(1), xs:byte(1), 0.1, 0.1e0, xs:float(0.1), 0, -0e0, 0e0 div 0,
    xs:float('NaN'), 9007199254740993, 9007199254740992, 9007199254740992e0, '1', xs:untypedAtomic('1'), xs:anyURI('1'),
    true(), 'true', xs:time('01:00:00+01:00'), xs:time('01:00:00'), xs:time('01:00:00Z'), xs:duration('P0D'),
    xs:yearMonthDuration('P0M'), xs:hexBinary('00'), xs:base64Binary('AA=='), QName('u', 'a:n'), QName('u', 'b:n')`);
  for (const a of values) {
    for (const b of values) {
      const index = new AtomicIndex<boolean>(CODEPOINT_COLLATION, 60);
      index.set(a, true);
      assertEquals(index.has(b), isSameValue(a, b, CODEPOINT_COLLATION, 60), `${a} and ${b}`);
    }
  }
});

Deno.test("keys of a map are the same only if their values are exactly equal", () => {
  const distinct = (text: string) => new Set(atoms(text).map(sameKeyOf)).size;
  assertEquals(distinct("0.5, 0.5e0, xs:float(0.5)"), 1);
  assertEquals(distinct("0.1, 0.1e0, xs:float(0.1), '0.1'"), 4);
  assertEquals(distinct("100000000000000000000, 1e20, 100000000000000000000.0"), 1);
  assertEquals(distinct("xs:time('00:00:00'), xs:time('00:00:00Z'), xs:time('01:00:00+01:00')"), 2);
});
