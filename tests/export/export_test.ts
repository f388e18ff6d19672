import { assertEquals, assertThrows } from "@std/assert";
import { readFileSync } from "node:fs";
import { compile, evaluateValue, ForEach, Literal, loadStylesheet, StyleElement, XsltError } from "../../mod.ts";
import { readEnvelope, writeEnvelope } from "../../src/export/envelope.ts";
import { stylesheet } from "../xslt_support.ts";

const TEXT = `<xsl:output method="text"/>`;
const SOURCE = `<r><a k="x">3</a> <a k="y">1</a> <a k="x">2</a></r>`;
const twice = { "Q{urn:f}twice": { signature: "function(xs:integer) as xs:integer", call: (n: number) => 2 * n } };

const root = (body: string) => `<xsl:template match="/" expand-text="yes">${body}</xsl:template>`;
const hasGraph = (bytes: Uint8Array) => readEnvelope(bytes).graph !== undefined;

/** The export as another version would find it. Its graph is noise, so only the sources can give a result. */
function fromAnotherEngine(bytes: Uint8Array): Uint8Array {
  return writeEnvelope({ ...readEnvelope(bytes), engine: "0.0.1+other", graph: new Uint8Array(64).fill(255) });
}

/** The export with sources that do not compile, so that only its graph can give a result. */
function withoutSources(bytes: Uint8Array): Uint8Array {
  const envelope = readEnvelope<object>(bytes);
  return writeEnvelope({ ...envelope, origin: { ...envelope.origin, source: new Uint8Array(1) } });
}

