import { assert, assertEquals } from "@std/assert";
import type { SimpleType } from "../../../src/validation/xsd/components/simple_type.ts";
import { Rejection } from "../../../src/validation/xsd/values/facets.ts";
import { quickCheckOf } from "../../../src/validation/xsd/values/quick_check.ts";
import { randomBelow } from "./damage.ts";
import { judge, schemaOf } from "./support.ts";

const restricted = (base: string, facets: Record<string, string> = {}) =>
  `<xs:restriction base="xs:${base}">${
    Object.entries(facets).map(([name, value]) => `<xs:${name} value="${value}"/>`).join("")
  }</xs:restriction>`;
const declared = (derivation: string) =>
  `<xs:element name="r"><xs:simpleType>${derivation}</xs:simpleType></xs:element>`;

const TYPES: [name: string, derivation: string, valid: string[], invalid: string[]][] = [
  ["a length counts characters", restricted("string", { length: "2" }), ["ab", "é😀"], ["a", "abc"]],
  ["whitespace collapses before the facets", restricted("token", { maxLength: "3" }), [" a  b "], ["a b c"]],
  ["a binary length counts octets", restricted("hexBinary", { minLength: "2" }), ["0aFF"], ["0a", "0aF"]],
  ["a pattern is anchored, and ^ is a character", restricted("string", { pattern: "^?\\d{2,3}" }), ["^12", "١٢"], [
    "1",
    "x12",
  ]],
  ["an enumeration compares values", restricted("decimal", { enumeration: "1.50" }), ["1.5", "+01.500"], ["1.51"]],
  ["bounds may be exclusive", restricted("decimal", { minExclusive: "0", maxExclusive: "1.5" }), ["0.001"], [
    "0",
    "-0",
    "1.5",
  ]],
  ["a long bound is exact", restricted("decimal", { maxInclusive: "0.99999999999999999999" }), ["0.9"], ["1"]],
  ["digits are those of the value", restricted("decimal", { totalDigits: "3", fractionDigits: "1" }), ["012.50"], [
    "1.25",
    "1234",
  ]],
  ["an integer has its range", restricted("unsignedByte"), ["0", "255", "-0"], ["256", "-1", "1.0", ""]],
  ["NaN is within no bounds", restricted("double", { minInclusive: "0" }), ["1e3", "INF", "-0"], ["NaN", "-1"]],
  ["a date must exist", restricted("date"), ["2024-02-29", "2024-01-01Z"], ["2023-02-29", "2024-13-01"]],
  ["a local time may be in any zone", restricted("dateTime", { minInclusive: "2024-01-01T00:00:00Z" }), [
    "2024-01-01T15:00:00",
  ], ["2024-01-01T13:00:00"]],
  ["a time of day has its limits", restricted("dateTime"), ["2024-01-01T24:00:00"], [
    "2024-01-01T24:00:01",
    "2024-01-01T10:60:00",
  ]],
  ["months and days are partly ordered", restricted("duration", { maxInclusive: "P1M" }), ["P27D"], ["P30D", "P32D"]],
  ["a time zone may be required", restricted("time", { explicitTimezone: "required" }), ["10:00:00Z"], ["10:00:00"]],
  ["a list checks each item", `<xs:list itemType="xs:int"/>`, ["", " 1  2 "], ["1 x"]],
  ["a union takes any member", `<xs:union memberTypes="xs:date xs:boolean"/>`, ["1", "2024-01-01"], ["2"]],
  [
    "an assertion sees $value",
    `<xs:restriction base="xs:int"><xs:assertion test="$value mod 2 = 0"/></xs:restriction>`,
    ["4"],
    ["3"],
  ],
];

for (const [name, derivation, valid, invalid] of TYPES) {
  Deno.test(name, () => {
    const errors = judge(declared(derivation));
    assertEquals([...valid, ...invalid].filter((text) => errors(`<r>${text}</r>`) === ""), valid);
  });
}

Deno.test("the check on bytes accepts nothing that the full check rejects", () => {
  const below = randomBelow(7);
  const samples = TYPES.flatMap(([, , valid, invalid]) => [...valid, ...invalid]);
  let accepted = 0;
  for (const [, derivation] of TYPES) {
    const type = schemaOf(declared(derivation)).components.elements.get("r")!.type as SimpleType;
    for (let i = 0; i < 1500; i++) {
      const characters = [...samples[below(samples.length)]];
      characters.splice(below(characters.length + 1), below(2), ["", ..."0139.- \t"][below(9)]);
      const text = characters.join("");
      const bytes = new TextEncoder().encode(text);
      if (!quickCheckOf(type).accepts(bytes, 0, bytes.length)) continue;
      accepted++;
      assert(!(type.parse(text) instanceof Rejection), `${text} for ${derivation}`);
    }
  }
  assert(accepted > 500);
});

Deno.test("a pattern neither backtracks nor unrolls its counts", () => {
  const runaway = judge(declared(restricted("string", { pattern: "(a+)+b" })));
  assertEquals(runaway(`<r>${"a".repeat(5000)}</r>`), "cvc-pattern-valid");
  const counted = judge(declared(restricted("string", { pattern: "x{3000,999999999}" })));
  assertEquals([2999, 3000].map((length) => counted(`<r>${"x".repeat(length)}</r>`)), ["cvc-pattern-valid", ""]);
});
