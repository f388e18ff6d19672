import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { baseUriOf, elementsById } from "../../src/model/tree/node_properties.ts";
import { errorOf, fault, parse, reparsed } from "./support.ts";

Deno.test("an entity may hold markup and other entities, and its first declaration counts", () => {
  const dtd = `<!ENTITY a "<b x='&c;'>&c;</b>"><!ENTITY c "&#38;#60;!"><!ENTITY c "later">`;
  assertEquals(reparsed(`<!DOCTYPE r [${dtd}]><r>1&a;2</r>`), '<r>1<b x="&lt;!">&lt;!</b>2</r>');
});

Deno.test("attributes get their defaults, namespace declarations among them, and tokens are collapsed", () => {
  const dtd = `<!ATTLIST r xmlns CDATA #FIXED "u" a CDATA " 1 " b (x|y) " x " c NMTOKENS #IMPLIED id ID #IMPLIED>`;
  const xml = `<!DOCTYPE r [${dtd}]><r c=" p  q " id="i"/>`;
  assertEquals(reparsed(xml), '<r xmlns="u" c="p q" id="i" a=" 1 " b="x"/>');
  assertEquals([...elementsById(parse(xml).tree).keys()], ["i"]);
});

Deno.test("whitespace between the children of an element-only type is dropped", () => {
  const xml = "<!DOCTYPE r [<!ELEMENT r (m)*><!ELEMENT m (#PCDATA|r)*>]><r> <m> </m> </r>";
  assertEquals(reparsed(xml), "<r><m> </m></r>");
  assertEquals(reparsed(xml, { elementContentWhitespace: true }), "<r> <m> </m> </r>");
});

Deno.test("the external subset has parameter entities and conditional sections", () => {
  const files = {
    "dtd/r.dtd": `<!ENTITY % on "INCLUDE"><!ENTITY % more SYSTEM "more.ent">
      <![%on;[ <![IGNORE[ <![ nested ]]> <!ENTITY e "no"> ]]> %more; ]]>`,
    "dtd/more.ent": `<?xml encoding="UTF-8"?><!ENTITY % type "CDATA"><!ATTLIST r a %type; "1"><!ENTITY e "%type;!">`,
  };
  assertEquals(reparsed(`<!DOCTYPE r SYSTEM "dtd/r.dtd"><r>&e;</r>`, { files }), '<r a="1">CDATA!</r>');
});

Deno.test("an external entity is the base URI of its elements, and the module of its errors", () => {
  const xml = `<!DOCTYPE r [<!ENTITY e SYSTEM "sub/e.xml">]><r>&e;<c/></r>`;
  const [a, c] = parse(xml, { files: { "sub/e.xml": "<a><b xml:base='x/'/></a>" } }).children()[0].children();
  assertEquals([a.children()[0], c].map(baseUriOf), ["file:///docs/sub/x/", "file:///docs/main.xml"]);
  const { module, line } = errorOf(xml, { files: { "sub/e.xml": "\n<a>" } });
  assertEquals([module, line], ["file:///docs/sub/e.xml", 2]);
});

Deno.test("unparsed entities are kept with absolute URIs", () => {
  const { tree } = parse(`<!DOCTYPE r [<!NOTATION n SYSTEM "n"><!ENTITY p PUBLIC "a  b" "p.png" NDATA n>]><r/>`);
  assertEquals(tree.details!.unparsedEntities!.get("p"), { systemId: "file:///docs/p.png", publicId: "a b" });
});

Deno.test("without externalEntities nothing is read, and what is missed is an error that names the option", () => {
  const options = {
    resolver: () => {
      throw new Error("read");
    },
  };
  assertEquals(reparsed(`<!DOCTYPE r SYSTEM "r.dtd"><r/>`, options), "<r/>");
  for (
    const xml of [
      `<!DOCTYPE r SYSTEM "r.dtd"><r a="&e;"/>`,
      `<!DOCTYPE r [<!ENTITY e SYSTEM "e.xml">]><r>&e;</r>`,
      `<!DOCTYPE r [<!ENTITY % e SYSTEM "e.ent"> %e;]><r/>`,
    ]
  ) assertStringIncludes(fault(xml, options), "the option externalEntities is off");
});

Deno.test("a DTD that is not found is a warning, and an entity that is not found an error", () => {
  const warnings: string[] = [];
  parse(`<!DOCTYPE r SYSTEM "r.dtd"><r/>`, { files: {}, onWarning: ({ description }) => warnings.push(description) });
  assertEquals(warnings, ["The DTD file:///docs/r.dtd was not found"]);
  assertStringIncludes(fault(`<!DOCTYPE r [<!ENTITY e SYSTEM "e">]><r>&e;</r>`, { files: {} }), "was not found");
});

Deno.test("entities must nest with the markup", () => {
  const faultWith = (dtd: string, body: string) => fault(`<!DOCTYPE r [${dtd}]>\n${body}`);
  assertMatch(faultWith(`<!ENTITY a "&b;"><!ENTITY b "&a;">`, "<r>&a;</r>"), /^2:4 &a; refers to itself/);
  assertMatch(faultWith(`<!ENTITY a "<b>">`, "<r>&a;</b></r>"), /^2:4 Expected <\/b> .* the entity ends/);
  assertMatch(faultWith(`<!ENTITY a "</r>">`, "<r>&a;"), /^2:4 The end tag <\/r> has no start tag in its entity/);
  assertMatch(faultWith(`<!ENTITY a "<">`, "<r x='&a;'/>"), /^2:7 An attribute value cannot contain "<"/);
});

Deno.test("expansion stops at its limit, in content, attributes, defaults and parameter entities", () => {
  const laughs = (sign: string, first: string) =>
    Array.from(
      { length: 30 },
      (_, i) => `<!ENTITY ${sign === "%" ? "% " : ""}e${i} "${i ? `${sign}e${i - 1};`.repeat(9) : first}">`,
    ).join("");
  const files = { "r.dtd": laughs("%", "ha") };
  const limits = { entityExpansion: 100_000 };
  for (
    const xml of [
      `<!DOCTYPE r [${laughs("&", "ha")}]><r>&e29;</r>`,
      `<!DOCTYPE r [${laughs("&", "")}]><r a="&e29;"/>`,
      `<!DOCTYPE r [<!ATTLIST a x CDATA "${"x".repeat(1000)}">]><r>${"<a/>".repeat(1000)}</r>`,
      `<!DOCTYPE r SYSTEM "r.dtd"><r/>`,
    ]
  ) assertStringIncludes(fault(xml, { files, limits }), "more than 100000 bytes; the option limits.entityExpansion");
  assertStringIncludes(fault(`<!DOCTYPE r [${laughs("&", "ha".repeat(99))}]><r>&e29;</r>`), "more than 10000000 bytes");
});

Deno.test("long chains of entities and deep content models do not use the stack", () => {
  const chain = Array.from({ length: 30_000 }, (_, i) => `<!ENTITY e${i + 1} "&e${i};">`).join("");
  const model = `<!ELEMENT r ${"(".repeat(30_000)}a${")".repeat(30_000)}>`;
  assertEquals(
    reparsed(`<!DOCTYPE r [<!ENTITY e0 "x">${chain}${model}]><r a="&e30000;">&e30000;</r>`),
    '<r a="x">x</r>',
  );
});
