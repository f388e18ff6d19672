import { assert } from "@std/assert";
import { compileSchema, XsltError } from "../../../mod.ts";
import { damaged, randomBelow } from "../../validation/xsd/damage.ts";
import { xsd, XSI } from "../../validation/xsd/support.ts";

const PART = xsd(
  `<xs:simpleType name="code"><xs:restriction base="xs:token"><xs:pattern value="[a-z]\\d+"/></xs:restriction></xs:simpleType>
<xs:group name="g"><xs:choice><xs:element ref="h"/><xs:any namespace="##other" processContents="lax"/></xs:choice></xs:group>
<xs:attributeGroup name="ag"><xs:attribute name="id" type="xs:ID"/><xs:anyAttribute notNamespace="##local"/></xs:attributeGroup>`,
);

const SCHEMA = xsd(
  `<xs:import namespace="http://www.w3.org/XML/1998/namespace"/>
<xs:redefine schemaLocation="part.xsd">
  <xs:simpleType name="code"><xs:restriction base="code"><xs:maxLength value="5" fixed="true"/></xs:restriction></xs:simpleType>
  <xs:group name="g"><xs:choice><xs:element ref="h"/></xs:choice></xs:group>
</xs:redefine>
<xs:override schemaLocation="other.xsd"><xs:element name="o" type="price"/></xs:override>
<xs:notation name="png" public="png"/>
<xs:simpleType name="amount"><xs:restriction base="xs:decimal"><xs:minInclusive value="0"/><xs:totalDigits value="5"/>
  <xs:assertion test="$value ne 13"/></xs:restriction></xs:simpleType>
<xs:simpleType name="codes"><xs:list itemType="code"/></xs:simpleType>
<xs:simpleType name="when"><xs:union memberTypes="xs:date amount"><xs:simpleType><xs:restriction base="xs:NOTATION">
  <xs:enumeration value="png"/></xs:restriction></xs:simpleType></xs:union></xs:simpleType>
<xs:complexType name="price"><xs:simpleContent><xs:extension base="amount">
  <xs:attribute name="unit" type="code" default="e1" inheritable="true"/></xs:extension></xs:simpleContent></xs:complexType>
<xs:complexType name="small"><xs:simpleContent><xs:restriction base="price"><xs:maxExclusive value="9"/></xs:restriction></xs:simpleContent></xs:complexType>
<xs:complexType name="base" mixed="false" block="extension"><xs:openContent mode="suffix"><xs:any namespace="urn:x"/></xs:openContent>
  <xs:sequence><xs:group ref="g" minOccurs="0" maxOccurs="3"/></xs:sequence><xs:attribute ref="xml:lang"/></xs:complexType>
<xs:complexType name="less"><xs:complexContent><xs:restriction base="base"><xs:sequence><xs:element ref="m"/></xs:sequence></xs:restriction></xs:complexContent></xs:complexType>
<xs:complexType name="set"><xs:all><xs:element name="a" type="when" nillable="true"/><xs:element name="b" type="codes" fixed="a1 b2"/></xs:all></xs:complexType>
<xs:element name="h" type="price" abstract="true"/>
<xs:element name="m" substitutionGroup="h"><xs:alternative test="@unit = 'e2'" type="small"/><xs:alternative type="price"/></xs:element>
<xs:element name="r">
  <xs:complexType><xs:complexContent><xs:extension base="base"><xs:sequence><xs:element name="s" type="set"/></xs:sequence>
    <xs:assert test="sum(m) lt 100"/></xs:extension></xs:complexContent></xs:complexType>
  <xs:key name="k"><xs:selector xpath="m"/><xs:field xpath="."/></xs:key>
  <xs:keyref name="f" refer="k"><xs:selector xpath=".//s"/><xs:field xpath="a"/></xs:keyref>
</xs:element>`,
  `defaultAttributes="ag" finalDefault="" elementFormDefault="qualified"`,
);

const DOCUMENT = `<r ${XSI} id="r1"><m unit="e2">4</m><m xsi:type="small">5</m><s><b/><a>4.0</a></s></r>`;

Deno.test("a damaged schema gives a schema or a located XsltError, and a schema gives a verdict", () => {
  const below = randomBelow(12);
  const resolver = (uri: string) => ({ "part.xsd": PART, "other.xsd": xsd(`<xs:element name="o"/>`) })[uri];
  assert(compileSchema(SCHEMA, { resolver }).validate(DOCUMENT).valid);
  const rounds = Number(Deno.env.get("JUTE_MUTATIONS") ?? 400);
  let compiled = 0;
  for (let i = 0; i < rounds; i++) {
    const text = below(2) ? damaged(SCHEMA, below) : damaged(damaged(SCHEMA, below), below);
    let schema;
    try {
      schema = compileSchema(text, { resolver });
    } catch (error) {
      assert(
        error instanceof XsltError && error.errors.every(({ line }) => line),
        `${(error as Error).stack}\n${text}`,
      );
      continue;
    }
    compiled++;
    for (const xml of [DOCUMENT, damaged(DOCUMENT, below)]) {
      const { valid, document } = schema.validate(xml);
      assert(valid === (document !== undefined));
    }
  }
  assert(compiled > rounds / 20 && compiled < rounds / 2);
});
