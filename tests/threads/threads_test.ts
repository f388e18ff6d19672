import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import {
  compile,
  createWorkers,
  ForEach,
  loadStylesheet,
  MultithreadedForEach,
  transformAsync,
  type Workers,
  XsltError,
} from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";

const SOURCE = `<r xmlns:n="urn:n">${
  Array.from({ length: 60 }, (_, i) => `<a n="${i + 1}" k="${i % 3}">é${i}</a>`).join("")
}</r>`;

const loop = (body: string, select = "//a") =>
  `<xsl:for-each select="${select}" saxon:threads="2" xmlns:saxon="http://saxon.sf.net/" exclude-result-prefixes="saxon">${body}</xsl:for-each>`;
const root = (body: string) => `<xsl:template match="/" expand-text="yes"><out>${body}</out></xsl:template>`;

/** Starts two workers, and counts the items that they evaluate. */
async function withWorkers(
  test: (workers: Workers, evaluated: () => number, coordinator) => Promise<unknown>,
): Promise<void> {
  const workers = await createWorkers({ size: 2 });
  const attachTo = workers.attachTo.bind(workers);
  let last: { itemsEvaluated: number } | undefined;
  workers.attachTo = (...args) => last = attachTo(...args);
  try {
    await test(workers, () => last?.itemsEvaluated ?? 0, () => last);
  } finally {
    workers.close();
  }
}

/** All that can be observed of a run. */
async function observe(sheet, workers?: Workers) {
  const heard: string[] = [];
  const options = {
    workers,
    now: new Date(0),
    baseOutputUri: "urn:out/",
    resolver: (uri: string) => (heard.push(uri), `<d>${uri}</d>`),
    onMessage: ({ text, line }) => heard.push(`${line} ${text}`),
    onTrace: (items) => heard.push(String(items)),
    onWarning: ({ message }) => heard.push(message),
  };
  try {
    const { output, documents } = await transformAsync(sheet, SOURCE, options);
    return { output, heard, documents: [...documents].map(([uri, { output }]) => uri + output) };
  } catch (error) {
    return { output: error.message, heard, calls: JSON.stringify(error.calls) };
  }
}

