import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { readEntry, writeEntry } from "../../src/cli/cache/entry.ts";
import { CacheFolder, nameOf } from "../../src/cli/cache/folder.ts";
import { Folder, sheet } from "./support.ts";

/** Makes a file large enough for the cache. */
const PADDING = `<!--${" ".repeat(9000)}-->`;
const ENV = { JUTE_NO_CACHE: "", JUTE_CACHE_DIR: "cache" };

const filesIn = (folder) => existsSync(`${folder.path}/cache`) ? folder.list("cache") : [];

/** Runs the command, and waits for the cache to be filled. */
async function jute(folder, args, env = {}) {
  const { code, out, err } = await folder.jute(`${args} --time`, { env: { ...ENV, ...env } });
  while (filesIn(folder).some((name) => name.endsWith(".order"))) await new Promise((done) => setTimeout(done, 20));
  return { code, out, isCached: /^Loaded .* from the cache in/m.test(err), err: err.replace(/.* in [\d.]+ ms\n/g, "") };
}

async function assertRun(folder, args, out, isCached) {
  const run = await jute(folder, args);
  assertEquals([args, run.out, run.isCached], [args, out, isCached]);
  return run;
}

const module = (text) => sheet(`<xsl:variable name="m" select="'${text}'"/>${PADDING}`);
const FILES = {
  "a.xsl": sheet(`<xsl:include href="m.xsl"/><xsl:param name="p" select="0"/>
    <xsl:param name="s" static="yes" select="'-'"/>
    <xsl:variable name="optional" static="yes" select="doc-available('optional.xml')"/>
    <xsl:variable name="unused" as="xs:integer" select="'a'"/>
    <xsl:template name="xsl:initial-template">{$m} {$p} {$s} {$optional}</xsl:template>`),
  "m.xsl": module("one"),
};

Deno.test("a second run loads from the cache, until something that the compilation depended on changes", async () => {
  using folder = new Folder(FILES);
  const first = await assertRun(folder, "a.xsl --trace-reads", "one 0 - false", false);
  assertStringIncludes(first.err, "warning XTTE0570");
  const [entry] = filesIn(folder);
  const modeOf = (path) => Deno.statSync(`${folder.path}/${path}`).mode & 0o777;
  if (Deno.build.os !== "windows") assertEquals([modeOf("cache"), modeOf(`cache/${entry}`)], [0o700, 0o600]);
  assertEquals((await assertRun(folder, "a.xsl --trace-reads -p p=1", "one 1 - false", true)).err, first.err);
  assertEquals((await jute(folder, "a.xsl --fatal-warnings")).code, 3);

  // With --no-write these runs leave the entry as it is, so each differs from it in one thing.
  await assertRun(folder, "a.xsl --no-write --no-cache", "one 0 - false", false);
  await assertRun(folder, "a.xsl --no-write --no-optimizer", "one 0 - false", false);
  await assertRun(folder, "a.xsl --no-write -p s=x", "one 0 x false", false);
  folder.write("optional.xml", "<a/>");
  assertEquals((await assertRun(folder, "a.xsl --no-write", "one 0 - true", false)).code, 0);
  Deno.removeSync(`${folder.path}/optional.xml`);
  folder.write("m.xsl", module("two"));
  assertEquals((await assertRun(folder, "a.xsl --no-write --trace-reads", "two 0 - false", false)).err, first.err);
  folder.write("m.xsl", FILES["m.xsl"]);
  await assertRun(folder, "a.xsl --no-write", "one 0 - false", true);
  assertEquals(filesIn(folder), [entry]);

  const damaged = Deno.readFileSync(`${folder.path}/cache/${entry}`);
  damaged[500] ^= 1;
  Deno.writeFileSync(`${folder.path}/cache/${entry}`, damaged);
  await assertRun(folder, "a.xsl -p s=x", "one 0 x false", false);
  await assertRun(folder, "a.xsl -p s=x", "one 0 x false", true);
});

