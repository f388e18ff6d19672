import { assertEquals, assertMatch } from "@std/assert";
import { Folder, sheet, template } from "./support.ts";

Deno.test("an export stands in a stylesheet's place, without its files", async () => {
  using folder = new Folder({
    "s.xsl": sheet(`<xsl:include href="part.xsl"/><xsl:param name="s" static="yes"/><xsl:param name="p"/>`),
    "part.xsl": template("{$s}{$p}{.}"),
    "a.xml": "<a>3</a>",
  });
  assertEquals(await folder.output("s.xsl --export s.jute --static-param s=1"), "");
  assertEquals(await folder.output("-xsl:s.xsl -export:saxon.sef -s:a.xml s=4 p=5"), "453");
  for (const name of ["s.xsl", "part.xsl"]) Deno.removeSync(`${folder.path}/${name}`);
  assertEquals(await folder.output("s.jute a.xml p=2"), "123");
  assertEquals(await folder.output("-xsl:saxon.sef -s:a.xml"), "43");
  assertMatch((await folder.jute("s.jute a.xml --time")).err, /^Loaded s.jute/);
  const refused = await folder.jute("s.jute a.xml s=9");
  assertEquals(refused.code, 2);
  assertMatch(refused.err, /s.jute is compiled already. Give the static parameter s with --export/);
  folder.write("cut.jute", Deno.readFileSync(`${folder.path}/s.jute`).subarray(0, 500));
  const cut = await folder.jute("cut.jute a.xml");
  assertEquals(cut.code, 3);
  assertMatch(cut.err, /cut.jute.*truncated/);
});

Deno.test("an export does not replace its stylesheet, and is not written for a static error", async () => {
  using folder = new Folder({ "s.xsl": template("x"), "bad.xsl": template("{1 +}") });
  assertEquals((await folder.jute("s.xsl --export s.xsl")).code, 2);
  assertEquals([(await folder.jute("bad.xsl --export b.jute")).code, folder.list()], [3, ["bad.xsl", "s.xsl"]]);
});

Deno.test("neither an export nor a bundle replaces a file that it is made from, or a source", async () => {
  const files = {
    "s.xsl": sheet(`<xsl:include href="part.xsl"/>`),
    "part.xsl": template("{doc('d.xml')}"),
    "d.xml": "<d/>",
    "s.xsd": `<schema xmlns="http://www.w3.org/2001/XMLSchema"/>`,
  };
  using folder = new Folder(files);
  const commands = {
    "part.xsl": "s.xsl --export",
    "d.xml": "s.xsl d.xml --export",
    "s.xsd": "s.xsl --schema s.xsd --export",
    "s.xsl": "bundle s.xsl -o",
    "./d.xml": "bundle --standalone s.xsl -o",
  };
  for (const [name, command] of Object.entries(commands)) {
    const { code, err } = await folder.jute(`${command} ${name}`);
    assertEquals(code, 2, err);
    assertMatch(err, /would replace [\w.]+\. Name another file/);
  }
  assertEquals(Object.keys(files).map((name) => folder.read(name)), Object.values(files));
});

Deno.test("an export that is only written warns of the parameters that it does not hold", async () => {
  using folder = new Folder({ "s.xsl": sheet(`<xsl:param name="s" static="yes"/><xsl:param name="p"/>`) });
  assertEquals(
    (await folder.jute("s.xsl --export s.jute s=1 p=2")).err,
    "jute: warning: An export does not hold the parameter p. Give that to each run\n",
  );
});
