import { assertEquals } from "@std/assert";
import { Catalogs } from "../../src/files/catalog.ts";

const FILES: Record<string, string> = {
  "file:///c/main.xml": `<system systemId="http://h/a.dtd" uri="a.dtd"/><system systemId="bare.dtd" uri="b.dtd"/>
    <rewriteURI uriStartString="http://h/" rewritePrefix="short/"/>
    <group xml:base="/g/"><rewriteURI uriStartString="http://h/long/" rewritePrefix="long/"/></group>
    <systemSuffix systemIdSuffix="/s.ent" uri="s.ent"/>
    <delegatePublic publicIdStartString="-//D//" catalog="delegate.xml"/>
    <nextCatalog catalog="absent.xml"/><nextCatalog catalog="next.xml"/>`,
  "file:///c/delegate.xml": `<public publicId="-//D//One  Two" uri="d.dtd"/>`,
  "file:///c/next.xml":
    `<uri name="urn:n" uri="n.xsl"/><public publicId="-//D//Other" uri="no"/><nextCatalog catalog="main.xml"/>`,
};

const catalogs = new Catalogs(
  ["file:///c/main.xml"],
  (uri) =>
    FILES[uri] === undefined ? undefined : new TextEncoder().encode(
      `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${FILES[uri]}</catalog>`,
    ),
);

Deno.test("an exact entry comes before a prefix, and a long prefix before a short one", () => {
  assertEquals(
    ["http://h/a.dtd", "http://h/x", "http://h/long/x", "http://o/s.ent", "file:///d/bare.dtd"].map((uri) =>
      catalogs.resolve(uri)
    ),
    ["file:///c/a.dtd", "file:///c/short/x", "file:///g/long/x", "file:///c/s.ent", "file:///c/b.dtd"],
  );
});

Deno.test("a delegate has the last word, and next catalogs may be absent or circular", () => {
  assertEquals(catalogs.resolve("urn:x", "-//D//One Two"), "file:///c/d.dtd");
  assertEquals(catalogs.resolve("urn:x", "-//D//Other"), undefined);
  assertEquals(catalogs.resolve("urn:n"), "file:///c/n.xsl");
});

Deno.test("dot segments do not lead out of a rewritten prefix", () => {
  assertEquals(catalogs.resolve("http://h/long/../../../secret"), "file:///c/short/secret");
});
