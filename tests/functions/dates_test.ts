import { assertXPath } from "../support.ts";

const settings = { now: Date.UTC(2020, 1, 29, 23, 30, 0, 250), timezone: 60 };

Deno.test("the current time is that of the run, in its time zone", () =>
  assertXPath({
    "current-dateTime(), current-date(), current-time(), implicit-timezone()":
      "2020-03-01T00:30:00.25+01:00 2020-03-01+01:00 00:30:00.25+01:00 PT1H",
  }, settings));

Deno.test("components are extracted with their sign", () =>
  assertXPath({
    "xs:duration('-P15M2DT25H61.5S') ! (years-from-duration(.), months-from-duration(.), days-from-duration(.))":
      "-1 -3 -3",
    "xs:duration('-PT25H61.5S') ! (hours-from-duration(.), minutes-from-duration(.), seconds-from-duration(.))":
      "-1 -1 -1.5",
    "xs:dateTime('-0044-03-15T12:01:02.5-05:30') ! (year-from-dateTime(.), seconds-from-dateTime(.), timezone-from-dateTime(.))":
      "-44 2.5 -PT5H30M",
    "count(timezone-from-time(xs:time('12:00:00')))": "0",
  }));

Deno.test("a value is adjusted to a time zone, or loses its own", () =>
  assertXPath({
    "adjust-date-to-timezone(xs:date('2002-03-07-07:00'), xs:dayTimeDuration('-PT10H'))": "2002-03-06-10:00",
    "xs:time('23:30:00Z') ! (adjust-time-to-timezone(.), adjust-time-to-timezone(., ()))": "00:30:00+01:00 23:30:00",
    "adjust-time-to-timezone(xs:time('10:00:00'), xs:dayTimeDuration('PT15H'))": "FODT0003",
    "dateTime(xs:date('2002-03-07'), xs:time('10:00:00Z'))": "2002-03-07T10:00:00Z",
    "dateTime(xs:date('2002-03-07+01:00'), xs:time('10:00:00Z'))": "FORG0008",
  }, settings));

Deno.test("dates of HTTP and mail are parsed", () =>
  assertXPath({
    "parse-ietf-date('Wed, 6 Jun 94 07:29:35 +530')": "1994-06-06T07:29:35+05:30",
    "parse-ietf-date('sunday nov-6  8:49 EDT 1994')": "1994-11-06T08:49:00-04:00",
    "parse-ietf-date('31 Feb 1994 08:49')": "FORG0010",
    "parse-ietf-date('1994-11-06')": "FORG0010",
  }));
