import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { Decimal } from "../../../src/model/atomic/decimal.ts";
import { parseDouble } from "../../../src/model/atomic/floating.ts";
import { integerOf } from "../../../src/model/atomic/integer.ts";

const SETTINGS = { seed: 31, numRuns: 400 };

/** Integers on both sides of the largest safe one, where the representation changes. */
const integers = fc.oneof(
  fc.bigInt(-1000n, 1000n),
  fc.bigInt(-(10n ** 9n), 10n ** 9n),
  fc.bigInt(-9n, 9n).map((offset) => 2n ** 53n + offset),
  fc.bigInt(-(10n ** 30n), 10n ** 30n),
);

/** A decimal, and the same value as a count of units of 1e-12. */
const decimals = fc.tuple(integers, fc.integer({ min: 0, max: 12 })).map(([unscaled, scale]) =>
  [Decimal.of(integerOf(unscaled), scale), unscaled * 10n ** BigInt(12 - scale)] as const
);

const units = (count: bigint, scale: number) => Decimal.of(integerOf(count), scale);
const magnitude = (value: bigint) => value < 0n ? -value : value;

Deno.test("decimal arithmetic agrees with BigInt", () => {
  fc.assert(
    fc.property(decimals, decimals, ([a, x], [b, y]) => {
      assertEquals(a.add(b), units(x + y, 12));
      assertEquals(a.subtract(b), units(x - y, 12));
      assertEquals(a.multiply(b), units(x * y, 24));
      assertEquals(a.compare(b), x < y ? -1 : x > y ? 1 : 0);
      if (y === 0n) return;
      assertEquals(a.divideToInteger(b), integerOf(x / y));
      assertEquals(a.remainder(b), units(x % y, 12));
    }),
    SETTINGS,
  );
});

Deno.test("a quotient is within half a unit of its eighteenth place", () => {
  fc.assert(
    fc.property(decimals, decimals, ([a, x], [b, y]) => {
      fc.pre(y !== 0n);
      const quotient = BigInt(a.divide(b).scaledTo(100));
      assert(2n * magnitude(quotient * y - x * 10n ** 100n) <= magnitude(y) * 10n ** 82n);
    }),
    SETTINGS,
  );
});

Deno.test("rounding takes each direction at a tie", () => {
  const directions = ["floor", "ceiling", "truncate", "half-up", "half-even", "half-down"] as const;
  const rounded = (text: string) => directions.map((way) => Decimal.parse(text)!.round(0, way)).join(" ");
  assertEquals(rounded("2.5"), "2 3 2 3 2 2");
  assertEquals(rounded("-3.5"), "-4 -3 -3 -3 -4 -3");
  assertEquals(rounded("-0.2"), "-1 0 0 0 0 0");
  assertEquals(rounded("3.50000000000000000001"), "3 4 3 4 4 4");
});

Deno.test("the short cuts to a double give the nearest one", () => {
  fc.assert(
    fc.property(decimals, ([decimal]) => {
      assertEquals(decimal.toNumber(), Number(String(decimal)));
      assertEquals(parseDouble(String(decimal)), Number(String(decimal)));
    }),
    SETTINGS,
  );
});

Deno.test("a double survives both conversions to a decimal", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (double) => {
      assertEquals(Decimal.exactly(double).toNumber(), double + 0);
      assertEquals(Decimal.shortest(double).toNumber(), double + 0);
    }),
    SETTINGS,
  );
});
