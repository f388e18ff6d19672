import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { compile, compileSchema, loadStylesheet, parseXml, XsltError } from "../../../mod.ts";
import { root, xsd } from "../../validation/xsd/support.ts";

/** Compiles a schema, and returns it with its warnings and the code of its error in the standard dialect. */
function load(text: string, files: Record<string, string> = {}) {
  const options = { baseUri: "file:///main.xsd", resolver: (uri: string) => files[uri.slice(8)] };
  const warnings: string[] = [];
  const schema = compileSchema(text, { ...options, onWarning: ({ description }) => warnings.push(description) });
  const { code } = assertThrows(() => compileSchema(text, { ...options, dialect: "standard" }), XsltError);
  return { isValid: (xml: string) => schema.validate(xml).valid, warnings, code };
}

const simpleContent = (name: string, base: string, attributes = "") =>
  `<xs:complexType name="${name}" ${attributes}><xs:simpleContent>
    <xs:extension base="${base}"><xs:attribute name="unit"/></xs:extension>
  </xs:simpleContent></xs:complexType>`;
const derived = (method: string, content: string, kind = "complexContent") =>
  root(`<xs:${kind}><xs:${method} base="base">${content}</xs:${method}></xs:${kind}>`);
const base = (content: string) => `<xs:complexType name="base">${content}</xs:complexType>`;
const sequence = (content: string) => `<xs:sequence>${content}</xs:sequence>`;
const SMALL_UNION = `<xs:simpleType name="small"><xs:restriction>
  <xs:simpleType><xs:union memberTypes="xs:int xs:date"/></xs:simpleType><xs:pattern value=".{1,10}"/>
</xs:restriction></xs:simpleType>`;

const XSD_10: [what: string, schema: string, code: string, good: string, bad: string][] = [
  [
    "complex content that extends simple content",
    simpleContent("base", "xs:decimal") + derived("extension", `<xs:attribute name="scale"/>`),
    "cos-ct-extends.1.4",
    `<r unit="kg" scale="2">4.5</r>`,
    "<r>heavy</r>",
  ],
  [
    "mixed on simple content",
    simpleContent("t", "xs:int", `mixed="true"`) + `<xs:element name="r" type="t"/>`,
    "src-ct.1",
    "<r>4</r>",
    "<r>four</r>",
  ],
  [
    "two values of mixed",
    `<xs:element name="r"><xs:complexType mixed="true"><xs:complexContent mixed="false">
      <xs:restriction base="xs:anyType"/></xs:complexContent></xs:complexType></xs:element>`,
    "src-ct.4",
    "<r/>",
    "<r>text</r>",
  ],
  [
    "a prohibited attribute with a fixed value",
    root(`<xs:attribute name="a" use="prohibited" fixed="1"/>`),
    "src-attribute.2",
    "<r/>",
    `<r a="1"/>`,
  ],
  [
    "a restriction whose content stays xs:anySimpleType",
    simpleContent("base", "xs:anySimpleType") +
    derived("restriction", `<xs:attribute name="unit" use="required"/>`, "simpleContent"),
    "cos-st-restricts",
    `<r unit="m">x</r>`,
    "<r>x</r>",
  ],
  [
    "xs:anySimpleType in a union",
    `<xs:element name="r"><xs:simpleType><xs:union memberTypes="xs:int xs:anySimpleType"/></xs:simpleType></xs:element>`,
    "cos-st-restricts",
    "<r>x</r>",
    "<r><r/></r>",
  ],
  [
    "a member in place of a union that has facets",
    SMALL_UNION + base(sequence(`<xs:element name="n" type="small"/>`) + `<xs:attribute name="a" type="small"/>`) +
    derived("restriction", sequence(`<xs:element name="n" type="xs:int"/>`) + `<xs:attribute name="a" type="xs:int"/>`),
    "derivation-ok-restriction.2",
    `<r a="1"><n>1</n></r>`,
    "<r><n>2026-01-01</n></r>",
  ],
  [
    "a restriction that drops an identity constraint",
    base(sequence(`<xs:element name="n" type="xs:int">
      <xs:key name="k"><xs:selector xpath="."/><xs:field xpath="."/></xs:key></xs:element>`)) +
    derived("restriction", sequence(`<xs:element name="n" type="xs:byte"/>`)),
    "derivation-ok-restriction.2",
    "<r><n>1</n></r>",
    "<r><n>300</n></r>",
  ],
  [
    "a choice between a head and its abstract member",
    `<xs:element name="h"/><xs:element name="m" abstract="true" substitutionGroup="h"/>` +
    root(`<xs:choice><xs:element ref="h"/><xs:element ref="m"/></xs:choice>`),
    "cos-nonambig",
    "<r><h/></r>",
    "<r><m/></r>",
  ],
];