/** With a part of the result, and the fewest items that the workers must have evaluated. */
const CASES: [name: string, declarations: string, part: string, evaluated: number][] = [
  ["order and position", root(loop(`<b p="{position()}/{last()}">{.}</b>`)), `<b p="59/60">é58</b><b p="60/60">`, 60],
  [
    "atomic values and text",
    root(loop(`<xsl:sequence select="xs:integer(@n), 0.5"/><xsl:if test="@k = 0">|</xsl:if>`)),
    ">1 0.5|2 0.5 3 0.5 4",
    60,
  ],
  ["attributes", root(loop(`<xsl:attribute name="a{@n}" select="@k"/>`)), `a60="2"/>`, 60],
  [
    "copies with their namespaces",
    root(loop(`<xsl:copy-of select="."/>`)),
    `<a xmlns:n="urn:n" n="2" k="1">é1</a>`,
    60,
  ],
  [
    "items of one small tree, of several trees, and of every kind",
    root(
      `<xsl:variable name="t"><s/></xsl:variable><xsl:variable name="u"><t v="1"/><t v="2"/></xsl:variable>${
        loop(`<i>{name()}{.}{count(. | $u//node() | $u//@*)}</i>`, "(1 to 20) ! ($u/t, $u//@v)")
      }${loop(`<j>{name()}</j>`, "(1 to 20) ! ($t/s, $u/t[1])")}${loop(`<k>{name()}</k>`, "//a/namespace::n")}`,
    ),
    "<i>v24</i><j>s</j><j>t</j>",
    170,
  ],
  ["empty values", root(loop(`<b q=""/><xsl:comment/>`, "1, 2") + loop(`<c q=""/>`, "1, 2")), `<!----><c q=""/>`, 4],
  [
    "a result with too much text to go as one string",
    root(
      `<xsl:variable name="v">${
        loop(`<b>{fold-left(1 to ., 'x', function($s, $i) { $s || $s })}</b>`, "25, 1")
      }</xsl:variable>{$v/b/string-length()}`,
    ),
    ">33554432 2<",
    2,
  ],
  [
    "the identity of nodes",
    root(
      `<xsl:variable name="v" as="node()*">${
        loop(`<xsl:sequence select="., namespace::n"/>`)
      }</xsl:variable>{count($v | //a | //a/namespace::n)}`,
    ),
    ">120<",
    60,
  ],
  [
    "the order of new nodes",
    root(
      `<xsl:variable name="v" as="node()*">${
        loop(
          `<xsl:variable name="x"><x/></xsl:variable><xsl:variable name="y"><y/></xsl:variable><xsl:sequence select="$y/*, $x/*"/>`,
        )
      }</xsl:variable>{($v/.)[position() lt 5] ! name()}`,
    ),
    ">x y x y<",
    60,
  ],
  [
    "variables, keys and tunnels",
    `<xsl:key name="k" match="a" use="@k"/><xsl:variable name="g"><g/></xsl:variable>
    <xsl:template match="/"><xsl:apply-templates mode="m"><xsl:with-param name="t" select="map { 1: r }" tunnel="yes"/></xsl:apply-templates></xsl:template>
    <xsl:template match="r" mode="m"><xsl:variable name="v" select="a[2]"/>${
      loop(`<xsl:apply-templates select="." mode="#current"/><xsl:value-of select="$v is ."/>`)
    }</xsl:template>
    <xsl:template match="a" mode="m" expand-text="yes"><xsl:param name="t" tunnel="yes"/>({count(key('k', @k))} {$t(1) is ..} {name($g/*)})</xsl:template>`,
    "(20 true g)false(20 true g)true",
    55,
  ],
  [
    "generated ids",
    root(
      loop(
        `<xsl:variable name="t"><t/></xsl:variable>{generate-id()} <xsl:if test="@n mod 20 = 0">{generate-id($t)} </xsl:if>`,
      ),
    ),
    "d4e0",
    50,
  ],
  ["messages", root(loop(`<xsl:message>{@n}</xsl:message>{.}`)), "é59", 60],
  [
    "a message that a global sends once",
    `<xsl:variable name="g"><xsl:message>once</xsl:message>g</xsl:variable>${
      root(loop(`<xsl:if test="@n > 30">{$g}</xsl:if>`))
    }`,
    "ggg",
    55,
  ],
  [
    "a function that remembers",
    `<xsl:function name="f:f" cache="yes" as="xs:string"><xsl:param name="k"/><xsl:message select="$k"/>k</xsl:function>${
      root(loop(`{f:f(string(@k))}`))
    }`,
    "kkk",
    0,
  ],
  [
    "traces and warnings",
    `<xsl:template match="a[1 idiv (@n - 40)]" mode="m"/>${
      root(loop(`<xsl:apply-templates select="." mode="m"/>{@n[. = 7] ! trace(string())}`))
    }`,
    "é67",
    55,
  ],
  ["documents, read once and in order", root(loop(`{doc('urn:d' || @k)}`)), "urn:d0urn:d1urn:d2urn:d0", 50],
  [
    "secondary results",
    root(
      loop(`<xsl:if test="@n mod 25 = 0"><xsl:result-document href="urn:r{@n}"><r/></xsl:result-document></xsl:if>.`),
    ),
    "....",
    55,
  ],
  [
    "the first error",
    root(loop(`<xsl:message>{@n}</xsl:message>{if (@n mod 17 = 0) then error((), 'at ' || @n) else 1}`)),
    "at 17",
    16,
  ],
  [
    "an error in the content",
    root(loop(`<xsl:if test="@n = 9"><xsl:attribute name="late"/></xsl:if><b/>`)),
    "XTDE0410",
    8,
  ],
  [
    "an error before an endless item",
    root(
      `<xsl:try>${
        loop(`{if (. = 2) then error() else if (. > 2) then count((1 to 4000000000000)[. lt 0]) else 1}`, "1 to 4")
      }<xsl:catch>caught</xsl:catch></xsl:try>${loop("{.}", "1 to 4")}`,
    ),
    "caught1234",
    5,
  ],
  [
    "function items",
    root(
      `<xsl:variable name="v" as="function(*)*">${
        loop(`<xsl:sequence select="let $n := @n return function() { $n }"/>`)
      }</xsl:variable>${loop("{.()}", "$v")}`,
    ),
    "5960",
    0,
  ],
];

Deno.test("two threads give what one gives", async (context) =>
  await withWorkers(async (workers, evaluated) => {
    for (const [name, declarations, part, fewest] of CASES) {
      await context.step(name, async () => {
        const sheet = compile(stylesheet(declarations));
        const alone = await observe(sheet);
        assertStringIncludes(alone.output, part);
        for (const each of [sheet, loadStylesheet(sheet.export())]) {
          assertEquals(await observe(each, workers), alone);
          assert(evaluated() >= fewest, `The workers evaluated ${evaluated()} items`);
        }
      });
    }
  }));

Deno.test("a caller's text comes back whole, also with what no XML has", () =>
  withWorkers(async (workers, evaluated) => {
    const sheet = compile(stylesheet(`<xsl:param name="p"/>${root(loop(`<b q="{.}">{$p}</b>`, "$p, $p"))}`));
    for (const p of ["a\0b", "é😀"]) {
      const { output } = await transformAsync(sheet, "<a/>", { workers, params: { p }, output: { method: "text" } });
      assertEquals([output, evaluated()], [p + p, 2]);
    }
  }));

Deno.test("a large source is read into the memory that the workers share", () =>
  withWorkers(async (workers, evaluated, coordinator) => {
    const source = new Blob([`<r>${`<a n="1">${"é".repeat(40)}</a><a n="2"/>`.repeat(500)}</r>`]);
    const sheet = compile(stylesheet(root(loop(`{@n}{substring(., 40)}`))));
    const { output } = await transformAsync(sheet, source, { workers, streamWindow: 100, output: { method: "text" } });
    assertEquals([output, evaluated()], ["1é2".repeat(500), 1000]);
    const [tree] = coordinator().objects.trees;
    const [text, { graph }] = coordinator().objects.updates;
    assert(tree.source.buffer instanceof SharedArrayBuffer && text.bytes === tree.source);
    assert(tree.tags.buffer instanceof SharedArrayBuffer && graph.attachments[0].buffer === tree.tags.buffer);
  }));

Deno.test("chunks are long where the results are small, and short where they are large", () =>
  withWorkers(async (workers) => {
    const starts: number[] = [];
    for (const thread of workers.threads) {
      const request = thread.request.bind(thread);
      thread.request = (service, body) => (service === "chunk" && starts.push(body.start), request(service, body));
    }
    const longestLateChunk = async (size: number, result: string) => {
      starts.length = 0;
      await transformAsync(stylesheet(root(loop(`<b>${result}</b>`, `1 to ${size}`))), "<a/>", { workers });
      return Math.max(...starts.slice(7).map((start, i) => start - starts[i + 6]));
    };
    assertEquals(await longestLateChunk(20_000, "x"), 1024);
    assertEquals(await longestLateChunk(800, "x".repeat(100_000)), 11);
  }));

Deno.test("parse-xml applies the defaults of an external DTD in a shared loop", () =>
  withWorkers(async (workers) => {
    const messages = [1, 2, 3, 4].map((n) => `<m><![CDATA[<!DOCTYPE item SYSTEM "urn:dtd"><item n="${n}"/>]]></m>`);
    const sheet = compile(stylesheet(root(loop(`[{parse-xml(.)/item/(@n, @currency)}]`, "//m"))));
    const { output } = await transformAsync(sheet, `<r>${messages.join("")}</r>`, {
      workers,
      externalEntities: true,
      resolver: () => `<!ATTLIST item currency CDATA "EUR">`,
      output: { method: "text" },
    });
    assertEquals(output, "[1 EUR][2 EUR][3 EUR][4 EUR]");
  }));

Deno.test("a loop that is entered for each small element is not shared", () =>
  withWorkers(async (workers, evaluated) => {
    const source = `<r>${"<e><a>1</a><a>2</a><a>3</a></e>".repeat(1000)}</r>`;
    const sheet = compile(stylesheet(root(`<xsl:for-each select="//e">${loop("{.}", "a")}</xsl:for-each>`)));
    const { output } = await transformAsync(sheet, source, { workers, output: { method: "text" } });
    assertEquals(output, "123".repeat(1000));
    assert(evaluated() < 300, `The workers evaluated ${evaluated()} of 3,000 items`);
  }));

Deno.test("a loop that has been small is shared again when it is large", () =>
  withWorkers(async (workers, evaluated) => {
    const inner = loop("{position()}/{last()}:{count((1 to 500)[. mod 7 = current() mod 7])},", "1 to .");
    const sheet = compile(stylesheet(root(`<xsl:for-each select="(1 to 50) ! 2, 5000">${inner}</xsl:for-each>`)));
    assertEquals((await transformAsync(sheet, "<a/>", { workers })).output, sheet.transform("<a/>").output);
    assert(evaluated() > 2500, `The workers evaluated ${evaluated()} of 5,100 items`);
  }));

Deno.test("runs can share workers at the same time", () =>
  withWorkers(async (workers) => {
    const sheets = ["@n", "@k", "."].map((select) => compile(stylesheet(root(loop(`{${select}},`)))));
    const results = await Promise.all(sheets.map((sheet) => transformAsync(sheet, SOURCE, { workers })));
    assertEquals(results.map(({ output }) => output), sheets.map((sheet) => sheet.transform(SOURCE).output));
  }));

Deno.test("a loop that cannot be shared runs on one thread, and explain says why", () =>
  withWorkers(async (workers, evaluated) => {
    let calls = 0;
    const functions = { "Q{urn:f}next": { signature: "function() as xs:integer", call: () => ++calls } };
    const sheet = compile(
      stylesheet(
        `<xsl:template name="t"><xsl:value-of select="f:next()"/></xsl:template>${
          root(loop(`<xsl:call-template name="t"/>`, "1 to 4"))
        }`,
      ),
      { functions },
    );
    assertStringIncludes((await transformAsync(sheet, SOURCE, { workers })).output, ">1234<");
    assertEquals(evaluated(), 0);
    assertStringIncludes(
      sheet.explain(),
      "for-each on one thread, as each item calls the extension function Q{urn:f}next",
    );
    const explained = (body: string) => compile(stylesheet(root(loop(body)))).explain();
    assertStringIncludes(
      explained(`<xsl:result-document href="{@n}"/>`),
      "on one thread, as each item writes a result document at line 1",
    );
    assertStringIncludes(explained("{.}"), "for-each on 2 threads as");
    const jumps = `<xsl:iterate select="1, 2"><xsl:break/></xsl:iterate>`;
    assertStringIncludes(explained(jumps), "for-each on 2 threads as");
    assert(MultithreadedForEach.prototype instanceof ForEach);
  }));

Deno.test("a number of threads that is no number is a warning, and explain says what threads cost", () => {
  const warnings: string[] = [];
  const xslt = stylesheet(root(loop("{.}", "1 to 3")));
  const sheet = compile(xslt.replace('threads="2"', 'threads="two"'), {
    onWarning: ({ description }) => warnings.push(description),
  });
  assertStringIncludes(sheet.transform("<a/>").output, ">123<");
  assertEquals(warnings, ["This loop runs on one thread. Give saxon:threads a number"]);
  assertStringIncludes(compile(xslt).explain(), "not streamed, because a loop has saxon:threads");
});

const ENDLESS = stylesheet(root(loop(`{count((1 to 4000000000000)[. lt current()])}`, "0, 0")));

Deno.test("the time limit holds in the workers", () =>
  withWorkers((workers) =>
    assertRejects(
      () => transformAsync(ENDLESS, SOURCE, { workers, limits: { milliseconds: 300 } }),
      XsltError,
      "300 ms",
    )
  ));

Deno.test("an aborted run leaves the workers free", () =>
  withWorkers(async (workers) => {
    await assertRejects(
      () => transformAsync(ENDLESS, SOURCE, { workers, signal: AbortSignal.timeout(300) }),
      DOMException,
    );
    assertStringIncludes(
      (await transformAsync(stylesheet(root(loop("{.}", "1 to 3"))), SOURCE, { workers })).output,
      ">123<",
    );
  }));

Deno.test("closing the workers fails a run that waits for them", () =>
  withWorkers(async (workers) => {
    const running = transformAsync(ENDLESS, SOURCE, { workers });
    setTimeout(() => workers.close(), 100);
    await assertRejects(() => running, XsltError, "closed");
  }));