Deno.test("jute validate keeps an XML Schema and rules, and finds the same faults with them", async () => {
  using folder = new Folder({
    "a.xsd": `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/>${PADDING}</schema>`,
    "a.sch": `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">${PADDING}
      <pattern><rule context="a"><assert test=". = '1'">Not one</assert></rule></pattern></schema>`,
    "b.xml": "<a>x</a>",
    "c.xml": "<a>2</a>",
  });
  const first = await jute(folder, "validate a.xsd a.sch b.xml c.xml --jobs 1");
  assertStringIncludes(first.out + first.err, "Not one");
  assertEquals(await jute(folder, "validate a.xsd a.sch b.xml c.xml --jobs 1"), { ...first, code: 7, isCached: true });
});

Deno.test("a stylesheet is not kept if it is small or reads the time as it compiles, or if there is no room", async () => {
  const start = `<xsl:template name="xsl:initial-template">ok</xsl:template>`;
  using folder = new Folder({
    "small.xsl": sheet(start),
    "timed.xsl": sheet(`<xsl:variable name="t" static="yes" select="current-date()"/>${start}${PADDING}`),
    "large.xsl": sheet(start + PADDING),
  });
  const runs = await Promise.all([
    jute(folder, "small.xsl"),
    jute(folder, "timed.xsl"),
    jute(folder, "large.xsl", { JUTE_CACHE_DIR: "large.xsl/cache" }),
  ]);
  assertEquals(runs.map(({ code, out, err }) => [code, out, err]), Array(3).fill([0, "ok", ""]));
  assertEquals(filesIn(folder), []);
});

Deno.test("an entry whose manifest is cut short or changed is not read", () => {
  const entry = {
    exported: Uint8Array.of(1, 2, 3, 4, 5),
    manifest: { key: "é", staticParams: [], reads: [], warnings: [] },
    contents: [Uint8Array.of(6), new Uint8Array()],
  };
  const bytes = writeEntry(entry);
  assertEquals(readEntry(bytes), entry);
  for (let i = 12; i < bytes.length; i++) {
    assertEquals([readEntry(bytes.slice(0, i)), readEntry(bytes.with(i, bytes[i] ^ 1))], [undefined, undefined]);
  }
});

Deno.test("the folder has few orders in hand, stays within its size, and removes only its own files", () => {
  using folder = new Folder({ "notes.entry": "x".repeat(999) });
  const cache = new CacheFolder(pathToFileURL(`${folder.path}/`), 250);
  const [a, b, c] = ["a", "b", "c"].map(nameOf);
  const order = (name) => cache.placeOrder(name, () => Uint8Array.of(1));
  assertEquals([a, a, b, c].map(order), [true, false, true, false]);
  cache.fulfil(a, new Uint8Array(100));
  cache.fulfil(b, new Uint8Array(100));
  Deno.utimeSync(`${folder.path}/${b}.entry`, 0, 0);
  assert(order(c));
  cache.fulfil(c, new Uint8Array(100));
  assertEquals(folder.list(), [`${a}.entry`, `${c}.entry`, "notes.entry"].sort());

  assert(order(b));
  Deno.utimeSync(`${folder.path}/${b}.order`, 0, 0);
  assert(order(b), "an abandoned order is placed again");
  cache.fulfil(b, undefined);
  assert(!order(b), "one that has just failed is not");
});

Deno.test("what other users can write to is not used", { ignore: Deno.build.os === "windows" }, () => {
  const name = nameOf("a");
  using folder = new Folder({ [`${name}.entry`]: "x" });
  const cache = new CacheFolder(pathToFileURL(`${folder.path}/`));
  const readAs = (mode) => {
    Deno.chmodSync(`${folder.path}/${name}.entry`, mode);
    return cache.read(name, "entry")?.length;
  };
  assertEquals([0o600, 0o620, 0o602].map(readAs), [1, undefined, undefined]);
  Deno.chmodSync(folder.path, 0o777);
  assert(!cache.placeOrder(name, () => Uint8Array.of(1)));
});