for (const [what, schema, standardCode, good, bad] of XSD_10) {
  Deno.test(`XSD 1.0 allows ${what}, and the standard dialect does not`, () => {
    const { isValid, warnings, code } = load(xsd(schema));
    assertEquals([isValid(good), isValid(bad), warnings, code], [true, false, [], standardCode]);
  });
}

Deno.test("a needless escape or a bare brace in a pattern is that character, with a warning", () => {
  const { isValid, warnings, code } = load(xsd(`<xs:element name="r"><xs:simpleType><xs:restriction base="xs:string">
    <xs:pattern value="\\d{2}\\/[\\$\\/]}"/></xs:restriction></xs:simpleType></xs:element>`));
  assertEquals([isValid("<r>12/$}</r>"), isValid("<r>12-$}</r>"), code], [true, false, "src-pattern-value"]);
  assertEquals(warnings, [
    `In a pattern, "/" takes no backslash. It is read as that character`,
    `In a pattern, "$" takes no backslash. It is read as that character`,
    `In a pattern, "}" must be escaped. It is read as that character`,
  ]);
});

Deno.test("an empty target namespace is none, with a warning", () => {
  const { isValid, warnings, code } = load(xsd(`<xs:element name="r"/>`, `targetNamespace=""`));
  assertEquals([isValid("<r/>"), warnings.length, code], [true, 1, "s4s-att-invalid-value"]);
});

const inNamespace = (name: string, body: string) => xsd(body, `targetNamespace="urn:${name}"`);
const importing = (name: string, file: string) => `<xs:import namespace="urn:${name}" schemaLocation="${file}"/>`;

Deno.test("of two editions of an imported namespace the first counts, and a further part of it is added", () => {
  const { isValid, warnings, code } = load(xsd(importing("seal", "first.xsd") + importing("seal", "part.xsd")), {
    // The second edition is met before the first has been read whole.
    "first.xsd": inNamespace("seal", importing("note", "note.xsd") + `<xs:include schemaLocation="first_body.xsd"/>`),
    "first_body.xsd": inNamespace("seal", `<xs:element name="seal" type="xs:int"/>`),
    "note.xsd": inNamespace("note", importing("seal", "second.xsd")),
    "second.xsd": inNamespace("seal", `<xs:include schemaLocation="second_body.xsd"/><xs:element name="ribbon"/>`),
    "second_body.xsd": xsd(`<xs:element name="seal" type="xs:string"/>`),
    "part.xsd": inNamespace("seal", `<xs:element name="wax"/>`),
  });
  const verdicts = ["seal>1</seal", "seal>x</seal", "ribbon></ribbon", "wax></wax"]
    .map((markup) => isValid(`<${markup.replace(">", ` xmlns="urn:seal">`)}>`));
  assertEquals([verdicts, code], [[true, false, false, true], "sch-props-correct.2"]);
  assertEquals(warnings, [
    `"second.xsd" is left out, as a second edition of the namespace "urn:seal": ` +
    "the element seal is defined in file:///first_body.xsd already",
  ]);
});

Deno.test("an array holds texts, bytes, nodes and URIs, which may import each other, and an export keeps them", () => {
  const wsdl = parseXml(
    `<types xmlns:b="urn:bill">${
      inNamespace("order", importing("bill", "absent.xsd") + `<xs:element name="order" type="b:amount"/>`)
    }</types>`,
  );
  const schema = compileSchema([
    wsdl.children[0].children[0],
    inNamespace("bill", `<xs:simpleType name="amount"><xs:restriction base="xs:int"/></xs:simpleType>`),
    new TextEncoder().encode(inNamespace("note", `<xs:element name="note"/>`)),
    "file:///seal.xsd",
  ], {
    resolver: (uri) => uri === "file:///seal.xsd" ? inNamespace("seal", `<xs:element name="seal"/>`) : undefined,
    onWarning(warning) {
      throw warning;
    },
  });
  const order = (text: string) => `<order xmlns="urn:order">${text}</order>`;
  const documents = [order("1"), order("x"), `<note xmlns="urn:note"/>`, `<seal xmlns="urn:seal"/>`];
  assertEquals(documents.map((xml) => schema.validate(xml).valid), [true, false, true, true]);
  const sheet = compile(
    `<r xsl:version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" ok="{data(*) instance of Q{urn:bill}amount}"/>`,
    { schemas: [schema] },
  );
  // Tracing has the export compiled again from its sources, as another version of the engine would.
  const loaded = loadStylesheet(sheet.export(), { tracing: true });
  assertStringIncludes(loaded.transform(order("1"), { validation: "strict" }).output, `ok="true"`);
});

Deno.test("an HTML page in place of a schema is named as one, without the advice for a source", () => {
  for (const page of ["<html><hr></html>", "<html/>"]) {
    const { description } = assertThrows(() => compileSchema(page), XsltError);
    assertEquals([/HTML page, not a schema/.test(description), /--html-source/.test(description)], [true, false]);
  }
});
