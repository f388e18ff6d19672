import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { compile, XsltError } from "../../mod.ts";
import { seeded } from "../xml/segment_support.ts";
import { stylesheet } from "../xslt_support.ts";

/** A global variable that reads the source keeps a stylesheet from being streamed, and so leaves it to be projected. */
const UNSTREAMABLE = `<xsl:variable name="top" select="/*"/>`;
const BASE = { baseUri: "file:///test/main.xsl" };

function compiled(body: string, declarations = "") {
  const main = `<xsl:template match="/" expand-text="yes"><xsl:if test="$top">${body}</xsl:if></xsl:template>`;
  return compile(stylesheet(UNSTREAMABLE + main + declarations), BASE);
}

/** The paths that `explain` lists besides the outermost element, with "!" for a subtree; or why there are none. */
function mapOf(body: string, declarations?: string): string[] | string {
  const text = compiled(body, declarations).explain();
  const reason = /not projected either, because (.*)\./.exec(text);
  if (reason) return reason[1];
  const lines = text.slice(text.indexOf("These nodes are kept")).trim().split("\n  ").slice(1);
  return lines.filter((line) => line !== "/*").map((line) => line.replace(", with all that is in it", "!"));
}

Deno.test("a map has the nodes that are counted, and the subtrees that are read", () => {
  assertEquals(mapOf("{count(r/a)}{r/b[c]/d}"), ["/r/a", "/r/b", "/r/b/c", "/r/b/d!"]);
  assertEquals(mapOf("{r//a/@id}"), ["/r/*+/a/@id", "/r/a/@id"]);
  assertEquals(mapOf("{json-doc(r/@href)?a}"), ["/r/@href"]);
  assertEquals(mapOf("{r/a/b/../c}"), ["/r/a/b", "/r/a/c!"]);
});

Deno.test("a map follows variables, parameters, functions and keys", () => {
  const declarations = `<xsl:variable name="g" select="/r/a"/>
    <xsl:function name="f:f"><xsl:param name="p"/><xsl:sequence select="$p/b"/></xsl:function>
    <xsl:template name="t"><xsl:param name="p" tunnel="yes"/><xsl:value-of select="$p/c"/></xsl:template>
    <xsl:key name="k" match="x" use="y"/>`;
  const call =
    `<xsl:call-template name="t"><xsl:with-param name="p" select="f:f($g)" tunnel="yes"/></xsl:call-template>`;
  assertEquals(mapOf(call, declarations), ["/r/a", "/r/a/b", "/r/a/b/c!"]);
  assertEquals(mapOf("{key('k', 'v')/z}", declarations), ["/*+/x", "/*+/x/y!", "/*+/x/z!", "/x", "/x/y!", "/x/z!"]);
});

Deno.test("an empty rule spares its nodes, unless a position is asked for", () => {
  const rules = (body: string) =>
    `<xsl:mode on-no-match="deep-skip"/><xsl:template match="a"/><xsl:template match="b">${body}</xsl:template>`;
  const apply = `<xsl:apply-templates select="r/*"/>`;
  assertEquals(mapOf(apply, rules("<B/>")), ["/r/b"]);
  assertEquals(mapOf(apply, rules(`<xsl:value-of select="position()"/>`)), ["/r/*", "/r/b"]);
});

Deno.test("explain says why there is no map", () => {
  assertEquals(mapOf("{.}"), "it may read the whole document (line 1)");
  assertEquals(mapOf("{[r/a]?1/b}"), "it may go anywhere from a node (line 1)");
  assertStringIncludes(mapOf(`<xsl:evaluate xpath="'1'"/>`) as string, "not known before the run");
});

function outcome(sheet, source: string, streamWindow?: number): string {
  const said: string[] = [];
  const onMessage = ({ text }) => said.push(text);
  try {
    return sheet.transform(source, { baseUri: "file:///test/source.xml", streamWindow, onMessage }).output + said;
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    return error.code;
  }
}

Deno.test("a projected source has no positions in the path of an error, and the whole one has", () => {
  const sheet = compiled(
    `<xsl:apply-templates select="r/a[2]"/>`,
    `<xsl:template match="a"><xsl:sequence select="error()"/></xsl:template>`,
  );
  const nodeOf = (streamWindow?: number) => {
    try {
      sheet.transform("<r><b/><a/><a/></r>", { streamWindow });
    } catch (error) {
      return error.calls[0].node;
    }
  };
  assertEquals([nodeOf(), nodeOf(0)], ["/r/a[2]", "/r/a"]);
});

Deno.test("what is left out is still checked for well-formedness", () => {
  assertEquals(outcome(compiled("{r/a}"), "<r><a>1</a><b><c></b></r>", 0), "FODC0002");
});

Deno.test("the source's own URI gives all that is asked of it", () => {
  const source = `<!DOCTYPE r [<!ATTLIST c id ID #IMPLIED>]><r><a>source.xml</a><b>1</b><c id="i"><d>2</d></c></r>`;
  const body = "{doc('source.xml')/r/b}{doc(r/a)/r/c/d}{document('source.xml#i')/d}{doc('source.xml') is /}";
  assertStringIncludes(outcome(compiled(body), source, 0), "122true");
});

type Random = (bound: number) => number;
const pick = (random: Random, list: string[]) => list[random(list.length)];

function randomElement(random: Random, depth: number): string {
  const name = pick(random, ["a", "b", "c", "d"]);
  const attributes = pick(random, ["", ` x="${random(3)}"`, ` y="1" x="2"`]);
  const child = () =>
    depth > 0 && random(3)
      ? randomElement(random, depth - 1)
      : pick(random, ["1", "2", " ", "&lt;", "<!--c-->", "<?p i?>"]);
  return `<${name}${attributes}>${Array.from({ length: 1 + random(4) }, child).join("")}</${name}>`;
}

