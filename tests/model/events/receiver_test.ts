import { assertEquals, assertThrows } from "@std/assert";
import { XsltError } from "../../../src/model/error.ts";
import { Receiver } from "../../../src/model/events/receiver.ts";
import { Namespaces } from "../../../src/model/names/namespaces.ts";
import { QName } from "../../../src/model/names/qname.ts";
import type { XdmNode } from "../../../src/model/tree/node.ts";
import { TreeBuilder } from "../../../src/model/tree/tree_builder.ts";

const name = (local: string) => new QName("", local);

function element(content: (out: Receiver) => void, namespaces?: Namespaces): XdmNode {
  const out = new Receiver();
  out.startElement(name("a"), namespaces);
  content(out);
  out.endElement();
  return out.items[0] as XdmNode;
}

Deno.test("outside any node, each event is an item of its own", () => {
  const out = new Receiver();
  out.text("a");
  out.text("");
  out.attribute(name("b"), "c");
  out.sequence([1, 2]);
  assertEquals(out.items.map((item) => (item as XdmNode).stringValue ?? item), ["a", "", "c", 1, 2]);
});

Deno.test("inside a node, adjacent text and atomic values become one text node", () => {
  const node = element((out) => {
    out.text("a");
    out.sequence([1, 2]);
    out.text("b");
  });
  assertEquals(node.children().map((child) => child.stringValue), ["a1 2b"]);
});

Deno.test("the last of two attributes with one name wins, however many there are", () => {
  const node = element((out) => {
    for (const value of ["old", "new"]) for (let i = 0; i < 40; i++) out.attribute(name(`n${i}`), value);
  });
  assertEquals(node.attributes().map((attribute) => attribute.stringValue), Array(40).fill("new"));
});

Deno.test("a rollback takes back text that was merged, and elements that are still open", () => {
  const node = element((out) => {
    out.text("kept");
    const rollBack = out.mark();
    out.text("lost");
    out.startElement(name("b"));
    out.text("lost");
    rollBack();
    out.text("!");
  });
  assertEquals(node.children().map((child) => child.stringValue), ["kept!"]);
});

Deno.test("the children of a document inherit from the element that it is put in", () => {
  const node = element((out) => {
    out.startDocument();
    out.startElement(name("b"));
    out.endElement();
    out.endDocument();
  }, Namespaces.NONE.with("p", "urn:p"));
  assertEquals(node.children()[0].namespaces.uriFor("p"), "urn:p");
});

Deno.test("an attribute of a final result is a serialization error", () => {
  for (const [isFinalResult, code] of [[false, "XTDE0420"], [true, "SENR0001"]] as const) {
    const out = new Receiver(new TreeBuilder(undefined).startDocument(), isFinalResult);
    assertThrows(() => out.attribute(name("b"), "c"), XsltError, code);
  }
});

Deno.test("nested rollbacks restore attributes that were added, replaced or written since", () => {
  const node = element((out) => {
    out.attribute(name("a"), "kept");
    const outer = out.mark();
    out.attribute(name("b"), "lost");
    out.namespace("p", "urn:lost");
    const inner = out.mark();
    out.attribute(name("a"), "lost");
    inner();
    out.startElement(name("child"));
    out.attribute(name("c"), "lost");
    outer();
    out.attribute(name("d"), "new");
  });
  assertEquals(node.attributes().map(({ name, stringValue }) => `${name}=${stringValue}`), ["a=kept", "d=new"]);
  assertEquals([node.children().length, node.namespaces.bindings.size], [0, 0]);
});
