/** A run that `explain` says is streamed holds a bounded part of its source and result, or `explain` says what it holds. */
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { compile, transformStream } from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";
import { SegmentCensus } from "./segment_census.ts";

const RECORDS = `<a k="1"><b>1</b><c><b>2</b></c></a><a k="2"><b>3</b></a><d k="3">4</d>`;
const REPEATS = 40;
const streamWindow = RECORDS.length;
const MOST_SEGMENTS = 8;

/** Each has `~` for the way to the outermost element. */
const SELECTIONS = [
  "~a",
  "~a/b",
  "~*",
  "//b",
  ".//b",
  "//a/b",
  "//a//b",
  "//a[b]/c",
  "//a[c]//b",
  "//*/b",
  "//*",
  "//b[1]",
  "//text()",
  "~a/@k",
  "~a[@k = $one]",
  "~a[b = $one]/b",
  "~a[b[$one]]",
  "~a/b[$one]",
  "~a[position() > $one]",
  "~a[last()]",
  "~a | ~d",
  "~a/b | ~d",
  "~* except ~d",
  "(~a, ~d)",
  "outermost(//b)",
  "tail(~a)",
  "reverse(~a)",
  "~a ! b",
  "~a/b/../@k",
  "insert-before((), 1, ~a)",
  "~a/copy-of()",
  "for $a in ~a return $a/b",
  "if ($one) then ~a else ()",
];

/** Each has `%` for a selection. */
const BODIES = [
  `<xsl:copy-of select="%"/>`,
  `<xsl:sequence select="%"/>`,
  `<xsl:value-of select="%"/>`,
  `<xsl:apply-templates select="%" mode="m"/>`,
  `<xsl:apply-templates select="%" mode="m"><xsl:sort select="."/></xsl:apply-templates>`,
  `<xsl:apply-templates select="%" mode="m"><xsl:with-param name="p" select="1"/></xsl:apply-templates>`,
  `<xsl:for-each select="%"><row>{.}</row></xsl:for-each>`,
  `<xsl:for-each select="%">{position()},{name()}&#10;</xsl:for-each>`,
  `<xsl:for-each select="%">{last()}</xsl:for-each>`,
  `<xsl:for-each select="%"><xsl:if test="@k = $one"><xsl:copy-of select="."/></xsl:if></xsl:for-each>`,
  `<xsl:for-each select="%"><xsl:call-template name="row"/></xsl:for-each>`,
  `<xsl:iterate select="%"><xsl:param name="n" select="0"/>{$n}
    <xsl:next-iteration><xsl:with-param name="n" select="$n + string-length()"/></xsl:next-iteration></xsl:iterate>`,
  `<xsl:for-each-group select="%" group-adjacent="name()">{count(current-group())}</xsl:for-each-group>`,
  `<xsl:for-each-group select="%" group-by="name()">{count(current-group())}</xsl:for-each-group>`,
  `{count(%)}`,
  `{count(%)} {max((%)/string-length())}`,
  `{count(%) + count(//d)}`,
  `{exists((%)[. = 'none'])}`,
  `{(%) = 'none'}`,
  `{string-join(%)}`,
  `{some $n in (%) satisfies $n = 'none'}`,
  `{f:count(%)}`,
  `<xsl:variable name="v" select="%"/>{count($v)}{$v[1]}`,
  `<xsl:variable name="v"><xsl:copy-of select="%"/></xsl:variable><xsl:copy-of select="$v"/>`,
  `<xsl:copy-of select="%"/><xsl:copy-of select="%"/>`,
  `<xsl:fork><xsl:sequence select="count(%)"/><xsl:sequence select="count(//d)"/></xsl:fork>`,
  `<xsl:call-template name="row"><xsl:with-param name="p" select="%"/></xsl:call-template>`,
];

