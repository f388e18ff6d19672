import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Folder, sheet, template } from "./support.ts";

const ECHO = { "echo.xsl": template("{.}") };
const withEntity = (systemId: string) => `<!DOCTYPE a [<!ENTITY e SYSTEM "${systemId}">]><a>&e;</a>`;
const catalog = (entries: string) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
const writing = (href: string, then = "") =>
  template(`<xsl:result-document href="${href}">new</xsl:result-document>${then}`);

Deno.test("a source's entities and XIncludes come from its own folder, unless a flag allows another", async () => {
  using folder = new Folder({
    ...ECHO,
    "secret.txt": "secret",
    "in/sub/own.txt": "own",
    "in/own.xml": withEntity("sub/own.txt"),
    "in/up.xml": withEntity("../secret.txt"),
    "in/escaped.xml": withEntity("..%2Fsecret.txt"),
    "in/link.xml": withEntity("link.txt"),
    "in/xi.xml": `<a><include xmlns="http://www.w3.org/2001/XInclude" href="../secret.txt" parse="text"/></a>`,
  });
  Deno.symlinkSync("../secret.txt", `${folder.path}/in/link.txt`);
  const { code, out, err } = await folder.jute("echo.xsl in --xinclude");
  assertEquals([code, out], [4, "own"]);
  assertStringIncludes(err, "Pass --allow-entities .\n");
  assertStringIncludes(err, "4 failed");
  assertEquals(await folder.output("echo.xsl in/up.xml in/xi.xml --xinclude --allow-entities ."), "secretsecret");
});

Deno.test("a catalog supplies DTDs and stylesheets, and --novalid skips a DTD", async () => {
  using folder = new Folder({
    "lib/echo.xsl": sheet(`<xsl:include href="part.xsl"/>`),
    "lib/part.xsl": template("{/a/@n}"),
    "lib/a.dtd": `<!ENTITY % more SYSTEM "more.ent"> %more;`,
    "lib/more.ent": `<!ATTLIST a n CDATA "default">`,
    "catalog.xml": catalog(
      `<public publicId="-//A//EN" uri="lib/a.dtd"/><rewriteURI uriStartString="urn:lib:" rewritePrefix="lib/"/>`,
    ),
    "main.xsl": sheet(`<xsl:import href="urn:lib:echo.xsl"/>`),
    "in/a.xml": `<!DOCTYPE a PUBLIC "-//A//EN" "urn:nowhere"><a/>`,
  });
  assertEquals(await folder.output("main.xsl in/a.xml", { env: { XML_CATALOG_FILES: "catalog.xml" } }), "default");
  assertEquals(await folder.output("main.xsl in/a.xml --catalog catalog.xml --novalid"), "");
  await folder.output("bundle main.xsl --catalog catalog.xml -o out.js");
  assertEquals((await import(`file://${folder.path}/out.js`)).default.transform('<a n="1"/>').output, "1");
});

Deno.test("the network stays off until --allow-network", async () => {
  let requests = 0;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(`<a>${++requests}</a>`),
  );
  using folder = new Folder({ "net.xsl": template(`{doc('http://127.0.0.1:${server.addr.port}/')}`), "a.xml": "<a/>" });
  assertMatch((await folder.jute("net.xsl a.xml")).err, /the network is off.*--allow-network/);
  assertEquals(await folder.output("net.xsl a.xml --allow-network", { env: { NO_PROXY: "127.0.0.1" } }), "1");
});

Deno.test("secondary results stay under the output folder, unless a flag allows another", async () => {
  using folder = new Folder({
    "a.xml": "<a/>",
    "in.xsl": writing("sub/é 1.txt"),
    "up.xsl": writing("../up.txt"),
    "link.xsl": writing("link/x"),
  });
  await folder.output("in.xsl a.xml -o out/");
  assertEquals([folder.list("out"), folder.read("out/sub/é 1.txt")], [["sub"], "new"]);
  Deno.symlinkSync("..", `${folder.path}/out/link`);
  assertEquals((await folder.jute("link.xsl a.xml -o out/main")).code, 6);
  assertEquals(await folder.jute("up.xsl a.xml -o out/main"), {
    code: 6,
    out: "",
    err: "jute: error: The result up.txt is outside the output folder. Pass --allow-output . to allow it\n",
  });
  await folder.output("up.xsl a.xml -o out/main --allow-output .");
  assertEquals(folder.read("up.txt"), "new");
});

Deno.test("a failed run leaves every old file whole, and no other", async () => {
  using folder = new Folder({
    "a.xml": "<a/>",
    "error.xsl": writing("side", "new{error()}"),
    "blocked.xsl": writing("side", `<xsl:result-document href="main/file">new</xsl:result-document>new`),
    "out/main": "old",
    "out/side": "old",
  });
  assertEquals((await folder.jute("error.xsl a.xml -o out/main")).code, 5);
  assertEquals((await folder.jute("blocked.xsl a.xml -o out/main")).code, 6);
  assertEquals([folder.list("out"), folder.read("out/main"), folder.read("out/side")], [
    ["main", "side"],
    "old",
    "old",
  ]);
});

Deno.test("a replaced file keeps its mode, and a link to it stays a link", async () => {
  using folder = new Folder({ ...ECHO, "a.xml": "<a>new</a>", "real": "old" });
  Deno.chmodSync(`${folder.path}/real`, 0o600);
  Deno.symlinkSync("real", `${folder.path}/link`);
  await folder.output("echo.xsl a.xml -o link");
  assertEquals([folder.read("real"), Deno.statSync(`${folder.path}/real`).mode! & 0o777], ["new", 0o600]);
});

