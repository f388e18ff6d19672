import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { evaluate } from "../../mod.ts";
import { root, xsd } from "../validation/xsd/support.ts";
import { Folder, template } from "./support.ts";

const SCH = "http://purl.oclc.org/dsdl/schematron";
const XSI = `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"`;
const rules = (content: string) => `<schema xmlns="${SCH}" queryBinding="xslt3">${content}</schema>`;
const pattern = (id: string, assertion: string) =>
  `<pattern id="${id}"><rule context="r">${assertion}</rule></pattern>`;

/** The schemas have names that say nothing of their kinds. */
const FILES = {
  "grammar": xsd(root(`<xs:sequence><xs:any namespace="##other" processContents="lax" minOccurs="0"/></xs:sequence>
    <xs:attribute name="n" type="xs:int"/>`)),
  "body": xsd(`<xs:element name="count" type="xs:int"/>`, `targetNamespace="urn:body"`),
  "declarations": `<!-- r --><!ELEMENT r EMPTY><!ATTLIST r n (1 | 7) #IMPLIED>`,
  "rules": rules(
    `<let name="most" value="5"/><phase id="style"><active pattern="odd"/></phase>` +
      pattern("size", `<assert id="R1" test="number(@n) &lt;= $most">Too large</assert>`) +
      pattern("odd", `<report id="R2" role="warning" test="@n = '1'">Odd</report>`),
  ),
  "one.xml": `<r n="1"/>`,
  "seven.xml": `<r n="7"/>`,
  "text.xml": `<r n="x"/>`,
};

/** For each file of a JSON report, the codes of its errors, and after a slash those of its warnings. */
async function report(folder: Folder, args: string) {
  const { code, out } = await folder.jute(`validate --json ${args}`);
  const codes = (problems: { code: string }[]) => problems.map(({ code }) => code).join(" ");
  const { files } = JSON.parse(out) as { files: Record<"errors" | "warnings", { code: string }[]>[] };
  return [code, ...files.map(({ errors, warnings }) => `${codes(errors)}/${codes(warnings)}`)];
}

Deno.test("schemas of all kinds are told by their content, and make one report", async () => {
  using folder = new Folder({ ...FILES, "body.xml": `<r n="2"><count xmlns="urn:body">many</count></r>` });
  assertEquals(await report(folder, "rules grammar --schema declarations one.xml seven.xml text.xml --jobs 2"), [
    7,
    "/R2",
    "R1/",
    "cvc-datatype-valid.1.2.1 vc-enumeration R1/",
  ]);
  assertEquals(await report(folder, "grammar --schema body body.xml"), [7, "cvc-datatype-valid.1.2.1/"]);
});

Deno.test("rules take a phase and parameters, and a warning fails a file only on request", async () => {
  using folder = new Folder(FILES);
  assertEquals(await folder.jute("validate rules seven.xml one.xml --param most=7"), {
    code: 0,
    out: "",
    err: `one.xml:1:1: warning R2: Odd\n 1 | <r n="1"/>\n   | ^\n  at /r\n2 of 2 files are valid\n`,
  });
  assertEquals(await report(folder, "rules seven.xml one.xml --phase style --fatal-warnings"), [7, "/", "R2/"]);
});

Deno.test("one SVRL report has the findings of every set of rules, also on standard input", async () => {
  using folder = new Folder({
    ...FILES,
    "more.sch": rules(pattern("more", `<assert id="M1" test="@m">No m</assert>`)),
  });
  const { code, out } = await folder.jute("validate grammar rules more.sch - --svrl", { input: FILES["seven.xml"] });
  assertEquals([code, evaluate("/*:schematron-output/*:failed-assert/string(@id)", out)], [7, ["R1", "M1"]]);
  await folder.jute("validate rules one.xml seven.xml --svrl -o reports");
  assertEquals(folder.list("reports"), ["one.svrl", "seven.svrl"]);
});

