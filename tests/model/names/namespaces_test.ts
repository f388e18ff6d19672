import { assert, assertEquals } from "@std/assert";
import { Namespaces } from "../../../src/model/names/namespaces.ts";

const of = (bindings: Record<string, string>, outer = Namespaces.NONE) =>
  outer.declare(new Map(Object.entries(bindings)));
const bindingsOf = ({ bindings }: Namespaces) => Object.fromEntries(bindings);

Deno.test("an inner declaration hides or removes an outer one", () => {
  const inner = of({ "": "", p: "urn:inner" }, of({ "": "urn:d", p: "urn:outer", q: "urn:q" }));
  assertEquals(bindingsOf(inner), { p: "urn:inner", q: "urn:q" });
  assertEquals([inner.uriFor(""), inner.uriFor("r"), inner.uriFor("xml")], [
    "",
    undefined,
    "http://www.w3.org/XML/1998/namespace",
  ]);
});

Deno.test("a set over a base inherits what it does not bind", () => {
  const base = of({ "": "urn:d", p: "urn:base" });
  assertEquals(bindingsOf(of({ p: "urn:own" }).over(base)), { "": "urn:d", p: "urn:own" });
  assertEquals(bindingsOf(of({ "": "", q: "urn:q" }, base).over(base)), { "": "urn:d", p: "urn:base", q: "urn:q" });
});

Deno.test("merging gives the same object again, so that a serializer can compare by identity", () => {
  const own = of({ p: "urn:p" });
  const first = of({ q: "urn:q" });
  const second = of({ r: "urn:r" });
  const merged = own.over(first);
  assert(own.over(merged) === merged);
  own.over(second);
  assert(own.over(first) === merged);
});

Deno.test("the declarations since a parent include undeclarations", () => {
  assertEquals(of({ p: "urn:p", q: "urn:q" }).declarationsSince(of({ "": "urn:d", p: "urn:p" })), [["q", "urn:q"], [
    "",
    "",
  ]]);
});