Deno.test("a passed limit names its flag", async () => {
  using folder = new Folder({ ...ECHO, "a.xml": "<a><b><c/></b></a>" });
  const { code, err } = await folder.jute("echo.xsl a.xml --max-depth 2");
  assertEquals(code, 4);
  assertMatch(err, /^a.xml:1:7: error jute:limit: Elements are nested more than 2 deep; --max-depth/);
});

Deno.test("a stylesheet sees the environment only with a flag", async () => {
  using folder = new Folder({ "env.xsl": template("[{environment-variable('COLOUR')}]"), "a.xml": "<a/>" });
  const env = { COLOUR: "green" };
  assertEquals(await folder.output("env.xsl a.xml", { env }), "[]");
  assertEquals(await folder.output("env.xsl a.xml --allow-environment", { env }), "[green]");
});

Deno.test("a scoped --allow-env is honoured, in workers too", async () => {
  using folder = new Folder({
    "env.xsl": template("{environment-variable('COLOUR')}/{environment-variable('SHAPE')}"),
    "doc.xsl": template("{doc('urn:b')}"),
    "catalog.xml": catalog(`<uri name="urn:b" uri="b.xml"/>`),
    "a.xml": "<a/>",
    "b.xml": "<b>mapped</b>",
  });
  const env = { COLOUR: "green", SHAPE: "round", XML_CATALOG_FILES: "catalog.xml" };
  const permissions = ["--allow-read", "--allow-write", "--allow-run", "--allow-env=COLOUR,XML_CATALOG_FILES"];
  assertEquals(await folder.output("env.xsl a.xml --allow-environment", { env, permissions }), "green/");
  await folder.output("doc.xsl a.xml b.xml -o out/ -j 2 -q", { env, permissions });
  assertEquals(folder.read("out/a.txt"), "mapped");
});

Deno.test("only a loaded document itself may read from its folder", async () => {
  using folder = new Folder({
    "app/s.xsl": template("{doc('labels.xml')}{/a/text() ! parse-xml(.)}"),
    "app/labels.xml": withEntity("password.txt"),
    "app/password.txt": "secret",
    "in/plain.xml": "<a/>",
    "in/file.xml": `<a><![CDATA[${withEntity("password.txt")}]]></a>`,
    "in/module.xml": `<a><![CDATA[${withEntity("s.xsl")}]]></a>`,
  });
  const { out, err } = await folder.jute("app/s.xsl in");
  assertEquals([out, err.match(/--allow-entities app/g)?.length], ["secret", 2]);
});

Deno.test("a refused XInclude says so when it takes its fallback, and a missing one does not", async () => {
  const include = (href) => `<include href="${href}"><fallback>none</fallback></include>`;
  using folder = new Folder({
    ...ECHO,
    "shared.xml": "<p/>",
    "in/a.xml": `<a:a xmlns:a="a" xmlns="http://www.w3.org/2001/XInclude">${include("../shared.xml")}${
      include("gone.xml")
    }</a:a>`,
  });
  const { code, out, err } = await folder.jute("echo.xsl in/a.xml --xinclude");
  assertEquals([code, out, err.match(/warning/g).length], [0, "nonenone", 1]);
  assertMatch(err, /^in\/a.xml:1:\d+: warning FODC0002: The fallback is used.*--allow-entities \./);
});

Deno.test("no two results go to one file", async () => {
  using folder = new Folder({
    "s.xsl": template(
      `<xsl:for-each select="tokenize(.)"><xsl:result-document href="{.}">x</xsl:result-document></xsl:for-each>x`,
    ),
    "in/1.xml": "<a>Why?.html</a>",
    "in/2.xml": "<a>C#.html</a>",
    "in/3.xml": "<a>A %41</a>",
    "in/4.xml": "<a>d/A d//A</a>",
    "in/5.xml": "<a>%35.txt</a>",
    "in/6.xml": "<a>C%23.html</a>",
  });
  const { code, err } = await folder.jute("s.xsl in -o out/");
  assertEquals([code, err.match(/encode-for-uri/g).length, err.match(/is the same file/g).length], [6, 2, 3]);
  assertEquals(folder.list("out"), ["6.txt", "C#.html"]);
});

Deno.test("a replaced file keeps its owner", { ignore: Deno.uid() !== 0 }, async () => {
  using folder = new Folder({ ...ECHO, "a.xml": "<a>new</a>", "old": "old" });
  Deno.chownSync(`${folder.path}/old`, 1234, 5678);
  await folder.output("echo.xsl a.xml -o old");
  const { uid, gid } = Deno.statSync(`${folder.path}/old`);
  assertEquals([folder.read("old"), uid, gid], ["new", 1234, 5678]);
});

Deno.test("the charset of a download overrides its declaration", async () => {
  const body = Uint8Array.from(`<?xml version="1.0" encoding="windows-1251"?><a>\xC4\xC1</a>`, (c) => c.charCodeAt(0));
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(body, { headers: { "content-type": "application/xml; charset=koi8-r" } }),
  );
  const uri = `http://127.0.0.1:${server.addr.port}/`;
  using folder = new Folder({ "s.xsl": template(`{.} {substring-after(unparsed-text('${uri}'), 'encoding=')}`) });
  const output = await folder.output(`s.xsl ${uri} --allow-network`, { env: { NO_PROXY: "127.0.0.1" } });
  assertEquals(output, `да "windows-1251"?><a>да</a>`);
});