/** Each has `#` for a body. */
const SURROUNDINGS = [
  "#",
  "#",
  "#",
  "<out>#</out>",
  "<xsl:copy>#</xsl:copy>",
  `<xsl:if test="$one">#</xsl:if>`,
  `<xsl:variable name="w" select="$one + 1"/>#{$w}`,
  "<xsl:where-populated><out>#</out></xsl:where-populated>",
  "<xsl:on-non-empty>head</xsl:on-non-empty>#<xsl:on-empty>none</xsl:on-empty>",
  "<xsl:try>#<xsl:catch/></xsl:try>",
  `<xsl:try rollback-output="no">#<xsl:catch/></xsl:try>`,
  "<xsl:comment>#</xsl:comment>",
];

const STARTS = [["/", "/r/"], ["/", "/*/"], ["/", "r/"], ["r", ""], ["/r", ""], ["/*", ""]];

function sheetOf(isDeclared: boolean, [match, way]: string[], around: string, body: string, selection: string): string {
  const select = selection.replaceAll("~", way);
  const text = around.replace("#", () => body.replaceAll("%", () => select));
  const rule = match === "/" ? text : text.replace(/(?<=["( ])\/\//g, ".//");
  return stylesheet(`<xsl:mode streamable="${isDeclared}"/><xsl:mode name="m" streamable="${isDeclared}"/>
    <xsl:param name="one" select="1"/>
    <xsl:function name="f:count"><xsl:param name="nodes"/><xsl:sequence select="count($nodes)"/></xsl:function>
    <xsl:template name="row"><xsl:param name="p"/><row n="{count($p)}"/></xsl:template>
    <xsl:template match="b" mode="m"><B/></xsl:template>
    <xsl:template match="${match}" expand-text="yes">${rule}</xsl:template>`);
}

/** What `explain` promises: nothing, bounded memory, or that with the exceptions that it names. */
function promiseOf(sheet): "none" | "bounded" | "named" {
  const text = sheet.explain();
  if (!/^(A large source is streamed|The unnamed mode is guaranteed streamable)\.$/m.test(text)) return "none";
  return text.includes("What the run holds grows") ? "named" : "bounded";
}

/** Runs stylesheets side by side up to the last end tag of their sources, and says what each holds there. */
async function heldBy(sheets): Promise<(string | undefined)[]> {
  using census = new SegmentCensus();
  const gate = Promise.withResolvers<void>();
  const runs = sheets.map((sheet, i) => {
    const arrival = Promise.withResolvers<void>();
    const run = { written: 0, arrived: arrival.promise, ended: Promise.resolve() };
    async function* source() {
      yield "<r>" + RECORDS.repeat(REPEATS);
      arrival.resolve();
      await gate.promise;
      yield "</r>";
    }
    const result = transformStream(sheet, source(), { streamWindow, baseUri: `urn:source:${i}` });
    const sink = new WritableStream({ write: (bytes) => void (run.written += bytes.length) });
    // Some of the stylesheets add an attribute where none can be.
    run.ended = result.pipeTo(sink).catch((error) => assert(/^(XT|SENR)/.test(error.code), error)).finally(
      arrival.resolve,
    );
    return run;
  });
  await Promise.all(runs.map(({ arrived }) => arrived));
  const segments = await census.take();
  const early = runs.map(({ written }) => written);
  gate.resolve();
  await Promise.all(runs.map(({ ended }) => ended));
  return runs.map(({ written }, i) => {
    const held = segments.get(`urn:source:${i}`)?.held ?? 0;
    if (held > MOST_SEGMENTS) return `${held} segments`;
    return written > 100 && early[i] < written / 2 ? `${written - early[i]} bytes of output` : undefined;
  });
}

Deno.test("what explain says is streamed holds a bounded number of segments, and passes its output on", async () => {
  const parts = [STARTS, SURROUNDINGS, BODIES, SELECTIONS].map((list) => fc.constantFrom(...list));
  const texts = fc.sample(fc.tuple(fc.boolean(), ...parts).map((args) => sheetOf(...args)), {
    seed: Number(Deno.env.get("JUTE_SEED") ?? 23),
    numRuns: Number(Deno.env.get("JUTE_ROUNDS") ?? 150),
  });
  const bounded = texts.map((text) => ({ text, sheet: compile(text, { onWarning() {} }) }))
    .filter(({ sheet }) => promiseOf(sheet) === "bounded");
  const held = await heldBy(bounded.map(({ sheet }) => sheet));
  assertEquals(
    bounded.flatMap(({ text }, i) => held[i] ? [`${held[i]}: ${text.slice(text.lastIndexOf("<xsl:template"))}`] : []),
    [],
  );
  assert(bounded.length > texts.length / 4, `only ${bounded.length} were promised`);
});

const top = (body: string, match = "/") =>
  compile(stylesheet(`<xsl:template match="${match}" expand-text="yes"><out>${body}</out></xsl:template>`));

Deno.test("absolute paths and searches stream under every instruction", async () => {
  const sheets = ["/r/a", "/r/a/b", "//b", "//a[b]/c", "/r/a[@k = 1]"].flatMap((select) =>
    [
      `<xsl:for-each select="${select}"><row>{.}</row></xsl:for-each>`,
      `<xsl:iterate select="${select}"><row>{.}</row></xsl:iterate>`,
      `<xsl:apply-templates select="${select}"/>`,
      `<xsl:copy-of select="${select}"/>`,
      `{count(${select})}`,
    ].map((body) => top(body))
  );
  assertEquals(new Set(sheets.map(promiseOf)), new Set(["bounded"]));
  assertEquals(new Set(await heldBy(sheets)), new Set([undefined]));
});

Deno.test("a template or attribute set that does not read the content may be called beside what does", async () => {
  const withHeader = (select: string) =>
    compile(stylesheet(`<xsl:attribute-set name="s"><xsl:attribute name="k" select="@k"/></xsl:attribute-set>
      <xsl:template name="header"><xsl:param name="p"/><h><xsl:value-of select="${select}"/></h></xsl:template>
      <xsl:template match="/r"><out xsl:use-attribute-sets="s"><xsl:call-template name="header"/><xsl:apply-templates/></out></xsl:template>`));
  assertEquals([promiseOf(withHeader("@k")), promiseOf(withHeader("d"))], ["bounded", "none"]);
  assertEquals(await heldBy([withHeader("@k")]), [undefined]);
});

Deno.test("explain names what is held, and the measure sees it", async () => {
  const cases = {
    "keeps the output of xsl:try until it ends (line 1)": top(
      `<xsl:try><xsl:copy-of select="r/a"/><xsl:catch/></xsl:try>`,
    ),
    "keeps each element of a selection that may nest, while it is processed (line 1)": top(
      `<xsl:for-each select="//*[@k or not(../..)]"><xsl:copy-of select="*"/></xsl:for-each>`,
    ),
    "keeps what it needs of the groups that are not finished (line 1)": top(
      `<xsl:for-each-group select="r/*" group-adjacent="1">{count(current-group())}</xsl:for-each-group>`,
    ),
  };
  for (const [line, sheet] of Object.entries(cases)) assert(sheet.explain().includes(`\n  ${line}\n`), sheet.explain());
  assertEquals((await heldBy(Object.values(cases))).map((held) => held?.replace(/\d+ /, "")), [
    "bytes of output",
    "segments",
    "segments",
  ]);
});

Deno.test("the name of the outermost element decides whether a rule that holds its element prevents streaming", () => {
  const sheet = top(`<xsl:for-each select="*"><xsl:sort select="."/>{error()}</xsl:for-each>`, "list");
  assert(sheet.explain().includes("sorts a selection (line 1), if the outermost element is list"));
  /** How many chunks have been read when the first list is sorted. */
  const readFor = (name: string): number => {
    let read = 0;
    function* source() {
      yield `<${name}>`;
      for (; read < 20; read++) yield "<list><a/></list>";
      yield `</${name}>`;
    }
    try {
      sheet.transform(source(), { streamWindow: 16 });
    } catch (error) {
      assertEquals(error.code, "FOER0000");
    }
    return read;
  };
  assert(readFor("all") < 5);
  assertEquals(readFor("list"), 20);
});
