import { assertEquals } from "@std/assert";
import { baseUriOf, pathOf } from "../../../src/model/tree/node_properties.ts";
import { parse } from "../../xml/support.ts";

Deno.test("xml:base is resolved from the outside in", () => {
  const [a] = parse(`<a xml:base="x/"><b xml:base="../y/z">t</b><c xml:base="http://h/"/></a>`).children();
  const [b, c] = a.children();
  assertEquals([a, b.children()[0], c].map(baseUriOf), ["file:///docs/x/", "file:///docs/y/z", "http://h/"]);
});

Deno.test("a path has a position only where a sibling has the same name", () => {
  const document = parse(`<a><b/><c>t</c><b id="1"/></a>`);
  const [first, c, second] = document.children()[0].children();
  assertEquals([document, first, c.children()[0], second.attributes()[0]].map(pathOf), [
    "/",
    "/a/b[1]",
    "/a/c/text()",
    "/a/b[2]/@id",
  ]);
});
