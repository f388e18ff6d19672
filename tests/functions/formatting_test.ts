import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { DEFAULT_DECIMAL_FORMAT } from "../../src/model/decimal_format.ts";
import { NumberFormat } from "../../src/functions/formatting/format_number.ts";
import { Decimal } from "../../src/model/atomic/decimal.ts";
import { Double } from "../../src/model/atomic/floating.ts";
import { assertXPath } from "../support.ts";

Deno.test("fn:format-number follows its picture", () =>
  assertXPath({
    "format-number(1234567.891, '#,##0.00'), format-number(1234567, '#,##,##0')": "1,234,567.89 12,34,567",
    "format-number(-5, '0;(0)'), format-number(-0e0, '0'), format-number(0.256, '#.#%')": "(5) -0 25.6%",
    "format-number(0.5, '#.##'), format-number(0, '#.##'), format-number(0.23, '#')": ".5 .0 0",
    "format-number(2.675e0, '0.00'), format-number(2.665e0, '0.00'), format-number(1e21, '0')":
      "2.68 2.66 1000000000000000000000",
    "format-number(1234.5, '00.0e00'), format-number(0.00123, '#.0e0')": "12.3e02 0.1e-2",
    "format-number((), '$0'), format-number(-1e0 div 0, '$0')": "NaN -$Infinity",
    "('0', '0.0', '0') ! format-number(1, .)": "1 1.0 1",
    "format-number(1, '0#')": "FODF1310",
    "format-number(1, '0', 'unknown')": "FODF1280",
  }));

Deno.test("a double is formatted as its shortest decimal is", () => {
  const format = new NumberFormat("#,##0.0#", DEFAULT_DECIMAL_FORMAT);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 1e14 }), fc.constantFrom(1, 8, 200, 1000, 7), (dividend, divisor) => {
      const value = dividend / divisor;
      assertEquals(format.format(new Double(value)), format.format(Decimal.shortest(value)));
    }),
    { seed: 47, numRuns: 2000 },
  );
});

Deno.test("fn:format-integer has digits, letters and symbols", () =>
  assertXPath({
    "('0000', '#,##0', '1;o', 'a', 'I', '١', '一', 'α;t', '①', '?') ! format-integer(1992, .)":
      "1992 1,992 1992nd bxp MCMXCII ١٩٩٢ 千九百九十二 ͵αϡϟβ 1992 1992",
    "format-integer(-7, '001'), format-integer(0, 'i'), format-integer(21, '①'), format-integer(111, '1;o')":
      "-007 0 ㉑ 111th",
    "format-integer(15, 'א;t'), format-integer(1234567, '0-00 0')": "טו 1234-56 7",
    "format-integer(1, '0,')": "FODF1310",
    "format-integer(1, '1;x')": "FODF1310",
  }));

Deno.test("fn:format-integer has words in four languages", () =>
  assertXPath({
    "format-integer(2003, 'Ww'), format-integer(120, 'w;o'), format-integer(2, 'W', 'xx')":
      "Two Thousand and Three one hundred and twentieth TWO",
    "format-integer(21, 'w'), format-integer(1042, 'Ww;o')": "twenty one One Thousand and Forty Second",
    "(1, 31, 2000101) ! format-integer(., 'w', 'de')": "eins einunddreißig zwei millionen einhunderteins",
    "(1, 3, 7, 8, 31, 1000) ! format-integer(., 'w;o(-er)', 'de-AT')":
      "erster dritter siebter achter einunddreißigster eintausendster",
    "(71, 80, 91, 200, 80000) ! format-integer(., 'w', 'fr')":
      "soixante et onze quatre-vingts quatre-vingt-onze deux cents quatre-vingt mille",
    "(1, 3, 4, 5, 9) ! format-integer(., 'w;o', 'fr')": "premier troisième quatrième cinquième neuvième",
    "(21, 23, 180, 2000) ! format-integer(., 'w', 'it')": "ventuno ventitré centottanta duemila",
    "(2, 11, 23, 26) ! format-integer(., 'w;o(-a)', 'it')": "seconda undicesima ventitreesima ventiseiesima",
  }));

const formatted = (picture: string, rest = "") =>
  `format-dateTime(xs:dateTime('2005-01-01T15:08:05.670-05:00'), '${picture}'${rest})`;

Deno.test("the date formatting functions write each component", () =>
  assertXPath({
    [formatted("[[[Y0001]-[M01]-[D01]]] [Y01] [YI] [d] [W] [w] [F1]")]: "[2005-01-01] 05 MMV 1 53 5 6",
    [formatted("[FNn], [D1o] [MN,*-3] [E]")]: "Saturday, 1st JAN AD",
    [formatted("[h]:[m]:[s].[f] [PN] [f0001] [f1,1-1]")]: "3:08:05.67 PM 6700 6",
    [formatted("[Z] [z0] [Z0000] [ZZ] [ZN]")]: "-05:00 GMT-5 -0500 R EST",
    [formatted("[Q]")]: "FOFD1340",
    [formatted("[Y,9999999999]")]: "XPDY0130",
    [formatted("[Y")]: "FOFD1340",
    "format-date(xs:date('2005-01-01'), '[H]')": "FOFD1350",
  }));

Deno.test("the date formatting functions take a language, a calendar and a place", () =>
  assertXPath({
    [formatted("[FNn] [Dwo] [MNn]", ", 'de', (), ()")]: "Samstag erste Januar",
    [formatted("[Mn]", ", 'xib', 'AH', ()")]: "[Calendar: AD][Language: en]january",
    [formatted("[H] [Z] [ZN]", ", (), 'ISO', 'Europe/Paris'")]: "21 +01:00 CET",
    [formatted("[Y]", ", (), 'XYZ', ()")]: "FOFD1340",
  }));
