import { assertEquals } from "@std/assert";
import type { XdmNode } from "../../src/model/tree/node.ts";
import { locationOf } from "../../src/model/tree/node_properties.ts";
import { parse } from "./support.ts";

function place(node: XdmNode, text?: string): string {
  const { module, line, column } = locationOf(node, text === undefined ? undefined : node.stringValue.indexOf(text));
  return `${module!.split("/").at(-1)}:${line}:${column}`;
}

Deno.test("elements, attributes and text know their line, and their column in characters", () => {
  const [a] = parse("<a>\r\n é😀<b x='1' y='😀z'/>\n  text</a>", { locations: true }).children();
  const [, b, text] = a.children();
  const y = b.attributes()[1];
  assertEquals([place(b), place(y), place(y, "z"), place(text, "x")], [
    "main.xml:2:4",
    "main.xml:2:13",
    "main.xml:2:17",
    "main.xml:3:5",
  ]);
});

Deno.test("an offset into a value allows for references, line ends and CDATA sections", () => {
  const xml = `<!DOCTYPE a [<!ENTITY e "long">]>\n<a x="1 &lt; &e; &#x1F600;2\n  + 3">&amp;<![CDATA[4]]>5</a>`;
  const [a] = parse(xml, { locations: true }).children();
  const [x] = a.attributes();
  const [text] = a.children();
  assertEquals(["<", "ng", "2", "3"].map((part) => place(x, part)), [
    "main.xml:2:9",
    "main.xml:2:14",
    "main.xml:2:27",
    "main.xml:3:5",
  ]);
  assertEquals(["4", "5"].map((part) => place(text, part)), ["main.xml:3:22", "main.xml:3:26"]);
});

Deno.test("a node of an external entity is in that file, and one of an internal entity at the reference", () => {
  const xml = `<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml"><!ENTITY i "<c y='1'/>">]>\n<a>&e;&i;</a>`;
  const [b, c] = parse(xml, { locations: true, files: { "e.xml": "<b\n x='12'/>" } }).children()[0].children();
  assertEquals([place(b.attributes()[0], "2"), place(c.attributes()[0], "1")], ["e.xml:2:6", "main.xml:2:7"]);
});

Deno.test("a column is right far into a long line", () => {
  const [a] = parse(`<a>${"é".repeat(1000)}<b/></a>`, { locations: true }).children();
  assertEquals(place(a.children()[1]), "main.xml:1:1004");
});
