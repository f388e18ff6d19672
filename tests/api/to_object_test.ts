import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { inspect } from "node:util";
import { compileSchema, evaluate, evaluateValue, parseXml } from "../../mod.ts";

const objectOf = (xml, options?) => parseXml(xml).toObject(options);
const back = (object) => String(evaluate(".", object)[0]);

Deno.test("attributes, text, repeats and empty elements have the shape that @libs/xml gives them", () => {
  const xml = `<r id="007">\n <a> 1 </a>\n <b/>\n <a k="v">2<!--c-->3</a><c>t<?p?>u</c><m>one <i>two</i></m></r>`;
  assertEquals(objectOf(xml), {
    r: {
      "@id": "007",
      a: [" 1 ", { "@k": "v", "#text": "23" }],
      b: null,
      c: "tu",
      m: { i: "two", "#text": "one two" },
    },
  });
});

Deno.test("names keep their prefixes, declarations are attributes, and arrays can be forced", () => {
  const xml = `<r xmlns="urn:d" xmlns:p="urn:p"><p:a p:k="1"/><b>1</b><c xmlns="">2</c></r>`;
  assertEquals(objectOf(xml, { arrays: ["p:a", "Q{urn:d}b"] }), {
    r: {
      "@xmlns": "urn:d",
      "@xmlns:p": "urn:p",
      "p:a": [{ "@p:k": "1" }],
      b: ["1"],
      c: { "@xmlns": "", "#text": "2" },
    },
  });
});

Deno.test("an element may have the name of a property that every object has", () => {
  const { r } = objectOf("<r><__proto__><x>1</x></__proto__><constructor/><toString>1</toString><toString/></r>");
  assertEquals(Object.entries(r), [["__proto__", { x: "1" }], ["constructor", null], ["toString", ["1", null]]]);
  assertEquals(Object.getPrototypeOf(r), Object.prototype);
});

Deno.test("a document may be as deep as the parser allows", () => {
  let depth = 0;
  for (let object = objectOf("<a>".repeat(9000) + "</a>".repeat(9000)); object; object = object.a) depth++;
  assertEquals(depth, 9000);
});

Deno.test("toObject and back gives the same document, without mixed content or interleaved names", () => {
  const escape = (text) => text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
  const text = fc.array(fc.constantFrom(..." \t\n\r<>&\"'0é😀a", "&amp;", "]]>", "null")).map((it) =>
    escape(it.join(""))
  );
  const names = ["a", "b", "p:a", "__proto__", "length", "é.1"];
  const declarations = fc.subarray([` xmlns:p="urn:q"`, ` xmlns:r="urn:r"`]).chain((prefixes) =>
    fc.constantFrom("", "", ` xmlns="urn:d"`, ` xmlns=""`).map((byDefault) => byDefault + prefixes.join(""))
  );
  const attributes = fc.uniqueArray(fc.tuple(fc.constantFrom(...names, "xml:lang"), text), {
    selector: ([name]) => name,
    maxLength: 2,
  })
    .map((pairs) => pairs.map(([name, value]) => ` ${name}="${value}"`).join(""));
  const afterName = (content) => fc.tuple(fc.oneof(fc.constant(""), declarations), attributes, content);
  const contentAt = (depth) => {
    if (depth === 0) return text;
    const run = fc.tuple(fc.constantFrom(...names), fc.array(afterName(contentAt(depth - 1)), { maxLength: 3 }));
    const children = fc.uniqueArray(run, { selector: ([name]) => name, maxLength: 3 }).map((runs) =>
      runs.flatMap(([name, all]) =>
        all.map(([xmlns, pairs, content]) => `<${name}${xmlns}${pairs}>${content}</${name}>`)
      ).join("")
    );
    return fc.oneof(text, children, children);
  };
  fc.assert(
    fc.property(contentAt(3), (content) => {
      const document = parseXml(`<r xmlns:p="urn:p">${content}</r>`);
      assertEquals(back(document.toObject()), String(document));
    }),
    { seed: 25, numRuns: 200 },
  );
});

const validated = (declarations, xml) => {
  const { document, errors } = compileSchema(`<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    <xs:element name="r"><xs:complexType>${declarations}</xs:complexType></xs:element></xs:schema>`).validate(xml);
  assertEquals(errors, []);
  return document;
};