Deno.test("a document's own schemas are used, from its folder alone", async () => {
  const inFolder = Object.entries(FILES).filter(([name]) => !name.endsWith(".xml")).map((
    [name, text],
  ) => [`in/${name}`, text]);
  using folder = new Folder({
    ...Object.fromEntries(inFolder),
    "outside.dtd": FILES.declarations,
    "secret.txt": "secret",
    "in/nosy.sch": rules(pattern("p", `<report test="1"><value-of select="unparsed-text('../secret.txt')"/></report>`)),
    "in/a.xml": `<?xml-model href="rules" phase="style"?><!DOCTYPE r SYSTEM "declarations"><r n="9"/>`,
    "in/b.xml": `<!DOCTYPE r [<!ENTITY x "x">]><r ${XSI} xsi:noNamespaceSchemaLocation="grammar" n="&x;"/>`,
    "in/c.xml": `<?xml-model href="rules"?><?xml-model href="absent.rng" group="draft"?><r n="7"/>`,
    "in/d.xml": `<!DOCTYPE r SYSTEM "../outside.dtd"><r/>`,
    "in/e.xml": `<?xml-model href="nosy.sch"?><r/>`,
    "in/f.xml": `<r n=1/>`,
    "in/g.xml": `<?xml-model href="../outside.dtd"?><r/>`,
    "in/h.xml": `<r/>`,
  });
  assertEquals(await report(folder, "in"), [
    7,
    "vc-enumeration/",
    "cvc-datatype-valid.1.2.1/",
    "R1/",
    "vc-doctype/",
    "FOUT1170/",
    "FODC0002/",
    "/",
    "/",
  ]);
  const { code, err } = await folder.jute("validate in/g.xml in/h.xml");
  assertEquals(code, 4);
  assertMatch(err, /Pass --allow-entities .*\n.*in\/h.xml is not a schema, and names none/);
});

Deno.test("RELAX NG is refused by name, and --rules checks the rules in a grammar", async () => {
  const embedded = `<pattern xmlns="${SCH}"><rule context="r"><assert id="E1" test="@m">No m</assert></rule></pattern>`;
  using folder = new Folder({
    ...FILES,
    "relaxed": `<grammar xmlns="http://relaxng.org/ns/structure/1.0">${embedded}</grammar>`,
    "r.xsd": xsd(`<xs:annotation><xs:appinfo>${embedded}</xs:appinfo></xs:annotation><xs:element name="r"/>`),
  });
  const { code, err } = await folder.jute("validate relaxed one.xml");
  assertEquals([code, err.includes("relaxed is a RELAX NG grammar")], [2, true]);
  assertEquals(await report(folder, "r.xsd --rules r.xsd --rules relaxed one.xml --fatal-warnings"), [7, "E1 E1/"]);
  assertStringIncludes((await folder.jute("validate r.xsd one.xml")).err, "add --rules r.xsd\none.xml is valid");
});

Deno.test("exports stand for their schemas, and --root names the root", async () => {
  using folder = new Folder(FILES);
  await Promise.all([
    folder.output("validate -q grammar --schema body --export grammar.jute"),
    folder.output("validate -q rules --export rules.jute"),
  ]);
  assertEquals(await report(folder, "grammar.jute rules.jute seven.xml --root count"), [7, "cvc-elt.1 R1/"]);
});

Deno.test("a flag that cannot apply is refused or warned of", async () => {
  using folder = new Folder(FILES);
  const outcomes = {
    "grammar one.xml --svrl": [2, "--svrl needs Schematron rules"],
    "rules one.xml --phase styel": [2, "Choose from style"],
    "grammar one.xml --root absent": [2, "is not a global element"],
    "grammar one.xml --strip all --param most=1": [0, "no use for --strip\njute: warning jute:usage: No Schematron"],
  };
  await Promise.all(
    Object.entries(outcomes).map(async ([args, [expected, text]]) => {
      const { code, err } = await folder.jute(`validate ${args}`);
      assertEquals(code, expected, args);
      assertStringIncludes(err, String(text));
    }),
  );
});

Deno.test("Saxon's -dtd:on validates the source of a transformation, which takes no rules", async () => {
  using folder = new Folder({
    ...FILES,
    "a.xsl": template("done"),
    "a.xml": `<!DOCTYPE r SYSTEM "declarations"><r n="2"/>`,
  });
  assertEquals((await folder.jute("a.xsl a.xml --rules rules")).code, 2);
  const { code, out, err } = await folder.jute("-xsl:a.xsl -s:a.xml -dtd:on");
  assertEquals([code, out], [7, ""]);
  assertStringIncludes(err, `a.xml:1:38: error FODC0002: The attribute n has the value "2"; expected "1" or "7"`);
});
