import { assertEquals, assertMatch } from "@std/assert";
import { pathToFileURL } from "node:url";
import { compile, loadStylesheet } from "../../mod.ts";
import { hashOfSource } from "../../src/host/source_hash.ts";
import { Folder, template } from "./support.ts";

Deno.test("the hash of the source changes with the content or the name of any file in any folder", () => {
  const hashOf = (files: Record<string, string>) => {
    using folder = new Folder(files);
    return hashOfSource(pathToFileURL(`${folder.path}/`));
  };
  const files = { "a.ts": "1", "optimizer/deep/b.ts": "2" };
  const others = [{ "optimizer/deep/b.ts": "3" }, { "new/c.ts": "" }].map((changes) => ({ ...files, ...changes }));
  assertEquals(hashOf(files), hashOf(files));
  assertEquals(new Set([files, ...others, { "a.ts": "1", "optimizer/b.ts": "2" }].map(hashOf)).size, 4);
});

Deno.test("the command from source is the engine that is built from that source, and a bare library is not", async () => {
  using folder = new Folder({ "s.xsl": template("{name(*)}"), "a.xml": "<a/>" });
  await folder.output("s.xsl --export s.jute", { fromSource: true });
  assertMatch((await folder.jute("s.jute a.xml --time")).err, /^Loaded s.jute/);
  assertEquals(loadStylesheet(Deno.readFileSync(`${folder.path}/s.jute`)).provenance.isLoaded, undefined);
  folder.write("library.jute", compile(template("1")).export());
  assertMatch((await folder.jute("library.jute a.xml --time")).err, /^Compiled library.jute/);
});
