import { assertEquals, assertRejects } from "@std/assert";
import { compileSchemaAsync, parseXml } from "../../../mod.ts";
import { atomizeNode } from "../../../src/model/accessors.ts";
import { judge, root, schemaOf, xsd, XSI } from "./support.ts";

const ORDERS = root(
  `<xs:sequence><xs:element name="order" maxOccurs="unbounded"><xs:complexType>
    <xs:sequence><xs:element name="price" type="xs:decimal"/><xs:element name="note" minOccurs="0"/></xs:sequence>
    <xs:attribute name="id" type="xs:int" use="required"/><xs:attribute name="after" type="xs:int"/>
    <xs:attribute name="parcels" type="xs:byte" default="1"/>
  </xs:complexType></xs:element></xs:sequence>`,
  `<xs:key name="k"><xs:selector xpath="order"/><xs:field xpath="@id"/></xs:key>
  <xs:keyref name="f" refer="k"><xs:selector xpath=".//order"/><xs:field xpath="@after"/></xs:keyref>`,
);
const order = (attributes: string, content = "<price>1</price>") => `\n<order ${attributes}>${content}</order>`;

Deno.test("each error has its place, path, code, value and expectation", () => {
  const xml = `<r>${order(`id="1" parcel="2"`)}${order(`id="01"`, "<price>lots</price><ntoe/>")}${order("", "")}</r>`;
  const { errors } = schemaOf(ORDERS).validate(xml);
  assertEquals(
    errors.map(({ line, column, path, code, found, expected }) => [line, column, path, code, found, expected]),
    [
      [2, 15, "/r/order[1]/@parcel", "cvc-complex-type.3.2.2", "parcel", "after or parcels"],
      [3, 1, "/r/order[2]", "cvc-identity-constraint.4.2.2", "01", "a unique value"],
      [3, 16, "/r/order[2]/price[1]", "cvc-datatype-valid.1.2.1", "lots", "an xs:decimal (such as -12.5)"],
      [3, 35, "/r/order[2]/ntoe[1]", "cvc-complex-type.2.4", "ntoe", "note, or the end of order"],
      [4, 1, "/r/order[3]", "cvc-complex-type.4", undefined, "the attribute id"],
      [4, 1, "/r/order[3]", "cvc-complex-type.2.4", undefined, "price"],
      [4, 1, "/r/order[3]", "cvc-identity-constraint.4.2.1", undefined, "one value for @id"],
    ],
  );
  assertEquals([0, 3].map((i) => errors[i].description.split(". ")[1]), [
    `Did you mean "parcels"?`,
    `Did you mean "note"?`,
  ]);
});

Deno.test("a wrong namespace is pointed out", () => {
  assertEquals(
    schemaOf(`<xs:element name="r"/>`, {}, `targetNamespace="urn:a"`).validate("<r/>").errors[0].description,
    `The schema does not declare the element r. Did you mean "r" in the namespace "urn:a"? This one is in no namespace`,
  );
});

Deno.test("errors stop at the limit, and at XML that is not well-formed", () => {
  const schema = schemaOf(ORDERS);
  const xml = `<r>${order(`id="x"`).repeat(3)}</r>`;
  assertEquals(
    [2, 3].map((maxErrors) => schema.validate(xml, { maxErrors })).map((r) => [r.errors.length, r.truncated]),
    [[2, true], [3, false]],
  );
  assertEquals(judge(ORDERS)(`<r>${order(`id="x"`)}</q>`), "cvc-datatype-valid.1.2.1 FODC0002");
});

Deno.test("a stream, a text and a tree give the same errors, however far apart a fault and its discovery are", async () => {
  const many = Array.from({ length: 6000 }, (_, i) => order(`id="${i + 2}"`)).join("");
  const xml = `<r>${order(`id="0" after="6001"`)}${order(`id="1" after="-5"`)}${many}${order(`id="7"`)}</r>`;
  const schema = await compileSchemaAsync(new Blob([xsd(ORDERS)]));
  for (
    const { errors } of [
      await schema.validateAsync(new Blob([xml])),
      schema.validate(xml),
      schema.validate(parseXml(xml)),
    ]
  ) {
    assertEquals(errors.map(({ line, column, path }) => `${line}:${column} ${path}`), [
      "3:1 /r/order[2]",
      "6004:1 /r/order[6003]",
    ]);
  }
  await assertRejects(() => schema.validateAsync(new Blob([xml]), { signal: AbortSignal.abort() }));
});

