import { assertEquals } from "@std/assert";
import { instructions } from "../../xslt_support.ts";

const SOURCE = "<r><n>1</n><n>3</n><n>12</n><n>12</n><s>one</s><s>three</s><d>P1D</d><d>PT36H</d></r>";
const MODULES = { exsl: "common", str: "strings", set: "sets", math: "math", date: "dates-and-times" };
const NAMESPACES = Object.entries(MODULES).map(([prefix, name]) => `xmlns:${prefix}="http://exslt.org/${name}"`).join(
  " ",
);

/** Checks a table from expressions to their string values in an XSLT 1.0 stylesheet. */
function assertValues(table, options = {}) {
  const valueOf = (expression) =>
    instructions(
      `<xsl:variable name="rtf"><a/><b/></xsl:variable><xsl:value-of ${NAMESPACES} select="${expression}"/>`,
      SOURCE,
      { version: "1.0", ...options },
    );
  assertEquals(Object.fromEntries(Object.keys(table).map((expression) => [expression, valueOf(expression)])), table);
}

Deno.test("saxon:systemId gives the URI of the context node's document", () => {
  const body = `<xsl:for-each select="doc('d.xml')/a" xmlns:saxon="http://icl.com/saxon">
    <xsl:value-of select="saxon:systemId()"/></xsl:for-each>`;
  assertEquals(instructions(body, "<r/>", { files: { "d.xml": `<a xml:base="x/"/>` } }), "file:///test/d.xml");
});

Deno.test("the Common module tells types apart and makes node sets", () => {
  assertValues({
    "exsl:object-type(1)": "number",
    "exsl:object-type('a')": "string",
    "exsl:object-type(/)": "node-set",
    "exsl:object-type(//n)": "node-set",
    "exsl:object-type($rtf)": "RTF",
    "exsl:object-type(true())": "boolean",
    "count(exsl:node-set($rtf)/*)": "2",
    "count(exsl:node-set('a'))": "1",
    "count(exsl:node-set(''))": "1",
    "count(exsl:node-set('a')/..)": "1",
  });
});

Deno.test("the Strings module splits, pads, replaces and escapes", () => {
  assertValues({
    "count(str:tokenize(' a b  c '))": "3",
    "str:tokenize('2001-06-03T11:40:23', '-T:')[4]": "11",
    "count(str:tokenize('abc', ''))": "3",
    "name(str:tokenize('a b')[1]/following-sibling::*)": "token",
    "count(str:split('a, b,, c', ', '))": "3",
    "count(str:split('a  b'))": "2",
    "count(str:split('aXbxc', 'x'))": "2",
    "count(str:split('abc', ''))": "3",
    "str:concat(//n)": "131212",
    "str:padding(5, 'ab')": "ababa",
    "str:padding(3)": "   ",
    "str:padding(3, '')": "   ",
    "str:padding(2.7, 'é')": "éé",
    "str:padding(-1, 'x')": "",
    "str:align('ab', '-----')": "ab---",
    "str:align('ab', '-----', 'right')": "---ab",
    "str:align('ab', '-----', 'center')": "-ab--",
    "str:align('abcdefg', '-----', 'right')": "abcde",
    "str:replace('a-b-c', '-', '+')": "a+b+c",
    "str:replace('abc', '', '-')": "a-b-c",
    "str:replace('1 2 3 12', //n, //s)": "one 2 three ",
    "str:replace('abc', 'b', /none)": "ac",
    "str:encode-uri('http://x/a b#c?é%20[1]', true())": "http%3A%2F%2Fx%2Fa%20b%23c%3F%C3%A9%2520%5B1%5D",
    "str:encode-uri('http://x/a b#c?é%20[1]@', false())": "http://x/a%20b%23c?%C3%A9%2520[1]@",
    "str:encode-uri('a b', true(), 'latin1')": "",
    "str:decode-uri('a%20b%C3%A9%2F%zz')": "a bé/%zz",
    "str:decode-uri('%E9')": "",
  });
});

Deno.test("the Sets module compares nodes by identity", () => {
  assertValues({
    "count(set:difference(//n, //n[1]))": "3",
    "count(set:intersection(//n, //*))": "4",
    "count(set:distinct(//n))": "3",
    "set:has-same-node(//n, //s)": "false",
    "count(set:leading(//n, //n[3]))": "2",
    "count(set:trailing(//n, //n[3]))": "1",
    "count(set:leading(//n, /none))": "4",
    "count(set:trailing(//n, //s))": "0",
  });
});