const SHEETS: [name: string, declarations: string, expected: string][] = [
  [
    "rules, modes and stripping",
    `<xsl:strip-space elements="*"/><xsl:template match="a[. > 1]">(<xsl:next-match/>)</xsl:template>`,
    "(3)1(2)",
  ],
  [
    "keys and sorts",
    `<xsl:key name="k" match="a" use="@k"/>${
      root(`<xsl:for-each select="key('k', 'x')"><xsl:sort lang="de"/>{.}</xsl:for-each>`)
    }`,
    "23",
  ],
  [
    "groups and regular expressions",
    root(
      `<xsl:for-each-group select="//a" group-by="@k"><xsl:analyze-string select="@k" regex="x"><xsl:matching-substring>{sum(current-group())}</xsl:matching-substring></xsl:analyze-string></xsl:for-each-group>`,
    ),
    "5",
  ],
  [
    "functions and their references",
    `<xsl:function name="f:f"><xsl:param name="n"/><xsl:sequence select="if ($n = 0) then 1 else $n * f:f($n - 1)"/></xsl:function>${
      root(`{for-each(20 to 21, f:f#1)} {function-lookup(xs:QName('f:f'), 1)(3)}`)
    }`,
    "2432902008176640000 51090942171709440000 6",
  ],
  [
    "constants of every kind",
    root(
      `{1e0 div 0} {-0e0} {0.1 + 0.2} {xs:date('2020-02-29') + xs:yearMonthDuration('P1Y')} {xs:hexBinary('0F')} {10000000000000000000000 + 1} 😀`,
    ),
    "INF -0 0.3 2021-02-28 0F 10000000000000000000001 😀",
  ],
  [
    "static variables",
    `<xsl:variable name="s" static="yes" select="map { 1: [parse-xml('&lt;p>q&lt;/p>')/p] }"/>${
      root(`{name($s(1)(1))} {$s(1)(1) is $s?1?1}`)
    }`,
    "p true",
  ],
  [
    "accumulators",
    `<xsl:accumulator name="n" initial-value="0"><xsl:accumulator-rule match="a" select="$value + 1"/></xsl:accumulator><xsl:mode use-accumulators="n"/>${
      root(`{accumulator-after('n')}`)
    }`,
    "3",
  ],
  ["xsl:evaluate", root(`<xsl:evaluate xpath="'count(' || '//a)'" context-item="."/>`), "3"],
  ["the module's own document", `<f:data>here</f:data>${root(`{document('')/*/f:data}`)}`, "here"],
  [
    "computed names",
    root(`{//a[1] ! (element-available('xsl:if' || substring(., 9)), function-available('true' || substring(., 9)))}`),
    "true true",
  ],
  [
    "streaming",
    `<xsl:mode streamable="yes" on-no-match="shallow-skip"/><xsl:template match="a"><xsl:value-of select="."/></xsl:template>`,
    "312",
  ],
];

for (const [name, declarations, expected] of SHEETS) {
  Deno.test(`an export keeps ${name}`, () => {
    const sheet = compile(stylesheet(TEXT + declarations), { baseUri: "urn:main" });
    const options = { streamWindow: 0 };
    // What a run leaves in the stylesheet must not get in the way.
    assertEquals(sheet.transform(SOURCE, options).output, expected);
    const loaded = loadStylesheet(withoutSources(sheet.export()));
    assertEquals([loaded.transform(SOURCE, options).output, loaded.explain()], [expected, sheet.explain()]);
    assertEquals(loadStylesheet(fromAnotherEngine(sheet.export())).transform(SOURCE, options).output, expected);
  });
}

Deno.test("the export of the first release opens", () => {
  const bytes = readFileSync(new URL("fixtures/first.jute", import.meta.url));
  for (const exported of [bytes, fromAnotherEngine(new Uint8Array(bytes))]) {
    const sheet = loadStylesheet(exported, { functions: twice });
    assertEquals(
      sheet.transform("<a>you</a>", { params: { p: "given" } }).output,
      "Hello, you|café Ada|63|y|outer|8|given",
    );
    assertThrows(() => sheet.transform("<b/>"), XsltError, "XTMM9001");
    assertThrows(() => sheet.transform(`<a>${"x".repeat(1000)}</a>`), XsltError, "limit");
    assertEquals(loadStylesheet(sheet.export(), { functions: twice }).transform("<a/>").output.slice(-7), "default");
  }
});

Deno.test("an error from an export has its place and its calls", () => {
  const sheet = compile(
    stylesheet(`<xsl:template match="a">\n <xsl:sequence select="1 idiv (. - 1)"/></xsl:template>`),
    { baseUri: "urn:main" },
  );
  const [first, second] = [sheet, loadStylesheet(withoutSources(sheet.export()))]
    .map((each) => assertThrows(() => each.transform(SOURCE), XsltError));
  assertEquals([second.code, second.module, second.line], ["FOAR0001", "urn:main", 2]);
  assertEquals([second.message, second.calls], [first.message, first.calls]);
});

Deno.test("every truncation and every changed byte is refused", () => {
  const bytes = compile(stylesheet(root("x"))).export();
  for (let i = 0; i < bytes.length; i++) {
    assertEquals(
      assertThrows(() => loadStylesheet(bytes.subarray(0, i)), XsltError, "truncated").code,
      "Q{urn:jute:errors}export",
    );
    assertThrows(() => loadStylesheet(bytes.with(i, bytes[i] ^ 1 << i % 8)), XsltError, "damaged");
  }
  assertThrows(() => loadStylesheet(new TextEncoder().encode(stylesheet(""))), XsltError, "compile()");
  assertThrows(() => loadStylesheet("text"), XsltError, "binary");
});

Deno.test("a loaded stylesheet keeps nothing of the caller's bytes", () => {
  const bytes = compile(stylesheet(TEXT + root("{count(//a)}"))).export();
  const sheet = loadStylesheet(bytes.buffer);
  bytes.fill(0);
  assertEquals(sheet.transform(SOURCE).output, "3");
});

Deno.test("extension functions are given again by name", () => {
  const bytes = compile(stylesheet(TEXT + root("{f:twice(count(//a))}")), { functions: twice }).export();
  assertThrows(() => loadStylesheet(bytes), XsltError, "Q{urn:f}twice. Give it again in the functions option");
  assertEquals(loadStylesheet(withoutSources(bytes), { functions: twice }).transform(SOURCE).output, "6");
  // The graph holds the conversions for the old signature.
  const other = {
    "Q{urn:f}twice": { signature: "function(xs:double) as xs:string", call: (n: number) => `<${n / 2}>` },
  };
  assertEquals(loadStylesheet(bytes, { functions: other }).transform(SOURCE).output, "<1.5>");
});

Deno.test("subclasses and instructions are given again, and compile the sources", () => {
  let seen = 0;
  class Counting extends ForEach {
    override onItem(): void {
      seen++;
    }
  }
  class Hello extends StyleElement {
    override compile = () => new Literal("hello");
  }
  const options = { expressions: { ForEach: Counting }, instructions: { "Q{urn:f}hello": Hello } };
  const body = `<xsl:for-each select="//a"><f:hello xsl:extension-element-prefixes="f"/></xsl:for-each>`;
  const bytes = compile(stylesheet(TEXT + root(body)), options).export();
  assertThrows(() => loadStylesheet(bytes, { ...options, expressions: {} }), XsltError, "ForEach. Give it again");
  assertThrows(() => loadStylesheet(bytes, { ...options, instructions: {} }), XsltError, "hello. Give it again");
  assertEquals([loadStylesheet(bytes, options).transform(SOURCE).output, seen], ["hello hello hello", 3]);
});

Deno.test("a loaded library can be used and overridden", () => {
  const library = compile(`<xsl:package name="urn:p" version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:variable name="v" select="1" visibility="public"/>
    <xsl:template name="t" visibility="public"><xsl:value-of select="$v"/></xsl:template></xsl:package>`);
  const use =
    `<xsl:use-package name="urn:p"><xsl:override><xsl:variable name="v" select="2"/></xsl:override></xsl:use-package>`;
  const sheet = compile(stylesheet(use + TEXT + root(`<xsl:call-template name="t"/>`)), {
    packages: [loadStylesheet(library.export())],
  });
  for (const bytes of [withoutSources(sheet.export()), fromAnotherEngine(sheet.export())]) {
    assertEquals(loadStylesheet(bytes).transform(SOURCE).output, "2");
  }
});

Deno.test("what is not data is exported as its sources, or refused if they cannot hold it", () => {
  const held = compile(
    stylesheet(`${TEXT}<xsl:variable name="f" static="yes" select="abs#1"/>${root("{$f(-count(//a))}")}`),
  ).export();
  const lazy = compile(stylesheet(`${TEXT}<xsl:template name="t"><xsl:if/></xsl:template>${root("3")}`), { lazy: true })
    .export();
  for (const bytes of [held, lazy]) {
    assertEquals([hasGraph(bytes), loadStylesheet(bytes).transform(SOURCE).output], [false, "3"]);
  }
  const given = compile(stylesheet(`<xsl:param name="f" static="yes"/>`), {
    staticParams: { f: evaluateValue("abs#1") },
  });
  assertThrows(() => given.export(), XsltError, "the static parameter $f");
});

Deno.test("a run of a loaded stylesheet reads through the resolver that it was loaded with", () => {
  const bytes = compile(stylesheet(TEXT + root("{doc('urn:d')}")), { resolver: () => "<d>old</d>" }).export();
  for (const each of [bytes, fromAnotherEngine(bytes)]) {
    assertEquals(loadStylesheet(each, { resolver: () => "<d>new</d>" }).transform(SOURCE).output, "new");
    assertThrows(() => loadStylesheet(each).transform(SOURCE), XsltError, "FODC0002");
  }
});

Deno.test("an engine reads no graph that it did not write", () => {
  const bytes = compile(stylesheet(TEXT + root("{count(//a)}"))).export();
  const { engine } = readEnvelope(bytes);
  const writer = engine.endsWith("+unknown") ? engine : `${engine}x`;
  const foreign = writeEnvelope({ ...readEnvelope(fromAnotherEngine(bytes)), engine: writer });
  assertEquals(loadStylesheet(foreign).transform(SOURCE).output, "3");
});
