import { assertEquals } from "@std/assert";
import { faultsOf, judge, root, xsd } from "../../validation/xsd/support.ts";

const simple = (name: string, base: string, facets = "", more = "") =>
  `<xs:simpleType name="${name}" ${more}><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const derived = (method: string, base: string, content: string) =>
  `<xs:complexType name="b">${base}</xs:complexType>` +
  root(`<xs:complexContent><xs:${method} base="b">${content}</xs:${method}></xs:complexContent>`);
const some = (attributes: string) => `<xs:sequence><xs:element name="a" ${attributes}/></xs:sequence>`;

const FAULTS: [code: string, body: string, words: string][] = [
  ["s4s-elt-invalid-content", root("<xs:seqence/>"), `Did you mean "sequence"?`],
  ["s4s-att-not-allowed", `<xs:element name="r" nilable="true"/>`, `Did you mean "nillable"?`],
  ["s4s-att-invalid-value", root(some(`maxOccurs="many"`)), `or "unbounded"`],
  ["src-resolve", `<xs:element name="r" type="xs:strng"/>`, `Did you mean "string"?`],
  [
    "src-resolve",
    `<xs:include schemaLocation="gone.xsd"/><xs:element name="r" type="t"/>`,
    "Cannot find the schema document",
  ],
  ["src-resolve.4", `<xs:element name="r" type="o:t" xmlns:o="urn:o"/>`, `Add <xs:import namespace="urn:o"/>`],
  ["sch-props-correct.2", `<xs:element name="r"/><xs:element name="r"/>`, "is defined already"],
  ["st-props-correct.2", simple("t", "t"), "depends on itself"],
  [
    "st-props-correct.3",
    simple("t", "xs:int", "", `final="#all"`) + simple("u", "t"),
    "forbids derivation by restriction",
  ],
  ["cos-applicable-facets", simple("t", "xs:int", `<xs:length value="1"/>`), "does not apply to xs:int"],
  ["maxInclusive-valid-restriction", simple("t", "xs:byte", `<xs:maxInclusive value="200"/>`), "up to 127"],
  ["src-pattern-value", simple("t", "xs:string", `<xs:pattern value="a+?"/>`), `nothing for "?" to repeat`],
  ["e-props-correct.2", `<xs:element name="r" type="xs:int" default="x"/>`, "does not fit the type"],
  [
    "cos-nonambig",
    root(`<xs:sequence><xs:element name="a" maxOccurs="999999"/><xs:element name="a"/></xs:sequence>`),
    "two particles",
  ],
  [
    "cos-element-consistent",
    root(`<xs:sequence><xs:element name="a"/><xs:element name="a" type="xs:int"/></xs:sequence>`),
    "same named type",
  ],
  [
    "derivation-ok-restriction.2",
    derived("restriction", some(`maxOccurs="2"`), some(`maxOccurs="3"`)),
    "allows a after a, a",
  ],
  [
    "derivation-ok-restriction.2",
    derived("restriction", some(`maxOccurs="999998"`), some(`maxOccurs="999999"`)),
    "allows a after",
  ],
  [
    "derivation-ok-restriction.3",
    derived("restriction", "", `<xs:attribute name="x"/>`),
    "does not allow the attribute x",
  ],
  [
    "cos-all-limited",
    derived("extension", some(""), `<xs:all><xs:element name="z"/></xs:all>`),
    "only another all group",
  ],
  ["XPST0003", root(`<xs:assert test="1 +"/>`), "xpected"],
];

for (const [code, body, words] of FAULTS) {
  Deno.test(`a schema that breaks ${code} gets a located error that says: ${words}`, () => {
    const found = faultsOf(body).map((
      { code, module, line, description },
    ) => [code, module, line, description.includes(words) || description]);
    assertEquals(found, [[code, "file:///main.xsd", 2, true]]);
  });
}

Deno.test("one compilation reports every error of a phase", () => {
  assertEquals(faultsOf(`<xs:element name="a" type="x"/>\n<xs:attribute name="b" type="y"/>`).map(({ line }) => line), [
    2,
    3,
  ]);
});

const LIBRARY = { "lib.xsd": xsd(`<xs:element name="r" type="t"/>${simple("t", "xs:int")}`) };
const BAD = "cvc-datatype-valid.1.2.1";

Deno.test("a document without a namespace takes that of the one which includes it", () => {
  const errors = judge(`<xs:include schemaLocation="lib.xsd"/>`, LIBRARY, `targetNamespace="urn:a"`);
  assertEquals([`<r xmlns="urn:a">1</r>`, `<r xmlns="urn:a">x</r>`, "<r>1</r>"].map(errors), ["", BAD, "cvc-elt.1"]);
});

Deno.test("redefine derives from the old definition, and override replaces it", () => {
  const redefined = judge(
    `<xs:redefine schemaLocation="lib.xsd">${simple("t", "t", `<xs:maxInclusive value="5"/>`)}</xs:redefine>`,
    LIBRARY,
  );
  assertEquals(["<r>5</r>", "<r>6</r>"].map(redefined), ["", "cvc-maxInclusive-valid"]);
  const overridden = judge(`<xs:override schemaLocation="lib.xsd">${simple("t", "xs:boolean")}</xs:override>`, LIBRARY);
  assertEquals(["<r>true</r>", "<r>6</r>"].map(overridden), ["", BAD]);
});

Deno.test("the xml: attributes need no document", () => {
  const errors = judge(
    `<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>` +
      root(`<xs:attribute ref="xml:lang"/>`),
  );
  assertEquals([`<r xml:lang="de"/>`, `<r xml:lang="no such"/>`].map(errors), ["", "cvc-datatype-valid.1.2.3"]);
});

Deno.test("conditional inclusion keeps what is for version 1.1", () => {
  const body =
    `<xs:element name="r" type="xs:int" vc:minVersion="1.1"/><xs:element name="r" vc:maxVersion="1.1"/><xs:future vc:typeAvailable="xs:later"/>`;
  assertEquals(judge(body, {}, `xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"`)("<r>x</r>"), BAD);
});