Deno.test("the document has types and defaults, and no whitespace between elements", () => {
  const schema = schemaOf(ORDERS);
  const [element] = schema.validate(`<r>${order(`id=" 07"`)}</r>`).document!.node.children()[0].children();
  assertEquals(element.attributes().map(atomizeNode).map(String), ["7", "1"]);
  assertEquals(schema.validate("<r/>").document, undefined);
});

Deno.test("xsi:type must name a type that derives, and xsi:nil needs a nillable and empty element", () => {
  const errors = judge(
    `<xs:element name="r" type="xs:decimal" nillable="true"/><xs:element name="s" fixed="1" type="xs:int"/>`,
  );
  assertEquals(errors(`<r ${XSI} xsi:type="xs:int">1.5</r>`), "cvc-datatype-valid.1.2.1");
  assertEquals(errors(`<r ${XSI} xsi:type="xs:string">1</r>`), "cvc-elt.4.3");
  assertEquals([`<r ${XSI} xsi:nil="true"/>`, `<r ${XSI} xsi:nil="true">1</r>`].map(errors), ["", "cvc-elt.3.2.3.1"]);
  assertEquals(["<s/>", "<s>01</s>", "<s>2</s>", `<s ${XSI} xsi:nil="1"/>`].map(errors), [
    "",
    "",
    "cvc-elt.5.2.2.2.2",
    "cvc-elt.3.1",
  ]);
});

Deno.test("IDs are unique, and references lead to them", () => {
  const errors = judge(root(`<xs:sequence><xs:element ref="r" minOccurs="0"/></xs:sequence>
    <xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="xs:IDREFS"/>`));
  assertEquals([`<r to="a"><r id="a"/></r>`, `<r id="a"><r id="a"/></r>`, `<r id="a" to="a b"/>`].map(errors), [
    "",
    "cvc-id.2",
    "cvc-id.1",
  ]);
});

Deno.test("an assertion compares typed values, and sees nothing above its element", () => {
  const asserting = (test: string) =>
    judge(
      root(
        `<xs:attribute name="a" type="xs:int"/><xs:attribute name="b" type="xs:int" default="10"/><xs:assert test="${test}"/>`,
      ),
    );
  assertEquals([`<r a="9"/>`, `<r a="11"/>`].map(asserting("@a lt @b")), ["", "cvc-assertion"]);
  assertEquals(asserting("data(@a) instance of xs:int and empty(..)")(`<r a="1"/>`), "");
});

Deno.test("a type alternative is chosen by attributes, inherited ones among them", () => {
  const errors = judge(root(`<xs:sequence><xs:element name="v"><xs:alternative test="@kind = 'n'" type="xs:int"/>
    <xs:alternative type="xs:date"/></xs:element></xs:sequence><xs:attribute name="kind" inheritable="true"/>`));
  assertEquals([`<r kind="n"><v>1</v></r>`, `<r><v>1</v></r>`].map(errors), ["", "cvc-datatype-valid.1.2.1"]);
});

Deno.test("xsi:schemaLocation is followed only on request", () => {
  const schema = schemaOf(root(`<xs:sequence><xs:any/></xs:sequence>`), {
    "b.xsd": xsd(`<xs:element name="b"/>`, `targetNamespace="urn:b"`),
  });
  const xml = `<r ${XSI} xsi:schemaLocation="urn:b file:///b.xsd"><b xmlns="urn:b"/></r>`;
  assertEquals([false, true].map((schemaLocations) => schema.validate(xml, { schemaLocations }).valid), [false, true]);
});
