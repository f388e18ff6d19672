import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { compile, evaluate, parseXml, transform, transformAsync, XsltError } from "@jute/xslt";
import { compileFile, compileSchemaFile, compileSchematronFile, fileResolver } from "@jute/xslt/files";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";

/** A test that is given the paths of some files, in a folder whose name needs escaping in a URI. */
function withFiles(files: Record<string, string>, test: (path: (name: string) => string) => unknown) {
  return async () => {
    const folder = mkdtempSync(join(tmpdir(), "jute é 100% "));
    const path = (name: string) => join(folder, name);
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    }
    try {
      await test(path);
    } finally {
      rmSync(folder, { recursive: true });
    }
  };
}

const sheet = (declarations: string) =>
  `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes">
    <xsl:output method="text"/>${declarations}</xsl:stylesheet>`;
const template = (body: string) => sheet(`<xsl:template match="/">${body}</xsl:template>`);
const catalog = (entries: string) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
const withEntity = (systemId: string) => `<!DOCTYPE a [<!ENTITY e SYSTEM "${systemId}">]><a>&e;</a>`;

Deno.test(
  "compileFile follows includes, and its runs read beside the stylesheet",
  withFiles({
    "xsl/main.xsl": sheet(`<xsl:include href="lib/a%20b.xsl"/>`),
    "xsl/lib/a b.xsl": template(`{doc("../rate.xml")} {unparsed-text("note.txt")} {doc-available("absent.xml")}`),
    "xsl/rate.xml": "<r>7</r>",
    "xsl/lib/note.txt": "né",
  }, async (path) => {
    const main = path("xsl/main.xsl");
    for (const name of [main, relative(".", main), pathToFileURL(main)]) {
      assertEquals(compileFile(name).transform("<a/>").output, "7 né false");
    }
    assertEquals((await transformAsync(compileFile(main), "<a/>")).output, "7 né false");
    for (const baseUri of [main, relative(".", main), pathToFileURL(main)]) {
      const compiled = compile(readFileSync(main), { baseUri, resolver: fileResolver() });
      assertEquals(compiled.transform("<a/>").output, "7 né false");
    }
  }),
);

Deno.test(
  "a file that is missing, unreadable or wrong is named in the error",
  withFiles({ "bad.xsl": template("\n{1 +}"), "folder/a": "" }, (path) => {
    assertThrows(() => compileFile(path("absent.xsl")), XsltError, "absent.xsl was not found");
    assertThrows(() => compileSchemaFile(path("absent.xsd")), XsltError, "absent.xsd was not found");
    assertThrows(() => compileFile(path("folder")), XsltError, "folder: Is a directory");
    assertThrows(() => compileFile("https://example.invalid/a.xsl"), XsltError, "does not use the network");
    assertThrows(() => fileResolver({ catalogs: [path("absent.xml")] }), XsltError, "absent.xml was not found");
    assertThrows(() => fileResolver({ catalogs: "catalog.xml" as never }), TypeError, "catalogs to be an array");
    const error = assertThrows(() => compileFile(path("bad.xsl")), XsltError);
    assertEquals([error.module, error.line], [pathToFileURL(path("bad.xsl")).href, 3]);
  }),
);

Deno.test(
  "catalogs and the search path supply what is not there, and a broken catalog is a warning",
  withFiles({
    "broken.xml": "<catalog>",
    "catalog.xml": catalog(`<rewriteURI uriStartString="http://example.invalid/" rewritePrefix="mirror/"/>`),
    "mirror/main.xsl": sheet(`<xsl:import href="elsewhere.xsl"/>`),
    "library/elsewhere.xsl": template("found"),
  }, (path) => {
    const warnings: string[] = [];
    const compiled = compileFile("http://example.invalid/main.xsl", {
      catalogs: [path("broken.xml"), path("catalog.xml")],
      searchPath: [path("library")],
      onWarning: ({ description }) => warnings.push(description),
    });
    assertEquals([compiled.transform("<a/>").output, warnings.length], ["found", 1]);
    assertStringIncludes(warnings[0], "broken.xml is ignored");
  }),
);

