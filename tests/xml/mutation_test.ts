import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { XmlNode } from "../../src/api/values/xml_node.ts";
import { XsltError } from "../../src/model/error.ts";
import { XdmNode } from "../../src/model/tree/node.ts";
import { locationOf } from "../../src/model/tree/node_properties.ts";
import { parse, reparsed, utf8 } from "./support.ts";

const SAMPLE = {
  "main.xml": `<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY i "<b x='&#38;lt;'>é</b>">
    <!ENTITY e SYSTEM "e.xml"><!ATTLIST r id ID #IMPLIED>]><?p d?>
    <r id=" a " xmlns="u" xmlns:p="v" p:y='&t;&#x41;'>😀&i;<![CDATA[<]]>&e;<!-- c --><p:q xml:space="preserve"> </p:q></r>`,
  "r.dtd": `<!ENTITY % m "(b|c)*"><!ELEMENT c (b,%m;)><![INCLUDE[<!ENTITY t "text"><!ATTLIST b k (x|y) "x">]]>
    <![IGNORE[ x ]]><!NOTATION n PUBLIC "n"><!ENTITY u SYSTEM "u" NDATA n>`,
  "e.xml": `<?xml encoding="UTF-8"?>t<c> <b/> </c>&t;`,
};
const MARKUP = [..."<>&%;\"'/=:!?[]- \r#", "]]>", "<!--", "&i;", "%m;", "</r>", "xmlns", "<![CDATA["].map((
  text,
) => [...utf8(text)]);

const edit = fc.record({
  file: fc.constantFrom("main.xml", "main.xml", "r.dtd", "e.xml"),
  at: fc.noBias(fc.nat(9999)),
  removed: fc.constantFrom(0, 0, 1, 1, 3, 9, 9999),
  inserted: fc.oneof(fc.constantFrom([], ...MARKUP), fc.array(fc.nat(255), { maxLength: 2 })),
});

Deno.test("a mutated document gives a located XsltError, or a tree that survives being written and read", () => {
  const outcomes = { trees: 0, errors: 0 };
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
    const files = Object.fromEntries(Object.entries(SAMPLE).map(([name, text]) => [name, utf8(text)]));
    for (const { file, at, removed, inserted } of edits) {
      files[file] = Uint8Array.from([...files[file]].toSpliced(at % (files[file].length + 1), removed, ...inserted));
    }
    let document: XdmNode;
    try {
      document = parse(files["main.xml"], { files, locations: true });
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      outcomes.errors++;
      return assert(error.line! >= 1 && error.column! >= 1, error.message);
    }
    outcomes.trees++;
    const { tree } = document;
    const written = new XmlNode(document).toString();
    for (let row = tree.root; row < tree.after(tree.root); row++) {
      assert(locationOf(new XdmNode(tree, row), 1).line! >= 1);
    }
    assertEquals(reparsed(written), written);
  });
  fc.assert(property, { seed: 20, numRuns: 4000 });
  assert(outcomes.trees > 100 && outcomes.errors > 100, JSON.stringify(outcomes));
});
