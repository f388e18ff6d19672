import { assert, assertEquals } from "@std/assert";
import { transformAsync } from "../../mod.ts";
import { stylesheet } from "../xslt_support.ts";
import { Log } from "../../src/expressions/resumable/outcome.ts";

/** The output, and the arguments of `f:note` in the order of its calls. Each document holds the last part of its URI. */
async function waiting(declarations: string, source = "<r><i>b</i><i>c</i><i>a</i></r>") {
  const notes: string[] = [];
  const asked: string[] = [];
  const note = {
    signature: "function(xs:string) as xs:string",
    call(text: string) {
      notes.push(text);
      return text;
    },
  };
  const { output } = await transformAsync(stylesheet(`<xsl:output method="text"/>${declarations}`), source, {
    baseUri: "file:///test/main.xsl",
    functions: { "Q{urn:f}note": note },
    onMessage: ({ text }) => notes.push(`message ${text}`),
    resolver(uri) {
      asked.push(uri);
      return Promise.resolve(`<d>${uri.split("/").at(-1)}</d>`);
    },
  });
  return { output, notes: notes.join(" "), asked: asked.length };
}

const root = (body: string) => `<xsl:template match="/">${body}</xsl:template>`;
const valueOf = (xpath: string) => root(`<xsl:value-of select="${xpath}"/>`);

const PLACES = {
  "a path": [valueOf("//i/doc(f:note(.))"), "b c a"],
  "a predicate": [valueOf("//i[doc(f:note(.)) != 'c']"), "b a"],
  "a quantifier": [valueOf("every $i in //i satisfies doc(f:note($i))"), "true"],
  "a fold": [valueOf("fold-left(//i, '', function($all, $i) { $all || doc(f:note($i)) })"), "bca"],
  "a partial application": [valueOf("for-each(//i, function($i, $j) { doc(f:note($i)) }(?, 1))"), "b c a"],
  "a sort key": [root(`<xsl:perform-sort select="//i"><xsl:sort select="doc(f:note(.))"/></xsl:perform-sort>`), "abc"],
  "a grouping": [
    root(`<xsl:for-each-group select="//i" group-by="."><xsl:value-of select="doc(f:note(.))"/></xsl:for-each-group>`),
    "bca",
  ],
  "a try": [
    root(
      `<xsl:for-each select="//i"><xsl:try>x<xsl:value-of select="doc(f:note(.)) + 1"/><xsl:catch>!</xsl:catch></xsl:try></xsl:for-each>`,
    ),
    "!!!",
  ],
  "a global variable that a pattern reads": [
    `<xsl:variable name="all" select="//i/doc(f:note(.))"/><xsl:template match="i[. = $all[1]]">first</xsl:template>`,
    "firstca",
  ],
  "an attribute set": [
    `<xsl:attribute-set name="s"><xsl:attribute name="a" select="doc(f:note(.))"/></xsl:attribute-set>
    <xsl:template match="i"><e xsl:use-attribute-sets="s">e</e></xsl:template>`,
    "eee",
  ],
  "xsl:evaluate": [
    `<xsl:template match="i"><xsl:evaluate xpath="'doc(f:note(.))'" context-item="."/></xsl:template>`,
    "bca",
  ],
};

for (const [place, [declarations, output]] of Object.entries(PLACES)) {
  Deno.test(`a run waits in ${place} without calling an extension function again`, async () => {
    assertEquals(await waiting(declarations), { output, notes: "b c a", asked: 3 });
  });
}

Deno.test("a message is sent once, though its content waits", async () => {
  const { notes } = await waiting(root(`<xsl:message select="f:note('x'), doc('y')"/>`));
  assertEquals(notes, "x message xy");
});

Deno.test("what the closures would not evaluate is not waited for", async () => {
  const body = `<xsl:variable name="unread" select="doc(f:id('x'))"/>
    <xsl:value-of select="if (/r) then (doc(f:id('y')), doc('z'), 1 div 0)[1] else $unread"/>`;
  const id =
    `<xsl:function name="f:id" visibility="public"><xsl:param name="a"/><xsl:sequence select="$a"/></xsl:function>`;
  assertEquals(await waiting(id + root(body)), { output: "y", notes: "", asked: 1 });
});

Deno.test("the time spent waiting does not count against the limit", async () => {
  const resolver = () => new Promise<string>((resolve) => setTimeout(() => resolve("<a>1</a>"), 1100));
  const sheet = stylesheet(`<xsl:output method="text"/>${valueOf("sum(for $i in 1 to 999 return doc('urn:a') * $i)")}`);
  assertEquals((await transformAsync(sheet, "<r/>", { resolver, limits: { milliseconds: 1000 } })).output, "499500");
});

Deno.test("the resolver is asked for each kind, since it may refuse one", async () => {
  const resolver = (_: string, kind: string) => Promise.resolve(kind === "document" ? "<a/>" : undefined);
  const sheet = stylesheet(
    `<xsl:output method="text"/>${valueOf("doc-available('urn:a'), unparsed-text-available('urn:a')")}`,
  );
  assertEquals((await transformAsync(sheet, "<r/>", { resolver })).output, "true false");
});

Deno.test("the use of a key is not evaluated again for the nodes before each wait", async () => {
  const key = `<xsl:key name="k" match="i" use="f:note(string()), doc(.)"/>`;
  assertEquals(await waiting(key + valueOf("count(key('k', ('a', 'b')))")), {
    output: "2",
    notes: "b b c c a a",
    asked: 3,
  });
});

Deno.test("a sort whose keys wait calls its closure once", async () => {
  const read = Log.prototype.next;
  let reads = 0;
  Log.prototype.next = function (...args) {
    reads++;
    return read.apply(this, args);
  };
  try {
    const sort =
      `<xsl:for-each select="1 to 40"><xsl:sort select="doc(string(100 - .))"/><xsl:value-of select=". = 40"/></xsl:for-each>`;
    assertEquals((await waiting(root(sort))).output, "true" + "false".repeat(39));
  } finally {
    Log.prototype.next = read;
  }
  assert(reads < 100, `${reads} values were read from logs`);
});