const TESTS = ["a", "b", "c", "d", "a", "b", "*", "node()", "text()", "comment()"];
const AXES = ["", "", "", "", "", "descendant::", ".//", "../", "ancestor::", "self::", "descendant-or-self::"]
  .concat("following-sibling::", "preceding-sibling::", "following::", "preceding::", "ancestor-or-self::");
const STARTS = ["", "", "", "", "/*/", "$g/", "$p/", "key('k', '1')/", "f:f(*)/", "reverse(b)/", "root()/*/"];
const PATTERNS = ["a", "b", "c", "d", "text()", "@x", "*", "a/b", "c//d", "b[c]", "a[2]", "*[last()]", "d[. = 1]/a"]
  .concat("a|c", "key('k', '2')", "b[preceding-sibling::a]", "node()", "c[current()/d]", "text()[2]", "$g/b");

function randomPath(random: Random, depth = 1): string {
  const step = () =>
    pick(random, AXES) + pick(random, TESTS) +
    (random(3)
      ? ""
      : `[${depth > 0 && random(2) ? randomPath(random, 0) : pick(random, ["1", "2", "last()", "@x", ". = '1'"])}]`);
  const path = pick(random, STARTS) + Array.from({ length: 1 + random(2) }, step).join("/") + (random(8) ? "" : "/@x");
  return random(8) ? path : `(${path} | ${step()})`;
}

/** @param next The mode that it may apply, which is never one that leads back. */
function randomBody(random: Random, next: string | undefined, depth = 1): string {
  const path = randomPath(random);
  const inner = () => depth > 0 ? randomBody(random, next, depth - 1) : "{name()}";
  const apply = (rest: string) => next ? `<xsl:apply-templates mode="${next}" ${rest}</xsl:apply-templates>` : "-";
  const forms = [
    () => `{count(${path})}`,
    () => `{${path}}`,
    () => `{${path} ! generate-id()}`,
    () => `{position()}/{last()}`,
    () => `<xsl:copy-of select="${path}/self::*"/>`,
    () => `<xsl:message select="exists(${path})"/>`,
    () => `<xsl:for-each select="${path}"><xsl:sort select="@x"/>${inner()}</xsl:for-each>`,
    () => `<xsl:for-each-group select="${path}" group-by="name()">{current-group()/c}</xsl:for-each-group>`,
    () =>
      `<xsl:number level="${pick(random, ["single", "multiple", "any"])}" ${
        pick(random, ["", `count="a|b[c]"`, `from="d"`])
      }/>`,
    () => `{${path}/self::* ! accumulator-after('n')}`,
    () => apply(">"),
    () => apply(`select="${path}">`),
    () => apply(`select="${path}">`),
    () => apply(`select="*/*"><xsl:with-param name="p" select="${path}"/>`),
  ];
  return `[${forms[random(forms.length)]()}]`;
}

function randomMode(random: Random, name: string, next?: string): string {
  const builtIn = pick(random, ["text-only-copy", "shallow-skip", "shallow-skip", "deep-skip", "deep-copy"]);
  const rule = () => {
    const body = [() => "", () => "<xsl:next-match/>", () => `<xsl:apply-templates mode="#current"/>`][random(8)]?.() ??
      `<xsl:param name="p" select="()"/>${randomBody(random, next)}`;
    return `<xsl:template match="${pick(random, PATTERNS)}" mode="${name}" expand-text="yes">${body}</xsl:template>`;
  };
  return `<xsl:mode name="${name}" on-no-match="${builtIn}"/>${Array.from({ length: 1 + random(3) }, rule).join("")}`;
}

Deno.test("a run on a projected source gives what it gives on the whole", () => {
  const random = seeded(Number(Deno.env.get("JUTE_SEED") ?? 7));
  const rounds = Number(Deno.env.get("JUTE_ROUNDS") ?? 120);
  let projected = 0;
  for (let i = 0; i < rounds; i++) {
    const declarations = `<xsl:variable name="g" select="/*/a"/><xsl:param name="p" select="/*/b"/>
      <xsl:mode use-accumulators="n"/><xsl:key name="k" match="${pick(random, ["a", "c/d", "b[1]"])}" use="${
      pick(random, ["@x", "c", "text()"])
    }"/>
      <xsl:function name="f:f"><xsl:param name="n"/><xsl:sequence select="$n[1]/c, $n/d/f:f(.)"/></xsl:function>
      <xsl:accumulator name="n" initial-value="0"><xsl:accumulator-rule match="c" select="$value + count(d)"/></xsl:accumulator>
      ${random(3) ? "" : `<xsl:strip-space elements="a b"/>`}${randomMode(random, "m", "n")}${randomMode(random, "n")}`;
    const start = random(2) ? `<xsl:apply-templates select="r/${pick(random, TESTS)}" mode="m"/>` : "";
    const body = `<xsl:for-each select="r">${randomBody(random, "m")}</xsl:for-each>${start}`;
    const sheet = compiled(`<out>${body}</out>`, declarations);
    if (!sheet.explain().includes("These nodes are kept")) continue;
    projected++;
    for (let k = 0; k < 3; k++) {
      const source = `<r>${Array.from({ length: 4 }, () => randomElement(random, 3)).join("")}</r>`;
      assertEquals(
        outcome(sheet, source, [0, 7, 25][k]),
        outcome(sheet, source),
        `${body}\n${declarations}\n${source}`,
      );
    }
  }
  assert(projected > rounds / 2, `only ${projected} were projected`);
});
