/** A small schema, a valid document, and ways to run against them. */
import { compileSchema, evaluate } from "../../../../mod.ts";
import { orErrorCode } from "../../../error_code.ts";
import { instructions, type XsltOptions } from "../../../xslt_support.ts";

export const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="shop">
    <xs:complexType><xs:sequence><xs:element ref="item" minOccurs="0" maxOccurs="unbounded"/></xs:sequence></xs:complexType>
  </xs:element>
  <xs:element name="item" type="item"/>
  <xs:element name="gift" type="item" substitutionGroup="item"/>
  <xs:complexType name="item">
    <xs:sequence>
      <xs:element name="price" type="money" nillable="true"/>
      <xs:element name="note" type="xs:string" default="none" minOccurs="0"/>
    </xs:sequence>
    <xs:attribute name="id" type="xs:ID"/>
    <xs:attribute name="count" type="xs:integer" default="1"/>
    <xs:attribute name="sizes" type="sizes"/>
    <xs:attribute name="kind" type="xs:QName"/>
    <xs:assert test="@count gt 0"/>
  </xs:complexType>
  <xs:attribute name="due" type="when"/>
  <xs:simpleType name="money"><xs:restriction base="xs:decimal"><xs:minInclusive value="0"/></xs:restriction></xs:simpleType>
  <xs:simpleType name="code"><xs:restriction base="xs:token"><xs:pattern value="[A-Z]{2}"/></xs:restriction></xs:simpleType>
  <xs:simpleType name="sizes"><xs:list itemType="xs:integer"/></xs:simpleType>
  <xs:simpleType name="when"><xs:union memberTypes="xs:date xs:integer"/></xs:simpleType>
</xs:schema>`;

export const SHOP = `<shop xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <item id="a" count="010" sizes="1 2 3" kind="xsi:k"><price>0.10</price><note/></item>
  <gift count="9"><price> 0.2 </price></gift>
  <item><price xsi:nil="true"/></item>
</shop>`;

export const schema = compileSchema(XSD);

/** The items of an expression on the validated shop, joined by bars; or the error code. */
export function typedXPath(xpath: string): string {
  return orErrorCode(() =>
    evaluate(`(${xpath}) ! string()`, SHOP, { schemas: [schema], validation: "strict" }).join("|")
  );
}

/** The output of a sequence constructor on the validated shop; or the error code. */
export function typedXslt(body: string, options: XsltOptions = {}): string {
  return instructions(body, SHOP, { schemas: [schema], validation: "strict", ...options });
}
