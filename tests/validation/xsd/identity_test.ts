import { assertEquals, assertThrows } from "@std/assert";
import { compileSchema, XsltError } from "../../../mod.ts";
import { judge, xsd } from "./support.ts";

const constraint = (kind: string, name: string, selector: string, refer = "") =>
  `<xs:${kind} name="${name}" ${refer && `refer="${refer}"`}>
    <xs:selector xpath="${selector}"/><xs:field xpath="@n"/></xs:${kind}>`;

/** A book has a keyref to the keys of its sections, which select their figures by this path. */
const book = (selector: string, more = "") =>
  judge(`<xs:complexType name="any">
      <xs:choice minOccurs="0" maxOccurs="unbounded">
        <xs:element ref="section"/><xs:element name="part" type="any"/>
        <xs:element name="figure" type="any"/><xs:element name="see" type="any"/>
      </xs:choice>
      <xs:attribute name="n" type="xs:string"/>
    </xs:complexType>
    <xs:element name="book" type="any">${constraint("keyref", "reference", "see", "figures")}${more}</xs:element>
    <xs:element name="section" type="any">${constraint("key", "figures", selector)}</xs:element>`);

const MAP = `<section><figure n="map"/></section>`;
const seeing = (content: string) => `<book><see n="map"/>${content}</book>`;
const DANGLING = "cvc-identity-constraint.4.3";

Deno.test("a keyref finds a key that two nested scopes both hold", () => {
  assertEquals(book(".//figure")(seeing(`<section><section>${MAP}</section></section>`)), "");
});

Deno.test("a key that two children hold is dropped there, unless the element holds it itself", () => {
  const codes = book("figure");
  assertEquals(codes(seeing(MAP + MAP)), DANGLING);
  assertEquals(codes(seeing(MAP + MAP + MAP)), DANGLING);
  assertEquals(codes(seeing(`<part>${MAP + MAP}</part>`)), DANGLING);
  assertEquals(codes(seeing(`<part>${MAP + MAP}</part>${MAP}`)), "");
  assertEquals(codes(seeing(`<section>${MAP + MAP}<figure n="map"/></section>`)), "");
});

Deno.test("a selector with a wildcard and a name selects each element once", () => {
  const codes = book("figure", constraint("unique", "all", "part | * | .//part"));
  assertEquals(codes(`<book><part n="1"><part n="2"/></part><figure n="3"/></book>`), "");
  assertEquals(codes(`<book><part n="1"><part n="2"/></part><figure n="2"/></book>`), "cvc-identity-constraint.4.1");
});

Deno.test("the option root names the one element that a document may have", async () => {
  const text = xsd(`<xs:element name="order"/><xs:element name="line"/>`, `targetNamespace="urn:shop"`);
  const schema = compileSchema(text);
  const line = `<line xmlns="urn:shop"/>`;
  assertEquals(schema.validate(line).valid, true);
  assertEquals(schema.validate(line, { root: "Q{urn:shop}line" }).valid, true);
  assertEquals(schema.validate(line, { root: "order" }).errors.map(({ description }) => description), [
    "The root element is line; expected order",
  ]);
  const forOrders = compileSchema(text, { root: "order" });
  assertEquals((await forOrders.validateAsync(new Response(line))).valid, false);
  assertEquals(forOrders.validate(line, { root: "line", xinclude: true }).valid, true);
  assertThrows(() => schema.validate(line, { root: "odrer" }), XsltError, `Did you mean "order"`);
  const twice = [text, xsd(`<xs:element name="order"/>`, `targetNamespace="urn:bank"`)];
  assertThrows(() => compileSchema(twice, { root: "order" }), XsltError, "Q{urn:shop}order or Q{urn:bank}order");
});