Deno.test("the Math module gives NaN where there is no answer", () => {
  assertValues({
    "math:min(//n)": "1",
    "math:max(//n)": "12",
    "math:max(//s)": "NaN",
    "math:max(/none)": "NaN",
    "count(math:highest(//n))": "2",
    "count(math:lowest(//s))": "0",
    "math:abs(-2.5)": "2.5",
    "math:power(2, 10)": "1024",
    "math:sqrt(16)": "4",
    "math:atan2(0, 1)": "0",
    "math:constant('PI', 4)": "3.14",
    "math:constant('E', 1)": "2",
    "math:constant('PI', 0)": "NaN",
    "math:constant('X', 4)": "XTDE1420",
    "math:constant('SQRRT2', 6)": "1.4142",
  });
});

Deno.test("dates and times are taken apart", () => {
  assertValues({
    "date:date('2001-02-03T04:05:06+01:00')": "2001-02-03+01:00",
    "date:date('2001-02-03T04:05:06')": "2001-02-03",
    "date:date('2001-02')": "",
    "date:time('2001-02-03T04:05:06.5Z')": "04:05:06.5Z",
    "date:time('04:05:06')": "04:05:06",
    "date:year('2001')": "2001",
    "date:year('-0044-03-15')": "-44",
    "date:year('bad')": "NaN",
    "date:year(' 2001 ')": "NaN",
    "date:year(/none)": "NaN",
    "date:leap-year('2000')": "true",
    "date:leap-year('1900-01')": "false",
    "date:leap-year('x')": "NaN",
    "date:month-in-year('--02-03')": "2",
    "date:month-in-year('--02')": "2",
    "date:month-name('2001-02-03')": "February",
    "date:month-abbreviation('2001-09')": "Sep",
    "date:month-name('2001')": "",
    "date:week-in-year('2005-01-01')": "53",
    "date:week-in-year('2008-12-29')": "1",
    "date:week-in-year('2001-06-15')": "24",
    "date:week-in-month('2001-07-01')": "1",
    "date:week-in-month('2001-07-02')": "2",
    "date:week-in-month('2001-07-31')": "6",
    "date:week-in-month('2001-10-01')": "1",
    "date:day-in-year('2000-12-31')": "366",
    "date:day-in-month('---07')": "7",
    "date:day-of-week-in-month('2001-07-15')": "3",
    "date:day-in-week('2001-07-01')": "1",
    "date:day-name('2001-07-02')": "Monday",
    "date:day-abbreviation('2001-07-04T00:00:00')": "Wed",
    "date:hour-in-day('23:59:01')": "23",
    "date:minute-in-hour('2001-02-03T04:05:06')": "5",
    "date:second-in-minute('04:05:06.25')": "6.25",
  });
});

Deno.test("durations are added and measured", () => {
  assertValues({
    "date:seconds('1970-01-02')": "86400",
    "date:seconds('2001-02-03T04:05:06+01:00')": "981169506",
    "date:seconds('P1DT1.5S')": "86401.5",
    "date:seconds('P1M')": "NaN",
    "date:seconds('1971')": "31536000",
    "date:duration(90061.5)": "P1DT1H1M1.5S",
    "date:duration(0)": "P0D",
    "date:duration(-86400)": "-P1D",
    "date:duration('x')": "",
    "date:add('2001-01-31', 'P1M')": "2001-02-28",
    "date:add('2001-01-31', 'PT1H')": "2001-01-31T01:00:00",
    "date:add('2001', 'P1Y')": "2002",
    "date:add('2001', 'P1M')": "2001-02",
    "date:add('2001', 'P1D')": "2001-01-02",
    "date:add('2001-01', 'P31D')": "2001-02",
    "date:add('2001-01-31T00:00:00', '-P1DT1S')": "2001-01-29T23:59:59",
    "date:add('2001-01-31T00:00:00+02:00', 'P1D')": "2001-02-01T00:00:00+02:00",
    "date:add('2001-01-31Z', 'PT24H')": "2001-02-01Z",
    "date:add('x', 'P1D')": "",
    "date:add-duration('P1Y', 'P1M1D')": "P1Y1M1D",
    "date:add-duration('P1M', '-P1D')": "",
    "date:add-duration('P1D', '-P1D')": "P0D",
    "date:add-duration('PT23H', 'PT2H')": "P1DT1H",
    "date:sum(//d)": "P2DT12H",
    "date:sum(/none)": "",
    "date:difference('2001-01-01', '2002-03-04')": "P427D",
    "date:difference('2001', '2003-05')": "P2Y",
    "date:difference('2001-01', '1999-05-06')": "-P1Y8M",
    "date:difference('2001-01-01T00:00:00Z', '2001-01-01T00:00:00+02:00')": "-PT2H",
    "date:difference('2001-01-01T10:00:00', '2001-01-03')": "P2D",
    "date:difference('2001-01-01', '2001-01-01')": "P0D",
  });
});

Deno.test("a date that is left out is the run's current time", () => {
  assertValues({ "date:date-time()": "2020-03-01T00:30:05+01:00", "date:day-in-year()": "61" }, {
    now: new Date("2020-02-29T23:30:05.250Z"),
    timezone: 60,
  });
});
