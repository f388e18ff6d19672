import { assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { collationFor, collationOf } from "../../src/dynamic_context/collations/collations.ts";

const uca = (query) => collationFor(`http://www.w3.org/2013/collation/UCA?${query}`);
const sorted = (collation, text) => text.split(" ").sort((a, b) => collation.compare(a, b)).join(" ");

Deno.test("a collation URI may be relative", () => {
  const html = collationFor("html-ascii-case-insensitive", "http://www.w3.org/2005/xpath-functions/collation/");
  assertEquals([html.compare("A", "a"), html.key("ÉA"), html.endOf("xAb", "aB")], [0, "Éa", 3]);
  assertEquals(collationFor("urn:unknown"), undefined);
});

Deno.test("the parameters of a UCA collation decide the order", () => {
  assertEquals(sorted(uca("lang=de"), "z ä b"), "ä b z");
  assertEquals(sorted(uca("lang=sv"), "z ä b"), "b z ä");
  assertEquals(sorted(uca("numeric=yes"), "a10 a9"), "a9 a10");
  assertEquals(sorted(uca("backwards=yes"), "coté côte"), "côte coté");
  assertEquals(sorted(collationOf({ caseOrder: "upper-first" }), "b a A"), "A a b");
  assertEquals(uca("strength=primary").compare("Résumé", "resume"), 0);
  assertEquals(uca("alternate=blanked").compare("a-b", "ab"), 0);
});

Deno.test("what cannot be honoured is ignored, unless there is to be no fallback", () => {
  assertEquals(uca("reorder=Grek;lang=x").compare("a", "B"), -1);
  assertEquals(uca("reorder=Grek;fallback=no"), undefined);
});

Deno.test("a UCA collation finds the shortest match", () => {
  const collation = uca("strength=primary;alternate=blanked");
  assertEquals([collation.startOf("a-É-f-g", "ef"), collation.endOf("a-É-f-g", "ef")], [2, 5]);
  assertEquals([collation.startsWith("-Straße", "strass"), collation.endsWith("abab-", "AB")], [true, true]);
  assertEquals([collation.startOf("abc", "ac"), collation.endsWith("aba", "ab")], [-1, false]);
  assertThrows(() => uca("numeric=yes").startOf("a", "a"), Error, "FOCH0004");
});

Deno.test("two strings have the same key exactly when they compare as equal", () => {
  const word = fc.array(fc.constantFrom(..."aAäÄsSßoøØ-01"), { maxLength: 2 }).map((letters) => letters.join(""));
  const queries = ["strength=1", "strength=2", "strength=3", "strength=1;lang=sv", "alternate=shifted", "numeric=yes"];
  fc.assert(
    fc.property(fc.constantFrom(...queries).map(uca), word, word, (collation, a, b) => {
      assertEquals(collation.key(a) === collation.key(b), collation.compare(a, b) === 0);
    }),
    { seed: 3, numRuns: 5000 },
  );
});