Deno.test(
  "a document takes entities only from its own folder, a catalog or an allowed folder",
  withFiles({
    "s.xsl": template("{.}"),
    "secret.txt": "secret",
    "in/own.txt": "own",
    "dtd/known.txt": "known",
    "catalog.xml": catalog(`<system systemId="urn:known" uri="dtd/known.txt"/>`),
  }, (path) => {
    symlinkSync(path("secret.txt"), path("in/link.txt"));
    const secret = pathToFileURL(path("secret.txt")).href;
    const guarded = compileFile(path("s.xsl"), { catalogs: [path("catalog.xml")] });
    const read = (systemId: string, baseUri?: string | URL, compiled = guarded) =>
      compiled.transform(withEntity(systemId), { baseUri, externalEntities: true }).output;
    for (const baseUri of [path("in/a.xml"), pathToFileURL(path("in/a.xml"))]) {
      assertEquals([read("own.txt", baseUri), read("urn:known", baseUri)], ["own", "known"]);
      for (const systemId of ["../secret.txt", "%2E%2E/secret.txt", "link.txt", secret]) {
        assertThrows(() => read(systemId, baseUri), XsltError, "allowEntities");
      }
    }
    // A source without a base URI has no folder: neither the stylesheet's nor the current one.
    for (const systemId of [secret, "README.md"]) assertThrows(() => read(systemId), XsltError, "allowEntities");
    assertEquals(read(secret, undefined, compileFile(path("s.xsl"), { allowEntities: [path(".")] })), "secret");
    const including =
      `<a xmlns:xi="http://www.w3.org/2001/XInclude" xml:base="../"><xi:include href="secret.txt" parse="text"/></a>`;
    const options = { baseUri: path("in/a.xml"), xinclude: true, resolver: fileResolver() };
    assertThrows(() => parseXml(including, options), XsltError, "allowEntities");
  }),
);

Deno.test(
  "a module of compileFile takes entities from anywhere, and lends that right to no source",
  withFiles({
    "xsl/s.xsl": `<!DOCTYPE xsl:stylesheet [<!ENTITY e SYSTEM "../word.txt">]>${
      template(`&e; {contains(document(""), "from afar")} {.}`)
    }`,
    "word.txt": "from afar",
  }, (path) => {
    const compiled = compileFile(path("xsl/s.xsl"));
    const options = { externalEntities: true };
    assertEquals(compiled.transform("<a>!</a>", options).output, "from afar true !");
    const source = withEntity(pathToFileURL(path("word.txt")).href);
    assertThrows(() => compiled.transform(source, options), XsltError, "allowEntities");
  }),
);

Deno.test(
  "a resolver in the options is asked before the files",
  withFiles({ "s.xsl": template(`{doc("a.xml")}{doc("b.xml")}`), "a.xml": "<a>1</a>", "b.xml": "<b>2</b>" }, (path) => {
    const resolver = (uri: string) => uri.endsWith("/b.xml") ? "<b>mine</b>" : undefined;
    assertEquals(compileFile(path("s.xsl"), { resolver }).transform("<a/>").output, "1mine");
  }),
);

Deno.test(
  "packages are paths, and several schema files make one schema",
  withFiles({
    "lib.xsl": `<xsl:package name="urn:lib" version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
      <xsl:variable name="v" select="42" visibility="public"/></xsl:package>`,
    "xsl/s.xsl": sheet(`<xsl:use-package name="urn:lib"/><xsl:template match="/">{$v}</xsl:template>`),
    "a.xsd": `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t"><import namespace="urn:t"/>
      <element name="a" type="t:small"/></schema>`,
    "t.xsd": `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:t">
      <simpleType name="small"><restriction base="byte"/></simpleType></schema>`,
  }, (path) => {
    const compiled = compileFile(path("xsl/s.xsl"), { packages: [relative(".", path("lib.xsl"))] });
    assertEquals(transform(compiled, "<a/>").output, "42");
    const schema = compileSchemaFile([path("a.xsd"), path("t.xsd")]);
    assertEquals(["<a>7</a>", "<a>700</a>"].map((xml) => schema.validate(xml).valid), [true, false]);
  }),
);

Deno.test(
  "rules include others, and read their code lists from beside themselves",
  withFiles({
    "rules.sch":
      `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt3"><include href="parts/p.sch"/></schema>`,
    "parts/p.sch": `<pattern xmlns="http://purl.oclc.org/dsdl/schematron"><rule context="a">
      <assert test=". = doc('codes.xml')//code">unknown</assert></rule></pattern>`,
    "parts/codes.xml": "<codes><code>EUR</code></codes>",
  }, (path) => {
    const rules = compileSchematronFile(path("rules.sch"));
    assertEquals(["<a>EUR</a>", "<a>XXX</a>"].map((xml) => rules.validate(xml).valid), [true, false]);
  }),
);

Deno.test(
  "a large document is read in chunks",
  withFiles({ "large.xml": `<a><!--${" ".repeat(1 << 24)}--><b>end</b></a>` }, (path) => {
    const uri = pathToFileURL(path("large.xml")).href;
    const resolver = fileResolver();
    const { content } = resolver(uri, "document") as { content: Iterable<Uint8Array> };
    assertEquals(Array.from(content, (chunk) => chunk.length).length, 257);
    assertEquals(evaluate("string(doc($uri))", null, { variables: { uri }, resolver }), ["end"]);
  }),
);
