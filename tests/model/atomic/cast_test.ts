import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { Binary } from "../../../src/model/atomic/binary.ts";
import { cast } from "../../../src/model/atomic/cast.ts";
import { DateTime } from "../../../src/model/atomic/date_time.ts";
import { Decimal } from "../../../src/model/atomic/decimal.ts";
import { Duration } from "../../../src/model/atomic/duration.ts";
import { Double, Float } from "../../../src/model/atomic/floating.ts";
import { integerOf } from "../../../src/model/atomic/integer.ts";
import {
  AtomicType,
  atomicTypeOf,
  XS_BASE64_BINARY,
  XS_DATE_TIME,
  XS_HEX_BINARY,
} from "../../../src/model/types/atomic_type.ts";
import { assertXPath } from "../../support.ts";

const DATE_TYPES = "dateTime date time gYear gYearMonth gMonth gMonthDay gDay".split(" ").map(AtomicType.named);
const nanoseconds = fc.oneof(fc.constant(0), fc.nat(999_999_999));

const values = fc.oneof(
  fc.boolean(),
  fc.bigInt().map(integerOf),
  fc.tuple(fc.bigInt(), fc.nat(40)).map(([unscaled, scale]) => Decimal.of(integerOf(unscaled), scale)),
  fc.double().map((value) => new Double(value)),
  fc.float().map((value) => new Float(value)),
  fc.integer().map(Duration.ofMonths),
  fc.tuple(fc.integer(), nanoseconds).map(([seconds, fraction]) => Duration.ofSeconds(seconds, fraction)),
  fc.tuple(
    fc.integer({ min: -1e12, max: 1e12 }),
    nanoseconds,
    fc.option(fc.integer({ min: -840, max: 840 }), { nil: undefined }),
    fc.constantFrom(...DATE_TYPES),
  ).map(([seconds, fraction, zone, type]) =>
    DateTime.fromLocalSeconds(XS_DATE_TIME, seconds, fraction, zone).as(type!)
  ),
  fc.tuple(fc.uint8Array(), fc.constantFrom(XS_HEX_BINARY, XS_BASE64_BINARY))
    .map(([octets, type]) => new Binary(String.fromCharCode(...octets), type)),
);

Deno.test("the string of a value casts back to that value", () => {
  fc.assert(
    fc.property(values, (value) => assertEquals(cast(String(value), atomicTypeOf(value)!), value)),
    { seed: 19, numRuns: 1500 },
  );
});

Deno.test("the calendar agrees with JavaScript's", () => {
  fc.assert(
    fc.property(fc.integer({ min: -8e15, max: 8e15 }), (instant) => {
      const value = DateTime.fromInstant(instant, 0);
      const date = new Date(instant);
      assertEquals([value.year, value.month, value.day], [
        date.getUTCFullYear(),
        date.getUTCMonth() + 1,
        date.getUTCDate(),
      ]);
      assertEquals(value.instant(0), Math.floor(instant / 1000));
    }),
    { seed: 19, numRuns: 1000 },
  );
});

Deno.test("numbers are cast to their canonical forms", () =>
  assertXPath({
    "xs:decimal(' +001.500 ')": "1.5",
    "xs:decimal('1e3')": "FORG0001",
    "xs:decimal(0.1e0)": "0.1000000000000000055511151231257827021181583404541015625",
    "xs:integer(-1.9), xs:integer(1e20), xs:integer(true())": "-1 100000000000000000000 1",
    "xs:integer(xs:double('NaN'))": "FOCA0002",
    "xs:double('1000000'), xs:double('-0'), xs:double('+INF'), xs:float(0.1)": "1.0E6 -0 INF 0.1",
    "('.', '', '1.2.3', '0x10', 'Infinity') ! (. castable as xs:double)": "false false false false false",
    "xs:byte(127) instance of xs:short, 1.0 instance of xs:integer": "true false",
    "xs:byte(128)": "FORG0001",
    "xs:boolean(0.0), xs:boolean('1'), xs:boolean(xs:float('NaN'))": "false true false",
  }));

Deno.test("dates and durations follow XSD 1.1", () =>
  assertXPath({
    "xs:dateTime('1999-12-31T24:00:00-00:00')": "2000-01-01T00:00:00Z",
    "xs:date('0000-02-29'), xs:gMonthDay('--02-29'), xs:gDay(xs:date('2001-02-03+01:00'))":
      "0000-02-29 --02-29 ---03+01:00",
    "('1900-02-29', '02001-01-01', '2001-01-01+14:01', '2001-1-1') ! (. castable as xs:date)":
      "false false false false",
    "xs:date('123456789-01-01')": "FODT0001",
    "xs:dateTimeStamp(xs:date('2001-01-01'))": "FORG0001",
    "xs:time(xs:date('2001-01-01'))": "XPTY0004",
    "xs:duration('-P14MT90M0.50S'), xs:dayTimeDuration(xs:duration('P1Y'))": "-P1Y2MT1H30M0.5S PT0S",
    "xs:yearMonthDuration('P1D')": "FORG0001",
    "xs:duration('P99999999999999999Y')": "FODT0002",
  }));

Deno.test("strings, names, lists and binaries are checked and normalized", () =>
  assertXPath({
    "xs:token('  a   b ')": "a b",
    "('a:b', '1a') ! (. castable as xs:NMTOKEN, . castable as xs:Name, . castable as xs:NCName)":
      "true true false true false false",
    "count(' a b  c' cast as xs:IDREFS), '' castable as xs:NMTOKENS": "3 false",
    "namespace-uri-from-QName(xs:QName('math:pi'))": "http://www.w3.org/2005/xpath-functions/math",
    "xs:QName('nowhere:a')": "FONS0004",
    "let $h := string-join((1 to 999) ! '0123456789abcDEF') return string(xs:hexBinary($h)) = upper-case($h)": "true",
    "xs:base64Binary(xs:hexBinary('0aff')), xs:hexBinary(xs:base64Binary('Cv 8='))": "Cv8= 0AFF",
    "xs:base64Binary('Cv9=')": "FORG0001",
  }));

Deno.test("a cast takes one value, or none if it says so", () =>
  assertXPath({
    "count(() cast as xs:integer?), () castable as xs:integer, (1, 2) castable as xs:integer?": "0 false false",
    "() cast as xs:integer": "XPTY0004",
    "(1, 2) cast as xs:integer": "XPTY0004",
    "[[], '7'] cast as xs:integer": "7",
    "1 cast as xs:NOTATION": "XPST0080",
  }));
