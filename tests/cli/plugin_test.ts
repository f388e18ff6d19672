import { assertEquals, assertStringIncludes } from "@std/assert";
import { Folder, NODE_COMMAND, stop, template, until } from "./support.ts";

/** Node 20 cannot import TypeScript. */
const TIMES = NODE_COMMAND ? "times.mjs" : "times.ts";

const twice = (factor: number) =>
  `export default { functions: { "Q{urn:f}times": {
    signature: "function(xs:double) as xs:double", call: (n${NODE_COMMAND ? "" : ": number"}) => n * ${factor} } } };`;

const FILES = {
  "s.xsl": template(`<xsl:for-each select="//n">{f:times(.)};</xsl:for-each>`),
  [TIMES]: twice(2),
  "tolerant.js": `export default ({ ForEach }) =>
    ({ expressions: { ForEach: class extends ForEach { onItemError() { return true; } } } });`,
  "in/a.xml": "<a><n>1</n><n>x</n><n>3</n></a>",
  "in/b.xml": "<a><n>5</n></a>",
};
const BOTH = `--plugin ${TIMES} --plugin tolerant.js`;

Deno.test("plug-ins serve a run, a batch with workers and an export", async () => {
  using folder = new Folder(FILES);
  assertEquals(await folder.output(`s.xsl in/a.xml ${BOTH} --export s.jute`), "2;6;");
  await folder.output(`s.jute in -o out -j 2 -q ${BOTH}`);
  assertEquals([folder.read("out/a.txt"), folder.read("out/b.txt")], ["2;6;", "10;"]);
  assertStringIncludes((await folder.jute("s.jute in/b.xml")).err, "among the functions of a --plugin");
});

Deno.test("the error for an unknown extension function says how to supply it", async () => {
  using folder = new Folder(FILES);
  assertStringIncludes((await folder.jute("s.xsl in/a.xml")).err, `"Q{urn:f}times" among the functions of a --plugin`);
});

Deno.test("--watch loads a plug-in again when it changes", async () => {
  using folder = new Folder(FILES);
  const process = folder.spawn(`s.xsl in/b.xml --plugin ${TIMES} --watch`);
  try {
    await until(process.stdout, /10;/);
    folder.write(TIMES, twice(100));
    await until(process.stdout, /500;/);
  } finally {
    await stop(process);
  }
});

Deno.test("a plug-in that is faulty is named, and is no fault in Jute", async () => {
  using folder = new Folder({
    ...FILES,
    "typo.js": "export default { function: {} };",
    "again.mjs": twice(3).replace(": number", ""),
    "throws.js": FILES["tolerant.js"].replace("return true", "null.x"),
  });
  const failure = async (flags: string) => {
    const { code, err } = await folder.jute(`s.xsl in/a.xml --plugin ${TIMES} ${flags}`);
    return `${code} ${err}`;
  };
  assertStringIncludes(await failure("--plugin typo.js"), `4 jute: error: The plug-in typo.js has "function", but`);
  assertStringIncludes(await failure("--plugin again.mjs"), `2 jute: error: The plug-ins ${TIMES} and again.mjs both`);
  assertStringIncludes(await failure("--plugin throws.js"), "5 jute: error: The plug-in throws.js has failed");
});