Deno.test("a schema type always gives one JavaScript type, with no digit lost", () => {
  const restricted = (base, facet) =>
    `<xs:simpleType><xs:restriction base="xs:${base}">${facet}</xs:restriction></xs:simpleType>`;
  const cases = [
    ["int", " +07 ", 7],
    ["unsignedByte", "0", 0],
    ["long", "1", "1"],
    ["integer", "123456789012345678901", "123456789012345678901"],
    ["decimal", " 2.50 ", "2.50"],
    ["double", "-INF", -Infinity],
    ["float", "0.1", 0.1],
    ["boolean", "1", true],
    ["date", "2026-01-31+01:00", "2026-01-31+01:00"],
    ["string", "", ""],
    ["token", " a  b ", "a b"],
    ["NMTOKENS", "a", ["a"]],
    [restricted("positiveInteger", `<xs:maxExclusive value="100"/>`), "5", 5],
    [restricted("integer", `<xs:maxExclusive value="100"/>`), "5", "5"],
    [restricted("integer", `<xs:totalDigits value="15"/>`), "-5", -5],
    [`<xs:simpleType><xs:union memberTypes="xs:int xs:date"/></xs:simpleType>`, "5", "5"],
    [`<xs:simpleType><xs:list itemType="xs:int"/></xs:simpleType>`, "1 2", [1, 2]],
  ];
  const elements = cases.map(([type], i) =>
    type.startsWith("<")
      ? `<xs:element name="e${i}">${type}</xs:element>`
      : `<xs:element name="e${i}" type="xs:${type}"/>`
  );
  const xml = `<r>${cases.map(([, text], i) => `<e${i}>${text}</e${i}>`).join("")}</r>`;
  const object = validated(`<xs:sequence>${elements.join("")}</xs:sequence>`, xml).toObject();
  assertEquals(Object.values(object.r), cases.map(([, , value]) => value));
  assertEquals(evaluate("(//e5, //e16) ! string()", object), ["-INF", "1 2"]);
});

Deno.test("on a validated node, what may repeat is always an array, and a complex type always an object", () => {
  const element = (name, more = "") => `<xs:element name="${name}" type="xs:int" ${more}/>`;
  const declarations = `<xs:sequence>${element("many", `maxOccurs="2"`)}${
    element("none", `minOccurs="0" maxOccurs="2"`)
  }
    ${element("twice")}<xs:choice>${element("either")}<xs:sequence>${element("or")}${
    element("either")
  }</xs:sequence></xs:choice>
    ${element("twice", `minOccurs="0"`)}${element("nil", `nillable="true"`)}
    <xs:element name="price"><xs:complexType><xs:simpleContent><xs:extension base="xs:int">
      <xs:attribute name="unit"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>
    <xs:element name="empty"><xs:complexType/></xs:element>
    </xs:sequence><xs:attribute name="on" type="xs:boolean" default="false"/>`;
  const xml = `<r><many>1</many><twice>2</twice><either>3</either>
    <nil xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"/><price>4</price><empty/></r>`;
  assertEquals(validated(declarations, xml).toObject(), {
    r: { "@on": false, many: [1], none: [], twice: [2], either: 3, nil: null, price: { "#text": 4 }, empty: {} },
  });
});

Deno.test("JSON shows a node's own content", () => {
  const xml = `<shelf xmlns:p="urn:p"><note>unrelated</note><jar label="plums"/></shelf>`;
  assertEquals(
    JSON.stringify(evaluate("//jar ! (., map { 'label': @label })", xml)),
    `[{"@label":"plums"},{"label":"plums"}]`,
  );
});

Deno.test("console.log shows nodes and values as a reader would write them", () => {
  const shown = evaluate("/a, //@k, //text(), 1.50, abs#1", `<a k="1">t</a>`).map((item) => inspect(item));
  assertEquals(shown, [
    `XmlNode <a k="1">t</a>`,
    `XmlNode attribute(k) "1"`,
    `XmlNode text() "t"`,
    `XdmValue xs:decimal("1.5")`,
    "XdmValue (the function fn:abs#1)",
  ]);
  assertEquals(
    inspect(evaluateValue("1 to 1000000000")),
    `XdmValue (a sequence of 1000000000 items starting with the xs:integer "1")`,
  );
  assertEquals(inspect(parseXml(`<a>${"<b/>".repeat(999)}</a>`).children[0]), "XmlNode element(a) of 1000 nodes");
});
